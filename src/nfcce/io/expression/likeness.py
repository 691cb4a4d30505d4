"""Tell the samples of an expression table from its other columns of numbers, by their values.

The samples of one table are alike: in scale, in their gaps, in how they follow each other, and
often in their names. A column is left out only if it differs in more than one of these ways.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from nfcce.data.expression import LARGEST_LOG
from nfcce.io.tables.columns import is_called

FEW_GENES, MAX_GENES, MAX_VALUES = 15, 1000, 40_000  # From which a column is judged.
OFF_SCALE, FAR_OFF_SCALE = 3, 10  # Times larger or smaller.
MAX_FAMILIES = 12  # More than so many are conditions or tissues.
ROUNDING = 0.005  # How far a column that was worked out from the others may be off.
AGREEMENT = 0.6  # The rank correlation at which samples are said to follow each other.


def in_series(names: Sequence[str]) -> np.ndarray:
    """Mark the names that differ from another only in their numbers."""
    times = Counter(shapes := list(map(_shape, names)))
    return np.array(["#" in shape and times[shape] > 1 for shape in shapes], bool)


def named_as_measures(names: Sequence[str]) -> tuple[np.ndarray, np.ndarray]:
    """Mark the names that surely speak of something other than a sample, and those that may."""
    shapes = [re.sub(r"\d+", "1", name) for name in names]  # A series is looked up only once.
    derived, measure = (
        np.isin(shapes, [shape for shape in set(shapes) if is_called(shape, meaning)])
        for meaning in ("derived", "row_measure")
    )
    return derived, derived | (measure & ~in_series(names))


def _shape(name: str) -> str:
    return re.sub(r"\d+", "#", name.lower())


class Likeness:
    """What each column of a genes x columns matrix is like, judging by some of the rows."""

    def __init__(self, names: Sequence[str], values: np.ndarray) -> None:
        self.names, self.series = names, in_series(names)
        self.derived, self.measure = named_as_measures(names)
        if 2 * self.measure.sum() >= len(names) and (self.series & ~self.measure).sum() < 3:
            self.derived[:] = self.measure[:] = False  # The samples themselves are ratios, say.
        rows = max(min(MAX_GENES, MAX_VALUES // len(names)), 100)
        some = values[:: len(values) // rows + 1].astype(float)
        present = np.isfinite(some)
        self.values = some = np.where(present, some, 0)
        filled = np.count_nonzero(some, axis=0)
        self.is_judged = filled >= FEW_GENES // 2  # Of an empty column, nothing can be told.
        self.gaps = 1 - present.mean(axis=0)
        self.size = np.abs(some).sum(axis=0) / np.maximum(present.sum(axis=0), 1)
        # Whole numbers, fractions, or values on both sides of zero.
        signed = 10 * (some < 0).sum(axis=0) > filled
        self.kind = np.where((some == some.round()).all(axis=0), 0, 1 + signed)
        self.ranks = _standard_ranks(some, present)

    def follow(self, group: np.ndarray) -> np.ndarray:
        """Return each column's rank correlation with the other columns of a group."""
        others = self.ranks[:, group].sum(axis=1, keepdims=True) - self.ranks * group
        others *= self.ranks != 0
        return (self.ranks * others).sum(axis=0) / np.maximum(np.linalg.norm(others, axis=0), 1e-9)

    def usual_kind(self, group: np.ndarray) -> int:
        return int(np.bincount(self.kind[group]).argmax())

    def odd_columns(self) -> tuple[np.ndarray, np.ndarray]:
        """Mark the columns that are no samples, and those that are kept in doubt."""
        series, derived, measure = self.series, self.derived, self.measure
        by_name = derived & ~series
        # The others are compared with those columns that are most likely to be samples.
        usual = self.is_judged & ~measure
        if len(self.values) < FEW_GENES or usual.sum() < 3:
            return by_name, np.zeros_like(by_name)
        if (usual & series).sum() >= max(4, usual.sum() / 3):
            usual &= series

        follow, size = self.follow(usual), self.size / np.median(self.size[usual])
        agreement = np.median(follow[usual])
        strays = (agreement >= AGREEMENT) & (follow < agreement / 2)
        off_scale = (size > OFF_SCALE) | (OFF_SCALE * size < 1)
        other_kind = self.kind != self.usual_kind(usual)
        other_gaps = abs(self.gaps - np.median(self.gaps[usual])) > 0.5
        # Among logs, no depth of sequencing makes a sample ten times larger.
        logged = (
            self.usual_kind(usual)
            and np.median(abs(self.values[:, usual]).max(axis=0)) <= LARGEST_LOG
        )
        too_large = bool(logged) & (size > FAR_OFF_SCALE)

        unlike = strays | off_scale | other_kind
        named_alike = self._named_like(usual & ~unlike) & ~measure
        other_name = named_alike.sum() >= 0.7 * (self.is_judged & ~measure).sum()
        odd = (off_scale & other_kind) | too_large | (derived & unlike)
        odd |= measure & (strays | other_kind | (size > OFF_SCALE) | (FAR_OFF_SCALE * size < 1))
        odd |= strays & (off_scale | other_kind | other_gaps | other_name)
        judged = self.is_judged & ~named_alike
        # Where the samples do not follow each other, less can be told of a column.
        doubted = strays | derived | (unlike & other_name & (agreement < AGREEMENT))
        left_out = by_name | (odd & judged)
        left_out |= self._summaries(self.is_judged & ~left_out)
        return left_out, doubted & judged & ~left_out

    def _summaries(self, group: np.ndarray) -> np.ndarray:
        """Mark a column that is the mean, sum, variance or s.d. of the group's other columns."""
        found, values = np.zeros_like(group), self.values[:, group]
        values = values[(values != 0).all(axis=1)]
        if len(values) < FEW_GENES or (others := values.shape[1] - 1) < 3:
            return found
        means = (values.sum(axis=1, keepdims=True) - values) / others
        squares = ((values**2).sum(axis=1, keepdims=True) - values**2) / others
        variances = [np.maximum(squares - means**2, 0) * x for x in (1, others / (others - 1))]
        with np.errstate(all="ignore"):
            for summary in (means, means * others, *variances, *np.sqrt(variances)):
                errors = np.median(abs(values / summary - 1), axis=0)
                found[group] |= errors < min(ROUNDING, np.median(errors) / 20)
        return found

    def _named_like(self, group: np.ndarray) -> np.ndarray:
        """Mark the names that have the shape, or the first word, of another name in the group."""
        marks = [{_shape(x), *re.findall(r"^[^\W\d_]{2,}", x.lower())} for x in self.names]
        times = Counter(mark for at in np.flatnonzero(group) for mark in marks[at])
        return np.array([any(times[x] > own for x in marks[at]) for at, own in enumerate(group)])

    def unlike_families(self) -> list[str]:
        """Return a pattern for each family of columns, if the samples come in several forms."""
        for families in _families(self.names) if len(self.values) >= FEW_GENES else ():
            groups = [
                x
                for x in families.values()
                if self.is_judged[x].any() and not self.derived[x].any()
            ]
            if len(groups) > 1 and self._are_other_forms(groups):
                return list(families)
        return []

    def _are_other_forms(self, groups: list[list[int]]) -> bool:
        """Tell whether groups of columns are too unlike to be conditions, or are mere copies."""
        masks = [np.isin(range(len(self.names)), group) & self.is_judged for group in groups]
        sizes = [np.median(self.size[mask]) for mask in masks]
        follow = self.follow(max(masks, key=lambda mask: np.median(self.follow(mask)[mask])))
        agreement = [np.median(follow[mask]) for mask in masks]
        paired = np.median((self.ranks[:, groups[0]] * self.ranks[:, groups[1]]).sum(axis=0))
        return bool(
            len(set(map(self.usual_kind, masks))) > 1
            or max(sizes) > FAR_OFF_SCALE * min(sizes)
            or max(agreement) >= max(AGREEMENT, 4 * min(agreement))
            or 1 - paired < (1 - max(agreement)) / 20 - 1e-4
        )


