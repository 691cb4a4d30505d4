"""Choose the columns of an expression table that may be samples, by their names."""

import re
from collections import defaultdict
from collections.abc import Sequence, Set
from fnmatch import fnmatchcase

import numpy as np

from nfcce.data.expression import LARGEST_LOG
from nfcce.data.gene_ids import examples
from nfcce.errors import InputError, option
from nfcce.io.expression import vocabulary
from nfcce.io.expression.likeness import in_series
from nfcce.io.sources import ExpressionSource
from nfcce.io.tables.clues import find_column

MIN_SHARE = 0.02  # Of the columns of numbers, that must name a quantity.


def chosen_column(header: Sequence[str], source: ExpressionSource) -> int | None:
    """Return the position of the user's `id_column`, or None if none was given."""
    if source.id_column is None:
        return None
    name = str(source.id_column)
    if (position := find_column(header, name, len(header))) is not None:
        return position
    named = ", ".join(filter(None, header[:8]))
    hint = f"Set {option('id_column')} to a name ({named}...) or a position from 1."
    raise InputError(f"there is no column '{name}'. {hint}", source.path)


def choose_by_name(
    header: Sequence[str], texts: Set[int], source: ExpressionSource, all_are_samples: bool = False
) -> list[int]:
    """Return the positions of the columns to be read as values, which none of `texts` is."""
    others = {*texts, chosen_column(header, source)}
    numeric = {at: name for at, name in enumerate(header) if at not in others}
    if source.sample_columns:
        if source.genes_in == "columns":
            cause = (
                f"{option('sample_columns')} does not apply, since {option('genes_in')} is columns."
            )
            raise InputError(f"{cause} Leave one out.", source.path)
        return _matching(numeric, source)
    if all_are_samples:
        return list(numeric)
    described = vocabulary.descriptions(header)
    return _best_quantity({at: name for at, name in numeric.items() if at not in described})


def _matching(numeric: dict[int, str], source: ExpressionSource) -> list[int]:
    """Return the columns that `sample_columns` names. A pattern takes no ids, and no totals."""
    chosen, positions = set[int](), defaultdict[str, list[int]](list)
    for at, name in numeric.items():
        positions[name].append(at)
    for wanted in map(str, source.sample_columns):
        pattern = wanted.replace("[", "[[]")
        found = positions.get(wanted) or [
            at
            for at, name in numeric.items()
            if fnmatchcase(name, pattern) and not vocabulary.is_id_column_name(name)
            if vocabulary.split_quantity(name)[1]  # "Combined Spectral Count" names no sample.
        ]
        if not found:
            raise InputError(
                f"{option('sample_columns')} has '{wanted}', which is no column of numbers. "
                f"Those are: {examples(numeric.values(), 30) or 'none'}.",
                source.path,
            )
        chosen.update(found)
    return sorted(chosen)


def _best_quantity(numeric: dict[int, str]) -> list[int]:
    """Return the columns of the best quantity that the names speak of, or else all of them."""
    some = list(numeric.values())[:: len(numeric) // vocabulary.WIDE + 1]
    if sum(bool(vocabulary.split_quantity(name)[0]) for name in some) < MIN_SHARE * len(some):
        return list(numeric)  # Such as the gene CPM, among many.
    families = defaultdict[str, dict[int, str]](dict)
    for at, name in numeric.items():
        quantity, sample = vocabulary.split_quantity(name)
        if quantity and sample:
            families[quantity][at] = sample
    ranked = (x for known in vocabulary.QUANTITIES for x in families if re.fullmatch(known, x))
    best = next((families[x] for x in ranked if len(families[x]) > 1), None)
    if not best:
        return list(numeric)
    rest = {at: f" {vocabulary.spaced(name)} " for at, name in numeric.items() if at not in best}
    names = "\n".join(rest.values())
    if 2 * sum(f" {sample} " in names for sample in best.values()) >= len(best):
        return list(best)
    # No sample comes twice, so a numbered series beside these may be samples too.
    series = (
        at for at, numbered in zip(rest, in_series([*rest.values()]), strict=True) if numbered
    )
    return sorted([*best, *series])


def scale_by_header(names: Sequence[str], values: np.ndarray) -> str | None:
    """Return what the samples' names say that the values are, if they all say the same."""
    quantity = vocabulary.split_quantity(names[0])[0]
    scale = next(
        (x for known, x in vocabulary.QUANTITIES.items() if re.fullmatch(known, quantity)), None
    )
    if not scale or any(vocabulary.split_quantity(name)[0] != quantity for name in names):
        return None
    # Perseus and R take logs and keep the names. No instrument or genome gives such small values.
    some = values[np.isfinite(values) & (values != 0)]
    small = len(some) and "ratio" not in quantity and some.max() <= LARGEST_LOG and (some % 1).any()
    logged = small and (np.median(some) > 4 or some.min() < 0 or len(values) > 1000)
    return "logged" if logged else scale
