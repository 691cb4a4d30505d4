"""A table of delimited text, read row by row or in batches of columns."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice, starmap, zip_longest
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from nfcce.errors import InputError, option
from nfcce.io.sources import Column
from nfcce.io.tables import scan
from nfcce.io.tables.cells import (
    COMMENT,
    OPEN_QUOTE,
    OpenQuoteError,
    Row,
    split_regular,
    split_rows,
)
from nfcce.io.tables.clues import column, find_column, names_columns, uncomment
from nfcce.io.tables.columns import name_key
from nfcce.io.tables.decoding import count
from nfcce.io.tables.loadtxt import Loader
from nfcce.io.tables.numbers import NumberParser, not_a_number
from nfcce.io.tables.sniff import Hints, comment_above, is_short_header, sniff

if TYPE_CHECKING:
    from nfcce.io.tables.input_file import InputFile

MAX_COLUMNS = 200_000
FEW_LINES, FEW_SHARE = 3, 0.02  # Malformed lines are tolerated up to the larger of these.


class Batch(NamedTuple):
    """Some rows of a table, by column."""

    lines: Sequence[int]
    columns: Sequence[Sequence[str]]


class Matrix(NamedTuple):
    """A whole table: its columns of text by position, and those of numbers as one array."""

    texts: dict[int, list[str]]
    numeric: list[int]  # The positions of the columns of `values`.
    values: np.ndarray  # float32, with NaN for a gap.


class InputTable:
    """Delimited text with a fixed layout. `InputFile.table` and `table_with` make one.

    `top` holds the first rows with the title and header, and `sample` the first rows of the body.
    A file can be read only once, by `rows`, `batches` or `matrix` of one of its tables.
    """

    def __init__(self, file: "InputFile", hints: Hints) -> None:
        self.file, self.path, self.hints = file, file.path, hints
        self.has_ended = False  # Whether the line of `hints.until` was met.
        self._text = file.blocks()
        self._skipped = Counter[str]()
        self._malformed: list[tuple[int, str]] = []
        self._refuse_wide_lines(file.head, 1)
        options = replace(file.source, delimiter="tab") if file.is_workbook else file.source
        if "header" in file.unused_options:
            options = replace(options, header=None)
        self.layout = layout = sniff(file.head, options, hints)
        self.delimiter, self.top, self.sample = layout.delimiter, layout.top, layout.sample
        self.header, self.width = layout.header, layout.width

    @property
    def comment_header(self) -> list[str]:
        """The names in a comment above the rows, even if they are too unsure to be the header."""
        comment = comment_above(self.layout.comments, self.top)
        names = uncomment(comment.cells) if comment and self.sample else []
        return (
            names
            if names and len(names) == self.width and names_columns(names, self.sample)
            else []
        )

    def is_short_header(self, header: Row, body: Sequence[Row]) -> bool:
        """Tell whether a row lacks the name above the row names of `body`, as R's header does."""
        return is_short_header(self.file.head, self.delimiter, header, body)

    def values(self, position: int) -> list[str]:
        """Return a column's cells in the first rows, without the empty ones."""
        return column(self.sample, position)

    def find(self, *names: str) -> int | None:
        """Return the position of the first of these names in the header, however it is spelt."""
        header, keys = list(map(name_key, self.header)), map(name_key, names)
        return next((header.index(key) for key in keys if key and key in header), None)

    def position(self, column: Column, setting: str) -> int:
        """Return the position of the column that the user chose with the option `setting`."""
        if (position := find_column(self.header, column, self.width)) is not None:
            return position
        choice = f"one of {', '.join(self.header[:20])}, or " if self.header else ""
        hint = f"Set {option(setting)} to {choice}a position from 1 to {self.width}."
        raise self.file.error(f"there is no column '{column}'. {hint}")

    def describe(self, position: int) -> str:
        named = position < len(self.header) and self.header[position]
        return f"'{named}'" if named else f"column {position + 1}"

    def rows(self) -> Iterator[Row]:
        """Yield the rows of the body, which may be of any length."""
        total = 0
        for line, text in self._body():
            for row in self._split(text, line):
                total += 1
                yield row
        self._report(total)

    def batches(self, numeric: Collection[int] = ()) -> Iterator[Batch]:
        """Yield the body by columns. Short rows are padded, and long ones are an error.

        Say which columns are to be parsed as numbers, since a large table is scanned for them.
        """
        total = 0
        for group in self._block_groups():
            scanned = self._scan(group, numeric)
            for batch in [scanned] if scanned else starmap(self._batch, group):
                total += len(batch.lines)
                if batch.lines:
                    yield batch
        self._report(total)

    def matrix(self, numeric: Sequence[int], decimal: str | None) -> Matrix:
        """Read the whole body, with numbers in the columns `numeric`, which are in order.

        Text among numbers is an error, unless it fills most of a column: that column is dropped.
        """
        load = Loader(self.delimiter, self.width, set(numeric))
        parse = NumberParser(self.path, decimal)
        texts: dict[int, list[str]] = {at: [] for at in load.others}
        parts, short = [], list[int]()
        strays, first_stray = Counter[int](), dict[int, tuple[int, str]]()
        for line, text in self._body():
            if self._repeats_header(text) or not (loaded := load(text, parse.decimal)):
                rows = list(self._matrix_rows(text, line, short))
                cells = [row.cells[at] for row in rows for at in numeric]
                numbers, failed = parse(cells)
                for at in failed:
                    row, place = divmod(at, len(numeric))
                    strays[place] += 1
                    first_stray.setdefault(place, (rows[row].line, cells[at]))
                with np.errstate(over="ignore"):
                    values = numbers.astype(np.float32).reshape(len(rows), len(numeric))
                loaded = [[row.cells[at] for row in rows] for at in texts], values
            for so_far, more in zip(texts.values(), loaded[0], strict=True):
                so_far += more
            parts.append(loaded[1])

        values = np.concatenate(parts)
        for place, (line, cell) in first_stray.items():
            if np.isfinite(values[:, place]).sum() >= strays[place]:
                raise self.file.error(not_a_number(cell, self.describe(numeric[place])), line)
        self._count_skipped()
        if short:
            self.file.warn(
                f"{len(short):,} rows end early, the first on line {short[0]}. "
                "Their last values were taken as missing. Is the file cut short?"
            )
        kept = [at for place, at in enumerate(numeric) if place not in strays]
        return Matrix(texts, kept, np.delete(values, list(strays), 1) if strays else values)

    def _matrix_rows(self, text: str, first: int, short: list[int]) -> Iterator[Row]:
        """Yield padded rows, without footnotes. The lines that end early are added to `short`."""
        lines = text.split("\n")
        for line, cells in self._split(text, first):
            if len(cells) == 1 and " " in cells[0]:
                self._skipped["comment lines skipped"] += 1
                continue
            marks = 0 if self.delimiter == " " else lines[line - first].count(self.delimiter)
            if max(len(cells), marks + 1) < self.width:
                short.append(line)
            yield Row(line, self._fit(line, cells) + [""] * (self.width - len(cells)))

    def _block_groups(self) -> Iterator[list[tuple[int, str]]]:
        """Yield the body's blocks in groups that are large enough to be worth a scan."""
        group, size = [], 0
        try:
            for line, text in self._body():
                group.append((line, text))
                if (size := size + len(text)) >= scan.SIZE:
                    yield group
                    group, size = [], 0
        except InputError:
            yield group  # It may hold an earlier error, which is to be reported first.
            raise
        yield group

    def _scan(self, group: list[tuple[int, str]], numeric: Collection[int]) -> Batch | None:
        """Parse a group of blocks by the fast path, or return None if it is small or irregular."""
        text = "".join(text for _, text in group)
        if 4 * len(text) < scan.SIZE or self._repeats_header(text):
            return None
        columns = scan.columns(text, self.delimiter, self.width, numeric)
        return (
            Batch(range(group[0][0], group[0][0] + len(columns[0])), columns) if columns else None
        )

    def _batch(self, line: int, text: str) -> Batch:
        """Split one block into columns: all at once if it is regular, or else row by row."""
        columns = split_regular(text, self.delimiter, self.width)
        if columns is None or self._repeats_header(text):
            return self._pad(list(self._split(text, line)))
        return Batch(range(line, line + len(columns[0])), columns)

    def _repeats_header(self, text: str) -> bool:
        line = self.layout.header_row and self.delimiter.join(self.layout.header_row.cells) + "\n"
        return bool(line and (text.startswith(line) or f"\n{line}" in text))

    def skip(self, line: int, problem: str) -> None:
        """Record a malformed line. A few of them end in a warning, and many in an error."""
        self._malformed.append((line, problem))
        if len(self._malformed) > 100_000:
            self._report(0)

    def _body(self) -> Iterator[tuple[int, str]]:
        """Yield each block of the body's text, after the number of its first line."""
        line = 1
        for text in self._text:
            if '"' in text and count(text, '"') % 2:  # A quoted cell may go on in the next block.
                text += "".join(islice(self._text, 1))
            self._refuse_wide_lines(text, line)
            if line < self.layout.first_line:
                line, text = (
                    self.layout.first_line,
                    text.split("\n", self.layout.first_line - line)[-1],
                )
            if self.hints.until and (end := re.search(self.hints.until, text, re.MULTILINE)):
                lines = sum(x.count("\n") for x in chain([text[end.start() :]], self._text))
                self._skipped["lines of a second table skipped"] = lines if lines > 1 else 0
                self.has_ended = True
                text = text[: end.start()]
            yield line, text
            line += count(text, "\n")

    def _refuse_wide_lines(self, text: str, first_line: int) -> None:
        suspects = text.split("\n") if len(text) > 2 * MAX_COLUMNS else []
        for line, content in enumerate(suspects, first_line):
            if _is_too_wide(content):
                cause = f"the line is over the limit of {MAX_COLUMNS:,} cells. Is this a table?"
                raise self.file.error(cause, line)

    def _split(self, text: str, line: int) -> Iterator[Row]:
        """Split text into rows, skipping and counting comments and repeats of the header."""
        header = self.layout.header_row
        try:
            for row in split_rows(text, line, self.delimiter, self.layout.quoting):
                if COMMENT.match(row.cells[0]) and (
                    self.hints.comments or len(row.cells) != self.width
                ):
                    self._skipped["comment lines skipped"] += 1
                elif header and row.cells == header.cells:
                    self._skipped["repeats of the header skipped"] += 1
                else:
                    yield row
        except OpenQuoteError as error:
            raise self.file.error(OPEN_QUOTE, error.line) from None

    def _pad(self, rows: Sequence[Row]) -> Batch:
        """Turn rows into columns. Short rows are padded, and long ones are an error."""
        lines, cells = [row.line for row in rows], starmap(self._fit, rows)
        columns: list[Sequence[str]] = list(zip_longest(*cells, fillvalue=""))
        return Batch(lines, columns + [[""] * len(lines)] * (self.width - len(columns)))

    def _fit(self, line: int, cells: list[str]) -> list[str]:
        """Cut a comment off the end of a row, and refuse a row that is too long without it."""
        if len(cells) > self.width and not cells[self.width].startswith("#"):
            raise self.file.error(
                f"the row has {len(cells)} cells, and the table {self.width} columns. Quote "
                f"any cell that holds the delimiter, or set {option('delimiter')}.",
                line,
            )
        return cells[: self.width]

    def _count_skipped(self) -> None:
        for what, number in self._skipped.items():
            self.file.count(what, number)

    def _report(self, total: int) -> None:
        """Note what was skipped among `total` rows, and raise an error if many were malformed."""
        self._skipped["title lines skipped"] = len(self.layout.title)
        header = self.layout.header_row
        if header and max(map(len, self.header)) < 3:  # These could have been genes.
            self._skipped[f"lines taken for a header ({', '.join(self.header[:3])})"] = 1
        self._skipped["malformed lines skipped"] = malformed = len(self._malformed)
        if malformed:
            line, problem = self._malformed[0]
            if malformed > max(min(FEW_LINES, total / 2), FEW_SHARE * total):
                hint = f"Mend the file, or set {option('format')}."
                raise self.file.error(f"{problem}. {malformed:,} lines are malformed. {hint}", line)
            self.file.warn(f"skipped {malformed} malformed lines. Line {line}: {problem}.")
        self._count_skipped()
        if header and not self.layout.header_is_sure:
            self.file.warn(
                f"line {header.line} ({', '.join(self.header[:3])}) was taken for a header. "
                "If it is data, turn off `header` (--no-header)."
            )


def _is_too_wide(line: str) -> bool:
    """Tell whether a line has too many cells under any delimiter. Counting is the quick test."""
    if len(line) <= MAX_COLUMNS or sum(count(line, mark) for mark in " \t,;|") < MAX_COLUMNS:
        return False
    return len(re.split(r"[\s,;|]+", line, maxsplit=MAX_COLUMNS)) > MAX_COLUMNS
