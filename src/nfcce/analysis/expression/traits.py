"""Test the modules' eigengenes against the samples' traits."""

from typing import NamedTuple

import numpy as np
from scipy.special import betainc

from nfcce.scores.ranks import ranks

FEWEST_SAMPLES = 4  # With a value for the trait.


class Association(NamedTuple):
    """The tests of one trait, with a value for each module."""

    effect: np.ndarray
    p: np.ndarray
    highest: list[str | None]  # The group with the highest mean, for a trait of groups.
    samples: int


def contrast(trait: np.ndarray) -> str | None:
    """Name the comparison that the sign of the effect follows, if there are two groups."""
    groups = groups_of(trait)
    return f"{groups[1]} vs {groups[0]}" if len(groups) == 2 else None


def groups_of(trait: np.ndarray) -> list[str]:
    """List a trait's groups, with the baseline first. A numeric trait has none."""
    return [] if trait.dtype.kind == "f" else np.unique(trait[trait != ""]).tolist()


def associate(activity: np.ndarray, trait: np.ndarray) -> Association | None:
    """Test modules x samples against one trait, or return None if too few samples differ in it.

    The p-value must hold for the values and for their ranks, so that an outlier makes no hit.
    """
    numeric = trait.dtype.kind == "f"
    known = np.isfinite(trait) if numeric else trait != ""
    activity, trait = activity[:, known], trait[known]
    groups = np.unique(trait)
    columns = 1 if numeric else len(groups) - 1
    if len(groups) < 2 or len(trait) < max(FEWEST_SAMPLES, columns + 2):
        return None
    members = (trait[:, None] == groups_of(trait)) * 1.0 if not numeric else np.empty((0, 0))
    designs = [x[:, None] for x in (trait, ranks(trait))] if numeric else [members[:, 1:]] * 2
    effect, by_rank = map(_correlation, (activity, ranks(activity)), designs)
    unexplained = np.clip(1 - np.minimum(effect**2, by_rank**2), 0, 1)
    p = betainc((len(trait) - columns - 1) / 2, columns / 2, unexplained)
    if numeric:
        return Association(effect, p, [None] * len(p), len(trait))
    highest = groups[np.argmax(activity @ (members / members.sum(axis=0)), axis=1)]
    return Association(effect, p, [str(group) for group in highest], len(trait))


def _correlation(rows: np.ndarray, design: np.ndarray) -> np.ndarray:
    """Return Pearson's correlation with one column, or the multiple correlation with several."""
    design = design - design.mean(axis=0)
    rows = rows - rows.mean(axis=1, keepdims=True)
    rows = rows / np.maximum(np.linalg.norm(rows, axis=1, keepdims=True), 1e-20)
    if design.shape[1] == 1:
        return rows @ design[:, 0] / np.linalg.norm(design)
    return np.linalg.norm(rows @ np.linalg.qr(design)[0], axis=1)
