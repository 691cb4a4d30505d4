"""Read a file of the samples' traits into columns of text: a table, GEO, GCT or a class file."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from nfcce.data.notes import Notes
from nfcce.io.expression import geo
from nfcce.io.expression.grid import frame_cells, index_columns
from nfcce.io.expression.sample_names import pair_names
from nfcce.io.expression.vocabulary import is_id_column_name
from nfcce.io.sources import InMemory, Source
from nfcce.io.tables.cells import Row
from nfcce.io.tables.clues import usual_width
from nfcce.io.tables.columns import Column, profile
from nfcce.io.tables.dataframes import is_frame
from nfcce.io.tables.input_file import Input, InputFile
from nfcce.io.tables.kinds import refuse_other_kinds
from nfcce.io.tables.sniff import Hints

WANTED = "a table of samples"
MAX_CELLS = 5_000_000
CLASS_FILE = re.compile(r"(?i)\s*(#\s*numeric\s*\n|\d+[ \t]+\d+[ \t]+1\s*\n#)")
GCT = re.compile(r'\s*"?#1\.[23][\s",;]*\n')


class SampleSheet(NamedTuple):
    """A file's columns, under each side of it that may hold the samples.

    A class file names no sample, and has its columns under "order".
    """

    file: Input
    format: str
    sides: dict[str, list[Column]]
    only_text: bool = False  # Whether numbers are labels of groups.


def read_sheet(source: Source, samples: Sequence[str], notes: Notes) -> SampleSheet:
    if isinstance(source.path, InMemory) and is_frame(frame := source.path.value):
        cells = (frame_cells(frame.iloc[:, at]) for at in range(frame.shape[1]))
        named = [*index_columns(frame), *zip(frame_cells(frame.columns), cells, strict=True)]
        return SampleSheet(Input(source, notes), "a data frame", _both_sides(_columns(named)))
    file = InputFile(source, notes)
    if CLASS_FILE.match(file.head):
        return _class_file(file, len(samples))
    if geo.recognises(file):
        return SampleSheet(file, geo.LABEL, {"columns": _columns(geo.sample_columns(file))})
    if GCT.match(file.head):
        return SampleSheet(file, "GCT", {"columns": _gct_columns(file)})
    refuse_other_kinds(file, WANTED)
    return SampleSheet(file, "a table", _both_sides(_table_columns(file, samples)))


def _columns(named: Sequence[tuple[str, Sequence[str]]]) -> list[Column]:
    return [Column(at, name, cells) for at, (name, cells) in enumerate(named)]


def _both_sides(columns: list[Column]) -> dict[str, list[Column]]:
    """Return the table and its transpose, under the side that would hold the samples."""
    header, *rows = [[column.name, *column.cells] for column in columns] or [[]]
    return {"rows": columns, "columns": profile(header, rows)}


def _table_columns(file: InputFile, samples: Sequence[str]) -> list[Column]:
    """Read a table, and tell by the names of the samples whether it has a header."""
    top = file.table.layout.top
    first = next(row for row in top if 2 * len(row.cells) > usual_width(top))
    # One sample's name in the first row makes it a row of data. More make it the header.
    is_data = len(pair_names(samples, first.cells).rows) == 1
    is_data = is_data and not is_id_column_name(first.cells[0])
    line = first.line
    if file.source.header is False or (is_data and not file.source.header):
        comments = [row for row in file.table.layout.comments if row.line < first.line]
        is_named = comments and len(comments[-1].cells) >= usual_width(top)  # As by QIIME.
        line = comments[-1].line if is_named else 0
    table = file.table_with(Hints(header_line=line, row_names=True))
    rows = list[Row]()
    for row in table.rows():
        if table.header and len(row.cells) > max(len(table.header), usual_width(top)):
            cause = (
                f"the row has {len(row.cells)} cells, and the table {len(table.header)} columns."
            )
            raise file.error(f"{cause} Quote any cell that holds the delimiter.", row.line)
        rows.append(row)
        if len(rows) * max(table.width, len(row.cells)) > MAX_CELLS:
            raise file.error(f"this is too large to be {WANTED}. Is it the expression table?")
    body = [row.cells for row in rows if row.line >= first.line]
    file.count("title lines skipped", len(rows) - len(body))
    return profile(table.header, body)


def _gct_columns(file: InputFile) -> list[Column]:
    """Read the rows that describe the samples, which GCT 1.3 has between its header and genes."""
    size, *rows = file.table_with(Hints(bare=True)).layout.top
    numbers = [int(number) for number in re.findall(r"\d{1,12}", " ".join(size.cells))]
    about_genes, about_samples = (*numbers, 0, 0, 0, 0)[2:4]
    if not (about_samples and rows):
        raise file.error(f"this GCT file does not describe its samples. Give {WANTED}.")
    header, *traits = ([x.cells[0], *x.cells[1 + about_genes :]] for x in rows[: 1 + about_samples])
    return _both_sides(profile(header, traits))["columns"]


def _class_file(file: InputFile, count: int) -> SampleSheet:
    """Read GSEA's class file, which must have a label for each of `count` samples, in order."""
    label = "a GSEA class file"
    file.takes_options(label, delimiter=["space", "tab"])
    first, *lines = (line for _, line in file.lines())
    is_numeric = first.startswith("#")
    columns = _profiles(lines) if is_numeric else [_classes(file, first, lines)]
    for _, cells in columns:
        if len(cells) != count:
            raise file.error(
                f"there are {len(cells):,} labels for {count:,} samples. A class file goes by "
                "order, so it needs one for each. Or give a table with the samples' names."
            )
    return SampleSheet(file, label, {"order": _columns(columns)}, only_text=not is_numeric)


def _profiles(lines: list[str]) -> list[tuple[str, list[str]]]:
    """Parse the numeric form: a #name line for each trait, then its values."""
    profiles: list[tuple[str, list[str]]] = []
    for line in lines:
        if line.startswith("#") or not profiles:
            profiles.append((line.lstrip("#").strip(), []))
        else:
            profiles[-1][1].extend(line.split())
    return [("class", profiles[0][1])] if len(profiles) == 1 else profiles


def _classes(file: InputFile, sizes: str, lines: list[str]) -> tuple[str, list[str]]:
    """Parse the categorical form, whose labels are class names, their numbers or other tokens."""
    names, labels = lines[0].lstrip("#").split(), " ".join(lines[1:]).split()
    used, promised = list(dict.fromkeys(labels)), sizes.split()[0]
    if promised.lstrip("0") != str(len(labels)):
        raise file.error(f"the first line promises {promised} labels, not {len(labels)}.")
    numbered = {str(number): name for number, name in enumerate(names)}
    if set(used) <= set(names):
        return "class", labels
    if set(used) <= set(numbered):
        if used != sorted(used, key=int):
            file.warn(
                f"label 0 was taken for '{names[0]}', as GenePattern does. GSEA "
                f"gives that name to the first label, {used[0]}. Write the names as the labels."
            )
        return "class", [numbered[label] for label in labels]
    if len(used) != len(names):
        raise file.error(f"{len(names)} classes are named, and {len(used)} are used.")
    named = dict(zip(used, names, strict=True))
    return "class", [named[label] for label in labels]
