"""Convert a workbook's sheet to tab-separated text, so that it is read like any other table."""

import datetime
import io
import re
import zipfile

from python_calamine import CalamineWorkbook

from nfcce.errors import InputError
from nfcce.io.sources import Source
from nfcce.io.tables.decoding import ZIP, check_size, choose_sheet

MAX_XML, MAX_RATIO = 2**30, 200
MAX_CELLS = 50_000_000


def sheet_text(content: bytes, source: Source) -> str:
    """Return the chosen sheet, or the only one that holds a table, as tab-separated text."""
    try:
        if content.startswith(ZIP):
            _check_limits(content, source)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        names = workbook.sheet_names
        if source.sheet is None:  # Sheets that are empty, or hold only notes, are no choice.
            widths = {name: workbook.get_sheet_by_name(name).width for name in names}
            filled = [name for name in names if widths[name]]
            names = [name for name in filled if widths[name] > 1] or filled or names
        sheet = workbook.get_sheet_by_name(choose_sheet(names, "sheets", source))
        rows, rows_above = sheet.to_python(), sheet.start[0] if sheet.start else 0
    except (InputError, MemoryError, KeyboardInterrupt):
        raise
    except BaseException as error:  # A panic in calamine is not an Exception.
        cause = f"this is not a readable workbook ({error}). Save it again as .xlsx or as text."
        raise InputError(cause, source.path) from error
    return "\n" * rows_above + "".join("\t".join(map(_as_text, row)) + "\n" for row in rows)


def _check_limits(content: bytes, source: Source) -> None:
    """Refuse a workbook that is too large, before calamine allocates each sheet's rectangle."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        size = sum(member.file_size for member in archive.infolist())
        check_size(size, min(MAX_XML, max(MAX_RATIO * len(content), 2**24)), source)
        for name in filter(re.compile(r"xl/worksheets/[^/]+\.xml").fullmatch, archive.namelist()):
            height, width = 0, 0
            for cell in re.finditer(rb'<c r="([A-Z]+)(\d+)"[^>/]*>', archive.read(name)):
                height, width = max(height, int(cell[2])), max(width, _column_number(cell[1]))
            if height * width > MAX_CELLS:
                raise InputError(
                    f"a sheet spans {height:,} rows and {width:,} columns, over the limit of "
                    f"{MAX_CELLS:,} cells. Delete stray cells, or save the table as text.",
                    source.path,
                )


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _as_text(cell: object) -> str:
    """Write a cell as the spreadsheet shows it, on one line."""
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")  # Entrez ids are stored as floats.
    if isinstance(cell, datetime.date):
        return f"{cell.day}-{cell:%b}"  # As the spreadsheet shows what was once SEPT2.
    text = " ".join(str(cell).split())
    return '"{}"'.format(text.replace('"', '""')) if '"' in text else text
