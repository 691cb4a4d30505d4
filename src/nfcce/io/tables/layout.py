"""Work out a table's layout from its first lines: delimiter, title rows and header.

A format that knows better than the guess gives `Hints`, and gets a table of its own:

    file.table                                    # All is guessed.
    file.table_with(Hints(quoting=False))         # A GAF: each tab ends a cell.
    file.table_with(Hints(header_line=row.line))  # A signature found its names in this row.
    file.table_with(Hints(header_line=0))         # The format has no header.
    file.table_with(Hints(bare=True))             # Every row is the format's to interpret.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from nfcce.errors import InputError
from nfcce.io.sources import DELIMITERS, Source
from nfcce.io.tables import sniff as clues
from nfcce.io.tables.cells import COMMENT, OPEN_QUOTE, OpenQuoteError, Row, split_rows


@dataclass(frozen=True)
class Hints:
    """What a format knows of its table. The user's `header` option outranks `header_line`."""

    quoting: bool = True  # Without it, each line is a row and each tab ends a cell.
    header_line: int | None = None  # The line of a row or a comment, or 0 for no header.
    bare: bool = False  # There is neither title nor header: the body starts at the top.
    row_names: bool = False  # R's row names may be any text, and not only numbers.
    comments: bool = True  # Without it, a full row is data even if it starts like a comment.
    until: str = ""  # A pattern for the line at which the table ends, and another starts.


@dataclass(frozen=True)
class Layout:
    """How a table is laid out, with the first rows from which that was worked out."""

    delimiter: str
    quoting: bool
    top: list[Row]  # The first rows, with the title and the header, but no comments.
    comments: list[Row]  # Those near the top. One may be the header.
    title: list[Row]  # The rows above the body, but for the header.
    header_row: Row | None  # As it was written, unless it is a comment.
    header: list[str]  # Empty if there is none. It starts with "" where R left out a name.
    sample: list[Row]  # The first rows of the body.
    first_line: int  # Of the body.
    width: int
    header_is_sure: bool


def sniff(head: str, options: Source, hints: Hints) -> Layout:
    """Return the layout of the table that starts with `head`."""
    delimiter = DELIMITERS[options.delimiter] if options.delimiter else _delimiter(head)
    # A tab-separated format that was saved with another delimiter needs its quotes.
    quoting = hints.quoting or delimiter != "\t"
    comments, top = _first_rows(head, delimiter, quoting)
    if not top:
        try:
            list(split_rows(head, 1, delimiter, quoting))
        except OpenQuoteError as error:
            raise InputError(OPEN_QUOTE, options.path, error.line) from None
        raise InputError("the file holds no data, only comments or empty rows.", options.path)

    told = hints.header_line is not None and options.header in (None, bool(hints.header_line))
    if hints.bare:
        header, start = None, 0
    elif told:
        header = next((row for row in top + comments if row.line == hints.header_line), None)
        start = sum(row.line <= header.line for row in top) if header else 0
    else:
        header, start = _find_header(top, comments, delimiter, options.header)

    body, written = top[start:], header if header in top[:start] else None
    names = written.cells if written else clues.uncomment(header.cells) if header else []
    if written and is_short_header(head, delimiter, written, body, hints.row_names):
        names = ["", *names]
    return Layout(
        delimiter=delimiter,
        quoting=quoting,
        top=top,
        comments=comments,
        title=[row for row in top[:start] if row is not header],
        header_row=written,
        header=names,
        sample=body,
        first_line=1 if hints.bare else _first_line(written, top, start),
        width=len(names) or max(len(row.cells) for row in body),
        header_is_sure=bool(options.header) or told or clues.has_known_name(names),
    )


def _first_line(header: Row | None, top: list[Row], start: int) -> int:
    """Return the line at which the body starts. Comments below the header belong to it."""
    above_is_header = start and top[start - 1] is header
    return top[start - 1].line + 1 if above_is_header or start == len(top) else top[start].line


# Each format may ask for a table of its own, so the costly steps are remembered.
_delimiter = lru_cache(1)(clues.find_delimiter)


@lru_cache(2)
def _first_rows(head: str, delimiter: str, quoting: bool) -> tuple[list[Row], list[Row]]:
    """Return the comments near the top, and the first rows."""
    comments, rows = list[Row](), list[Row]()
    with suppress(OpenQuoteError):  # It is reported when the rows are read.
        for row in split_rows(head, 1, delimiter, quoting):
            if not COMMENT.match(row.cells[0]):
                rows.append(row)
            elif len(rows) < clues.MAX_TITLE_ROWS:
                comments.append(row)
            if len(rows) == clues.SAMPLE_ROWS:
                break
    return comments, rows


def comment_above(comments: Sequence[Row], top: Sequence[Row]) -> Row | None:
    """Return the last comment above the first row."""
    return next((row for row in reversed(comments) if row.line < top[0].line), None)


def _find_header(
    top: list[Row], comments: list[Row], delimiter: str, given: bool | None
) -> tuple[Row | None, int]:
    """Return the header, if any, and how many rows stand above the body."""
    titles = clues.count_title_rows(top, delimiter)
    first, *below = rows = top[titles:]
    if given is False:
        return None, titles
    if clues.is_header(first.cells, below):
        return first, titles + 1
    # Split at its spaces, any comment could pass for column names.
    comment = comment_above(comments, top)
    if comment and delimiter != " " and clues.names_columns(clues.uncomment(comment.cells), rows):
        return comment, titles
    return (first, titles + 1) if given else (None, titles)


def is_short_header(
    head: str, delimiter: str, header: Row, body: Sequence[Row], row_names: bool = True
) -> bool:
    """Tell whether a header lacks a name above the row names, as R writes it.

    Without `row_names`, only numbers count as such. Rows lose their empty last cells, so where
    R's last column has gaps, only the delimiters in `head` show that the header is short.
    """
    width, lengths = len(header.cells), [len(row.cells) for row in body]
    if not body or not (row_names or all(row.cells[0].isdigit() for row in body)):
        return False
    if lengths.count(width + 1) > lengths.count(width) if row_names else min(lengths) > width:
        return True
    if delimiter == " " or width + 1 not in lengths:
        return False
    counts = [line.count(delimiter) for line in head.split("\n", body[-1].line)[: body[-1].line]]
    return counts[header.line - 1] == width - 1 and all(
        counts[row.line - 1] == width for row in body
    )
