"""Split a table into labels and numbers, before it is known which way round it is."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from nfcce.data.gene_ids import examples
from nfcce.io.expression import vocabulary
from nfcce.io.expression.sample_columns import choose_by_name
from nfcce.io.sources import ExpressionSource
from nfcce.io.tables.input_file import Input
from nfcce.io.tables.numbers import NumberParser, holds_text, is_number, is_text, not_a_number
from nfcce.io.tables.sniff import MAX_TITLE_ROWS

if TYPE_CHECKING:
    import pandas as pd

WANTED = "an expression table"
MAX_INSPECTED, FEW_GENES = 2000, 30
OFF_SCALE = 3  # Times larger or smaller.


@dataclass
class Grid:
    """A table's columns of text, and its columns of numbers as one matrix."""

    header: list[str]  # With "" for a column that has no name.
    labels: dict[int, list[str]]  # The columns of ids and descriptions, by position.
    value_columns: list[int]  # The positions of the columns of `values`.
    values: np.ndarray
    format: str = "a table"
    genes_in: str | None = None  # If the format settles it.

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


def refuse_too_few_columns(file: Input, header: Sequence[str], numeric: Sequence[int]) -> None:
    """Raise an error for a table with fewer than two columns of values."""
    if len(numeric) > 1:
        return
    if statistics := [header[at] for at in vocabulary.statistics(header)]:
        raise file.error(
            f"these are the results of a test ({examples(statistics)}), not {WANTED}. "
            "Give the counts or intensities of each sample, from which they were worked out."
        )
    raise file.error(
        f"this is not {WANTED}: it has {'only one column' if numeric else 'no column'} of "
        "measurements. Give one table with a row for each gene and a column for each sample. "
        "If this is a list of edges, give it as a layer."
    )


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


def _count_description_rows(frame: "pd.DataFrame") -> int:
    """Count the rows of text at the top, as in a data frame that was transposed with its labels."""
    if all(dtype.kind == "O" for dtype in frame.dtypes):
        for at in range(min(len(frame), MAX_TITLE_ROWS)):
            if not any(map(is_text, cells := frame_cells(frame.iloc[at]))) or any(
                map(is_number, cells)
            ):
                return at
    return 0


def from_frame(file: Input, frame: "pd.DataFrame", source: ExpressionSource) -> Grid:
    """Split a data frame into labels and numbers, parsing numbers that are held as text."""
    file.count("rows of descriptions left out", described := _count_description_rows(frame))
    frame = frame.iloc[described:]
    levels = index_columns(frame)
    header = [name for name, _ in levels] + frame_cells(frame.columns)
    cells = dict(enumerate(cells for _, cells in levels))
    for at, dtype in enumerate(frame.dtypes, first := len(levels)):
        if dtype.kind not in "iuf":
            cells[at] = frame_cells(frame.iloc[:, at - first])
    texts = {at for at in cells if at < first or holds_text(cells[at])}
    numeric = choose_by_name(header, texts, source)
    labels = {
        at: cells[at] if at in cells else frame_cells(frame.iloc[:, at - first])
        for at in sorted(set(range(len(header))).difference(numeric))
    }
    values = np.empty((len(frame), len(numeric)), np.float32)
    as_text, parse = np.isin(numeric, list(cells)), NumberParser(source.path, source.decimal)
    with np.errstate(over="ignore"):
        typed = frame.iloc[:, [at - first for at in numeric if at not in cells]]
        values[:, ~as_text] = typed.to_numpy(np.float32, na_value=np.nan)
        for place in np.flatnonzero(as_text):
            values[:, place], failed = parse(column := cells[at := numeric[place]])
            if failed:
                raise file.error(not_a_number(column[failed[0]], f"'{header[at]}'"), failed[0] + 2)
    return Grid(header, labels, numeric, values, "a data frame")
