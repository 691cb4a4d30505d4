"""Read gene lists: pasted text, a list on each line or in each column, or a table's column."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from string import digits

from nfcce.errors import option
from nfcce.io.gene_sets.known_tables import identify_table
from nfcce.io.gene_sets.pairs import BARE, Pair, Purpose
from nfcce.io.gene_sets.raw import GMT, JSON, TABLE, SetFormat
from nfcce.io.sources import SetSource
from nfcce.io.tables.clues import has_known_name
from nfcce.io.tables.columns import Column, is_called, is_mostly, profile
from nfcce.io.tables.formats import Format, any_file
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.kinds import refuse_other_kinds
from nfcce.io.tables.numbers import MISSING, is_number
from nfcce.io.tables.sniff import Hints
from nfcce.io.tables.table import InputTable

Rows = list[list[str]]

HEADING = re.compile(r"(?i)x|v1|.*\b(genes?|hits|list|symbols?|ids?|candidates)\b.*")
WORDY_GENES = {"SET", "SRC", "IDS", "DST", "TF", "Set", "Src", "Ids", "Dst"}  # And no headings.
# A slash separates TP53/MYC, but not N/A. A full stop may end the list.
BETWEEN_GENES = re.compile(r"[\s,;|]+|///|(?<=\w\w)/(?=\w\w)|\.$")


def list_formats(source: SetSource, purpose: Purpose) -> list[SetFormat]:
    """Return the formats that lists come in. The network's genes help to tell them apart."""

    def top(file: InputFile) -> Rows:
        return [row.cells for row in file.table_with(BARE).top]

    def is_table(file: InputFile) -> object:
        return source.term_column or (not source.gene_column and identify_table(file))

    def is_r_vector(file: InputFile) -> bool:
        return all(re.fullmatch(r"\[\d+\]", cells[0]) for cells in top(file))

    def is_rows(file: InputFile) -> bool:
        return not (source.gene_column or source.header) and _has_named_rows(top(file), purpose)

    def is_gmt(file: InputFile) -> object:
        seconds = (cells[1] for cells in top(file) if cells[1:])
        return (
            is_rows(file) and not any(_holds_gene(x, purpose) for x in seconds) and GMT.detect(file)
        )

    return [
        Format("array", "JSON", lambda x: x.is_json and x.head.lstrip()[0] == "[", _read_array),
        JSON,
        replace(GMT, detect=lambda file: file.has_suffix("gmt")),
        replace(TABLE, detect=is_table),
        Format("vector", "a vector as R prints it", is_r_vector, _read_r_vector, ["delimiter"]),
        replace(GMT, detect=is_gmt),
        Format("rows", "a list on each line", is_rows, _read_rows, ["delimiter"]),
        Format("list", "a list of genes", any_file, _read, ["header", "delimiter", "gene_column"]),
    ]


def _read_array(file: InputFile, source: SetSource, purpose: Purpose) -> Iterator[Pair]:
    return _read_pasted([[line] for _, line in file.lines()], file, purpose)


def _read_r_vector(file: InputFile, source: SetSource, purpose: Purpose) -> Iterator[Pair]:
    return _read_pasted([row.cells[1:] for row in file.table_with(BARE).rows()], file, purpose)


def _read_pasted(rows: Rows, file: InputFile, purpose: Purpose) -> Iterator[Pair]:
    file.read_as("one list, of all the genes in the file")
    return (Pair(_genes(cells, purpose), list_name(file)) for cells in rows)


def _read_rows(file: InputFile, source: SetSource, purpose: Purpose) -> Iterator[Pair]:
    refuse_other_kinds(file, purpose.name)
    file.read_as("a list on each line: its name, then its genes")
    rows = file.table_with(BARE).rows()
    return (Pair(_genes(cells, purpose) or "", name) for _, (name, *cells) in rows)


def _has_named_rows(rows: Rows, purpose: Purpose) -> bool:
    """Tell whether each line starts with a name of its own, and goes on with several genes."""
    names = {cells[0] for cells in rows}
    if len(names) < len(rows) or any(_holds_gene(name, purpose) for name in names):
        return False
    if any(_is_fraction(x) for cells in rows for x in cells[2:]):
        return False
    listed = (_genes([x for x in cells if _holds_gene(x, purpose)], purpose) for cells in rows)
    known = [sum(map(purpose.knows, set(genes))) for genes in listed]
    if len(rows) == 1:  # Only a description tells it from pasted genes.
        return known[0] > 1 and not _holds_gene(rows[0][1], purpose) and not rows[0][1].isupper()
    headed = not known[0] and _is_header(rows[0])
    return not headed and 2 * sum(count > 1 for count in known) >= len(rows)


