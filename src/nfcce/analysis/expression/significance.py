"""Test whether genes are co-expressed beyond what a search finds in noise.

A layer of nearest neighbours has triangles even in noise, so its wiring cannot tell. These tests
go back to the values. One odd sample must prove nothing, so genes that go together across the
samples must do so in their ranks too. Ranks miss the markers of a few samples, which `markers`
tests by swapping each of those samples for another.
"""

from collections.abc import Sequence

import numpy as np
from scipy.special import gammaln, xlogy

from nfcce.analysis.expression.design import Design, Stratum, basis, residuals
from nfcce.analysis.expression.eigengenes import aligned, module_rows
from nfcce.analysis.expression.markers import MarkerTest
from nfcce.analysis.expression.neighbours import unit_rows
from nfcce.data.expression import Expression, Samples
from nfcce.data.partition import Partition
from nfcce.methods.kernels.parallel import threads
from nfcce.scores.ranks import ranks
from nfcce.scores.support import E_VALUE_CAP, MIN_LINKED_SHARE

GENES_EXAMINED = 5000
STANDARD_ERRORS = 5
MANY_TIES = 0.25  # The share of a gene's values that repeat another.
BEYOND_DOUBT = 1e-6  # An E-value so low that no time is spent on lowering it.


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
        values = table.values[:, columns]
        tests = [MarkerTest(stratum, table.unsigned) for stratum in design.strata(values)]
        for label, rows in module_rows(modules, table).items():
            if len(rows) >= MIN_LINKED_SHARE * sizes[label]:
                found[label] = e_value(values[rows], len(table.genes), table.unsigned, design)
                if found[label] > BEYOND_DOUBT:
                    as_markers = [len(tests) * test.e_value(rows) for test in tests]
                    found[label] = min([found[label], *as_markers])
    return found


def e_value(values: np.ndarray, genes: int, unsigned: bool, design: Design | None = None) -> float:
    """Bound the number of sets as correlated as these rows that unrelated `genes` would hold.

    With subjects, the genes may go together between them or within them.
    """
    size = len(values)
    strata = list((design or Design.independent(values.shape[1])).strata(values))
    if size < 2 or not strata:
        return E_VALUE_CAP
    log_p = np.log(len(strata)) + min(_stratum_log_p(stratum, unsigned) for stratum in strata)
    sets = gammaln(genes + 1) - gammaln(size + 1) - gammaln(genes - size + 1)
    return float(np.exp(min(log_p + sets + unsigned * size * np.log(2), np.log(E_VALUE_CAP))))


def _stratum_log_p(stratum: Stratum, unsigned: bool) -> float:
    """Return the worse of the log p-values for the values and for their ranks."""
    rows, freedom, removed = unit_rows(stratum.values), stratum.freedom, stratum.removed
    forms = [(rows, freedom), (_rank_scores(rows, removed), freedom)]
    # Adjusting spreads an odd sample over its batch, where ranks no longer contain it.
    if removed.size and (odd := _dominant_sample(aligned(rows, unsigned), removed)) is not None:
        others = np.delete(np.arange(len(removed)), odd)
        removed = basis(removed[others])
        forms.append((_rank_scores(residuals(rows[:, others], removed), removed), freedom - 1))
    return max(_log_p(aligned(form, unsigned), freedom) for form, freedom in forms)


def _dominant_sample(rows: np.ndarray, removed: np.ndarray) -> int | None:
    """Return the sample that explains most of the variance of the adjusted genes' mean, if any."""
    profile = rows.mean(axis=0)
    leverage = 1 / len(removed) + np.square(removed).sum(axis=1)
    explained = profile**2 / np.maximum(1 - leverage, 1e-6)
    return int(explained.argmax()) if explained.max() > profile @ profile / 2 else None


def _rank_scores(rows: np.ndarray, removed: np.ndarray) -> np.ndarray:
    """Return centred ranks, scaled so that a row with no ties has length 1.

    Ties leave a row shorter. Stretched to 1, a gene that is mostly zero would be a few outliers
    again, and those coincide far more often than the test allows for.
    """
    samples = rows.shape[1]
    scores = (ranks(rows) - (samples + 1) / 2) / np.sqrt(samples * (samples**2 - 1) / 12)
    # Adjusting gives a gene's zeros another value in each batch. Their order is no evidence.
    if removed.size:
        tied = (np.diff(np.sort(rows)) < 1e-6).mean(axis=1) > MANY_TIES
        scores[tied] = residuals(scores[tied], removed)
    return scores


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
