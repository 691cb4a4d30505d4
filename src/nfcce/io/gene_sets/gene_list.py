"""Read a gene list: pasted text, one gene on each line, or a column of a table."""

import re
from collections.abc import Iterator

from nfcce.errors import option
from nfcce.io.gene_sets import gmt, json_sets, set_table
from nfcce.io.gene_sets.known_tables import identify_table
from nfcce.io.gene_sets.pairs import Pair, Purpose
from nfcce.io.gene_sets.set_columns import GENE_NAME, MEASURE_NAME, SET_NAME
from nfcce.io.sources import SetSource
from nfcce.io.tables.cells import MISSING, is_number
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.kinds import refuse_other_kinds
from nfcce.io.tables.sniff import are_row_numbers, has_known_name, is_mostly, spaced_words

Rows = list[list[str]]

LIST_NAME = rf"^(gene )?(list|query|signature)( (name|id))?$|{SET_NAME}"
HEADING = re.compile(r"(?i)x|v1|.*\b(genes?|hits|list|symbols?|ids?|candidates)\b.*")
# A slash separates TP53/MYC, but not N/A. A full stop may end the list.
BETWEEN_GENES = re.compile(r"[\s,;|]+|///|(?<=\w\w)/(?=\w\w)|\.$")


def read(file: InputFile, source: SetSource, purpose: Purpose) -> Iterator[Pair]:
    """Read one list or several, using the network's genes to tell the layout.

    JSON objects, GMT and known tables go to the readers of those formats.
    """
    if file.is_json and not file.head.lstrip().startswith("["):
        return json_sets.read(file, source, purpose)
    if file.is_json:
        file.takes_options("JSON")
        return _read_pasted([[line] for _, line in file.lines()], file, purpose)
    refuse_other_kinds(file, purpose.name)
    if file.has_suffix("gmt"):
        return gmt.read(file, source, purpose)
    if source.term_column or (identify_table(file) and not source.gene_column):
        return set_table.read(file, source, purpose)
    top = [row.cells for row in file.table.top]
    if all(re.fullmatch(r"\[\d+\]", cells[0]) for cells in top):  # As R prints a vector.
        file.takes_options("a vector as R prints it", "delimiter")
        return _read_pasted([x.cells[1:] for x in file.table.rows(from_top=True)], file, purpose)
    if source.gene_column or source.header or not _has_named_rows(top, purpose):
        file.takes_options("a list of genes", "header", "delimiter", "gene_column")
        return _read_unstructured(file, source, purpose)
    described = not any(_holds_gene(cells[1], purpose) for cells in top if cells[1:])
    if described and gmt.recognises(file):
        return gmt.read(file, source, purpose)
    file.takes_options("a list on each line", "delimiter")
    file.read_as("a list on each line: its name, then its genes")
    rows = (row.cells for row in file.table.rows(from_top=True))
    return (Pair(gene, name) for name, *cells in rows for gene in _genes(cells, purpose) or [""])


def _has_named_rows(rows: Rows, purpose: Purpose) -> bool:
    """Tell whether each line starts with a name of its own, and goes on with several genes."""
    names = {cells[0] for cells in rows}
    if len(names) < len(rows) or any(_holds_gene(name, purpose) for name in names):
        return False
    if any(is_number(x) and not x.isdecimal() for cells in rows for x in cells[2:]):
        return False
    listed = (_genes([x for x in cells if _holds_gene(x, purpose)], purpose) for cells in rows)
    known = [sum(map(purpose.knows, set(genes))) for genes in listed]
    if len(rows) == 1:  # Only a description tells it from pasted genes.
        return known[0] > 1 and not _holds_gene(rows[0][1], purpose) and not rows[0][1].isupper()
    headed = not known[0] and _is_header(rows[0])
    return not headed and 2 * sum(count > 1 for count in known) >= len(rows)