def _read(file: InputFile, source: SetSource, purpose: Purpose) -> Iterator[Pair]:
    """Read pasted genes, a list in each column, or a table with a column of genes."""
    refuse_other_kinds(file, purpose.name)
    table, titles = _find_table(file, purpose)
    rows = [row.cells for row in islice(table.rows(), titles, None)]
    if not (columns := profile(table.header, rows)):  # The only line was a title.
        return iter(())
    found = count_genes(columns, purpose)
    with_genes, lists = [x for x in columns if found[x]], None
    if source.gene_column:
        genes = columns[table.position(source.gene_column, "gene_column")]
    elif not table.header and _is_pasted(columns, with_genes):
        return _read_pasted(rows, file, purpose)
    elif len(table.header) == len(columns) and _are_separate_lists(with_genes, purpose):
        file.read_as("a list in each column that has genes")
        return (Pair(_genes(x.cells, purpose), x.name or str(x.at + 1)) for x in with_genes)
    else:
        genes = best_gene_column(found, purpose)
        lists = _list_column([x for x in columns if x is not genes], bool(table.header))
        if len(with_genes) > 1 and not (table.header or lists):
            file.warn(
                f"several columns hold genes, and only {genes} is read. "
                f"To read another, set {option('gene_column')}."
            )
    how = f"genes from {genes}, lists from {lists}" if lists else f"one list, from {genes}"
    file.read_as(f"a table: {how}")
    name = list_name(file)
    cells = zip(genes.cells, lists.cells if lists else [name] * len(rows), strict=True)
    return (Pair(split_cell(cell, purpose) or "", label or name) for cell, label in cells)


def count_genes(columns: list[Column], purpose: Purpose) -> dict[Column, int]:
    """Count the distinct cells of each column that hold the network's genes."""
    found = {
        x: 0 if _is_measure(x) else sum(_holds_gene(cell, purpose) for cell in set(x.cells))
        for x in columns
    }
    # Lists may be named for genes, but their names repeat, as the genes of a list do not.
    labels = {x: 0 for x in columns if _names_lists(x) and x.distinct_share < 0.75}
    return found | labels if any(found[x] for x in columns if x not in labels) else found


def best_gene_column(found: dict[Column, int], purpose: Purpose) -> Column:
    """Return the column with most genes. Its name, and then its spelling, settle a tie."""
    most = max(found.values())
    tied = [x for x in found if found[x] == most]
    tied = [x for x in tied if x.is_called("gene")] or tied
    return max(tied, key=lambda x: purpose.score(x.distinct)) if tied[1:] else tied[0]


def _find_table(file: InputFile, purpose: Purpose) -> tuple[InputTable, int]:
    """Return the table, with its header if it has one, and how many title rows it starts with."""
    bare, given = file.table_with(BARE), file.source.header
    spaced = bare.delimiter == " "
    at = None if given is False else _last_heading([x.cells for x in bare.top], spaced, purpose)
    if at is None and not given:
        return bare, 0
    heading, *body = bare.top[at or 0 :]
    names = heading.cells
    file.count(f"lines taken for a header ({', '.join(names[:3])})", 1)
    misfit = len(names) != max((len(row.cells) for row in body), default=0)
    if misfit and (len(names) == 1 or spaced) and not (given or _is_header(names)):
        file.count("title lines skipped", at or 0)
        return bare, (at or 0) + 1
    return file.table_with(Hints(header_line=heading.line, row_names=not spaced)), 0


def _last_heading(rows: Rows, spaced: bool, purpose: Purpose) -> int | None:
    """Return the position of the header, or else of the last title, if there is either.

    The rows above the first known gene are titles and a header, or genes that match nothing.
    """
    hits = (at for at, cells in enumerate(rows) if any(_holds_gene(x, purpose) for x in cells))
    first = next(hits, 1)
    data, below = (rows[at] if at < len(rows) else [] for at in (first, first + 1))
    genes = [cell for cell in data if _holds_gene(cell, purpose)]
    # A header may name a gene by chance, as limma's t does.
    by_chance = _tops_numbers(data, below, purpose) or all(has_known_name([x]) for x in genes)
    if genes and by_chance and _is_header([x for x in data if x not in genes + below]):
        return first

    found, headed = None, False
    column, gene = (data.index(genes[0]), genes[0]) if genes else (0, "")
    for at, cells in enumerate(rows[:first]):
        # Beside a gene there may be any words, so the cell in the column of genes tells most.
        text = " ".join(cells) if spaced else cells[min(column, len(cells) - 1)]
        wordy = text in WORDY_GENES and not _is_header([x for x in cells if x != text])
        if wordy or text.rstrip(digits) == gene.rstrip(digits) != gene:  # As gene_7 and gene_8.
            continue
        unlike_data = not (headed or any(map(is_number, cells)))
        named = _is_header([x for x in cells if x not in data] if unlike_data else [text])
        worded = len(cells) == 1 and " " in text and re.search(r"\b[A-Za-z][a-z]{2,}\b", text)
        if named or (not headed and (worded or HEADING.fullmatch(text.replace("_", " ")))):
            found, headed = (
                at,
                named and (len(cells) == len(data) or (len(cells) > 1 and not spaced)),
            )
    if found is None and first and len(rows) > 1 and len(rows[0]) > 1:
        # Any words are names if they stand above numbers, or above columns of genes.
        listed = first == 1 and len(genes) > 1 and len(rows[0]) >= max(map(len, rows))
        if _tops_numbers(rows[0], rows[1], purpose) or (
            listed and not any(map(is_number, rows[0]))
        ):
            return 0
    return found


