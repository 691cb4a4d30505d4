"""Bring a table to a log scale on which samples can be compared, with one row for each gene."""

from dataclasses import replace
from itertools import compress

import numpy as np

from nfcce.analysis.expression.outliers import even_depth
from nfcce.data.expression import LARGEST_LOG, Expression
from nfcce.data.gene_ids import examples
from nfcce.data.notes import Notes
from nfcce.errors import InputError, option

FEWEST_SAMPLES, ENOUGH_SAMPLES = 6, 15
LEAST_MEASURED = 0.7  # Of the samples.
LEAST_EXPRESSED = 0.1  # Of the samples must be above the noise.
COUNT_NOISE = 10  # Reads. Below this, a count says more of the depth than of the gene.
GENES_EXAMINED = 5000


def prepare(table: Expression, scale: str | None, notes: Notes) -> Expression:
    """Filter, normalise and log the table. With no `scale`, its header or its values tell it."""

    def keep(table: Expression, genes: np.ndarray, why: str) -> Expression:
        notes.count(table.name, f"genes dropped as {why}", len(genes) - genes.sum())
        if genes.sum() < 3:
            hint = f"Check the table, {option('genes_in')} and {option('scale')}."
            raise InputError(f"{table.name}: nearly all genes are {why}. {hint}")
        return replace(table, genes=list(compress(table.genes, genes)), values=table.values[genes])

    table = _without_empty_samples(table, notes)
    check_samples(table.name, len(table.samples), notes)
    guessed, scale = not scale, scale or table.scale or find_scale(table.values)
    table = _sort_samples(_one_row_a_gene(table, scale, notes))
    measured = np.isfinite(table.values).mean(axis=1) >= LEAST_MEASURED
    table = keep(table, measured, f"missing in over {1 - LEAST_MEASURED:.0%} of the samples")
    table = keep(table, np.nanmax(table.values, 1) > np.nanmin(table.values, 1), "constant")
    done = "logged values, and used as they are"
    if scale == "logged":
        table = even_depth(table, guessed, notes)
    else:
        table = replace(table, values=table.values / size_factors(table.values))
        noise = COUNT_NOISE if scale == "counts" else _noise(table.values)
        least = max(3, LEAST_EXPRESSED * len(table.samples))
        table = keep(table, (table.values > noise).sum(axis=1) >= least, "barely expressed")
        # This is log2 well above the noise, and nearly straight within it, through zero.
        logged = np.log2(table.values + np.hypot(table.values, np.float32(noise))) - 1
        table = replace(table, values=logged)
        depth = "library size" if scale == "counts" else "overall brightness"
        done = f"{scale}: each sample is divided by its {depth}, and the log is taken"
    notes.read_as(table.name, done + f". If that is wrong, set {option('scale')}" * guessed)
    notes.count(table.name, "gaps filled with the gene's mean", np.isnan(table.values).sum())
    return replace(table, scale=scale)


def check_samples(name: str, samples: int, notes: Notes) -> None:
    """Refuse too few samples for correlations, and warn of few."""
    advice = f"{FEWEST_SAMPLES} are needed, and {ENOUGH_SAMPLES} or more are advised."
    if samples < FEWEST_SAMPLES:
        raise InputError(f"{name} has {samples} samples, too few for correlations. {advice}")
    if samples < ENOUGH_SAMPLES:
        notes.warn(
            f"{name} has only {samples} samples, so many genes will correlate by chance. "
            f"{ENOUGH_SAMPLES} or more are needed for modules that can be trusted."
        )


def find_scale(values: np.ndarray) -> str:
    """Tell whether the values are counts, intensities or logged."""
    some = _subsample(values)
    some = some[np.isfinite(some) & (some != 0)]
    if not len(some):
        return "logged"
    typical, top = np.quantile(abs(some), [0.5, 0.999])
    # Estimated counts are whole for many genes only, and no gene has a median of 100,000 reads.
    if some.min() > 0 and np.mean(some % 1 == 0) > 0.5 and typical < 1e5:
        return "counts"
    are_shares = some.min() > 0 and 50 * typical < top <= 1
    return "intensities" if top > LARGEST_LOG or are_shares else "logged"


def size_factors(values: np.ndarray) -> np.ndarray:
    """Return each sample's median ratio to the genes' means (Anders and Huber 2010), around 1.

    Only the stronger half of the genes is used: zeros would flatter a shallow sample.
    """
    some = _subsample(values)
    means = np.nanmean(some, axis=1)
    some = some[(means >= np.median(means)) & (means > 0)]
    ratios = some / np.nanmean(some, axis=1, keepdims=True)
    factors = np.ma.median(np.ma.masked_invalid(ratios), axis=0).filled(1)
    if factors.min() <= 0:  # In a sparse table the median can be zero, and the sum must do.
        factors = np.maximum(np.nansum(some, axis=0), np.finfo(np.float32).tiny)
    return (factors / np.median(factors)).astype(np.float32)


def _noise(values: np.ndarray) -> float:
    """Estimate the level below which intensities are background. Negative ones show it best."""
    some = _subsample(values)
    if (some < 0).any():
        return -2 * float(np.median(some[some < 0]))
    return float(np.quantile(some[some > 0], 0.1)) if (values <= 0).any() else 0.0


def _subsample(values: np.ndarray) -> np.ndarray:
    """Take up to GENES_EXAMINED evenly spaced rows."""
    return values[:: -(-len(values) // GENES_EXAMINED)]


def _without_empty_samples(table: Expression, notes: Notes) -> Expression:
    filled = np.count_nonzero(np.nan_to_num(table.values), axis=0)
    if (kept := filled >= 0.1 * np.median(filled)).all():
        return table
    notes.warn(
        f"{table.name}: {(~kept).sum()} samples are nearly empty, and are left out "
        f"({examples(compress(table.samples, ~kept))})."
    )
    return replace(table, samples=list(compress(table.samples, kept)), values=table.values[:, kept])


def _sort_samples(table: Expression) -> Expression:
    """Put the samples in an order that their values decide, so that the file's changes nothing."""
    some = np.nan_to_num(_subsample(table.values))
    order = np.lexsort((table.samples, (some * np.arange(1, len(some) + 1)[:, None]).sum(axis=0)))
    samples, values = [table.samples[at] for at in order], table.values.take(order, axis=1)
    return replace(table, samples=samples, values=values, file_order=np.argsort(order).tolist())


def _one_row_a_gene(table: Expression, scale: str, notes: Notes) -> Expression:
    """Merge each gene's rows, by adding counts or keeping the strongest probe, and sort them."""
    genes, gene_of = np.unique(np.array(table.genes, object), return_inverse=True)
    present = np.isfinite(table.values)
    means = table.values.sum(1, np.float64, where=present) / np.maximum(present.sum(axis=1), 1)
    order = np.lexsort((-means, present.mean(axis=1) < LEAST_MEASURED, gene_of))
    starts = np.searchsorted(gene_of[order], np.arange(len(genes)))
    merged = "added up" if scale == "counts" else "dropped for the gene's strongest row"
    notes.count(table.name, f"repeated rows {merged}", len(order) - len(genes))
    if scale == "counts" and len(order) > len(genes):
        values = np.add.reduceat(table.values[order], starts)
    else:
        values = table.values[order[starts]]
    return replace(table, genes=genes.tolist(), values=values)
