"""Split lines of delimited text into cells."""

import csv
import re
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from nfcce.io.tables.decoding import MAX_LINE

csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE))  # One cell may list every gene.

# A spreadsheet's error values start with # too, but they stand where a gene stood.
COMMENT = re.compile(r'[ "]*(#(?!N/A|REF!|NAME\?|VALUE!)|!|%|//|```)')
COMMENT_MARKS = "#!%/`"  # The first characters of comments.
MAX_LINES_IN_CELL, MAX_ROWS_IN_CELL = 500, 20
_SPACES = set(" \t\v\f\x1c\x1d\x1e\x1f")
_WRAPPED = re.compile(r'\s*"((?:[^"]|"")*)"\s*')
OPEN_QUOTE = 'a quote (") opens and never closes. Close or remove it.'


class Row(NamedTuple):
    """The cells of one row, with its line number."""

    line: int
    cells: list[str]  # Trimmed, and with no empty cell at the end.


class OpenQuoteError(Exception):
    """A quote opens on this line and never closes."""

    def __init__(self, line: int) -> None:
        self.line = line


def split_rows(text: str, first_line: int, delimiter: str, quoting: bool = True) -> Iterator[Row]:
    """Split every line that is not blank. A space stands for any run of white space.

    Without `quoting`, a quote never hides a delimiter or the end of a line.
    """
    lines, resume = text.split("\n"), 0
    for at, line in enumerate(lines):
        if at < resume:
            continue
        if '"' in line and not quoting:
            cells = list(map(_unwrap, line.split(delimiter)))
        elif '"' in line and not COMMENT.match(line):
            cells, spanned = _split_quoted(
                line, _continuation_lines(lines, at, delimiter), delimiter
            )
            if not spanned:
                raise OpenQuoteError(first_line + at)
            resume = at + spanned
        else:
            cells = line.split(None if delimiter == " " else delimiter)
        cells = list(map(str.strip, cells))
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield Row(first_line + at, cells)


def _unwrap(cell: str) -> str:
    """Remove the quotes that a spreadsheet, or R, puts around a whole cell."""
    wrapped = _WRAPPED.fullmatch(cell)
    return wrapped[1].replace('""', '"') if wrapped else cell


def _continuation_lines(lines: list[str], at: int, delimiter: str) -> Iterator[str]:
    """Yield the lines that a quoted cell may run on into.

    Only a few of them may look like rows, since the quote may be a stray one.
    """
    rows = 0
    for line in lines[at + 1 : at + MAX_LINES_IN_CELL]:
        if (rows := rows + (delimiter in line)) == MAX_ROWS_IN_CELL:
            return
        yield line


def _split_quoted(line: str, below: Iterator[str], delimiter: str) -> tuple[list[str], int]:
    """Return the first row's cells, and how many lines it spans: 0 if a quote never closes."""
    first = " ".join(line.split()) if delimiter == " " else line
    # The reader asks for more lines only while a quote is open.
    source = chain([first], (f" {more}" for more in below))
    reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        return next(reader), reader.line_num
    except csv.Error:
        if reader.line_num == 1:  # Something follows a closing quote, often just a space.
            return next(csv.reader([first], delimiter=delimiter, skipinitialspace=True)), 1
        # Tab-separated tables seldom quote, so there a lone quote is only text.
        return first.split(delimiter), int(delimiter == "\t")


def split_regular(text: str, delimiter: str, width: int) -> list[list[str]] | None:
    """Split lines into columns all at once, which is several times faster than row by row.

    Returns None unless every line has `width` cells, no quote matters and none is a comment.
    """
    if '"' in text:
        if not _quotes_are_redundant(text, delimiter):
            return None
        text = text.replace('"', "")
    # NUL is never in the text. As a cell of its own it shows where each line ended.
    marked = text.replace("\n", f"{delimiter}\0{delimiter}")
    cells = marked.split() if delimiter == " " else marked[:-1].split(delimiter)
    height, stride = text.count("\n"), width + 1
    if len(cells) != height * stride or cells[width::stride].count("\0") != height:
        return None
    columns = [cells[position::stride] for position in range(width)]
    if delimiter != " " and (not text.isascii() or any(s in text for s in _SPACES - {delimiter})):
        columns = [list(map(str.strip, column)) for column in columns]
    if "" in columns[0] or (
        any(m in text for m in COMMENT_MARKS) and any(map(COMMENT.match, columns[0]))
    ):
        return None
    return columns


def _quotes_are_redundant(text: str, delimiter: str) -> bool:
    """Tell whether quotes only wrap cells that do not need them, as R writes its text."""
    quoted = text.split('"')[1::2]
    inside = "".join(quoted)
    opening = text.count(f'{delimiter}"') + text.count('\n"') + text.startswith('"')
    splits = len(f"x{inside}x".split()) > 1 if delimiter == " " else delimiter in inside
    return opening == len(quoted) and all(quoted) and not splits and "\n" not in inside
