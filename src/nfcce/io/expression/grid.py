"""A table as labels and numbers, either way round, and how a Python object becomes one."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from nfcce.io.expression.sample_columns import choose_by_name
from nfcce.io.sources import ExpressionSource
from nfcce.io.tables.clues import MAX_TITLE_ROWS
from nfcce.io.tables.columns import Column
from nfcce.io.tables.input_file import MAX_IN_MEMORY, Input
from nfcce.io.tables.numbers import NumberParser, holds_text, is_number, is_text, not_a_number

if TYPE_CHECKING:
    import pandas as pd

SUM_CELLS = "Sum the cells' counts by sample and cell type first (pseudobulk), and give those sums."


@dataclass
class Grid:
    """A table's columns of text, and its columns of numbers as one matrix."""

    header: list[str]  # With "" for a column that has no name.
    labels: dict[int, list[str]]  # The columns of ids and descriptions, by position.
    value_columns: list[int]  # The positions of the columns of `values`.
    values: np.ndarray
    format: str = "a table"
    genes_in: str | None = None  # If the format settles it.

    @cached_property
    def texts(self) -> list[Column]:
        return [Column(at, self.header[at], cells) for at, cells in self.labels.items()]

    def describe(self, position: int) -> str:
        return self.header[position] or f"column {position + 1}"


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


def is_anndata(value: object) -> bool:
    return all(hasattr(value, name) for name in ("X", "obs_names", "var_names"))


def from_anndata(file: Input, data: Any) -> Grid:
    """Take `X` of an AnnData object, dense or sparse, which has a row for each sample."""
    why = "an AnnData object has its samples in `obs` and its genes in `var`"
    for name in ("id_column", "sample_columns", "decimal"):
        file.reject_option(name, why)
    file.reject_option("genes_in", why, ["columns"])
    samples, genes = (list(map(str, names)) for names in (data.obs_names, data.var_names))
    if getattr(data.X, "shape", None) != (len(samples), len(genes)):
        raise file.error(
            f"`X` must be a matrix of {len(samples):,} samples and {len(genes):,} genes."
        )
    matrix = data.X.to_memory() if hasattr(data.X, "to_memory") else data.X
    if not hasattr(matrix, "toarray"):
        values = np.array(matrix, np.float32)
    elif 4 * len(samples) * len(genes) > MAX_IN_MEMORY:
        raise file.error(f"{len(samples):,} samples are too many to hold as a table. {SUM_CELLS}")
    else:
        values = matrix.astype(np.float32).toarray()
    positions = list(range(1, len(genes) + 1))
    return Grid(["", *genes], {0: samples}, positions, values, "an AnnData object", "columns")
