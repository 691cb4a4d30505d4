"""Split a table into labels and numbers, before it is known which way round it is."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from nfcce.errors import InputError, option
from nfcce.io.expression import vocabulary
from nfcce.io.sources import ExpressionSource
from nfcce.io.tables.cells import is_number
from nfcce.io.tables.numbers import is_missing, is_text, to_number
from nfcce.io.tables.sniff import MAX_TITLE_ROWS, find_column, is_mostly

if TYPE_CHECKING:
    import pandas as pd

MAX_INSPECTED, FEW_GENES = 2000, 30
OFF_SCALE = 3  # Times larger or smaller.


@dataclass
class Grid:
    """A table's columns of text, and its columns of numbers as one matrix."""

    header: list[str]  # With "" for a column that has no name.
    labels: dict[int, list[str]]  # The columns of ids and descriptions, by position.
    value_columns: list[int]  # The positions of the columns of `values`.
    values: np.ndarray

    def describe(self, position: int) -> str:
        return self.header[position] or f"column {position + 1}"

    def drop_annotation_columns(self) -> "Grid":
        """Drop the columns of ids, positions or counts that no name gave away. Genes are in rows.

        They show as whole numbers on another scale, among samples that hold fractions.
        """
        if len(self.values) < FEW_GENES:
            return self
        step = len(self.values) // MAX_INSPECTED + 1
        subset = np.nan_to_num(self.values[::step], posinf=0, neginf=0)
        whole, size = (
            (subset == subset.round()).all(axis=0),
            np.abs(subset).mean(axis=0, dtype=float),
        )
        if not 0 < 2 * whole.sum() < len(whole):
            return self
        usual = np.median(size[~whole])
        annotations = whole & (size > 0) & ((size > OFF_SCALE * usual) | (OFF_SCALE * size < usual))
        if not annotations.any():  # The table may be large, so spare the copy.
            return self
        value_columns = [
            at
            for at, is_annotation in zip(self.value_columns, annotations, strict=True)
            if not is_annotation
        ]
        return replace(self, value_columns=value_columns, values=self.values[:, ~annotations])


def chosen_column(header: Sequence[str], source: ExpressionSource) -> int | None:
    """Return the position of the user's `id_column`, or None if none was given."""
    if source.id_column is None:
        return None
    name = str(source.id_column)
    if (position := find_column(header, name, len(header), vocabulary.key)) is not None:
        return position
    named = ", ".join(filter(None, header[:8]))
    hint = f"Set {option('id_column')} to a name ({named}...) or a position from 1."
    raise InputError(f"there is no column '{name}'. {hint}", source.path)


def holds_text(cells: Sequence[str]) -> bool:
    return is_mostly(is_text, [cell for cell in cells if not is_missing(cell)])


def frame_cells(column: "pd.Series | pd.Index") -> list[str]:
    """Return a data frame's column or index as text, with 7157 for the Entrez id 7157.0."""

    def as_text(value: object) -> str:
        if isinstance(value, tuple):
            return "_".join(map(as_text, value))
        return str(value).removesuffix(".0") if isinstance(value, float) else str(value).strip()

    column = column.to_flat_index() if hasattr(column, "levels") else column
    return ["" if missing else as_text(x) for x, missing in zip(column, column.isna(), strict=True)]


def index_columns(frame: "pd.DataFrame") -> list[tuple[str, list[str]]]:
    """Return the name and cells of each level of the index, unless it only numbers the rows."""
    index = frame.index
    if index.names == [None] and type(index).__name__ == "RangeIndex":
        return []
    return [
        ("" if name is None else str(name), frame_cells(index.get_level_values(level)))
        for level, name in enumerate(index.names)
    ]


def count_description_rows(frame: "pd.DataFrame") -> int:
    """Count the rows of text at the top, as in a data frame that was transposed with its labels."""
    if all(dtype.kind == "O" for dtype in frame.dtypes):
        for at in range(min(len(frame), MAX_TITLE_ROWS)):
            if not any(map(is_text, cells := frame_cells(frame.iloc[at]))) or any(
                map(is_number, cells)
            ):
                return at
    return 0


def from_frame(frame: "pd.DataFrame", source: ExpressionSource) -> Grid:
    """Split a data frame into labels and numbers, parsing numbers that are held as text."""
    levels = index_columns(frame)
    header = [name for name, _ in levels] + frame_cells(frame.columns)
    labels = {at: cells for at, (_, cells) in enumerate(levels)}
    described = vocabulary.descriptions(header) | {chosen_column(header, source)}
    numeric, parsed = [], {}
    for place, dtype in enumerate(frame.dtypes):
        at = place + len(levels)
        if dtype.kind in "iuf" and at not in described:
            numeric.append(place)
            continue
        cells = frame_cells(frame.iloc[:, place])
        if at in described or holds_text(cells):
            labels[at] = cells
            continue
        parsed[at] = [to_number(cell, source.decimal) for cell in cells]
        if None in parsed[at]:
            row = parsed[at].index(None)
            raise InputError(not_a_number(cells[row], header[at]), source.path, row + 2)
    value_columns = [at for at in range(len(header)) if at not in labels]
    values = np.empty((len(frame), len(value_columns)), np.float32)
    is_parsed = np.isin(value_columns, list(parsed))
    with np.errstate(over="ignore"):
        values[:, ~is_parsed] = frame.iloc[:, numeric].to_numpy(np.float32, na_value=np.nan)
        if parsed:
            values[:, is_parsed] = np.transpose(list(parsed.values()))
    return Grid(header, labels, value_columns, values)


def not_a_number(cell: str, column: str) -> str:
    """Return the error message for text in a column of numbers."""
    hint = f"Set {option('decimal')}, or mend it" if {*cell} & {*".,"} else "Mend it"
    return f"'{cell[:40]}' under '{column}' is not a number. {hint}, or write NA for a gap."
