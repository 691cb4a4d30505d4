"""Link each gene to its most correlated neighbours, without forming a genes x genes matrix."""

import numpy as np
from scipy.sparse import csr_array

from nfcce.analysis.expression.design import basis, residuals
from nfcce.data.expression import Expression
from nfcce.methods.kernels.parallel import parallel_map, row_blocks
from nfcce.progress import progress

NEIGHBOURS = 30
ONE_SIDED = 0.15  # The weight of a choice that is not returned, against 1 for one that is.
DAMPING = 2
BY_CHANCE = 0.1  # About this share of genes pass for co-expressed in pure noise.
DECOYS = 1000
BLOCK = 256


def layer_of(table: Expression) -> csr_array:
    """Make a layer over a prepared table's genes, from all its samples."""
    removed = basis(table.covariates) if table.covariates.size else None
    return coexpression_layer(table.values, table.unsigned, table.scale == "counts", removed)


def coexpression_layer(
    values: np.ndarray,
    unsigned: bool = False,
    are_counts: bool = False,
    removed: np.ndarray | None = None,
) -> csr_array:
    """Make a layer from prepared values of genes x samples.

    Ranks take the place of WGCNA's power: they suit weak and strong correlations alike.
    """
    plain = unit_rows(values)
    (genes, samples), damped = plain.shape, _damp(plain)
    count = min(NEIGHBOURS, genes - 1)
    with progress("correlating genes", genes, "genes") as advance:

        def choose(rows: slice) -> tuple[np.ndarray, np.ndarray]:
            chosen = _closest(damped[rows], damped, np.arange(genes)[rows], count, unsigned)[0]
            correlations = np.einsum("gs,gks->gk", plain[rows], plain[chosen])
            advance(len(chosen))
            return chosen, abs(correlations) if unsigned else correlations

        blocks = parallel_map(choose, row_blocks(genes, BLOCK))
    chosen, correlations = (np.concatenate(part) for part in zip(*blocks, strict=True))

    # Ranks would give even a gene of pure noise its neighbours, and so a module.
    real = _closeness(correlations) > _chance_closeness(plain, count, unsigned, are_counts, removed)
    kept = real[:, None] & real[chosen] & (correlations > 1.5 / np.sqrt(samples))
    weights = kept / np.sqrt(np.arange(1, count + 1))
    choices = csr_array(
        (weights.ravel(), chosen.ravel(), np.arange(genes + 1) * count), (genes,) * 2
    )
    layer = (choices.multiply(choices.T).sqrt() + ONE_SIDED * (choices + choices.T)).tocsr()
    layer.eliminate_zeros()
    layer.sort_indices()
    return layer


def unit_rows(values: np.ndarray) -> np.ndarray:
    """Centre and scale the rows, so that their dot products are correlations. NaN gets the mean."""
    present = np.isfinite(values)
    rows = np.where(present, values, 0).astype(np.float32, copy=False)
    means = rows.sum(axis=1, dtype=np.float64) / np.maximum(present.sum(axis=1), 1)
    rows -= means.astype(np.float32)[:, None]
    rows *= present
    rows /= np.maximum(np.sqrt(np.einsum("gs,gs->g", rows, rows)), 1e-20)[:, None]
    return rows


def _damp(rows: np.ndarray) -> np.ndarray:
    """Weaken the leading principal components, which all genes share: growth, batch, quality."""
    if rows.shape[1] > len(rows):  # The same angles in fewer columns.
        rows = np.linalg.qr(rows.T)[1].T
    variances, components = np.linalg.eigh((rows.T @ rows).astype(np.float64))
    singular = np.sqrt(np.maximum(variances, 0))
    damped = rows @ (components / (singular + DAMPING * singular.mean() + 1e-20)).astype(np.float32)
    damped /= np.maximum(np.sqrt(np.einsum("gs,gs->g", damped, damped)), 1e-20)[:, None]
    return damped


def _closest(
    queries: np.ndarray, rows: np.ndarray, own: np.ndarray, count: int, unsigned: bool
) -> tuple[np.ndarray, np.ndarray]:
    """Find the rows with the largest dot products for each query, apart from its `own`."""
    products = queries @ rows.T
    if unsigned:
        np.abs(products, out=products)
    products[np.arange(len(own)), own] = -np.inf
    best = np.argpartition(products, -count, axis=1)[:, -count:]
    values = np.take_along_axis(products, best, axis=1)
    order = np.lexsort((best, -values))
    return np.take_along_axis(best, order, 1), np.take_along_axis(values, order, 1)


def _closeness(correlations: np.ndarray) -> np.ndarray:
    """Score each gene's partners, so that one close one counts, and so do many loose ones."""
    return np.sort(correlations, axis=1) @ (1 / np.arange(correlations.shape[1], 0, -1))


def _chance_closeness(
    rows: np.ndarray, count: int, unsigned: bool, are_counts: bool, removed: np.ndarray | None
) -> float:
    """Return the closeness that few scrambled genes reach.

    Shuffling allows for a gene's outliers. Random signs allow for the noise of shallow samples.
    This is part of reading, so the seed is fixed.
    """
    rng = np.random.default_rng(0)
    own = rng.integers(len(rows), size=DECOYS)
    decoys = [rng.permuted(rows[own], axis=1)]
    if are_counts:
        decoys.append(unit_rows(rows[own] * rng.choice([-1, 1], decoys[0].shape)))
    if removed is not None:  # Adjusted genes have fewer dimensions, and so correlate more.
        decoys = [unit_rows(residuals(rows, removed)) for rows in decoys]

    def reached(decoys: np.ndarray) -> float:
        found = [
            _closest(decoys[some], rows, own[some], count, unsigned)[1]
            for some in row_blocks(DECOYS, BLOCK)
        ]
        return float(np.quantile(_closeness(np.concatenate(found)), 1 - BY_CHANCE))

    return max(parallel_map(reached, decoys))
