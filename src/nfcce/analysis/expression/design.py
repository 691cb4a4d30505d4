"""A study's design: the covariates to adjust for, and the subjects that gave several samples."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from nfcce.data.expression import Expression, Samples

MOST_BATCHES = 12  # A covariate of so few whole numbers is taken for groups.


class Stratum(NamedTuple):
    """Values that are independent from column to column, and their degrees of freedom."""

    values: np.ndarray
    freedom: int
    removed: np.ndarray  # (columns, any): an orthonormal basis of what was taken out.
    subjects: np.ndarray  # Of each column.


@dataclass(frozen=True)
class Design:
    """The design of one table's samples."""

    covariates: np.ndarray  # (samples, columns)
    subjects: np.ndarray | None = None  # A number from 0 for each sample.

    @classmethod
    def of(cls, table: Expression, samples: Samples) -> Self:
        traits = samples.traits_of(table)
        covariates = [covariate_columns(traits[name]) for name in samples.adjust]
        subjects = subject_numbers(traits[samples.block]) if samples.block else None
        return cls(np.hstack([np.empty((len(table.samples), 0)), *covariates]), subjects)

    @classmethod
    def independent(cls, samples: int) -> Self:
        return cls(np.empty((samples, 0)))

    def within(self, samples: Sequence[int] | np.ndarray | slice) -> "Design":
        """Return the design of some of the samples."""
        if self.subjects is None:
            return Design(self.covariates[samples])
        subjects = np.unique(self.subjects[samples], return_inverse=True)[1]
        return Design(self.covariates[samples], subjects)

    @cached_property
    def members(self) -> np.ndarray:
        """The 0/1 matrix of samples x subjects."""
        assert self.subjects is not None
        return np.eye(self.subjects.max() + 1)[self.subjects]

    def subject_means(self, rows: np.ndarray) -> np.ndarray:
        return rows @ self._shares

    def strata(self, values: np.ndarray) -> Iterator[Stratum]:
        """Split genes x samples into the subjects' means and the differences within subjects.

        The values have been adjusted already. With no subjects, they are one stratum.
        """
        if self.subjects is None:
            (removed,), samples = self._bases, values.shape[1]
            yield Stratum(values, samples - 1 - removed.shape[1], removed, np.arange(samples))
            return
        values = filled(values)
        parts = (self.subject_means(values), values)
        subjects = (np.arange(self.members.shape[1]), self.subjects)
        for rows, removed, of_columns in zip(parts, self._bases, subjects, strict=True):
            if (freedom := rows.shape[1] - 1 - removed.shape[1]) > 1:
                yield Stratum(residuals(rows, removed), freedom, removed, of_columns)

    @cached_property
    def _shares(self) -> np.ndarray:
        """Each sample's weight in its subject's mean, as samples x subjects."""
        return self.members / self.members.sum(axis=0)

    @cached_property
    def _bases(self) -> list[np.ndarray]:
        """What is taken out of each stratum. It is the same for every module."""
        if self.subjects is None:
            return [basis(self.covariates)]
        between = self.subject_means(self.covariates.T).T
        return [basis(between), basis(np.hstack([self.covariates, self.members]))]


def basis(columns: np.ndarray, scale: float | None = None) -> np.ndarray:
    """Return orthonormal columns that span the centred ones. Rounding is judged against `scale`."""
    if not columns.size:
        return np.empty((len(columns), 0))
    vectors, sizes, _ = np.linalg.svd(columns - columns.mean(axis=0), full_matrices=False)
    return vectors[:, sizes > 1e-7 * (scale or np.linalg.norm(columns))]


def residuals(rows: np.ndarray, removed: np.ndarray) -> np.ndarray:
    """Centre each row, and take out its projection on an orthonormal basis."""
    rows = rows - rows.mean(axis=1, keepdims=True)
    return rows - (rows @ removed) @ removed.T


def filled(values: np.ndarray) -> np.ndarray:
    """Give a missing value its gene's mean."""
    present = np.isfinite(values)
    means = values.sum(axis=1, where=present) / np.maximum(present.sum(axis=1), 1)
    return np.where(present, values, means[:, None].astype(values.dtype))


def adjusted(values: np.ndarray, removed: np.ndarray) -> np.ndarray:
    """Take the covariates out of each gene's values, and keep its mean and its missing values."""
    removed = removed.astype(np.float32)
    return values - (filled(values) @ removed) @ removed.T


def is_coded_groups(trait: np.ndarray) -> bool:
    """Tell whether numbers are labels, such as the batches 1, 2 and 3."""
    if trait.dtype.kind != "f":
        return False
    levels = np.unique(trait[np.isfinite(trait)])
    return bool((levels % 1 == 0).all() and 2 < len(levels) <= min(MOST_BATCHES, len(trait) / 3))


def covariate_columns(trait: np.ndarray) -> np.ndarray:
    """Return a standardised number, or a 0/1 column for each group. Missing values are a group."""
    if trait.dtype.kind != "f" or is_coded_groups(trait):
        labels = trait.astype(str)
        return (labels[:, None] == np.unique(labels)).astype(float)
    missing = np.isnan(trait)
    if missing.all():
        return np.empty((len(trait), 0))
    scores = np.nan_to_num((trait - np.nanmean(trait)) / (np.nanstd(trait) or 1))
    return np.column_stack([scores, missing])


def subject_numbers(trait: np.ndarray) -> np.ndarray:
    """Number the subjects from 0. A sample with no subject is one of its own."""
    labels = trait.astype(str)
    missing = np.isnan(trait) if trait.dtype.kind == "f" else labels == ""
    numbers = np.unique(labels, return_inverse=True)[1]
    numbers[missing] = -1 - np.arange(missing.sum())
    return np.unique(numbers, return_inverse=True)[1]
