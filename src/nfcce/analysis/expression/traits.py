"""Test the modules' eigengenes against the samples' traits, allowing for the study's design."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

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
    label: str  # The trait's name, with the group if several are compared with a control.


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
            yield Comparison(name, values, None, name)
            continue
        if values.dtype.kind == "f":
            values = as_labels(values)
        others = groups_of(values, control)[1:] if control in values else []
        for group in others:
            pair = np.where(np.isin(values, [control, group]), values, "")
            yield Comparison(name, pair, control, f"{name} ({group})" if others[1:] else name)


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


@dataclass(frozen=True)
class TraitModel:
    """The linear model that ties rows of values to one trait.

    A trait that varies within subjects is tested with a term for each subject, and any other on
    the subjects' means.
    """

    known: np.ndarray  # Marks the samples that have a value for the trait.
    by_subject: Design | None  # Set if the test is on the subjects' means.
    columns: np.ndarray  # The trait as a number, or a 0/1 column for each group but the first.
    groups: list[str]
    removed: np.ndarray  # What is allowed for, as an orthonormal basis.
    tested: int  # The degrees of freedom of the trait,
    freedom: int  # and of the residuals.

    @classmethod
    def of(
        cls, trait: np.ndarray, design: Design | None = None, control: str | None = None
    ) -> Self | None:
        """Return the trait's model, or None if the design leaves no test."""
        is_numeric = trait.dtype.kind == "f"
        known = np.isfinite(trait) if is_numeric else trait != ""
        design = (design or Design.independent(len(trait))).within(known)
        trait, groups = trait[known], groups_of(trait, control)
        if len(trait) < FEWEST_SAMPLES or len(np.unique(trait)) < 2:
            return None
        columns = trait[:, None] if is_numeric else (trait[:, None] == groups[1:]).astype(float)
        covariates, by_subject = design.covariates, None
        if design.subjects is not None:
            varying = sum(len(set(trait[members > 0])) > 1 for members in design.members.T)
            if varying >= FEWEST_SUBJECTS:
                covariates = np.hstack([covariates, design.members])
            else:
                by_subject = design
                columns, covariates = (design.subject_means(x.T).T for x in (columns, covariates))
        removed = basis(covariates)
        tested = _left_of(columns, removed).shape[1]
        freedom = len(columns) - 1 - removed.shape[1] - tested
        if not tested or freedom < 1:
            return None
        return cls(known, by_subject, columns, groups, removed, tested, freedom)

    def effect(self, rows: np.ndarray) -> np.ndarray:
        """Return each row's partial correlation with the trait."""
        return _correlation(self._observed(rows), self.columns, self.removed)

    def test(self, rows: np.ndarray) -> Association:
        """Test each row. The p-value must hold for the ranks too, so an outlier makes no hit."""
        effect, rows, samples = self.effect(rows), self._observed(rows), int(self.known.sum())
        by_rank = self.columns if self.groups else ranks(self.columns[:, 0])[:, None]
        explained = np.minimum(effect**2, _correlation(ranks(rows), by_rank, self.removed) ** 2)
        p = betainc(self.freedom / 2, self.tested / 2, np.clip(1 - explained, 0, 1))
        if not self.groups:
            return Association(effect, p, [None] * len(p), samples)
        left = residuals(self.columns.T, self.removed).T
        above_baseline = np.linalg.lstsq(left, rows.T, rcond=1e-7)[0]
        highest = np.vstack([np.zeros(len(p)), above_baseline]).argmax(axis=0)
        return Association(effect, p, [self.groups[at] for at in highest], samples)

    def _observed(self, rows: np.ndarray) -> np.ndarray:
        rows = rows[:, self.known]
        return self.by_subject.subject_means(rows) if self.by_subject else rows


def _left_of(columns: np.ndarray, removed: np.ndarray) -> np.ndarray:
    """Return an orthonormal basis of what the columns add to `removed`."""
    scale = float(np.linalg.norm(columns - columns.mean(axis=0)))
    return basis(residuals(columns.T, removed).T, scale)


def _correlation(rows: np.ndarray, columns: np.ndarray, removed: np.ndarray) -> np.ndarray:
    """Return the partial correlation with one column, or the multiple one with several."""
    rows = residuals(rows, removed)
    rows = rows / np.maximum(np.linalg.norm(rows, axis=1, keepdims=True), 1e-20)
    if columns.shape[1] > 1:
        return np.linalg.norm(rows @ _left_of(columns, removed), axis=1)
    column = residuals(columns.T, removed)[0]
    return rows @ column / max(np.linalg.norm(column), 1e-20)
