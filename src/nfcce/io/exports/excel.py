"""Tables as a workbook in which text stays text: SEPT2 is no date, and =A1 no formula.

XlsxWriter lays out the workbook, and the cells are then put into its sheets as XML. That is several
times as fast as handing it each cell.
"""

import io
import math
import re
from collections.abc import Iterator, Mapping
from datetime import datetime
from xml.sax.saxutils import escape
from zipfile import ZipFile

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_col_to_name

from nfcce.data.table import Table
from nfcce.io.files import StrPath, atomic

ROWS_IN_A_SHEET = 1_048_575  # Excel's limit, less the header.
CHARACTERS_IN_A_CELL = 32_767
HEADER_STYLE, TEXT_STYLE = 1, 2  # A workbook numbers its formats in the order of their first use.
# Excel writes what XML cannot hold as _x0007_, so text that looks like that is escaped too.
NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9a-fA-F]{4}_)")


def write_workbook(path: StrPath, tables: Mapping[str, Table]) -> None:
    """Write a sheet for each table. One that is too long for a sheet goes on in the next."""
    sheets = {}
    for name, (header, rows) in tables.items():
        for part, start in enumerate(range(0, len(rows) or 1, ROWS_IN_A_SHEET), start=1):
            title = f"{name} {part}" if start else name
            sheets[title] = Table(header, rows[start : start + ROWS_IN_A_SHEET])

    strings: dict[str, int] = {}
    contents = {
        f"xl/worksheets/sheet{number}.xml": f"<sheetData>{''.join(_rows(x, strings))}</sheetData>"
        for number, x in enumerate(sheets.values(), start=1)
    }
    with ZipFile(_layout(sheets)) as layout, atomic(path) as scratch, ZipFile(scratch, "w") as book:
        for entry in layout.infolist():
            xml = layout.read(entry).decode()
            if entry.filename in contents:
                before, after = re.split("<sheetData>.*</sheetData>", xml)
                xml = before + contents[entry.filename] + after
            elif entry.filename == "xl/sharedStrings.xml":
                xml = _shared_strings(strings)
            book.writestr(entry, xml, compresslevel=3)


def _layout(sheets: Mapping[str, Table]) -> io.BytesIO:
    """Make a workbook with the sheets' sizes, formats, column widths and filters, but no rows."""
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})  # Equal tables give equal bytes.
        # The text format keeps a cell as text even after someone edits it.
        bold, text = book.add_format({"bold": True}), book.add_format({"num_format": "@"})
        for title, (header, rows) in sheets.items():
            sheet = book.add_worksheet(title)
            for column, name in enumerate(header):
                sheet.write_string(0, column, name, bold)
                widths = [len(cell) for row in rows[:200] if isinstance(cell := row[column], str)]
                sheet.set_column(column, column, min(max(len(name), 8, *widths) + 3, 50))
            if rows:  # The last row tells the sheet its size.
                sheet.write_blank(len(rows), 0, None, text)
            sheet.freeze_panes(1, 1)
            sheet.autofilter(0, 0, len(rows), len(header) - 1)
    return content


def _rows(table: Table, strings: dict[str, int]) -> Iterator[str]:
    """Yield the XML of each row. Text goes by its number in `strings`, which gains any new text."""
    letters = [xl_col_to_name(column) for column in range(len(table.header))]
    for number, row in enumerate([table.header, *table.rows], start=1):
        line, style, cells = str(number), HEADER_STYLE if number == 1 else TEXT_STYLE, []
        for letter, cell in zip(letters, row, strict=False):
            if isinstance(cell, str):
                index = strings.setdefault(cell, len(strings))
                cells.append(f'<c r="{letter}{line}" s="{style}" t="s"><v>{index}</v></c>')
            elif isinstance(cell, bool):
                cells.append(f'<c r="{letter}{line}" t="b"><v>{cell:d}</v></c>')
            elif cell is not None and math.isfinite(cell):
                cells.append(f'<c r="{letter}{line}"><v>{cell:.16G}</v></c>')
        yield f'<row r="{line}">{"".join(cells)}</row>'


def _shared_strings(strings: dict[str, int]) -> str:
    """Return the XML of the workbook's list of texts."""
    texts = (
        escape(NOT_IN_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", text[:CHARACTERS_IN_A_CELL]))
        for text in strings
    )
    items = "".join(f'<si><t xml:space="preserve">{text}</t></si>' for text in texts)
    return (
        '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
        f'<sst xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">{items}</sst>'
    )