def _tops_numbers(cells: list[str], below: list[str], purpose: Purpose) -> bool:
    """Tell whether a row has neither numbers nor gaps, and the next has numbers that are no ids."""
    words = not any(is_number(cell) or cell.lower() in MISSING for cell in cells if cell)
    return words and any(is_number(cell) and not purpose.knows(cell) for cell in below)


def _is_header(cells: list[str]) -> bool:
    names = [x for x in cells if len(x) > 1 and not x[-1].isdigit()]
    return has_known_name(names) or any(is_called(x, "gene_id", "statistic") for x in names)


def _is_measure(column: Column) -> bool:
    """Tell whether a column holds row numbers or counts, which would match Entrez ids by chance."""
    if column.is_called("gene") and not column.is_called("measure"):
        return False
    counting = len(column.cells) > 2 and column.is_row_index
    return bool(column.name or counting) and column.is_numeric


def _is_pasted(columns: list[Column], with_genes: list[Column]) -> bool:
    """Tell whether all the columns hold genes alike, as pasted text does and a table does not."""
    if len(columns) == 1 or len(columns[0].cells) == 1 or not with_genes:
        return not any(_is_fraction(cell) for x in columns for cell in x.cells)
    full = {x for x in columns if is_mostly(bool, x.cells)}
    return 3 * len(full.intersection(with_genes)) > 2 * len(full)


def _are_separate_lists(with_genes: list[Column], purpose: Purpose) -> bool:
    """Tell whether each column is a list, and not, say, the same genes by id and by symbol."""
    # Row names are no list: R numbers those that repeat, so they differ from the genes beside them.
    if len(with_genes) < 2 or not with_genes[0].name:
        return False
    mostly = [
        x for x in with_genes if 3 * sum(map(purpose.knows, x.cells)) >= sum(map(bool, x.cells))
    ]
    same = len({tuple(map(str.upper, x.cells)) for x in with_genes}) == 1
    return len(mostly) > 1 and not same and sum(_is_header([x.name]) for x in mostly) < 2


def _list_column(others: list[Column], headed: bool) -> Column | None:
    """Return the column that says which list each gene is in, if there is one.

    It is named so, or with no header it is the only other column and its labels repeat.
    """
    if headed or len(others) != 1:
        return next(filter(_names_lists, others), None)
    cells = others[0].cells
    recur = 2 * len(set(cells)) <= len(cells) and all(cells)
    return others[0] if recur and not any(map(is_number, cells)) else None


def _names_lists(column: Column) -> bool:
    return column.is_called("list", "set") and not column.is_called("measure")


def split_cell(cell: str, purpose: Purpose) -> list[str]:
    """Split a cell into genes, without the quotes and brackets of R or Python."""
    if purpose.knows(cell):  # Yeast has a gene called ARG5,6.
        return [cell]
    parts = BETWEEN_GENES.split(re.sub(r"^c\(|^([^(]*)\)$", r"\1", cell))
    genes = [part.strip("[]{}\"'\u2018\u2019\u201c\u201d") for part in parts]
    return [gene for gene in genes if gene.lower() not in MISSING or purpose.knows(gene)]


def _genes(cells: Iterable[str], purpose: Purpose) -> list[str]:
    return [gene for cell in cells for gene in split_cell(cell, purpose)]


def _holds_gene(cell: str, purpose: Purpose) -> bool:
    """Tell whether at least half of a cell is known genes. A description may mention one."""
    genes = split_cell(cell, purpose)
    return 2 * sum(map(purpose.knows, genes)) >= len(genes) > 0


def _is_fraction(cell: str) -> bool:
    return is_number(cell) and not cell.removesuffix(".0").isdecimal()


def list_name(file: InputFile) -> str:
    return getattr(file.source.path, "label", file.name)
