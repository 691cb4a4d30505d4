"""Work out a table's layout from its first lines: delimiter, title rows and header.

A format that knows better than the guess gives `Hints`, and gets a table of its own:

    file.table                                    # All is guessed.
    file.table_with(Hints(quoting=False))         # A GAF: each tab ends a cell.
    file.table_with(Hints(header_line=row.line))  # A signature found its names in this row.
    file.table_with(Hints(header_line=0))         # The format has no header.
    file.table_with(Hints(bare=True))             # Every row is the format's to interpret.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

from nfcce.errors import InputError
from nfcce.io.sources import DELIMITERS, Source
from nfcce.io.tables import clues
from nfcce.io.tables.cells import OPEN_QUOTE, OpenQuoteError, Row, split_rows
from nfcce.io.tables.columns import is_called
from nfcce.io.tables.numbers import holds_text, is_number, is_text

MAX_INSPECTED = 100  # Of a row's cells, to tell what kind of row it is.
ID_NAMES = ("gene_id", "sample_id", "row_id")  # Such a column holds ids, even if they are numbers.


@dataclass(frozen=True)
class Hints:
    """What a format knows of its table. The user's `header` option outranks `header_line`."""

    quoting: bool = True  # Without it, each line is a row and each tab ends a cell.
    header_line: int | None = None  # The line of a row or a comment, or 0 for no header.
    above_body: int = 0  # How many rows below that header describe the columns.
    numeric: bool = False  # The body is a matrix of numbers, so it starts where they do.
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
    delimiter = DELIMITERS[options.delimiter] if options.delimiter else clues.find_delimiter(head)
    # A tab-separated format that was saved with another delimiter needs its quotes.
    quoting = hints.quoting or delimiter != "\t"
    comments, top = clues.first_rows(head, delimiter, quoting)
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
        start = sum(row.line <= header.line for row in top) + hints.above_body if header else 0
    elif hints.numeric:
        header, start = _find_header_of_numbers(top, comments, options.header)
    else:
        header, start = _find_header(top, comments, delimiter, options.header)

    body, written = top[start:], header if header in top[:start] else None
    names = written.cells if written else clues.uncomment(header.cells) if header else []
    # A comment mark may stand alone, in place of the name above a matrix's row names.
    checked = Row(header.line, names) if header and (written or hints.numeric) else None
    if checked and is_short_header(head, delimiter, checked, body, hints.row_names):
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
        header_is_sure=bool(options.header) or told or hints.numeric or clues.has_known_name(names),
    )


def _first_line(header: Row | None, top: list[Row], start: int) -> int:
    """Return the line at which the body starts. Comments below the header belong to it."""
    above_is_header = start and top[start - 1] is header
    return top[start - 1].line + 1 if above_is_header or start == len(top) else top[start].line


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


def _find_header_of_numbers(
    top: list[Row], comments: list[Row], given: bool | None
) -> tuple[Row | None, int]:
    """Return a matrix's header, if any, and how many rows stand above its numbers."""
    lower = top[len(top) // 2 :]
    inspected = range(1, min(clues.usual_width(lower), MAX_INSPECTED))
    numeric = [at for at in inspected if not holds_text(clues.column(lower, at))]
    # For each row, the cells that should be numbers.
    cells = [
        [row.cells[at] for at in numeric if at < len(row.cells) and row.cells[at]] for row in top
    ]

    def has_numbers(at: int) -> bool:
        return sum(map(is_number, cells[at])) > sum(map(is_text, cells[at]))

    def has_names(at: int) -> bool:
        return any(map(is_text, cells[at])) and not has_numbers(at)

    # Of the rows above the numbers, the header is the one with most names.
    first = next(filter(has_numbers, range(len(top))), 1)
    above = [top[at] for at in range(first) if has_names(at) or not numeric]
    header = max(above, key=lambda row: len(set(row.cells) - {""}), default=None)
    if first < len(top) and not (header and 2 * len(set(header.cells)) > len(top[first].cells)):
        named = _numbers_are_names(top[first:], cells[first:])
        header = top[first] if named or (given and not header) else header
    if given is False:
        header = None

    start = top.index(header) + 1 if header else 0
    while start < len(top) - 1 and (has_names(start) or len(top[start].cells) == 1):
        start += 1  # A title, or a row that describes the columns.
    comment = None if header or given is False else comment_above(comments, top)
    if comment and len(comment.cells) == clues.usual_width(top[start:]) > 2:
        return comment, start
    return header, start


def _numbers_are_names(rows: list[Row], numbers: list[list[str]]) -> bool:
    """Tell whether the first row of numbers names the columns, by times or Entrez ids."""
    (_, first), *below = rows
    names = numbers[0]
    if not below or len(set(names)) < len(names):
        return False
    short = len(first) == clues.usual_width(below) - 1 and is_number(first[0])
    whole = all(name.isdecimal() and len(name) < 20 for name in names)
    in_order = whole and len(names) > 5 and names == sorted(names, key=int)
    unlike = whole and len(names) > 3 and clues.has_fractions(list(chain(*numbers[1:])))
    return short or in_order or unlike or not first[0] or is_called(first[0], *ID_NAMES)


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
