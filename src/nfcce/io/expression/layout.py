"""Find a table's header, the start of its body, and which of its columns are text."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from nfcce.io.expression import vocabulary
from nfcce.io.expression.grid import holds_text
from nfcce.io.tables import sniff
from nfcce.io.tables.cells import COMMENT, Row, is_number
from nfcce.io.tables.numbers import is_text

MAX_INSPECTED = 100  # Of a row's cells, to tell what kind of row it is.


class Layout(NamedTuple):
    """A table's column names, its first rows of values, and the positions of its text columns."""

    header: list[str]
    header_row: Row | None
    body: list[Row]  # Its first rows.
    labels: set[int]


def find_layout(
    text: str, delimiter: str, rows: list[Row], comment: Row | None, has_header: bool | None
) -> Layout:
    """Work out the layout from the first rows of `text`, and the comment above them."""
    lower = rows[len(rows) // 2 :]
    first_columns = range(1, min(sniff.usual_width(lower), MAX_INSPECTED))
    numeric = [at for at in first_columns if not holds_text(sniff.column(lower, at))]
    header_row = None if has_header is False else _header(rows, numeric, bool(has_header))
    body = [row for row in rows if not header_row or row.line > header_row.line]
    # Titles, and rows that describe the samples.
    while len(body) > 1 and (_is_text_row(body[0], numeric) or len(body[0].cells) == 1):
        del body[0]
    width = sniff.usual_width(body) if body else 0
    if comment and not header_row and has_header is not False and len(comment.cells) == width > 2:
        first, *rest = comment.cells
        header_row = Row(comment.line, [COMMENT.sub("", first, count=1).strip(), *rest])

    header = header_row.cells if header_row else [""] * max(len(row.cells) for row in body)
    lengths = [len(row.cells) for row in body]
    short = lengths.count(len(header) + 1) > lengths.count(len(header))
    if short or (header_row and sniff.hides_row_names(text, delimiter, header_row, body)):
        header = ["", *header]  # R writes no name above its row names.
    spread = body[:: 1 if len(header) < MAX_INSPECTED else len(body) // 8 + 1]
    labels = vocabulary.descriptions(header)
    labels |= {at for at in range(len(header)) if holds_text(sniff.column(spread, at))}
    if not header[0] or (not labels and _are_ids(sniff.column(body, 0), _cells(body, numeric))):
        labels.add(0)
    return Layout(header, header_row, body, labels)


def _header(rows: list[Row], numeric: list[int], forced: bool) -> Row | None:
    """Return the header: of the rows above the numbers, the one with most names.

    The names may be numbers too. With `forced`, the user said that there is a header.
    """
    start = next((at for at, row in enumerate(rows) if _is_number_row(row, numeric)), 1)
    above = [row for row in rows[:start] if _is_text_row(row, numeric) or not numeric]
    best = max(above, key=lambda row: len(set(row.cells) - {""}), default=None)
    if start >= len(rows) or (best and 2 * len(set(best.cells)) > len(rows[start].cells)):
        return best
    first, below = rows[start], rows[start + 1 :]
    corner, names = first.cells[0], _cells([first], numeric)
    if below and len(set(names)) == len(names):
        short = len(first.cells) == sniff.usual_width(below) - 1 and is_number(corner)
        in_order = all(x.isdecimal() and len(x) < 20 for x in names) and len(names) > 5
        in_order = in_order and all(int(a) < int(b) for a, b in pairwise(names))
        marked = not corner or vocabulary.is_id_column_name(corner)
        if short or marked or in_order or _are_ids(names, _cells(below, numeric)):
            return first
    return best or (first if forced else None)


def _cells(rows: Sequence[Row], positions: Sequence[int]) -> list[str]:
    return [cell for at in positions for cell in sniff.column(rows, at)]


def _is_number_row(row: Row, numeric: list[int]) -> bool:
    cells = _cells([row], numeric)
    return sum(map(is_number, cells)) > sum(map(is_text, cells))


def _is_text_row(row: Row, numeric: list[int]) -> bool:
    return any(map(is_text, _cells([row], numeric))) and not _is_number_row(row, numeric)


def _are_ids(cells: list[str], others: list[str]) -> bool:
    """Tell whether the cells are distinct whole numbers, where the other cells are fractions."""
    whole = all(map(str.isdecimal, cells)) and len(set(cells)) == len(cells) > 3
    return whole and sniff.has_fractions(others)
