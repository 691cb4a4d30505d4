"""Read a table of the samples' traits, and line it up with the samples of an expression table."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from nfcce.data.expression import Traits
from nfcce.data.gene_ids import examples
from nfcce.data.notes import Notes
from nfcce.errors import InputError
from nfcce.io.expression import cls, geo, vocabulary
from nfcce.io.expression.grid import frame_cells, index_columns
from nfcce.io.expression.orientation import only_integers
from nfcce.io.expression.sample_names import pair_names
from nfcce.io.sources import InMemory, Source
from nfcce.io.tables import dataframes, sniff
from nfcce.io.tables.cells import COMMENT, Row
from nfcce.io.tables.input_file import Input, InputFile
from nfcce.io.tables.kinds import refuse_other_kinds
from nfcce.io.tables.numbers import decimal_marks, is_missing, to_number

WANTED = "a table of samples"
MAX_EXAMPLES = 12  # Of the samples or columns that a note is about.
NEARLY_ALL = 0.9
MOSTLY = 0.8
MAX_CELLS = 5_000_000
VALID_LEVELS = {
    "none",
    "-",
    "nd",
    "null",
    "filtered",
}  # Missing among numbers, but not in text.


class Column(NamedTuple):
    """A column of a table of samples, as text."""

    name: str
    cells: list[str]


def read_traits(source: Source, samples: Sequence[str], notes: Notes) -> Traits:
    """Return each trait with a value, perhaps a missing one, for each of `samples`."""
    given = source.path
    if isinstance(given, InMemory) and dataframes.is_frame(frame := given.value):
        name, format = Input(source, notes).name, "a data frame"
        cells = (frame_cells(frame.iloc[:, at]) for at in range(frame.shape[1]))
        named = [*index_columns(frame), *zip(frame_cells(frame.columns), cells, strict=True)]
        orientations = _both_orientations([Column(*column) for column in named])
    else:
        file = InputFile(source, notes)
        name = file.name
        if cls.recognises(file):
            columns = [Column(*column) for column in cls.read_columns(file, len(samples))]
            file.read_as(f"{cls.LABEL}: {len(samples):,} samples, in the order of the table")
            return _TraitBuilder(source, name, notes).traits(
                columns, only_text=not _is_profile(file)
            )
        if geo.recognises(file):
            format = geo.LABEL
            orientations = {"columns": [Column(*x) for x in geo.sample_columns(file)]}
        else:
            refuse_other_kinds(file, WANTED)
            format, orientations = "a table", _both_orientations(_table_columns(file, samples))
    builder = _TraitBuilder(source, name, notes)
    return builder.traits(builder.align(orientations, samples, format))


def _is_profile(file: InputFile) -> bool:
    return file.head.lstrip().startswith("#")


def _both_orientations(columns: list[Column]) -> dict[str, list[Column]]:
    """Return the table and its transpose, under the side that would hold the samples."""
    rows = zip(*([name, *cells] for name, cells in columns), strict=True)
    return {"rows": columns, "columns": [Column(row[0], list(row[1:])) for row in rows]}


def _table_columns(file: InputFile, samples: Sequence[str]) -> list[Column]:
    """Read a table into columns, using the names of the samples to tell whether it has a header."""
    table, rows, size = file.table, list[Row](), 0
    for row in table.rows(from_top=True):
        rows.append(row)
        size = max(size, len(row.cells))
        if size * len(rows) > MAX_CELLS:
            raise file.error(f"this is too large to be {WANTED}. Is it the expression table?")
    width = sniff.usual_width(rows)
    titles = next(at for at, row in enumerate(rows) if 2 * len(row.cells) > width)
    file.count("title lines skipped", titles)
    header, *body = (row.cells for row in rows[titles:])
    longer = sum(len(cells) == len(header) + 1 for cells in body)

    # One sample's name in the first row makes it a row of data. More make it the header.
    is_data = len(pair_names(samples, header).rows) == 1 and not vocabulary.is_id_column_name(
        header[0]
    )
    if file.source.header is False or (is_data and not file.source.header):
        body, header = [header, *body], []
        if table.comment and len(table.comment.cells) >= width:  # As QIIME writes its header.
            header = [COMMENT.sub("", name, count=1).strip() for name in table.comment.cells]
    elif 2 * longer > len(body) or table.hides_row_names(rows[titles], rows[titles + 1 :]):
        header = ["", *header]  # R writes no name above its row names.
    for row in rows[titles:]:
        if header and len(row.cells) > len(header) and size > width:
            cause = f"the row has {len(row.cells)} cells, and the table {len(header)} columns."
            raise file.error(f"{cause} Quote any cell that holds the delimiter.", row.line)
    return [Column(name, cells) for name, *cells in zip_longest(header, *body, fillvalue="")]


class _TraitBuilder:
    """Turns columns of text into traits, and notes all that is left out."""

    def __init__(self, source: Source, name: str, notes: Notes) -> None:
        self.path, self.name, self.notes = source.path, name, notes

    def align(
        self, orientations: dict[str, list[Column]], samples: Sequence[str], format: str
    ) -> list[Column]:
        """Find the samples' names, and give the other columns a cell for each sample."""
        choices = [
            (pair_names(samples, list(dict.fromkeys(column.cells))), side, at)
            for side, columns in orientations.items()
            for at, column in enumerate(columns)
            if side == "rows" or at == 0 or len(orientations) == 1
        ]
        best = max(choices, key=lambda x: (len(x[0].rows), not x[0].respelt), default=None)
        if not best or not best[0].rows:
            raise self._no_match(next(iter(orientations.values())), samples)
        pairing, side, names_at = best
        columns = orientations[side]
        names = list(dict.fromkeys(columns[names_at].cells))
        paired = {at: names[place] for at, place in pairing.rows.items()}
        rows = self._row_of_each(columns, names_at, set(paired.values()))

        for difference, some in pairing.respelt.items():
            example = f"'{samples[some[0]]}' is '{paired[some[0]]}'"
            self.notes.count(
                self.name, f"samples matched despite {difference} ({example})", len(some)
            )
        if lacking := [sample for at, sample in enumerate(samples) if at not in paired]:
            self._warn(
                f"{len(lacking):,} samples of the expression table are not here, and have no "
                f"traits: {examples(lacking, MAX_EXAMPLES)}."
            )
        if extra := set(names) - {"", *paired.values()}:
            shown = examples(extra, MAX_EXAMPLES)
            self._warn(f"{len(extra):,} samples are not in the expression table: {shown}.")
        origin = f"'{columns[names_at].name}'" if columns[names_at].name else "the margin"
        how = f"samples in {side}, named by {origin}, "
        how += f"{len(paired):,} of {len(samples):,} matched"
        self.notes.read_as(self.name, f"{format}: {how}")
        order = [rows.get(paired.get(at, "")) for at in range(len(samples))]
        return [
            Column(name or f"column {at + 1}", ["" if row is None else cells[row] for row in order])
            for at, (name, cells) in enumerate(columns)
            if at != names_at and (name or at or not only_integers(cells))
        ]

    def _row_of_each(self, columns: list[Column], names_at: int, used: set[str]) -> dict[str, int]:
        """Map each sample's name to its row. Raise an error if it has two rows that differ."""
        rows = dict[str, int]()
        for row, name in enumerate(columns[names_at].cells):
            first = rows.setdefault(name, row) if name in used else row
            if differing := [x.name for x in columns if x.cells[row] != x.cells[first]]:
                cause = f"the sample '{name}' is listed twice, with different values"
                raise InputError(f"{cause} of '{differing[0]}'. Keep one.", self.path)
        return rows

    def _no_match(self, columns: list[Column], samples: Sequence[str]) -> InputError:
        varied = max(columns, key=lambda column: len(set(column.cells)), default=Column("", []))
        return InputError(
            f"no sample of the expression table is named here. That has {examples(samples)}, and "
            f"this has {examples(filter(None, varied.cells)) or 'no rows'}. Use the same names.",
            self.path,
        )

    def traits(self, columns: list[Column], only_text: bool = False) -> Traits:
        """Convert columns to traits, leaving out those that cannot tell groups apart."""
        traits, left_out = Traits(), defaultdict[str, list[str]](list)
        names = vocabulary.make_unique([column.name for column in columns])
        for name, (_, cells) in zip(names, columns, strict=True):
            values = np.array(cells, str) if only_text else self._values(name, cells)
            is_text = values.dtype.kind == "U"
            filled = values[values != ""] if is_text else values[~np.isnan(values)]
            levels = len(np.unique(filled))
            if levels < 2:
                left_out["that are empty or constant"].append(name)
            elif is_text and levels > NEARLY_ALL * len(filled):
                left_out["with a different text for nearly every sample"].append(name)
            else:
                traits[name] = values
        for why, some in left_out.items():
            self.notes.count(
                self.name, f"columns {why} left out ({examples(some, MAX_EXAMPLES)})", len(some)
            )
        if not traits:
            self._warn("no column is a trait that tells groups of samples apart.")
        return traits

    def _values(self, name: str, cells: list[str]) -> np.ndarray:
        """Parse a column as numbers if all its cells allow it, or else keep it as text."""
        marks = decimal_marks(cells)
        has_points = any("." in cell and not is_missing(cell) for cell in cells)
        decimal = marks[0 if has_points else -1] if marks else None
        numbers = [to_number(cell, decimal) for cell in cells]
        texts = [cell for cell, number in zip(cells, numbers, strict=True) if number is None]
        if not texts:
            if len(marks) > 1 and not has_points:
                self._warn(f"the commas in '{name}' were taken for decimals, not thousands.")
            values = np.array(numbers, float)
            return np.where(np.isfinite(values), values, np.nan)
        if len(texts) <= (1 - MOSTLY) * sum(not is_missing(cell) for cell in cells):
            self._warn(
                f"'{name}' holds numbers but for {examples(texts)}, so it was read as text. "
                "If it is numeric, mend those cells or write NA."
            )
        return np.array(
            ["" if is_missing(x) and x.lower() not in VALID_LEVELS else x for x in cells], str
        )

    def _warn(self, message: str) -> None:
        self.notes.warn(f"{self.path}: {message}")
