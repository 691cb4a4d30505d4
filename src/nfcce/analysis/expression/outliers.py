"""Find the samples that are unlike any other, and those that differ only in depth."""

import shlex
from dataclasses import replace

import numpy as np
from scipy.linalg import eigh

from nfcce.analysis.expression.design import filled
from nfcce.analysis.expression.neighbours import unit_rows
from nfcce.data.expression import Expression
from nfcce.data.notes import Notes
from nfcce.errors import option
from nfcce.io.outputs import SampleRow
from nfcce.io.report_tables import SampleMapRow

NEAREST = 5
OUTLIER_Z, OUTLIER_RATIO = 3, 2  # Where samples hardly differ, a high z alone means little.
GENES_EXAMINED = 5000
DEPTH_SHARE = 0.1  # Of a typical gene's variance.
ENOUGH_GENES = 1000  # In fewer, what all genes share may well be biology.


def sample_quality(table: Expression) -> list[SampleRow]:
    """Score each sample by its mean squared distance to its nearest, in the file's order.

    Genes are scaled alike, as for their correlations. The z-score is that of the distance's
    logarithm, by the median and its absolute deviation.
    """
    products = _products(table)
    squared = products.diagonal() + products.diagonal()[:, None] - 2 * products
    nearest = min(NEAREST, len(squared) // 3)  # A group of a third of the samples is no oddity.
    distances = np.maximum(np.sort(squared, axis=1)[:, 1 : 1 + nearest].mean(axis=1), 1e-12)
    excess = np.log(distances / np.median(distances))
    z = excess / max(1.4826 * np.median(abs(excess)), 1e-6)
    is_odd = (z > OUTLIER_Z) & (excess > np.log(OUTLIER_RATIO))
    return [
        SampleRow(
            table.samples[at],
            float(distances[at]),
            round(float(z[at]), 2),
            bool(is_odd[at]),
            table.name,
        )
        for at in table.file_order
    ]


def sample_map(table: Expression) -> SampleMapRow:
    """Place the samples, in the file's order, on their first two principal components."""
    products, count = _products(table), len(table.samples)
    variances, vectors = eigh(products, subset_by_index=(count - 2, count - 1))
    points = vectors[table.file_order][:, [-1, -2]]
    points = (points - points.min(axis=0)) / np.maximum(np.ptp(points, axis=0), 1e-12)
    shares = variances[[-1, -2]] / products.trace()
    return SampleMapRow(table.name, points.round(3).tolist(), shares.round(3).tolist())


def _products(table: Expression) -> np.ndarray:
    """Return the mean product of each pair of samples, over scaled genes."""
    rows = unit_rows(table.values[:: len(table.values) // GENES_EXAMINED + 1]).astype(np.float64)
    return rows.T @ rows * rows.shape[1] / len(rows)


def warn_of_outliers(table: Expression, dropped: list[str], notes: Notes) -> None:
    if odd := [row.sample for row in sample_quality(table) if row.outlier]:
        notes.warn(
            f"{table.name}: some samples are unlike all others, and can make or break modules: "
            f"{', '.join(odd)}. They are kept, and sample_qc.tsv has the figures. To leave them "
            f"out, set `drop_samples` (--drop-samples {shlex.quote(','.join([*dropped, *odd]))})."
        )


def even_depth(table: Expression, may_change: bool, notes: Notes) -> Expression:
    """Subtract each sample's offset from logged values, if nearly all genes follow it."""
    values = filled(table.values[:: len(table.values) // GENES_EXAMINED + 1])
    values = values - values.mean(axis=1, keepdims=True)
    offsets = np.median(values, axis=0)
    offsets -= offsets.mean()
    if offsets.var() < DEPTH_SHARE * np.median(values.var(axis=1)) or not offsets.any():
        return table
    if np.quantile(values @ offsets / (offsets @ offsets), 0.1) < 0.5:
        return table
    found = f"{table.name}: nearly all genes are higher in some samples, as if those were deeper."
    if may_change and len(table.genes) >= ENOUGH_GENES:
        notes.warn(
            f"{found} The samples were evened out. To keep that, set {option('scale')} to logged."
        )
        return replace(table, values=table.values - offsets)
    notes.warn(
        f"{found} They were not evened out, and that can make false hits. "
        "If it is depth, normalise the table."
    )
    return table
