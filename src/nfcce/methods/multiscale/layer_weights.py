"""Learn each layer's weight from the networks alone.

Dropping a real layer does more harm than keeping a bad one, so a layer is kept unless the evidence
against it is clear. The random numbers are fixed, so no weight depends on the user's seed.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack

from nfcce.methods.adjacency import entry_rows, has_edges, normalise
from nfcce.methods.kernels import sparse
from nfcce.methods.kernels.jit import kernel
from nfcce.methods.kernels.parallel import parallel_map
from nfcce.methods.rewiring import looks_random

# How many edges are examined, and how many random pairs each is compared with.
SMALL_SAMPLE, LARGE_SAMPLE = (10_000, 1), (50_000, 4)
MIN_EVIDENCE = 100  # The fewest edges, or genes shared with other layers, that allow a test.
MIN_EDGES_TO_DROP = 1000  # A real layer with this many edges does not look like its rewired copy.
WEAK_SHARE = 0.25  # Of the best layer's signal or agreement. A weaker layer gets half its weight.
MIN_SHARED_TO_REFUTE = 0.9  # The share of a layer's edges that other layers must be able to test.
MAX_COMPARED = 16  # The other layers that a layer is tested against at first.


class LayerWeights(NamedTuple):
    """The learnt weight of each layer, and the flags that the warnings are made from."""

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
        """Return the share of the confirmation that is above chance, less two standard errors."""
        lower_bound = self.mean - 2 * self.error
        return lower_bound / self.confirmation if lower_bound > 0 else 0.0

    @property
    def significant(self) -> bool:
        return self.mean > 3 * self.error

    @property
    def upper_bound(self) -> float:
        return self.mean + 2 * self.error


class LayerEvidence(NamedTuple):
    """How well one layer is confirmed. On too little evidence it neither agrees nor disagrees."""

    signal: float  # How far all layers confirm its edges, itself included.
    agreement: float = 0.0  # The same by the other layers alone, if it is significant.
    disagrees: bool = False  # Its agreement is shown to be small.
    refuted: bool = False  # Its agreement is shown to be near zero, on nearly all of its edges.


def learn_weights(layers: list[csr_array]) -> LayerWeights:
    """Give each checked layer a weight of 1, 0.5 or 0, by how well its edges are confirmed.

    An edge is confirmed by the partners that its genes share, in any layer, and by the same edge
    in other layers. A layer's own triangles count, so it need not resemble the others much.
    """
    weights = np.ones(len(layers))
    unconfirmed, random = np.zeros((2, len(layers)), bool)
    testable_layers = [i for i, layer in enumerate(layers) if layer.nnz >= 2 * MIN_EVIDENCE]
    if len(layers) == 1 or not testable_layers:
        return LayerWeights(weights, unconfirmed, random)
    normalised = parallel_map(lambda layer: normalise(layer, padding=1.0), layers)
    stacked = vstack(normalised, format="csr")
    measured = np.array([has_edges(layer) for layer in layers])
    is_random = cache(lambda i: looks_random(layers[i]))
    reference_weights = np.ones(len(layers))  # How much each layer counts in judging the others.

    def compare(i: int, others: np.ndarray, sample: tuple[int, int]) -> LayerEvidence:
        other_weights = np.zeros(len(layers))
        other_weights[others] = reference_weights[others]
        pairs = _sample_pairs(normalised[i], *sample)
        return _layer_evidence(stacked, i, other_weights, measured[others].any(axis=0), *pairs)

    def evaluate(i: int) -> LayerEvidence:
        """Test layer i on a small sample, and again on a large one if that shows no agreement."""
        others = np.flatnonzero(reference_weights * (np.arange(len(layers)) != i))
        # Testing each layer against all would take quadratic time. The layers come sorted by a
        # hash, so the first few are a fair draw, whatever order the user gave.
        for sample in (SMALL_SAMPLE, LARGE_SAMPLE):
            evidence = compare(i, others[:MAX_COMPARED], sample)
            if evidence.agreement:
                return evidence
        if len(others) > MAX_COMPARED and not is_random(i):  # The draw may lack all layers like it.
            with_all = compare(i, others, SMALL_SAMPLE)
            return with_all if with_all.agreement else evidence
        return evidence

    for _ in range(2):  # Bad layers distort the first pass, so the second leaves them out.
        all_evidence = parallel_map(evaluate, testable_layers)
        # Unless two layers agree, there is no telling which of them is right.
        two_agree = sum(evidence.agreement > 0 for evidence in all_evidence) >= 2
        is_weak = _find_weak(all_evidence, two_agree)
        for i, evidence, weak in zip(testable_layers, all_evidence, is_weak, strict=True):
            random[i] = (weak or evidence.disagrees) and is_random(i)
            unconfirmed[i] = evidence.disagrees and not random[i]
            is_noise = random[i] and (evidence.disagrees or layers[i].nnz >= 2 * MIN_EDGES_TO_DROP)
            is_shuffled = evidence.refuted and two_agree
            weights[i] = 0 if is_noise or is_shuffled else 0.5 if weak else 1
        if random[testable_layers].all():  # Among layers of noise, none is better than another.
            return LayerWeights(np.ones(len(layers)), unconfirmed, np.zeros_like(random))
        previous = reference_weights
        reference_weights = weights * ~random * ~(unconfirmed & two_agree)
        if (reference_weights == previous).all():
            break
    return LayerWeights(weights, unconfirmed, random)


def _find_weak(all_evidence: list[LayerEvidence], two_agree: bool) -> np.ndarray:
    """Mark the layers that fall far short of the best, in both signal and agreement."""
    shares = _relative_to_best(np.array([evidence.signal for evidence in all_evidence]))
    if two_agree:
        agreement = np.array([evidence.agreement for evidence in all_evidence])
        shares = np.maximum(shares, _relative_to_best(agreement))
    return shares < WEAK_SHARE * shares.max()


def _relative_to_best(values: np.ndarray) -> np.ndarray:
    return values / (values.max() or 1)


def _sample_pairs(layer: csr_array, size: int, n_random: int) -> tuple[np.ndarray, np.ndarray]:
    """Return up to `size` edges, each with `n_random` random pairs, and the edges' weights.

    The pairs have shape (2 + n_random, edges): a column is a gene, its partner and random partners.
    """
    rng, rows = np.random.default_rng(0), entry_rows(layer)
    edges = np.flatnonzero(rows < layer.indices)
    edges = np.sort(rng.choice(edges, min(len(edges), size), replace=False))
    ends = np.array([rows[edges], layer.indices[edges]])
    a, b = np.where(rng.random(len(edges)) < 0.5, ends, ends[::-1])
    return np.array([a, b, *(rng.permutation(b) for _ in range(n_random))]), layer.data[edges]


def _layer_evidence(
    stacked: csr_array,
    layer: int,
    other_weights: np.ndarray,
    measured_elsewhere: np.ndarray,
    ends: np.ndarray,
    weights: np.ndarray,
) -> LayerEvidence:
    """Compute the signal and agreement of one layer, from a sample of its edges.

    `stacked` holds the normalised layers, one above another, and `layer` is this one's index.
    `other_weights` weighs the other layers, and `measured_elsewhere` marks the genes that have an
    edge in them. `ends` and `weights` come from `_sample_pairs`.
    """
    # The root keeps a few pairs of small degree from deciding the mean.
    by_all, by_others = np.sqrt(
        _confirmation_scores(sparse.arrays(stacked), layer, other_weights, ends)
    )
    signal = _excess(by_all, weights, np.ones(by_all.shape, bool)).share
    testable = measured_elsewhere[ends[0]] & measured_elsewhere[ends[1:]]
    shared = testable[0] & testable[1:].any(axis=0)
    if np.count_nonzero(np.bincount(ends[:2, shared].ravel())) < MIN_EVIDENCE:
        return LayerEvidence(signal)
    with_own, without_own = (
        _excess(part[:, shared], weights[shared], testable[:, shared])
        for part in (by_all, by_others)
    )
    if without_own.significant:
        return LayerEvidence(signal, without_own.share)
    # Finding no agreement is not enough: even its upper bound must be small.
    disagrees = without_own.upper_bound < max(without_own.confirmation / 2, with_own.mean / 6)
    refuted = (
        with_own.significant
        and without_own.upper_bound < with_own.mean / 10
        and shared.mean() >= MIN_SHARED_TO_REFUTE
    )
    return LayerEvidence(signal, disagrees=disagrees, refuted=refuted)


def _excess(confirmation: np.ndarray, weights: np.ndarray, testable: np.ndarray) -> Excess:
    """Compare the first row, which is the edges', with the testable random pairs below it."""
    observed, expected = confirmation[0], confirmation[1:].mean(axis=0, where=testable[1:])
    shares = weights / weights.sum()
    mean = shares @ (observed - expected)
    error = float(np.linalg.norm(shares * (observed - expected - mean)))
    return Excess(shares @ observed, mean, error)


