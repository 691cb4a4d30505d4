"""Read GCT: a version, the table's size, and the table. 1.3 adds descriptions on both sides."""

import re

from nfcce.io.expression.delimited import TextGrid
from nfcce.io.expression.grid import Grid
from nfcce.io.expression.layout import Layout
from nfcce.io.tables.input_file import InputFile

_START = re.compile(r'\s*"?#(1\.[23])[\s",;]*\n["\s]*\d+[\s",;]+\d')


def version(file: InputFile) -> str | None:
    start = _START.match(file.head)
    return start[1] if start else None


def read_grid(file: InputFile, text: TextGrid) -> Grid:
    """Read the table below the size line, and warn if it is not of that size."""
    size, *rows = text.top
    numbers = [int(number) for number in re.findall(r"\d{1,12}", " ".join(size.cells))]
    height, width, about_genes, about_samples = (*numbers, 0, 0)[:4]
    if version(file) == "1.2":
        about_genes, about_samples = 1, 0
    if len(rows) < about_samples + 2:
        raise file.error("the GCT file has no rows of values.")
    header, body = rows[0], rows[1 + about_samples :]
    text.top = rows
    labels = set(range(min(1 + about_genes, len(header.cells) - 1)))
    grid = text.read(Layout(header.cells, header, body, labels))
    if grid.values.shape != (height, width):
        file.warn(
            f"line {size.line} promises {height:,} genes and {width:,} samples, "
            f"but there are {len(grid.values):,} and {len(grid.value_columns):,}. "
            "Is the file cut short?"
        )
    return grid