def _read_unstructured(file: InputFile, source: SetSource, purpose: Purpose) -> Iterator[Pair]:
    """Read pasted genes, a list in each column, or a table with a column of genes."""
    table = file.table
    rows = [row.cells for row in table.rows(from_top=True)]
    header, rows = _split_header(rows, file, purpose)
    if not (header or rows):  # The only line was a title.
        return iter(())
    width = max(map(len, [header, *rows]))
    if rows and len(header) == width - 1 == min(map(len, rows)) - 1 > 0 and table.delimiter != " ":
        header = ["", *header]  # R writes no name above its row names.
    table.header, table.width = header, width
    columns = [[cells[at] if at < len(cells) else "" for cells in rows] for at in range(width)]
    names = [spaced_words(name) for name in header] + [""] * (width - len(header))
    found = [
        0 if _is_measure(cells, name) else sum(_holds_gene(cell, purpose) for cell in set(cells))
        for cells, name in zip(columns, names, strict=True)
    ]
    if source.gene_column:
        best = table.position(source.gene_column, "gene_column")
    elif not header and _is_pasted(columns, found):
        return _read_pasted(rows, file, purpose)
    else:
        called = [bool(re.search(GENE_NAME, name)) for name in names]
        best = max(range(width), key=lambda at: (found[at], called[at]))
        gene_columns = [at for at in range(width) if found[at]]
        if (
            len(gene_columns) > 1
            and len(header) == width
            and not _are_alternative_ids(header, columns, gene_columns, purpose)
        ):
            file.read_as("a list in each column that has genes")
            pairs = (
                (cell, header[at] or str(at + 1)) for at in gene_columns for cell in columns[at]
            )
            return (Pair(gene, name) for cell, name in pairs for gene in _split(cell, purpose))

    labels = [_list_name(file)] * len(rows)
    how = f"one list, from {table.describe(best)}"
    if (at := _list_column(columns, names, best)) is not None and not source.gene_column:
        labels = [label or _list_name(file) for label in columns[at]]
        how = f"genes from {table.describe(best)}, lists from {table.describe(at)}"
    elif sum(map(bool, found)) > 1 and not (header or source.gene_column):
        file.warn(
            f"several columns hold genes, and only {table.describe(best)} is "
            f"read. To read another, set {option('gene_column')}."
        )
    file.read_as(f"a table: {how}")
    cells = zip(columns[best], labels, strict=True)
    return (Pair(gene, label) for cell, label in cells for gene in _split(cell, purpose) or [""])


def _split(cell: str, purpose: Purpose) -> list[str]:
    """Split a cell into genes, without the quotes and brackets of R or Python."""
    if purpose.knows(cell):  # Yeast has a gene called ARG5,6.
        return [cell]
    parts = BETWEEN_GENES.split(re.sub(r"^c\(|^([^(]*)\)$", r"\1", cell))
    genes = [part.strip("[]{}\"'\u2018\u2019\u201c\u201d") for part in parts]
    return [gene for gene in genes if gene.lower() not in MISSING or purpose.knows(gene)]


def _read_pasted(rows: Rows, file: InputFile, purpose: Purpose) -> Iterator[Pair]:
    file.read_as("one list, of all the genes in the file")
    return (Pair(gene, _list_name(file)) for cells in rows for gene in _genes(cells, purpose))


def _genes(cells: list[str], purpose: Purpose) -> list[str]:
    return [gene for cell in cells for gene in _split(cell, purpose)]


def _list_name(file: InputFile) -> str:
    return getattr(file.source.path, "label", file.name)


def _holds_gene(cell: str, purpose: Purpose) -> bool:
    """Tell whether at least half of a cell is known genes. A description may mention one."""
    genes = _split(cell, purpose)
    return 2 * sum(map(purpose.knows, genes)) >= len(genes) > 0


def _is_header(cells: list[str]) -> bool:
    return has_known_name([x for x in cells if len(x) > 1 and not x[-1].isdigit()])


