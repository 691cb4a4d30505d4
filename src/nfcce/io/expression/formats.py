"""Read the formats of expression files into a Grid: GEO's series matrix, GCT, and plain tables."""

import re
from dataclasses import replace

from nfcce.io.expression import geo, refusals
from nfcce.io.expression.grid import Grid
from nfcce.io.expression.sample_columns import choose_by_name
from nfcce.io.sources import ExpressionSource
from nfcce.io.tables.clues import data_lines, has_fractions
from nfcce.io.tables.columns import Column, profile
from nfcce.io.tables.formats import Format, any_file
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.kinds import refuse_other_kinds
from nfcce.io.tables.numbers import holds_text
from nfcce.io.tables.sniff import Hints
from nfcce.io.tables.table import InputTable

MATRIX = Hints(numeric=True, row_names=True)
WIDE = 100  # Of so many columns, only a few rows are searched for text.
SKIPPED = "lines of titles or of sample descriptions skipped"
FEATURE_COUNTS = ["Geneid", "Chr", "Start", "End", "Strand", "Length"]
GEO_END = "!series_matrix_table_end"
GCT_START = re.compile(r'\s*"?#(1\.[23])[\s",;]*\n["\s]*\d+[\s",;]+\d')


def read_table(file: InputFile, source: ExpressionSource) -> Grid:
    """Read delimited text or a workbook, which may have its genes either way round."""
    refuse_other_kinds(file, refusals.WANTED)
    grid = _read_matrix(file.table_with(MATRIX), source)
    if grid.header[:6] == FEATURE_COUNTS:
        return replace(grid, format="featureCounts' table", genes_in="rows")
    return replace(grid, format="a workbook") if file.is_workbook else grid


def read_geo(file: InputFile, source: ExpressionSource) -> Grid:
    """Read the table of a series matrix, which must reach its end mark."""
    cut_short = file.error("the series matrix is cut short. Download it again.")
    if len(data_lines(file.head, 2)) < 2:
        raise file.error(geo.NO_VALUES) if GEO_END in file.head else cut_short
    table = file.table_with(replace(MATRIX, until=f'^[ "]*{GEO_END}'))
    grid = _read_matrix(table, source)
    if not table.has_ended:
        raise cut_short
    return replace(grid, format=geo.LABEL, genes_in="rows")


def read_gct(file: InputFile, source: ExpressionSource) -> Grid:
    """Read GCT: a version, a size, and the table. 1.3 adds descriptions of genes and of samples."""
    version = GCT_START.findall(file.head)[0]
    size, *rows = file.table_with(Hints(bare=True)).top
    numbers = [int(number) for number in re.findall(r"\d{1,12}", " ".join(size.cells))]
    height, width, about_genes, about_samples = (*numbers, 0, 0)[:4]
    if version == "1.2":
        about_genes, about_samples = 1, 0
    if len(rows) < about_samples + 2:
        raise file.error("the GCT file has no rows of values.")
    table = file.table_with(Hints(header_line=rows[0].line, above_body=about_samples))
    file.count(SKIPPED, about_samples)
    texts = set(range(min(1 + about_genes, table.width - 1)))
    numeric = choose_by_name(table.header, texts, source, all_are_samples=True)
    refusals.refuse_few_samples(file, table.header, numeric, chosen=True)
    grid = Grid(table.header, *table.matrix(numeric, source.decimal), f"GCT {version}", "rows")
    if (found := (len(grid.values), table.width - len(texts))) != (height, width):
        file.warn(
            f"line {size.line} promises {height:,} genes and {width:,} samples, "
            f"but there are {found[0]:,} and {found[1]:,}. Is the file cut short?"
        )
    return grid


def _read_matrix(table: InputTable, source: ExpressionSource) -> Grid:
    """Tell the columns of values from the rest by the first rows, and read them all."""
    file, rows = table.file, [row.cells[: table.width] for row in table.sample]
    if not rows:
        raise file.error("the table has a header and no rows.")
    header = table.header or [""] * table.width
    columns = profile(header, rows[:: 1 if table.width < WIDE else len(rows) // 8 + 1])
    texts = {column.at for column in columns if holds_text(column.cells)}
    numeric = choose_by_name(header, texts if header[0] else {0, *texts}, source)
    if len(numeric) == table.width and _starts_with_ids(profile(header, rows, WIDE)):
        del numeric[0]
    others = [columns[at] for at in sorted(set(range(table.width)).difference(numeric))]
    refusals.refuse_edge_list(file, header, others, len(numeric))
    if len(numeric) < 2:
        refusals.refuse_long_table(file, others, len(numeric))
        refusals.refuse_few_samples(file, header, numeric, bool(source.sample_columns))
    file.count(SKIPPED, len(table.layout.title))
    return Grid(header, *table.matrix(numeric, source.decimal))


def _starts_with_ids(columns: list[Column]) -> bool:
    """Tell whether the first column holds distinct whole numbers, and the others fractions."""
    first, *rest = columns
    whole = first.all(str.isdecimal) and len(first.distinct) == len(first.values) > 3
    return whole and has_fractions([cell for column in rest for cell in column.values])


OPTIONS = ("header", "delimiter", "decimal")
FORMATS = [
    Format("geo", geo.LABEL, geo.recognises, read_geo, OPTIONS),
    Format(
        "gct",
        "a GCT file",
        lambda file: GCT_START.match(file.head),
        read_gct,
        ("delimiter", "decimal"),
        {"header": [True]},
    ),
    Format("table", "a table", any_file, read_table, OPTIONS),
]
