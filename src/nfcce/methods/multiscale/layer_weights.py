"""Learn each layer's weight from the networks alone.

Dropping a real layer does more harm than keeping a bad one, so a layer in doubt is kept.
The random numbers are fixed, so no verdict hangs on the seed.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack

from nfcce.methods.adjacency import entry_rows, has_edges, normalise
from nfcce.methods.kernels import sparse
from nfcce.methods.kernels.jit import kernel
from nfcce.methods.kernels.parallel import parallel_map
from nfcce.methods.rewiring import looks_rewired

# How many edges are examined, and how many random pairs each is compared with.
QUICK_LOOK, CLOSE_LOOK = (10_000, 1), (50_000, 4)
FEWEST = 100  # Edges, or genes shared with other layers. Fewer are no grounds for a verdict.
MANY = 1000  # Edges. A real layer of this size does not look like its rewired copy.
WEAK = 0.25  # Of the best layer's signal or agreement. A weaker layer gets half its weight.
NEARLY_ALL = 0.9


class LayerWeights(NamedTuple):
    weights: np.ndarray  # 1, 0.5 or 0.
    unconfirmed: np.ndarray  # Whether each layer has a structure of its own that no other shares.
    random: np.ndarray  # Whether each layer looks like its rewired copy.


class Excess(NamedTuple):
    """The mean confirmation of a layer's edges, and how far it is above that of random pairs."""

    confirmation: float
    mean: float
    error: float

    @property
    def share(self) -> float:
        """The share of the confirmation that is surely above chance."""
        least = self.mean - 2 * self.error
        return least / self.confirmation if least > 0 else 0.0

    @property
    def certain(self) -> bool:
        return self.mean > 3 * self.error

    @property
    def at_most(self) -> float:
        return self.mean + 2 * self.error


class Verdict(NamedTuple):
    """Where the evidence is thin, a layer neither agrees nor disagrees."""

    signal: float  # How far all layers confirm its edges, itself included.
    agreement: float = 0.0  # The same by the other layers alone, if it is certain.
    disagrees: bool = False  # Its agreement is shown to be slight,
    refuted: bool = False  # or even to be next to nothing, on nearly all of its edges.


def learn_weights(layers: list[csr_array]) -> LayerWeights:
    """Weigh checked layers by how well their edges are confirmed.

    An edge is confirmed by the partners that its genes share, in any layer, and by the same edge
    in other layers. A layer's own triangles count, so it need not resemble the others much.
    """
    weights = np.ones(len(layers))
    unconfirmed, random = np.zeros((2, len(layers)), bool)
    judged = [i for i, layer in enumerate(layers) if layer.nnz >= 2 * FEWEST]
    if len(layers) == 1 or not judged:
        return LayerWeights(weights, unconfirmed, random)
    normalised = parallel_map(lambda layer: normalise(layer, padding=1.0), layers)
    stack, measured = vstack(normalised, format="csr"), np.array(list(map(has_edges, layers)))
    is_random = cache(lambda i: looks_rewired(layers[i]))
    references = np.ones(len(layers))  # How much each layer counts in judging the others.

    def judge(i: int) -> Verdict:
        others = references * (np.arange(len(layers)) != i)
        known = measured[others > 0].any(axis=0)
        verdict = _verdict(stack, i, others, known, *_sample(normalised[i], *QUICK_LOOK))
        if verdict.agreement:
            return verdict
        return _verdict(stack, i, others, known, *_sample(normalised[i], *CLOSE_LOOK))

    for _ in range(2):  # Bad layers blur the first verdict on the others, but not the second.
        verdicts = parallel_map(judge, judged)
        # Of layers that only disagree, there is no telling which is right.
        two_agree = sum(verdict.agreement > 0 for verdict in verdicts) >= 2
        for i, verdict, weak in zip(judged, verdicts, _weak(verdicts, two_agree), strict=True):
            random[i] = (weak or verdict.disagrees) and is_random(i)
            unconfirmed[i] = verdict.disagrees and not random[i]
            is_noise = random[i] and (verdict.disagrees or layers[i].nnz >= 2 * MANY)
            is_shuffled = verdict.refuted and two_agree
            weights[i] = 0 if is_noise or is_shuffled else 0.5 if weak else 1
        if random[judged].all():  # Among layers of noise, none is better than another.
            return LayerWeights(np.ones(len(layers)), unconfirmed, np.zeros_like(random))
        earlier, references = references, weights * ~random * ~(unconfirmed & two_agree)
        if (references == earlier).all():
            break
    return LayerWeights(weights, unconfirmed, random)


