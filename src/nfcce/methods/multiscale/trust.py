"""How far to trust each layer, judged from the networks alone."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack

from nfcce.methods.adjacency import entry_rows, has_edges
from nfcce.methods.kernels import sparse
from nfcce.methods.kernels.jit import kernel
from nfcce.methods.kernels.parallel import parallel_map

SAMPLE = 10_000  # Edges examined in each layer.
FEWEST = 100  # Edges, or genes shared with other layers. Fewer are no grounds for a verdict.
CREDIBLE = 0.25  # The weight from which a layer is a witness for the others.


class Trust(NamedTuple):
    weights: np.ndarray  # From 0 to 1.
    strangers: np.ndarray  # Whether each layer has a structure of its own that no other shares.


class Excess(NamedTuple):
    """The mean support of a layer's edges, and how much of it rewired edges would not have had."""

    support: float
    mean: float
    error: float

    @property
    def signal(self) -> float:
        """The share of the support that is surely above chance."""
        return (self.mean - 2 * self.error) / self.support if self.mean > 2 * self.error else 0.0

    @property
    def certain(self) -> bool:
        return self.mean > 3 * self.error


class Verdict(NamedTuple):
    signal: float
    agreement: float = 0.0  # The signal by the other layers alone, if it is certain.
    stranger: bool = False  # Where the evidence is thin, a layer neither agrees nor is a stranger.


def trust_in(layers: list[csr_array], rng: np.random.Generator) -> Trust:
    """Judge normalised layers.

    An edge is borne out by the neighbours that its genes share, in any layer, and by the same
    edge in other layers. A layer's own triangles count, so it need not resemble the others much.
    Any layer with a third of the best signal or agreement is trusted in full. But one whose ids
    were shuffled keeps its triangles too, so a stranger loses its weight if others agree.
    """
    weights, strangers = np.ones(len(layers)), np.zeros(len(layers), bool)
    judged = [i for i, layer in enumerate(layers) if layer.nnz >= 2 * FEWEST]
    if len(layers) == 1 or not judged:
        return Trust(weights, strangers)
    stack, measured = vstack(layers, format="csr"), np.array(list(map(has_edges, layers)))
    samples = {i: _sample(layers[i], rng) for i in judged}

    def judge(i: int) -> Verdict:
        witnesses = weights * (weights >= CREDIBLE) * (np.arange(len(layers)) != i)
        return _verdict(stack, i, witnesses, measured[witnesses > 0].any(axis=0), *samples[i])

    for _ in range(2):  # Bad layers blur the first verdict on the others, but not the second.
        verdicts = zip(*parallel_map(judge, judged), strict=True)
        signal, agreement, strangers[judged] = map(np.array, verdicts)
        # Of layers that only disagree, there is no telling which is right.
        if np.count_nonzero(agreement) >= 2:
            signal = np.maximum(_of_best(signal * ~strangers[judged]), _of_best(agreement))
        if signal.any():
            weights[judged] = np.minimum(3 * _of_best(signal), 1)
        if weights.min() == 1:
            break
    return Trust(weights, strangers)


def _of_best(values: np.ndarray) -> np.ndarray:
    return values / (values.max() or 1)


def _sample(layer: csr_array, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """Edges as columns of a gene, its neighbour and a neighbour by chance; and their weights."""
    rows = entry_rows(layer)
    edges = np.flatnonzero(rows < layer.indices)
    edges = np.sort(rng.choice(edges, min(len(edges), SAMPLE), replace=False))
    ends = np.array([rows[edges], layer.indices[edges]])
    a, b = np.where(rng.random(len(edges)) < 0.5, ends, ends[::-1])
    return np.array([a, b, rng.permutation(b)]), layer.data[edges]


def _verdict(
    stack: csr_array,
    layer: int,
    witnesses: np.ndarray,
    known: np.ndarray,
    ends: np.ndarray,
    weights: np.ndarray,
) -> Verdict:
    """`known` marks the genes that a witness has measured."""
    # The root keeps a few pairs of small degree from deciding the mean.
    by_all, by_others = np.sqrt(_support(sparse.arrays(stack), layer, witnesses, ends))
    signal, shared = _excess(by_all, weights).signal, known[ends].all(axis=0)
    if np.count_nonzero(np.bincount(ends[:2, shared].ravel())) < FEWEST:
        return Verdict(signal)
    whole, outside = (_excess(part[:, shared], weights[shared]) for part in (by_all, by_others))
    if outside.certain:
        return Verdict(signal, outside.signal)
    # Agreement that was not found is not yet disproved: even at its most it must be slight.
    slight = outside.mean + 2 * outside.error < max(outside.support / 3, whole.mean / 6)
    return Verdict(signal, stranger=slight and whole.certain)


def _excess(support: np.ndarray, weights: np.ndarray) -> Excess:
    (found, rewired), shares = support, weights / weights.sum()
    mean = shares @ (found - rewired)
    return Excess(shares @ found, mean, float(np.linalg.norm(shares * (found - rewired - mean))))


@kernel
def _support(
    stack: sparse.Arrays, layer: int, witnesses: np.ndarray, ends: np.ndarray
) -> np.ndarray:
    """Paths of two steps, and the witnesses' own edge, from ends[0] to ends[1] and to ends[2].

    The result's first part lets the paths run through `layer` too, and its second does not.
    """
    starts, columns, values = stack
    genes = (len(starts) - 1) // len(witnesses)
    support = np.zeros((2, 2, ends.shape[1]))
    by_all, by_others = np.zeros(genes), np.zeros(genes)  # The edges of ends[0], written out.
    for edge in range(ends.shape[1]):
        a = ends[0, edge]
        for i in range(len(witnesses)):
            for entry in range(starts[i * genes + a], starts[i * genes + a + 1]):
                by_all[columns[entry]] += (witnesses[i] + (i == layer)) * values[entry]
                by_others[columns[entry]] += witnesses[i] * values[entry]
        for end in range(2):
            b = ends[1 + end, edge]
            whole = outside = by_others[b]
            for i in range(len(witnesses) * (a != b)):
                for entry in range(starts[i * genes + b], starts[i * genes + b + 1]):
                    whole += (witnesses[i] + (i == layer)) * values[entry] * by_all[columns[entry]]
                    outside += witnesses[i] * values[entry] * by_others[columns[entry]]
            support[0, end, edge], support[1, end, edge] = whole, outside
        for i in range(len(witnesses)):
            for entry in range(starts[i * genes + a], starts[i * genes + a + 1]):
                by_all[columns[entry]] = by_others[columns[entry]] = 0
    return support
