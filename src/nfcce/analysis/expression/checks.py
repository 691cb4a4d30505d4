"""Check a study's design against its samples, and say what the user has not allowed for."""

import re
import shlex
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from nfcce.analysis.expression.design import (
    Design,
    basis,
    covariate_columns,
    is_coded_groups,
    residuals,
    subject_numbers,
)
from nfcce.analysis.expression.neighbours import unit_rows
from nfcce.analysis.expression.traits import TraitModel, as_labels, comparisons
from nfcce.data.expression import Expression, Samples
from nfcce.data.gene_ids import examples
from nfcce.errors import InputError, option
from nfcce.io.dataset import Dataset
from nfcce.io.tables.columns import words

SUBJECT = {"id", "donor", "patient", "subject", "individual", "participant", "animal", "mouse"}
SUBJECT |= {"person", "pair", "ind"}
BATCH = {"batch", "plate", "run", "lane", "flowcell", "site", "centre", "center", "date", "lot"}
BATCH |= {"extraction", "mix", "chip", "slide", "kit", "operator", "pool", "plex"}
SERIES = re.compile(r"(?i)day|time|week|hour|month|dose|stage|age|^[dthw][\W_]?#")
FEWEST_IDS, MOST_SAMPLES_OF_AN_ID = 5, 4  # For a column that is not named as ids.
MUCH = 0.1  # Of the genes' variance, beyond what so many groups explain by chance.
NEARLY_THE_SAME = 0.9  # Of each trait's variance, that the other explains.
GENES_EXAMINED = 2000


def with_design(samples: Samples, dataset: Dataset) -> Samples:
    """Check that the data set's options name traits and groups, and add them to the samples."""
    traits = samples.traits
    for key, names in dataset.named_traits.items():
        if unknown := [name for name in names if name not in traits]:
            hint = f"Those that differ between the samples are: {examples(traits, 30)}."
            raise InputError(f"{option(key)} is '{unknown[0]}', which is no trait. {hint}")
    for name, group in dataset.control.items():
        if group not in (groups := set(as_labels(traits[name])) - {""}):
            hint = f"Its groups are: {examples(groups, 30)}."
            raise InputError(
                f"{option('control')} is '{group}', which is no group of '{name}'. {hint}"
            )
    for name in dataset.adjust:
        if is_coded_groups(traits[name]):
            samples.notes.read_as(name, "groups to adjust for, since it has a few whole numbers")

    in_design = {*dataset.adjust, dataset.block}
    tested = [name for name in dataset.traits or traits if name not in in_design]
    if not dataset.traits:
        ids = [x for x in tested if _holds_ids(x, traits[x]) and x not in dataset.control]
        samples.notes.count("traits", f"columns of ids not tested ({examples(ids, 12)})", len(ids))
        tested = [name for name in tested if name not in ids]
    adjust, block, control = list(dataset.adjust), dataset.block, dataset.control
    return replace(samples, adjust=adjust, block=block, tested=tested, control=control)


