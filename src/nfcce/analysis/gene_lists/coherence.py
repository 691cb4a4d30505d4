"""Test whether a list's members recover each other better than those of random lists do."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from nfcce.analysis.gene_lists.features import PreparedLayers, within

DRAWS = 199
LEVEL = 0.01
BEST, BEST_SHARE = 100, 0.05  # A member is recovered if it ranks within the fewer of these.
ROOM = 1.5  # Random lists are drawn from at least this many genes for each member.
CELLS = 2**20  # Scores held at a time.


class Coherence(NamedTuple):
    recovery: float
    by_chance: float
    p: float

    @property
    def coherent(self) -> bool:
        return self.p <= LEVEL and self.recovery > self.by_chance


def coherence(
    prepared: PreparedLayers,
    members: np.ndarray,
    rng: np.random.Generator,
    background: np.ndarray | None = None,
) -> Coherence:
    """Compare the recovery of held-out members with that in degree-matched random lists.

    They are drawn from the background, or else from all genes.
    """
    genes, strata, inside = within(background, prepared.strata, members)
    lists = np.vstack([members, genes[degree_matched_null(strata, inside, rng)]])
    pieces = np.array_split(lists, min(len(lists), 1 + len(lists) * prepared.genes // CELLS))
    shares, scores = np.hstack([hold_out(prepared, piece) for piece in pieces])
    # A short list has few possible shares, so the test is of the scores behind them.
    p = np.mean(scores >= scores[0] * (1 - 1e-5))  # The list itself may be drawn, in another order.
    return Coherence(float(shares[0]), float(shares[1:].mean()), float(p))


def hold_out(prepared: PreparedLayers, lists: np.ndarray) -> np.ndarray:
    """Return each list's share of members that rank among the best, and their mean score.

    The score is a gene's edge weight to the list beyond what the degrees in each layer would
    give. No gene has an edge to itself and nothing is learnt, so each member is held out.
    """
    (count, size), strengths = lists.shape, prepared.strengths
    starts, rows = np.arange(count + 1) * size, np.arange(count)[:, None]
    ones = np.ones(lists.size, np.float32)
    marks = csr_array((ones, lists.ravel(), starts), shape=(count, prepared.genes))
    scores = (marks @ prepared.total).toarray()
    linked = scores[rows, lists] > 0
    scores -= (marks @ strengths.T) @ strengths
    scores /= prepared.spread
    own = scores[rows, lists] + np.square(strengths[:, lists]).sum(axis=0) / prepared.spread[lists]
    own *= size / (size - 1)  # An outsider has one more member to be linked to.
    scores[rows, lists] = -np.inf
    best = max(1, min(BEST, int(BEST_SHARE * (prepared.genes - size))))
    scores.partition(-best, axis=1)
    # The root keeps one tight pair from speaking for a whole list.
    return np.mean([linked & (own > scores[:, [-best]]), np.sqrt(own.clip(0))], axis=2)


def degree_matched_null(
    strata: np.ndarray, members: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """Draw random lists with as many genes of each stratum as this one has, a list in each row.

    A stratum that the list all but fills would only give the list back, so it joins the next.
    """
    sizes = np.bincount(strata)
    wanted = np.bincount(strata[members], minlength=len(sizes))
    order, ends = np.argsort(strata, kind="stable"), np.cumsum(sizes)
    parts: list[tuple[int, int, int]] = []  # A stretch of `order`, and the genes to draw from it.
    start = need = 0
    for end, more in zip(ends.tolist(), wanted.tolist(), strict=True):
        need += more
        if end - start < ROOM * need and end < len(strata):
            continue
        if need:
            start = min(start, max(end - int(ROOM * need), 0))  # The last has no next to join.
            while parts and parts[-1][1] > start:
                earlier, _, drawn = parts.pop()
                start, need = min(start, earlier), need + drawn
            parts.append((start, end, need))
        start, need = end, 0
    return np.hstack([order[a + _samples(b - a, drawn, rng)] for a, b, drawn in parts])


def _samples(genes: int, size: int, rng: np.random.Generator) -> np.ndarray:
    """Draw DRAWS samples without replacement, by Floyd's method."""
    chosen = np.empty((DRAWS, size), int)
    for column, top in enumerate(range(genes - size, genes)):
        drawn = rng.integers(top + 1, size=DRAWS)
        taken = (chosen[:, :column] == drawn[:, None]).any(axis=1)
        chosen[:, column] = np.where(taken, top, drawn)
    return chosen
