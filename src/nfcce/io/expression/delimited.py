"""Parse delimited text into a Grid: in bulk with NumPy where it can, or else cell by cell."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, groupby

import numpy as np

from nfcce.errors import option
from nfcce.io.expression.grid import Grid, chosen_column, not_a_number
from nfcce.io.expression.layout import Layout, find_layout
from nfcce.io.sources import DELIMITERS, ExpressionSource
from nfcce.io.tables import sniff
from nfcce.io.tables.cells import COMMENT, OPEN_QUOTE, OpenQuoteError, Row, split_rows
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.numbers import find_decimal, to_number
from nfcce.io.tables.table import MAX_COLUMNS

BATCH_SIZE, BATCH_ROWS = 2**18, 8  # A batch has at least so many characters and rows.
COMMON_MISSING = ("NA", "null", "NULL", "#N/A", "")
# With a decimal comma, a point separates thousands, and NumPy must not take it for decimals.
COMMA_TO_POINT = str.maketrans(",.", ".x")

LineBatch = tuple[int, list[str]]  # The number of the first line, and the lines.


def batches(blocks: Iterator[str]) -> Iterator[LineBatch]:
    """Regroup blocks of text into batches of lines, without ending one inside a quote."""
    first, lines, size, rows = 1, list[str](), 0, 0
    for block in blocks:
        new = block.split("\n")[:-1]
        lines, size = lines + new, size + len(block)
        rows += sum(bool(line) and not COMMENT.match(line) for line in new[-BATCH_ROWS:])
        in_quotes = new and new[-1].count('"') % 2 and size < 8 * BATCH_SIZE
        if size >= BATCH_SIZE and rows >= BATCH_ROWS and not in_quotes:
            yield first, lines
            first, lines, size, rows = first + len(lines), [], 0, 0
    yield first, lines


def find_delimiter(file: InputFile, text: str) -> str:
    """Return the delimiter that was given, or else guess it, allowing for decimal commas."""
    if file.is_workbook:
        return "\t"
    if file.source.delimiter:
        return DELIMITERS[file.source.delimiter]
    # Decimal commas split a row as evenly as the semicolons between them do.
    lines = sniff.data_lines(text)[-20:]
    semicolons = {line.count(";") for line in lines[1:]}
    if len(semicolons) == 1 and re.search(r"^[^\t]*;-?\d+,\d+;", lines[-1]):
        return ";"
    return sniff.find_delimiter(text)


class TextGrid:
    """An expression table as text. `layout` comes from its first rows; `read` works only once."""

    def __init__(self, file: InputFile, source: ExpressionSource, blocks: Iterator[str]) -> None:
        self.file, self.source, self.decimal = file, source, source.decimal
        self._rest = batches(blocks)
        self._top = next(self._rest)[1]
        text = "\n".join(self._top)
        self.delimiter = find_delimiter(file, text)
        comment, self.top = sniff.sample_rows(text, self.delimiter)
        if not self.top:
            list(self._split(1, self._top))  # The cause may be an open quote.
            raise file.error("the file holds no data, only comments or empty rows.")
        if max(len(row.cells) for row in self.top) > MAX_COLUMNS:
            raise file.error(f"the table is over the limit of {MAX_COLUMNS:,} columns.")
        self.layout = find_layout(text, self.delimiter, self.top, comment, source.header)

    def read(self, layout: Layout) -> Grid:
        """Parse the whole body into labels and numbers."""
        self.header, self._header_row = layout.header, layout.header_row
        labelled = layout.labels | {chosen_column(self.header, self.source)}
        self._labels: dict[int, list[str]] = {
            at: [] for at in range(len(self.header)) if at in labelled
        }
        self._value_columns = [at for at in range(len(self.header)) if at not in labelled]
        runs = groupby(range(len(self.header)), labelled.__contains__)
        self._record = np.dtype(
            [("", object if is_label else np.float32, (len(list(run)),)) for is_label, run in runs]
        )
        self._text_counts, self._first_text = Counter[int](), dict[int, tuple[int, str]]()
        self._skipped, self._short_lines = Counter[str](), list[int]()

        start = layout.body[0].line
        above = sum(row.line < start and row != layout.header_row for row in self.top)
        self._skipped["lines of titles or of sample descriptions skipped"] = above
        parts = []
        for first, lines in chain([(start, self._top[start - 1 :])], self._rest):
            part = self._parse_in_bulk(lines)
            parts.append(self._parse_by_cell(first, lines) if part is None else part)
        return self._finish(np.concatenate(parts))

    def _parse_in_bulk(self, lines: list[str]) -> np.ndarray | None:
        """Parse lines with NumPy, or return None if they are too irregular for it."""
        lines = [line for line in lines if line.strip()]
        if not lines or any(map(COMMENT.match, lines)):
            return None
        if (self.decimal, self.delimiter) == ("comma", ","):
            return None
        for respell in (True,) if self.decimal == "comma" else (False, True):
            with suppress(ValueError):
                records = self._load(
                    list(map(self._respell, lines)) if respell else lines, self._record
                )
                fields = [records[name][:, 0] for name in self._record.names or ()]
                texts = [field for field in fields if field.dtype == object]
                # Labels must not be respelt. The first column is changed only by decimal commas.
                if respell and texts and (any(self._labels) or self.decimal == "comma"):
                    texts = [self._load(lines, np.dtype(object), list(self._labels))]
                for at, cells in zip(self._labels, chain(*(x.T for x in texts)), strict=True):
                    self._labels[at] += map(str.strip, cells)
                return np.hstack([field for field in fields if field.dtype != object])
        return None

    def _load(self, lines: list[str], dtype: np.dtype, only: list[int] | None = None) -> np.ndarray:
        delimiter = None if self.delimiter == " " else self.delimiter
        table = np.loadtxt(lines, dtype, None, delimiter, usecols=only, ndmin=2, quotechar='"')
        if len(table) != len(lines):
            raise ValueError("a quote spans lines")
        return table

    def _respell(self, line: str) -> str:
        """Spell the usual missing values and the decimal mark as NumPy expects them."""
        mark = self.delimiter
        if not (line.endswith(mark) and line.count(mark) == len(self.header)):
            line += mark
        for missing in COMMON_MISSING[: -1 if mark == " " else None]:
            if (cell := f"{mark}{missing}{mark}") in line:  # Twice, since neighbours share a mark.
                line = line.replace(cell, f"{mark}nan{mark}").replace(cell, f"{mark}nan{mark}")
        return line[:-1].translate(COMMA_TO_POINT) if self.decimal == "comma" else line[:-1]

    def _split(self, first: int, lines: list[str]) -> Iterator[Row]:
        try:
            yield from split_rows("\n".join(lines), first, self.delimiter)
        except OpenQuoteError as error:
            raise self.file.error(OPEN_QUOTE, error.line) from None

    def _parse_by_cell(self, first: int, lines: list[str]) -> np.ndarray:
        """Parse lines one cell at a time, and record any text among the numbers."""
        rows = [row for row in self._split(first, lines) if self._pad(row, lines[row.line - first])]
        if not self.decimal:
            cells = [row.cells[at] for row in rows for at in self._value_columns]
            self.decimal = find_decimal(cells, self.file.path)
        for at, labels in self._labels.items():
            labels += (row.cells[at] for row in rows)
        values = np.empty((len(rows), len(self._value_columns)), np.float32)
        for place, (line, cells) in enumerate(rows):
            numbers = [to_number(cells[at], self.decimal) for at in self._value_columns]
            if None in numbers:
                for at in (
                    at for at, x in zip(self._value_columns, numbers, strict=True) if x is None
                ):
                    self._text_counts[at] += 1
                    self._first_text.setdefault(at, (line, cells[at]))
            with np.errstate(over="ignore"):
                values[place] = numbers
        return values

    def _pad(self, row: Row, text: str) -> bool:
        """Pad a row to the table's width. Returns False for a comment or a repeat of the header."""
        cells, width = row.cells, len(self.header)
        if COMMENT.match(cells[0]) or (len(cells) == 1 and " " in cells[0]):
            self._skipped["comment lines skipped"] += 1
            return False
        if self._header_row and cells == self._header_row.cells:
            self._skipped["repeats of the header skipped"] += 1
            return False
        if len(cells) > width:
            raise self.file.error(
                f"the row has {len(cells)} cells, and the table {width} columns. Quote any cell "
                f"that holds the delimiter, or set {option('delimiter')}.",
                row.line,
            )
        if len(cells) < width and (self.delimiter == " " or text.count(self.delimiter) < width - 1):
            self._short_lines.append(row.line)
        cells += [""] * (width - len(cells))
        return True

    def _finish(self, values: np.ndarray) -> Grid:
        """Build the grid. Drop columns that are mostly text, and refuse stray text in others."""
        grid = Grid(self.header, self._labels, self._value_columns, values)
        for at, (line, cell) in self._first_text.items():
            if np.isfinite(values[:, self._value_columns.index(at)]).sum() >= self._text_counts[at]:
                raise self.file.error(not_a_number(cell, grid.describe(at)), line)
        if self._text_counts:  # Descriptions, of which the first rows had none.
            is_kept = ~np.isin(self._value_columns, list(self._text_counts))
            grid.value_columns = [at for at in self._value_columns if at not in self._text_counts]
            grid.values = values[:, is_kept]
        for what, number in self._skipped.items():
            self.file.count(what, number)
        if short := self._short_lines:
            self.file.warn(
                f"{len(short):,} rows end early, the first on line {short[0]}. "
                "Their last values were taken as missing. Is the file cut short?"
            )
        return grid