@kernel
def _confirmation_scores(
    stacked: sparse.Arrays, layer: int, other_weights: np.ndarray, ends: np.ndarray
) -> np.ndarray:
    """Score each pair of genes by its paths of two steps, plus its edge in the other layers.

    The pairs join ends[0] to each later row. The result has shape (2, len(ends) - 1, edges): in its
    first part the paths may run through `layer` too, and in its second they may not.
    """
    starts, columns, values = stacked
    n_genes = (len(starts) - 1) // len(other_weights)
    paths = np.zeros((2, len(ends) - 1, ends.shape[1]))
    by_all, by_others = np.zeros(n_genes), np.zeros(n_genes)  # Gene a's edges, as dense rows.
    used = np.flatnonzero(other_weights + (np.arange(len(other_weights)) == layer))
    order = np.argsort(ends[0])  # Edges from the same gene share its dense rows.
    for place, edge in enumerate(order):
        a = ends[0, edge]
        if place == 0 or a != ends[0, order[place - 1]]:
            for i in used:
                for entry in range(starts[i * n_genes + a], starts[i * n_genes + a + 1]):
                    by_all[columns[entry]] += (other_weights[i] + (i == layer)) * values[entry]
                    by_others[columns[entry]] += other_weights[i] * values[entry]
        for end in range(len(ends) - 1):
            b = ends[1 + end, edge]
            if a == b:  # A random partner can be the gene itself.
                continue
            with_own = without_own = by_others[b]
            for i in used:
                for entry in range(starts[i * n_genes + b], starts[i * n_genes + b + 1]):
                    value, partner = values[entry], columns[entry]
                    with_own += (other_weights[i] + (i == layer)) * value * by_all[partner]
                    without_own += other_weights[i] * value * by_others[partner]
            paths[0, end, edge], paths[1, end, edge] = with_own, without_own
        if place + 1 < len(order) and a != ends[0, order[place + 1]]:
            for i in used:
                for entry in range(starts[i * n_genes + a], starts[i * n_genes + a + 1]):
                    by_all[columns[entry]] = by_others[columns[entry]] = 0
    return paths
