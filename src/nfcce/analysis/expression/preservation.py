"""Test whether fixed modules are co-expressed in a table that they were not found in.

A module's mean absolute correlation, which suits signed and unsigned modules alike, is compared
with that of random sets of as many genes. Those sets have the same samples, and so the same
batches, subjects, depths and shared components. The test needs no model of any of them.
"""

from collections.abc import Collection, Iterator

import numpy as np

from nfcce.analysis.expression.members import rows_by_name
from nfcce.analysis.expression.neighbours import unit_rows
from nfcce.analysis.fit import Fit
from nfcce.data.expression import Expression
from nfcce.data.loaded import Data
from nfcce.io.output_specs import Tables
from nfcce.io.outputs import PRESERVATION, PreservationRow
from nfcce.methods.kernels.parallel import threads
from nfcce.scores.enrichment import FALSE_DISCOVERY_RATE
from nfcce.scores.ranks import benjamini_hochberg

PRESERVED = 0.001  # A q-value. Shuffled modules then hold in about one table in a thousand.
MOST_GENES = 1000  # A larger module is tested on a random choice of its genes, as in WGCNA.
# The number of random sets, by the most genes in one. Small sets are cheap, and have a long tail.
DRAWS = {30: 10_000, 100: 2000, MOST_GENES: 200}
TAIL = 20  # Beyond the best so many random sets, the p-value is extrapolated.
MOST_PAIRS_INSIDE = 0.25  # Of the background's pairs of genes may be inside modules.


def preservation_tables(data: Data, fit: Fit, seed: int) -> Tables:
    """Return preservation.tsv for given modules. Those found in a table hold there by design."""
    if not (data.modules and data.expression):
        return {}
    with threads(1):  # The number of threads must change no rounding.
        return PRESERVATION.table(row for x in data.expression for row in _test(fit, x, seed))


def _test(fit: Fit, table: Expression, seed: int) -> Iterator[PreservationRow]:
    """Test each module that has two or more genes in the table."""
    assert fit.partition
    modules, genes = rows_by_name(fit, table), unit_rows(table.values)
    tested = [_at_most(rows, seed) for rows in modules.values()]
    pool = genes[background(table.genes, fit.partition.genes, modules.values())]
    by_size = random_correlations(pool, {len(rows) for rows in tested}, seed)
    found = [float(mean_correlations(genes[rows])[-1]) for rows in tested]
    nulls = [by_size[len(rows)] for rows in tested]
    p_values = list(map(p_value, found, nulls))
    q_values = benjamini_hochberg(np.array(p_values)).tolist()
    tests = zip(modules.items(), found, nulls, p_values, q_values, strict=True)
    for (module, rows), correlation, null, p, q in tests:
        expected, spread = float(null.mean()), float(null.std())
        z = round((correlation - expected) / spread, 2) if spread else 0.0
        test = round(correlation, 4), z, p, q, verdict(q)
        yield PreservationRow(module, len(rows), *test, table.name, round(expected, 4))


def verdict(q: float) -> str:
    """Put a q-value into words."""
    if q > FALSE_DISCOVERY_RATE:
        return "not preserved"
    return "preserved" if q <= PRESERVED else "weak"


def background(genes: list[str], listed: list[str], modules: Collection[np.ndarray]) -> np.ndarray:
    """Mark the table's genes that random sets are drawn from: those that the modules' file lists.

    A study keeps its strongest genes, and any set of those correlates better than the rest. But if
    the file holds only a few modules, a random set would be much like them, so all genes are used.
    """
    known = set(listed)
    marked = np.array([gene in known for gene in genes])
    inside = sum(len(rows) ** 2 for rows in modules)
    return marked if inside <= MOST_PAIRS_INSIDE * marked.sum() ** 2 else np.ones_like(marked)


def mean_correlations(rows: np.ndarray) -> np.ndarray:
    """Return the mean absolute correlation of the first 2, 3 and so on of these unit rows."""
    sums = np.tril(abs(rows @ rows.T), -1).sum(axis=1).cumsum(dtype=float)
    sizes = np.arange(2, len(rows) + 1)
    # Rounded, so that the same genes in another order give a tie.
    return (sums[1:] / (sizes * (sizes - 1) / 2)).round(6)


def random_correlations(pool: np.ndarray, sizes: set[int], seed: int) -> dict[int, np.ndarray]:
    """Return the mean absolute correlations of random sets of the pool's rows, for each size.

    The start of a random set is a random set too, so one draw serves many sizes.
    """
    found: dict[int, np.ndarray] = {}
    for most, draws in DRAWS.items():
        if served := [size for size in sizes if size <= most and size not in found]:
            rng, count = np.random.default_rng([seed, most]), min(most, len(pool))
            sets = (rng.choice(len(pool), count, replace=False) for _ in range(draws))
            means = np.array([mean_correlations(pool[rows[: max(served)]]) for rows in sets])
            found |= {size: np.sort(means[:, size - 2]) for size in served}
    return found


def p_value(found: float, null: np.ndarray) -> float:
    """Return the chance that a random set reaches `found`, given the sorted values of many.

    Counting could give no less than one over their number. So the best are taken for an exponential
    tail, and this is the chance that one more draw from it is as large, whatever its scale.
    """
    start, excess = null[-TAIL - 1], (null[-TAIL:] - null[-TAIL - 1]).sum()
    if found <= start or not excess:
        return float((1 + (null >= found).sum()) / (1 + len(null)))
    return float((TAIL + 1) / (1 + len(null)) * (1 + (found - start) / excess) ** -TAIL)


def _at_most(rows: np.ndarray, seed: int) -> np.ndarray:
    """Return a module's rows, or a random choice of them if there are too many."""
    if len(rows) <= MOST_GENES:
        return rows
    return np.random.default_rng(seed).choice(rows, MOST_GENES, replace=False)