def _standard_ranks(values: np.ndarray, present: np.ndarray) -> np.ndarray:
    """Rank each column's present values, and scale the ranks to a mean of 0 and a length of 1."""
    ranks = np.zeros(values.shape)
    for at, (column, rows) in enumerate(zip(values.T, present.T, strict=True)):
        ordered = np.sort(some := column[rows])  # Ties get the mean of their first and last place.
        ranks[rows, at] = (
            ordered.searchsorted(some) + ordered.searchsorted(some, "right") - len(some)
        )
    return ranks / np.maximum(np.linalg.norm(ranks, axis=0), 1e-9)


def _families(names: Sequence[str]) -> Iterator[dict[str, list[int]]]:
    """Yield sets of patterns, such as *_raw and *_norm, that the same samples share."""
    members = defaultdict[str, dict[str, int]](dict)
    for at, name in enumerate(names):
        for cut in re.finditer(r"[\W_]+", name[:200]):
            start, end = name[: cut.start()], name[cut.end() :]
            members[f"*{cut[0]}{end}"][start] = members[f"{start}{cut[0]}*"][end] = at
    by_samples = defaultdict[tuple[str, ...], dict[str, list[int]]](dict)
    for pattern, found in members.items():
        # A quantity has a word for its name. With a number, it is a time or a replicate.
        if len(found) > 2 and re.fullmatch(r"(?=.*[^\W\d_]{3})\D*", pattern):
            samples = tuple(sorted(found))
            by_samples[samples][pattern] = [found[sample] for sample in samples]
    position = {name: at for at, name in enumerate(names)}
    for samples, families in by_samples.items():
        if position.keys() >= set(samples):  # One form has the samples' bare names.
            families[",".join(samples)] = [position[sample] for sample in samples]
        if 1 < len(families) <= MAX_FAMILIES:
            yield families
