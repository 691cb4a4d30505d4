"""Join the pieces of a co-expression module, where the samples give no evidence for the split.

Each gene has only its nearest neighbours in a layer, so a large module falls apart along whatever
noise its genes happen to share.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, triu

from nfcce.analysis.expression.eigengenes import aligned, module_rows
from nfcce.analysis.expression.neighbours import unit_rows
from nfcce.data.expression import Expression
from nfcce.data.levels import DEFAULT_LEVEL, LEVELS
from nfcce.data.multiplex import Multiplex
from nfcce.data.partition import Partition, by_falling_size, indicator, without_singletons
from nfcce.methods.kernels.parallel import threads

# Both are in standard errors of a correlation. The more genes there are to pick two pieces from,
# the further apart their noise can put them, so DISTINCT is multiplied by sqrt(log(genes)).
DISTINCT = 0.55
RELATED = 2


class Sums(NamedTuple):
    """The modules in the samples of one layer."""

    rows: np.ndarray  # (modules, samples): the sum of its genes' unit rows.
    genes: np.ndarray  # How many each sum has.
    freedom: int
    unsigned: bool


def join_pieces(
    hierarchy: np.ndarray, multiplex: Multiplex, tables: Sequence[Expression]
) -> np.ndarray:
    """Return genes x levels of labels, with pieces joined from the default level up."""
    if hierarchy.max(axis=0).min() < 0:  # Some level has no module.
        return hierarchy
    middle, graph = LEVELS.index(DEFAULT_LEVEL), sum(multiplex.layers.values())
    tables = [table.of_layer(name) for table in tables for name in table.layers]
    levels = list(hierarchy.T[:middle])
    for labels in hierarchy.T[middle:]:
        modules = Partition.numbered(multiplex.genes, _following(labels, levels[-1]))
        members = indicator(modules.labels)
        with threads(1):  # The number of threads must change no rounding.
            joined = _join(members.T @ graph @ members, [_sums(modules, x) for x in tables])
        levels.append(by_falling_size(np.append(joined, -1)[modules.labels]))
    return np.column_stack(levels)


def _sums(modules: Partition, table: Expression) -> Sums:
    values = unit_rows(table.values)
    count, samples = len(modules.sizes), values.shape[1]
    sums, genes = np.zeros((count, samples), np.float32), np.zeros(count)
    for label, rows in module_rows(modules, table).items():
        sums[label], genes[label] = aligned(values[rows], table.unsigned).sum(axis=0), len(rows)
    return Sums(sums, genes, max(samples - table.covariates.shape[1], 1), table.unsigned)


def _join(links: csr_array, layers: list[Sums]) -> np.ndarray:
    """Join linked modules that are each other's closest, round by round. Return their labels."""
    labels = np.arange(links.shape[0])
    while True:
        a, b = triu(links, 1, format="coo").coords
        gaps, strengths = np.array([_compare(sums, a, b) for sums in layers]).transpose(1, 0, 2)
        gap = gaps.max(axis=0)  # One layer's evidence is enough to keep two modules apart.
        alike = (gap < DISTINCT) & (strengths.max(axis=0) > RELATED)
        a, b = _mutually_closest(a[alike], b[alike], gap[alike], links.shape[0])
        if not len(a):
            return labels
        merged = np.arange(links.shape[0])
        merged[b] = a
        merged = np.unique(merged, return_inverse=True)[1]
        members = indicator(merged)
        labels, links = merged[labels], members.T @ links @ members
        layers = [_merged(sums, a, b, members) for sums in layers]


def _compare(sums: Sums, a: np.ndarray, b: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return how far the correlation between two modules is below that within them, and above 0.

    They are in the units of DISTINCT and RELATED, and are 0 if the table lacks either module.
    """
    products, genes = sums.rows @ sums.rows.T, np.maximum(sums.genes, 2)
    within = np.maximum(products.diagonal() - genes, 0) / (genes * (genes - 1))
    between = products[a, b] / (genes[a] * genes[b])
    between = abs(between) if sums.unsigned else between
    gap = (np.sqrt(within[a] * within[b]) - between) / np.maximum(1 - between, 1e-3)
    error = 1 / np.sqrt(sums.freedom)
    return gap / error / np.sqrt(np.log(genes[a] + genes[b])), between / error


def _mutually_closest(
    a: np.ndarray, b: np.ndarray, gap: np.ndarray, count: int
) -> tuple[np.ndarray, np.ndarray]:
    """Keep the pairs that have the smallest gap of both their modules."""
    rank, best = np.argsort(np.argsort(gap, kind="stable")), np.full(count, len(gap))
    np.minimum.at(best, a, rank)
    np.minimum.at(best, b, rank)
    mutual = (best[a] == rank) & (best[b] == rank)
    return a[mutual], b[mutual]


def _merged(sums: Sums, a: np.ndarray, b: np.ndarray, members: csr_array) -> Sums:
    rows = sums.rows.copy()
    if sums.unsigned:
        rows[b] *= np.where((rows[a] * rows[b]).sum(axis=1) < 0, -1, 1)[:, None]
    return sums._replace(rows=members.T @ rows, genes=members.T @ sums.genes)


def _following(level: np.ndarray, finer: np.ndarray) -> np.ndarray:
    """Move each finer group whole into the group that has most of it, so that the levels nest."""
    best = (indicator(finer).T @ indicator(level)).argmax(axis=1)
    return without_singletons(np.where(finer >= 0, best[finer], level))
