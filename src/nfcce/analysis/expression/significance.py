"""Test whether genes are co-expressed beyond what a search finds in noise.

A layer of nearest neighbours has triangles even in noise, so its wiring cannot tell. These tests
go back to the values. They must hold for ranks too, so that one odd sample proves nothing.
"""

from collections.abc import Sequence

import numpy as np
from scipy.special import gammaln, xlogy

from nfcce.analysis.expression.design import Design
from nfcce.analysis.expression.eigengenes import aligned, module_rows
from nfcce.analysis.expression.neighbours import unit_rows
from nfcce.data.expression import Expression, Samples
from nfcce.data.partition import Partition
from nfcce.methods.kernels.parallel import threads
from nfcce.scores.ranks import ranks
from nfcce.scores.support import E_VALUE_CAP, MIN_LINKED_SHARE

GENES_EXAMINED = 5000
STANDARD_ERRORS = 5


def module_e_values(
    modules: Partition, tables: Sequence[Expression], samples: Samples, layer: str
) -> np.ndarray | None:
    """Return each module's E-value in this layer's samples, if the layer was made from a table."""
    if not (table := next((table for table in tables if layer in table.layers), None)):
        return None
    sizes, columns = modules.sizes, table.samples_of(layer)
    design = Design.of(table, samples).within(columns)
    found = np.full(len(sizes), E_VALUE_CAP)
    with threads(1):  # The number of threads must change no rounding.
        for label, rows in module_rows(modules, table).items():
            if len(rows) >= MIN_LINKED_SHARE * sizes[label]:
                values = table.values[rows][:, columns]
                found[label] = e_value(values, len(table.genes), table.unsigned, design)
    return found


def e_value(values: np.ndarray, genes: int, unsigned: bool, design: Design | None = None) -> float:
    """Bound the number of sets as correlated as these rows that unrelated `genes` would hold.

    With subjects, the genes may go together between them or within them.
    """
    size = len(values)
    strata = list((design or Design.independent(values.shape[1])).strata(values))
    if size < 2 or not strata:
        return E_VALUE_CAP
    log_p = np.log(len(strata)) + min(
        max(_log_p(aligned(rows, unsigned), freedom) for rows in (unit_rows(part), _ranked(part)))
        for part, freedom in strata
    )
    sets = gammaln(genes + 1) - gammaln(size + 1) - gammaln(genes - size + 1)
    return float(np.exp(min(log_p + sets + unsigned * size * np.log(2), np.log(E_VALUE_CAP))))


def _log_p(rows: np.ndarray, freedom: int) -> float:
    """Bound the log p-value of the variance that the genes share, which is beta in noise."""
    size = len(rows)
    shared = np.clip(np.square(rows.mean(axis=0, dtype=np.float64)).sum(), 1 / size, 1)
    rest = xlogy(size - 1, (1 - shared) * size / (size - 1))
    return freedom / 2 * (np.log(size * shared) + rest)


def is_structured(values: np.ndarray) -> bool:
    """Test whether some samples resemble each other more than they do with each gene shuffled."""
    rows = _ranked(values[:: -(-len(values) // GENES_EXAMINED), :1000])
    found, shuffled = map(
        _sample_correlations, (rows, np.random.default_rng(0).permuted(rows, axis=1))
    )
    error = np.sqrt((found.var() + shuffled.var()) / len(found))
    return bool(found.mean() - shuffled.mean() > STANDARD_ERRORS * error)


def _sample_correlations(rows: np.ndarray) -> np.ndarray:
    """Return how far each pair of samples is from the mean correlation of samples."""
    columns = unit_rows(rows.T)
    pairs = (columns @ columns.T)[np.triu_indices(len(columns), 1)]
    return abs(pairs - pairs.mean())


def _ranked(values: np.ndarray) -> np.ndarray:
    return unit_rows(ranks(unit_rows(values)))