def _weak(verdicts: list[Verdict], two_agree: bool) -> np.ndarray:
    """Mark the layers that fall far short of the best, in both signal and agreement."""
    shares = _of_best(np.array([verdict.signal for verdict in verdicts]))
    if two_agree:
        shares = np.maximum(shares, _of_best(np.array([verdict.agreement for verdict in verdicts])))
    return shares < WEAK * shares.max()


def _of_best(values: np.ndarray) -> np.ndarray:
    return values / (values.max() or 1)


def _sample(layer: csr_array, size: int, decoys: int) -> tuple[np.ndarray, np.ndarray]:
    """Draw edges, and give their weights. A column is a gene, its partner and random partners."""
    rng, rows = np.random.default_rng(0), entry_rows(layer)
    edges = np.flatnonzero(rows < layer.indices)
    edges = np.sort(rng.choice(edges, min(len(edges), size), replace=False))
    ends = np.array([rows[edges], layer.indices[edges]])
    a, b = np.where(rng.random(len(edges)) < 0.5, ends, ends[::-1])
    return np.array([a, b, *(rng.permutation(b) for _ in range(decoys))]), layer.data[edges]


def _verdict(
    stack: csr_array,
    layer: int,
    others: np.ndarray,
    known: np.ndarray,
    ends: np.ndarray,
    weights: np.ndarray,
) -> Verdict:
    """`others` weighs the other layers, and `known` marks the genes that they have measured."""
    # The root keeps a few pairs of small degree from deciding the mean.
    by_all, by_others = np.sqrt(_confirmation(sparse.arrays(stack), layer, others, ends))
    signal = _excess(by_all, weights, np.ones(by_all.shape, bool)).share
    testable = known[ends[0]] & known[ends[1:]]
    shared = testable[0] & testable[1:].any(axis=0)
    if np.count_nonzero(np.bincount(ends[:2, shared].ravel())) < FEWEST:
        return Verdict(signal)
    whole, outside = (
        _excess(part[:, shared], weights[shared], testable[:, shared])
        for part in (by_all, by_others)
    )
    if outside.certain:
        return Verdict(signal, outside.share)
    # Agreement that was not found is not yet disproved: even at its most it must be slight.
    disagrees = outside.at_most < max(outside.confirmation / 2, whole.mean / 6)
    refuted = whole.certain and outside.at_most < whole.mean / 10 and shared.mean() >= NEARLY_ALL
    return Verdict(signal, disagrees=disagrees, refuted=refuted)


def _excess(confirmation: np.ndarray, weights: np.ndarray, testable: np.ndarray) -> Excess:
    """Compare the first row, which is the edges', with the testable random pairs below it."""
    found, by_chance = confirmation[0], confirmation[1:].mean(axis=0, where=testable[1:])
    shares = weights / weights.sum()
    mean = shares @ (found - by_chance)
    return Excess(shares @ found, mean, float(np.linalg.norm(shares * (found - by_chance - mean))))


@kernel
def _confirmation(
    stack: sparse.Arrays, layer: int, others: np.ndarray, ends: np.ndarray
) -> np.ndarray:
    """Add up the paths of two steps, and the other layers' edge, from ends[0] to each later row.

    The result's first part lets the paths run through `layer` too, and its second does not.
    """
    starts, columns, values = stack
    genes = (len(starts) - 1) // len(others)
    paths = np.zeros((2, len(ends) - 1, ends.shape[1]))
    by_all, by_others = np.zeros(genes), np.zeros(genes)  # The edges of ends[0], written out.
    for edge in range(ends.shape[1]):
        a = ends[0, edge]
        for i in range(len(others)):
            for entry in range(starts[i * genes + a], starts[i * genes + a + 1]):
                by_all[columns[entry]] += (others[i] + (i == layer)) * values[entry]
                by_others[columns[entry]] += others[i] * values[entry]
        for end in range(len(ends) - 1):
            b = ends[1 + end, edge]
            whole = outside = by_others[b]
            for i in range(len(others) * (a != b)):
                for entry in range(starts[i * genes + b], starts[i * genes + b + 1]):
                    whole += (others[i] + (i == layer)) * values[entry] * by_all[columns[entry]]
                    outside += others[i] * values[entry] * by_others[columns[entry]]
            paths[0, end, edge], paths[1, end, edge] = whole, outside
        for i in range(len(others)):
            for entry in range(starts[i * genes + a], starts[i * genes + a + 1]):
                by_all[columns[entry]] = by_others[columns[entry]] = 0
    return paths
