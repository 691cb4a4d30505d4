"""Whether a layer holds a module together more tightly than any search could find by chance.

A module was picked for its edges, so even in noise it has far more than a random set of genes.
The test therefore pays for every set that a search might have picked. That needs no knowledge of
the search, and so holds for any tool's modules.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, triu
from scipy.special import gammaln

from nfcce.data.partition import indicator

MIN_LINKED_SHARE = 0.25  # A layer must hold this share of a module's genes, and not just a corner.
E_VALUE_THRESHOLD = 1.0  # A layer supports a module whose E-value is below this.
E_VALUE_CAP = 1e6


class Support(NamedTuple):
    """One layer's support for the modules. Each array has a value for each module."""

    edges: np.ndarray
    linked: np.ndarray  # Genes with an edge to another member.
    fold: np.ndarray  # Weight inside over the weight expected. NaN if none could be inside.
    supports: np.ndarray
    e_value: np.ndarray  # At most this many sets as tight are expected in the layer rewired.


class Threshold(NamedTuple):
    """A layer's edges of at least this weight: their number, and each gene's degree in them."""

    weight: float
    edges: int
    degree: np.ndarray


def within_module_edges(layer: csr_array, labels: np.ndarray) -> csr_array:
    """Keep only the edges that join two genes of the same module."""
    members = np.flatnonzero(labels >= 0)
    edges = layer[members].tocoo()
    rows = members[edges.row].astype(edges.col.dtype)
    kept = labels[rows] == labels[edges.col]
    return csr_array((edges.data[kept], (rows[kept], edges.col[kept])), shape=layer.shape)


def support(layer: csr_array, labels: np.ndarray, e_value: np.ndarray | None = None) -> Support:
    """Test whether a layer supports each module.

    The null is random wiring at the same degrees, where i and j expect a weight of d_i d_j /
    sum(d). A layer that was derived from other data may bring its own `e_value` for each module.
    """
    return SupportTest(layer).support(within_module_edges(layer, labels), labels, e_value)


class SupportTest:
    """The test of `support` for one layer. It keeps the degrees, which serve any partition."""

    def __init__(self, layer: csr_array) -> None:
        self.layer = layer
        self.degree = layer.astype(np.float64).sum(axis=1)

    def support(
        self, inner: csr_array, labels: np.ndarray, e_value: np.ndarray | None = None
    ) -> Support:
        """Test each module. `inner` holds the layer's `within_module_edges`."""
        members, degree = indicator(labels).T, self.degree
        inner = inner.astype(np.float64)
        partners = np.diff(inner.indptr)
        with np.errstate(invalid="ignore", divide="ignore"):
            expected = ((members @ degree) ** 2 - members @ degree**2) / degree.sum()
            fold = members @ inner.sum(axis=1) / expected
        edges = (members @ partners).astype(int) // 2
        linked = (members @ (partners > 0)).astype(int)
        if e_value is None:
            e_value = _e_values(inner, labels, self._thresholds)
        e_value = e_value[: len(edges)]
        return Support(edges, linked, fold, e_value < E_VALUE_THRESHOLD, e_value)

    @cached_property
    def _thresholds(self) -> list[Threshold]:
        return list(_weight_thresholds(self.layer))


def log_e_value(
    genes: np.ndarray, log_degrees: np.ndarray, ends: np.ndarray, inner: np.ndarray, edges: int
) -> np.ndarray:
    """Compute the log E-value of sets of genes, in a network of `edges` edges.

    For each set, `genes` is its size, `log_degrees` and `ends` are the sums of its log degrees and
    of its degrees, and `inner` is its number of internal edges.

    This is a set's p-value over its chance of being drawn, gene by gene in proportion to degree.
    Those chances add up to at most 1 over all sets of a size, which makes it a Bonferroni bound.
    """
    log_drawn = gammaln(genes + 1) + log_degrees - genes * np.log(2 * edges)
    return log_pairing_tail(ends, inner, edges) - log_drawn


def log_pairing_tail(ends: np.ndarray, inner: np.ndarray, edges: int) -> np.ndarray:
    """Bound the log probability that a set with `ends` edge ends holds `inner` edges or more.

    The null pairs the ends of all `edges` at random: the configuration model.
    """
    crossing, outer = ends - 2 * inner, edges - ends + inner
    ways = gammaln(edges + 1) - gammaln(inner + 1) - gammaln(crossing + 1) - gammaln(outer + 1)
    choices = gammaln(2 * edges + 1) - gammaln(ends + 1) - gammaln(2 * edges - ends + 1)
    # Each later term of the tail falls by more than this, so a geometric series bounds them.
    ratio = np.minimum(crossing * (crossing - 1) / (4 * (inner + 1) * (outer + 1)), 1)
    with np.errstate(divide="ignore"):
        return np.minimum(ways + crossing * np.log(2) - choices - np.log1p(-ratio), 0)


def _e_values(within: csr_array, labels: np.ndarray, thresholds: list[Threshold]) -> np.ndarray:
    """Compute each module's E-value: the best over its cores and over the weight thresholds.

    Values are capped at E_VALUE_CAP.
    """
    sizes = np.bincount(labels[labels >= 0])
    upper = triu(within, format="coo")
    best = np.full(len(sizes), np.log(E_VALUE_CAP))
    for weight, edges, degree in thresholds:
        kept = upper.data >= weight
        for core, links in _cores(upper.row[kept], upper.col[kept], labels):
            genes, log_degrees, ends = (
                np.bincount(labels[core], values, len(sizes))
                for values in (None, np.log(degree[core]), degree[core])
            )
            inner = np.bincount(labels[links], minlength=len(sizes))
            found = log_e_value(genes, log_degrees, ends, inner, edges) + np.log(len(thresholds))
            best = np.where(genes >= MIN_LINKED_SHARE * sizes, np.minimum(best, found), best)
    return np.exp(best)


def _weight_thresholds(layer: csr_array) -> Iterator[Threshold]:
    """Yield the thresholds that keep all edges, the heavier half, the heaviest quarter, and so on.

    In a full matrix every pair has an edge, so only the weights can show a module.
    """
    upper = triu(layer, format="coo")
    if not upper.nnz:
        return
    descending = np.sort(upper.data)[::-1]
    n_genes = np.count_nonzero(np.diff(layer.indptr))
    counts = [upper.nnz >> i for i in range(32) if i == 0 or upper.nnz >> i >= n_genes / 2]
    for threshold in np.unique(descending[np.array(counts) - 1]):
        kept = upper.data >= threshold
        ends = np.concatenate([upper.row[kept], upper.col[kept]])
        yield Threshold(threshold, len(ends) // 2, np.bincount(ends, minlength=layer.shape[0]))


def _cores(
    a: np.ndarray, b: np.ndarray, labels: np.ndarray
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Yield ever denser cores of the modules, by peeling off their least connected genes.

    `a` and `b` are the ends of the edges inside modules. Each core is given as its genes, and one
    end of each of its edges.
    """
    while len(a):
        partners = np.bincount(np.concatenate([a, b]), minlength=len(labels))
        core = np.flatnonzero(partners)
        yield core, a
        fewest = np.full(labels.max() + 1, len(labels))
        np.minimum.at(fewest, labels[core], partners[core])
        kept = np.minimum(partners[a], partners[b]) > 1.25 * fewest[labels[a]]
        a, b = a[kept], b[kept]
