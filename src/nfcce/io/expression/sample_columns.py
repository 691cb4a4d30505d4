"""Choose the columns of an expression table that are samples."""

from collections.abc import Sequence, Set

from nfcce.errors import InputError, option
from nfcce.io.expression import vocabulary
from nfcce.io.sources import ExpressionSource
from nfcce.io.tables.sniff import find_column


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
    others |= set() if all_are_samples else vocabulary.descriptions(header)
    return [at for at in range(len(header)) if at not in others]