def warn_of_design(tables: Sequence[Expression], samples: Samples) -> None:
    """Warn of traits that cannot be tested, and of subjects and batches not allowed for."""
    for table in tables if samples.traits else ():
        design, traits = Design.of(table, samples), samples.traits_of(table)
        rows = unit_rows(table.values[:: len(table.values) // GENES_EXAMINED + 1])
        warnings = [_untestable(table, samples, design), _twins(samples, traits)]
        for name in [name for name in traits if name not in {*samples.adjust, samples.block}]:
            if _holds_ids(name, traits[name]) and not samples.block:
                warnings.append(_subjects(name, rows, traits, design))
            elif BATCH.intersection(words(name)):
                warnings.append(_batch(name, rows, traits[name], design, samples))
        for warning in filter(None, warnings):
            samples.notes.warn(f"{table.name}: {warning}")


def _holds_ids(name: str, trait: np.ndarray) -> bool:
    """Tell whether a column names subjects: it is called so, or has many labels like P01."""
    labels = set(as_labels(trait)) - {""}
    if (named := words(name)) and named[-1] in SUBJECT and not BATCH.intersection(named):
        return len(labels) > 2
    if trait.dtype.kind == "f" or BATCH.intersection(named):
        return False
    shape, *others = {re.sub(r"\d+", "#", label) for label in labels} or [""]
    is_numbered = "#" in shape and not others and not (SERIES.search(name) or SERIES.search(shape))
    return is_numbered and len(labels) >= max(FEWEST_IDS, len(trait) / MOST_SAMPLES_OF_AN_ID)


def _explained(rows: np.ndarray, columns: np.ndarray, given: np.ndarray) -> float:
    """Return the share of the variance left by `given` that `columns` explain beyond chance."""
    variances = []
    for removed in (basis(given), basis(np.hstack([given, columns]))):
        if (freedom := rows.shape[1] - 1 - removed.shape[1]) < 2:
            return 0.0
        variances.append(np.square(residuals(rows, removed)).sum() / freedom)
    return float(1 - variances[1] / variances[0]) if variances[0] > 1e-12 else 0.0


def _untestable(table: Expression, samples: Samples, design: Design) -> str | None:
    lost = [
        trait.trait
        for trait in comparisons(table, samples)
        if TraitModel.of(trait.values) and not TraitModel.of(trait.values, design)
    ]
    if not lost:
        return None
    design_traits = ", ".join(filter(None, [*samples.adjust, samples.block]))
    listed = examples(lost, 12)
    return f"these traits cannot be told apart from {design_traits}, and are not tested: {listed}."


def _subjects(
    name: str, rows: np.ndarray, traits: dict[str, np.ndarray], design: Design
) -> str | None:
    subjects = Design(design.covariates, subject_numbers(traits[name]))
    # A treatment that each subject gets would hide their likeness, so it is taken out first.
    treatments = [covariate_columns(x) for x in traits.values() if len(set(as_labels(x))) <= 4]
    within = [x for x in treatments if _explained(x.T, subjects.members, x[:, :0]) < 0]
    share = _explained(rows, subjects.members, np.hstack([design.covariates, *within]))
    if share < MUCH:
        return None
    return (
        f"'{name}' looks like a subject's id, and the samples of one subject resemble each other "
        f"({share:.0%} of the variance). They are tested as independent, which can make false "
        f"hits. Set `block` (--block {shlex.quote(name)})."
    )


def _batch(
    name: str, rows: np.ndarray, trait: np.ndarray, design: Design, samples: Samples
) -> str | None:
    given = (
        design.covariates
        if design.subjects is None
        else np.hstack([design.covariates, design.members])
    )
    share = max(_explained(rows, covariate_columns(trait), x) for x in (design.covariates, given))
    if share < MUCH:
        return None
    return (
        f"'{name}' looks like a batch, and explains {share:.0%} of the variance. To take it out, "
        f"set `adjust` (--adjust {shlex.quote(','.join([*samples.adjust, name]))})."
    )


def _twins(samples: Samples, traits: dict[str, np.ndarray]) -> str | None:
    columns = {name: covariate_columns(traits[name]) for name in samples.tested or []}
    pairs = [
        (a, b)
        for (a, x), (b, y) in combinations(columns.items(), 2)
        if min(_explained(x.T, y, x[:, :0]), _explained(y.T, x, x[:, :0])) >= NEARLY_THE_SAME
    ]
    if not pairs:
        return None
    adjust = shlex.quote(",".join([*samples.adjust, pairs[0][1]]))
    listed = examples((f"{a} and {b}" for a, b in pairs), 5)
    return (
        f"some traits are nearly the same, so a hit for one may be the other's: {listed}. To see "
        f"what one adds, set `adjust` (--adjust {adjust})."
    )