def _split_header(rows: Rows, file: InputFile, purpose: Purpose) -> tuple[list[str], Rows]:
    """Return the header, if any, and the rows below it.

    The rows above the first known gene are titles and a header, or genes that match nothing.
    """
    given = file.source.header
    first = next((i for i, x in enumerate(rows) if any(_holds_gene(c, purpose) for c in x)), 1)

    def is_heading(cells: list[str]) -> bool:
        text = " ".join(cells)
        worded = re.search(r"\b[A-Za-z][a-z]{2,}\b", text) and " " in text and len(cells) == 1
        return bool(_is_header(cells) or worded or HEADING.fullmatch(text.replace("_", " ")))

    headings = [at for at, cells in enumerate(rows[:first]) if is_heading(cells)]
    if not headings and first == 1 < len(rows) and len(rows[0]) > 1:
        # Any words are names if they stand above numbers, or above columns of genes.
        measured = any(is_number(cell) and not purpose.knows(cell) for cell in rows[1])
        listed = sum(map(purpose.knows, rows[1])) > 1 and len(rows[0]) >= max(map(len, rows))
        headings = [0] if (measured or listed) and not any(map(is_number, rows[0])) else []
    if given is False or not (headings or given):
        return [], rows
    at = max(headings, default=0)
    file.count("title lines skipped", at)
    file.count(f"lines taken for a header ({', '.join(rows[at][:3])})", 1)
    body = rows[at + 1 :]
    is_title = len(rows[at]) != max(map(len, body), default=0) and not _is_header(rows[at])
    is_title &= len(rows[at]) == 1 or file.table.delimiter == " "
    return [] if is_title and not given else rows[at], body


def _is_measure(cells: list[str], name: str) -> bool:
    """Tell whether a column holds row numbers or counts, which would match Entrez ids by chance."""
    counting = len(cells) > 2 and are_row_numbers(cells)
    if re.search(GENE_NAME, name) and not re.search(MEASURE_NAME, name):
        return False
    return bool(name or counting) and is_mostly(is_number, cells)


def _is_pasted(columns: Rows, found: list[int]) -> bool:
    """Tell whether all the columns hold genes alike, as pasted text does and a table does not."""
    if len(columns) == 1 or len(columns[0]) == 1 or not any(found):
        return not any(is_number(x) and not x.isdecimal() for cells in columns for x in cells)
    full = [at for at, cells in enumerate(columns) if is_mostly(bool, cells)]
    return 3 * sum(found[at] > 0 for at in full) > 2 * len(full)


def _are_alternative_ids(
    header: list[str], columns: Rows, gene_columns: list[int], purpose: Purpose
) -> bool:
    """Tell whether the columns are not separate lists: say, the same genes by id and by symbol."""
    mostly = [
        at
        for at in gene_columns
        if 3 * sum(map(purpose.knows, columns[at])) >= sum(map(bool, columns[at]))
    ]
    # Row names are no list: R numbers those that repeat, so they differ from the genes beside them.
    same = (
        len({tuple(map(str.upper, columns[at])) for at in gene_columns}) == 1
        or not header[gene_columns[0]]
    )
    return len(mostly) < 2 or same or sum(_is_header([header[at]]) for at in mostly) > 1


def _list_column(columns: Rows, names: list[str], genes: int) -> int | None:
    """Return the column that says which list each gene is in, if there is one.

    It is named so, or with no header it is the only other column and its labels repeat.
    """
    others = [at for at in range(len(columns)) if at != genes]
    named = [
        x
        for x in others
        if re.search(LIST_NAME, names[x]) and not re.search(MEASURE_NAME, names[x])
    ]
    if named or any(names) or len(others) != 1:
        return next(iter(named), None)
    cells = columns[others[0]]
    recur = 2 * len(set(cells)) <= len(cells) and all(cells)
    return others[0] if recur and not any(map(is_number, cells)) else None
