"""Test whether a module's genes are co-expressed in every condition, or in one only."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from nfcce.analysis.expression.design import Design
from nfcce.analysis.expression.eigengenes import aligned
from nfcce.analysis.expression.neighbours import unit_rows
from nfcce.analysis.expression.significance import e_value
from nfcce.scores.support import E_VALUE_THRESHOLD

SHUFFLES = 200
STANDARD_DEVIATIONS = 3
FAR_BEYOND_CHANCE = 1e-6  # An E-value.
FAINT = 1 / 3  # Of the module's correlation where it is strongest.


class Comparison(NamedTuple):
    """One module in every condition. The lists have a value for each."""

    correlations: list[float]  # The mean over the module's pairs of genes.
    e_values: list[float]
    verdict: str


def compare(
    modules: Sequence[np.ndarray],
    groups: Mapping[str, list[int]],
    genes: int,
    unsigned: bool,
    seed: int,
    design: Design,
) -> list[Comparison]:
    """Compare each module, given as its rows of values, between the `groups` of samples.

    A difference is judged by permuting the samples among groups of the same sizes. But a module
    was picked where it looked best, so it must be far beyond chance there, and faint elsewhere.
    """
    sizes = np.array([len(samples) for samples in groups.values()])
    labels, rng = np.repeat(np.arange(len(sizes)), sizes), np.random.default_rng(seed)
    samples = [sample for group in groups.values() for sample in group]
    designs = [*map(design.within, groups.values()), pooled_design := design.within(samples)]
    permutations = np.array(
        [labels, *(_permuted(labels, pooled_design.subjects, rng) for _ in range(SHUFFLES))]
    )
    members = (permutations[:, None] == np.arange(len(sizes))[:, None]).reshape(-1, len(labels))
    comparisons = []
    for values in modules:
        # Scaled within each condition, so that a mere shift in level is no co-expression.
        parts = [unit_rows(values[:, x]) * np.float32(np.sqrt(len(x))) for x in groups.values()]
        pooled = aligned(np.hstack(parts), unsigned)
        *e_values, pooled_e_value = (
            e_value(x, genes, unsigned, of_x)
            for x, of_x in zip((*parts, pooled), designs, strict=True)
        )
        found = _mean_correlations(pooled, members).reshape(len(permutations), len(sizes))
        strong, best = found[0] >= FAINT * found[0].max(), int(found[0].argmax())
        verdict = "unclear"
        if strong.all() and min(pooled_e_value, *e_values) < E_VALUE_THRESHOLD:
            verdict = "shared"
        elif (
            strong.sum() == 1 and e_values[best] < FAR_BEYOND_CHANCE and _leads(found, sizes, best)
        ):
            verdict = f"only in {list(groups)[best]}"
        comparisons.append(Comparison(found[0].tolist(), e_values, verdict))
    return comparisons


def _permuted(
    labels: np.ndarray, subjects: np.ndarray | None, rng: np.random.Generator
) -> np.ndarray:
    """Permute the conditions: within subjects if any has several, and else among the subjects."""
    if subjects is None:
        return rng.permutation(labels)
    of_subject = labels[np.unique(subjects, return_index=True)[1]]
    if (of_subject[subjects] == labels).all():
        return rng.permutation(of_subject)[subjects]
    permuted = np.empty_like(labels)
    permuted[np.argsort(subjects, kind="stable")] = labels[
        np.lexsort((rng.random(len(labels)), subjects))
    ]
    return permuted


def _leads(correlations: np.ndarray, sizes: np.ndarray, condition: int) -> bool:
    """Test whether this condition leads by more in the first row than in the permuted ones."""
    fisher = np.arctanh(np.clip(correlations, -0.999, 0.999))
    lead = fisher[:, condition] - fisher @ sizes / sizes.sum()
    return bool(lead[0] > lead[1:].mean() + STANDARD_DEVIATIONS * lead[1:].std())


def _mean_correlations(rows: np.ndarray, members: np.ndarray) -> np.ndarray:
    """Return the genes' mean correlation in each set of samples that a row of `members` marks."""
    shares = (members / members.sum(axis=1, keepdims=True)).astype(np.float32)
    means = shares @ rows.T
    spread = np.sqrt(np.maximum(shares @ (rows**2).T - means**2, 0))
    scale = np.divide(1, spread, out=np.zeros_like(spread), where=spread > 1e-3)
    sums = scale @ rows - (scale * means).sum(axis=1, keepdims=True)
    pairs = len(rows) * (len(rows) - 1)
    return ((shares * sums**2).sum(axis=1) - np.count_nonzero(scale, axis=1)) / pairs
