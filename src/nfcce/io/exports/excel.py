"""Tables as a workbook in which text stays text: SEPT2 is no date, and =A1 no formula."""

import io
from collections.abc import Mapping, Sequence
from datetime import datetime

from xlsxwriter import Workbook

from nfcce.data.table import Table
from nfcce.io.files import StrPath, atomic

ROWS_IN_A_SHEET = 1_048_575  # Excel's limit, less the header.


def write_workbook(path: StrPath, tables: Mapping[str, Table]) -> None:
    """Write a sheet for each table. One that is too long for a sheet goes on in the next."""
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})  # Equal tables give equal bytes.
        for name, (header, rows) in tables.items():
            for part, start in enumerate(range(0, len(rows) or 1, ROWS_IN_A_SHEET), start=1):
                title = f"{name} {part}" if start else name
                _add_sheet(book, title, header, rows[start : start + ROWS_IN_A_SHEET])
    with atomic(path) as scratch:
        scratch.write_bytes(content.getvalue())


def _add_sheet(
    book: Workbook, title: str, header: Sequence[str], rows: Sequence[Sequence[object]]
) -> None:
    sheet = book.add_worksheet(title)
    # The text format keeps a cell as text even after someone edits it.
    text, bold = book.add_format({"num_format": "@"}), book.add_format({"bold": True})
    for column, name in enumerate(header):
        sheet.write_string(0, column, name, bold)
        widths = [len(cell) for row in rows[:200] if isinstance(cell := row[column], str)]
        sheet.set_column(column, column, min(max(len(name), 8, *widths) + 3, 50))
    for line, row in enumerate(rows, start=1):
        for column, cell in enumerate(row):
            if isinstance(cell, str):
                sheet.write_string(line, column, cell, text)
            elif cell is not None:
                sheet.write(line, column, cell)
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, len(rows), len(header) - 1)
