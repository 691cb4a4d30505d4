"""Test the modules' eigengenes against the samples' traits, allowing for the study's design."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.special import betainc

from nfcce.analysis.expression.design import Design, basis, residuals
from nfcce.data.expression import Expression, Samples
from nfcce.scores.ranks import ranks

FEWEST_SAMPLES = 4  # With a value for the trait.
FEWEST_SUBJECTS = 3  # In which a trait must vary, to be tested within subjects.


class Comparison(NamedTuple):
    """A trait, or two of its groups, to be tested."""

    trait: str
    values: np.ndarray
    control: str | None


class Association(NamedTuple):
    """The tests of one trait, with a value for each module."""

    effect: np.ndarray
    p: np.ndarray
    highest: list[str | None]  # The group with the highest mean, for a trait of groups.
    samples: int


def comparisons(table: Expression, samples: Samples) -> Iterator[Comparison]:
    """Yield each trait that is tested. With a control, each other group is compared with that."""
    traits = samples.traits_of(table)
    for name in traits if samples.tested is None else samples.tested:
        values, control = traits[name], samples.control.get(name)
        if control is None:
            yield Comparison(name, values, None)
            continue
        if values.dtype.kind == "f":
            values = as_labels(values)
        for group in groups_of(values, control)[1:] if control in values else []:
            yield Comparison(name, np.where(np.isin(values, [control, group]), values, ""), control)


def as_labels(trait: np.ndarray) -> np.ndarray:
    """Return a trait as text, with "" for a missing value."""
    is_numeric = trait.dtype.kind == "f"
    return np.array(["" if np.isnan(x) else f"{x:g}" for x in trait]) if is_numeric else trait


def contrast(trait: np.ndarray, control: str | None = None) -> str | None:
    """Name the comparison that the sign of the effect follows, if there are two groups."""
    groups = groups_of(trait, control)
    return f"{groups[1]} vs {groups[0]}" if len(groups) == 2 else None


def groups_of(trait: np.ndarray, control: str | None = None) -> list[str]:
    """List a trait's groups, with the baseline first. A numeric trait has none."""
    groups = [] if trait.dtype.kind == "f" else np.unique(trait[trait != ""]).tolist()
    return sorted(groups, key=lambda group: group != control)


def associate(
    activity: np.ndarray,
    trait: np.ndarray,
    design: Design | None = None,
    control: str | None = None,
) -> Association | None:
    """Test modules x samples against one trait, or return None if the design leaves no test.

    A trait that varies within subjects is tested with a term for each subject, and any other on
    the subjects' means. The p-value must hold for the values and for their ranks, so that an
    outlier makes no hit.
    """
    is_numeric = trait.dtype.kind == "f"
    known = np.isfinite(trait) if is_numeric else trait != ""
    design = (design or Design.independent(len(trait))).within(known)
    activity, trait, groups = activity[:, known], trait[known], groups_of(trait, control)
    if len(trait) < FEWEST_SAMPLES or len(np.unique(trait)) < 2:
        return None
    columns = trait[:, None] if is_numeric else (trait[:, None] == groups[1:]).astype(float)
    covariates = design.covariates
    if design.subjects is not None:
        varying = sum(len(set(trait[members > 0])) > 1 for members in design.members.T)
        if varying >= FEWEST_SUBJECTS:
            covariates = np.hstack([covariates, design.members])
        else:
            activity = design.subject_means(activity)
            columns, covariates = (design.subject_means(x.T).T for x in (columns, covariates))

    removed = basis(covariates)
    by_rank = ranks(columns[:, 0])[:, None] if is_numeric else columns
    left = residuals(columns.T, removed).T
    tested = basis(left, float(np.linalg.norm(columns - columns.mean(axis=0)))).shape[1]
    freedom = len(columns) - 1 - removed.shape[1] - tested
    if not tested or freedom < 1:
        return None
    effect = _correlation(activity, columns, removed)
    explained = np.minimum(effect**2, _correlation(ranks(activity), by_rank, removed) ** 2)
    p = betainc(freedom / 2, tested / 2, np.clip(1 - explained, 0, 1))
    if is_numeric:
        return Association(effect, p, [None] * len(p), len(trait))
    above_baseline = np.linalg.lstsq(left, activity.T, rcond=1e-7)[0]
    highest = np.vstack([np.zeros(len(p)), above_baseline]).argmax(axis=0)
    return Association(effect, p, [groups[at] for at in highest], len(trait))


def _correlation(rows: np.ndarray, columns: np.ndarray, removed: np.ndarray) -> np.ndarray:
    """Return the partial correlation with one column, or the multiple one with several."""
    scale = float(np.linalg.norm(columns - columns.mean(axis=0)))
    rows, columns = residuals(rows, removed), residuals(columns.T, removed).T
    rows = rows / np.maximum(np.linalg.norm(rows, axis=1, keepdims=True), 1e-20)
    if columns.shape[1] == 1:
        return rows @ columns[:, 0] / max(np.linalg.norm(columns), 1e-20)
    return np.linalg.norm(rows @ basis(columns, scale), axis=1)
