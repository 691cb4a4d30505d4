"""Read a set on each line, as in GMT or as MCL writes them; or a gene and then its terms."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from string import digits

from nfcce.data.gene_ids import examples
from nfcce.io.gene_sets.known_tables import guessed_table
from nfcce.io.gene_sets.pairs import (
    BARE,
    BARE_UNQUOTED,
    GO_ID,
    TERM_ID,
    UNQUOTED,
    Pair,
    Purpose,
    split_terms,
    term_and_name,
)
from nfcce.io.sources import SetSource
from nfcce.io.tables.columns import FRACTION, are_row_numbers, is_mostly
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.kinds import refuse_other_kinds
from nfcce.io.tables.numbers import MISSING
from nfcce.io.tables.table import InputTable

Rows = Sequence[list[str]]

FEW_LINES = 5
NUMBERED_GENE = re.compile(r"(?i)(gene|member|protein|subunit)[ _.]?\d+")
NUMBERED_SET = re.compile(r"(?i)(m|module|cluster)[ _.]?\d+")

# By the number of cells before the genes.
LAYOUTS = (
    "a set on each line, with no name",
    "a set on each line: its name, then its genes",
    "a set on each line: its name, a description or score, then its genes",
)


def is_gmt(file: InputFile) -> bool:
    """Tell whether the second cells are clearly descriptions, and not genes."""
    rows = _gmt_rows(file)
    descriptions = [cells[1] for cells in rows]
    mark = "[ /]" if any(":" in cells[2] for cells in rows) else "[ :]"  # HGNC:5 is a gene.
    described = all(d.lower() in MISSING or re.search(mark, d) for d in descriptions)
    constant = len(set(descriptions)) == 1 or all(cells[0] == cells[1] for cells in rows)
    widths = {len(cells) for cells in rows}
    return (len(widths) > 1 and constant) or (described and max(widths, default=0) > 3)


def _gmt_rows(file: InputFile) -> list[list[str]]:
    """Return the first rows if each has its own name and ends in single words, or else none."""
    table = file.table_with(UNQUOTED)
    rows = [row.cells for row in table.top if len(row.cells) > 2]
    repeated = len({cells[0] for cells in rows}) < len(rows)
    genes = [gene for cells in rows for gene in cells[2:]]
    has_phrases = any(re.search("[ |;]|://", gene) for gene in genes)
    terms = is_mostly(TERM_ID.match, genes)
    has_header = table.header and table.sample  # A last line heads nothing.
    return [] if has_header or repeated or has_phrases or terms else rows


def read_gmt(file: InputFile, source: SetSource, purpose: Purpose) -> Iterator[Pair]:
    """Yield each line's set, and warn if the descriptions may be genes."""
    table = file.table_with(BARE_UNQUOTED)
    file.read_as("GMT: a set, its description and its genes on each line")
    rows = [cells for cells in _gmt_rows(file) if cells[0] != cells[1]]
    seen = {gene for cells in rows for gene in cells[2:]}
    if 2 * sum(cells[1] in seen or purpose.knows(cells[1]) for cells in rows) > len(rows) > 1:
        file.warn(
            "the second cell of each line is taken for a description, but most "
            "look like genes. If they are, add a column of descriptions before them."
        )
    elif not file.has_suffix("gmt") and any(
        cells[1].lower() not in MISSING and not re.search("[ /]", cells[1]) for cells in rows
    ):
        warn_if_too_short(file, source, purpose, "GMT, with descriptions in column 2")
    for line, (label, *rest) in table.rows():
        if len(rest) == 1 and label and purpose.keeps_empty:
            yield Pair("", label)
            continue
        if len(rest) < 2 or not label:
            table.skip(line, "a GMT line needs a set, a description and genes, separated by tabs")
            continue
        description, *genes = rest
        term, name = term_and_name(label)
        if GO_ID.fullmatch(description):
            term, name = description, label
        elif description.lower() not in MISSING and "://" not in description:
            name = name or description
        # Enrichr may write a gene with its weight, as TP53,1.0.
        yield Pair([gene.removesuffix(",1.0") for gene in genes if gene], term, name)


def is_lines(file: InputFile) -> bool:
    """Tell whether all the cells past the first are of one kind, unlike a table's columns."""
    table = guessed_table(file)
    rows = _sample(table)
    widths = {len(cells) for cells in rows}
    if max(widths, default=0) < 3:
        return False
    if table.header and max(widths) <= len(table.header) + 1:
        return len(table.header) > 3 and all(map(NUMBERED_GENE.fullmatch, table.header[1:]))
    return _lists_terms(rows) or _lists_genes(rows)


def read_lines(file: InputFile, source: SetSource, purpose: Purpose) -> Iterator[Pair]:
    """Work out what each line starts with, and yield its genes and sets."""
    refuse_other_kinds(file, purpose.name)
    table = guessed_table(file)
    sample, body = _sample(table), table if table.header else file.table_with(BARE)
    rows = (_join_label(row.cells) for row in body.rows())
    labelled = [all(map(NUMBERED_SET.fullmatch, cells)) for cells in sample[:2]]
    if labelled == [True, False] and len(sample[0]) > 1:
        raise file.error("each column seems to be a set. Turn the table, to a set a row.")
    if _starts_with_its_gene(sample, source, purpose):
        how = "a gene on each line, then its terms"
        file.takes_options(how, "header", "delimiter", gene_column=[1], term_column=[2])
        file.read_as(how)
        for gene, *cells in rows:
            terms = [t for cell in cells if cell.lower() not in MISSING for t in split_terms(cell)]
            yield from (Pair(gene, *term) for term in terms or [("", "")])
        return
    start = _first_gene(sample, source, purpose, file)
    taken = ("header", "delimiter", "gene_column", "term_column")
    file.takes_options("a set on each line", *taken, name_column=[start] if start else [])
    first_cells, genes = [cells[0] for cells in sample], {x for cells in sample for x in cells[1:]}
    if not (_is_series(first_cells, genes) if start else all(map(purpose.knows, first_cells))):
        warn_if_too_short(file, source, purpose, LAYOUTS[start])
    file.read_as(LAYOUTS[start])
    for number, cells in enumerate(rows, 1):
        term, name = term_and_name(cells[0]) if start and cells[0] else (str(number), "")
        if start == 2 and len(cells) > 1 and not FRACTION.fullmatch(cells[1]):
            term, name = (cells[1], term) if TERM_ID.match(cells[1]) else (term, name or cells[1])
        yield Pair([gene for gene in cells[start:] if gene], term, name)


def warn_if_too_short(file: InputFile, source: SetSource, purpose: Purpose, reading: str) -> None:
    """Warn if a file has few lines, no header and no term ids, since nearly any layout fits it."""
    table = guessed_table(file)
    rows = table.top
    specified = source.format or source.gene_column or source.term_column or table.header
    if specified or len(rows) >= FEW_LINES or max(len(row.cells) for row in rows) < 3:
        return
    if not TERM_ID.search(file.head):
        file.notes.warn(
            f"{file.path} is too short to be sure of its layout, and was read as {reading}. "
            f"If that is wrong, list each gene beside its set, under a header. {purpose.hint}"
        )


def _sample(table: InputTable) -> Rows:
    return [_join_label(row.cells) for row in (table.sample if table.header else table.top)]


def _join_label(cells: list[str]) -> list[str]:
    """Join a label such as 'Cluster 1:' again, in a file that was split at spaces."""
    label = re.fullmatch(r"(?i)((?:cluster|module|community|complex) \d+):?", " ".join(cells[:2]))
    return [label[1], *cells[2:]] if label else cells


def _lists_terms(rows: Rows) -> bool:
    terms = [cell for cells in rows for cell in cells[1:] if cell.lower() not in MISSING]
    return sum(bool(TERM_ID.match(term)) for term in terms) > 0.9 * len(terms)


def _lists_genes(rows: Rows) -> bool:
    """Tell whether the rows are lists of genes, rather than the rows of a table."""
    widths, seconds = {len(cells) for cells in rows}, [cells[1] for cells in rows if len(cells) > 1]
    rest = [cell for cells in rows for cell in cells[2:] if cell]
    odd = [x for x in rest if re.search("[ ;]|://", x) or FRACTION.fullmatch(x) or TERM_ID.match(x)]
    if 20 * len(odd) > len(rest) or (len(widths) < 3 and is_mostly(TERM_ID.match, seconds)):
        return False
    # A score that never changes, such as DREAM's 1.0, is no sign that cells recur.
    constant = seconds[0] if len(seconds) > 1 and len(set(seconds)) == 1 else ""
    cells = [cell for row in rows for cell in row if cell not in ("", constant)]
    if len(widths) > 2 or len(set(cells)) > 0.9 * len(cells):
        return True
    # The rows are about as long as each other, and cells recur: a table, or sets that overlap.
    wide = max(widths) > 4 and all(len(set(row)) == len(row) for row in rows)
    termed = len({row[0] for row in rows if TERM_ID.match(row[0])}) == len(rows)
    shared = {cell for cell in seconds if wide or not cell.isdecimal()}.intersection(rest)
    varied = 2 * len(set(seconds)) > len(seconds)
    return (len(widths) > 1 and (wide or termed)) or (varied and bool(shared))


def _starts_with_its_gene(rows: Rows, source: SetSource, purpose: Purpose) -> bool:
    """Tell whether each line is a gene and then its terms."""
    if source.gene_column or source.term_column:
        return str(source.gene_column) == "1" or str(source.term_column) == "2"
    firsts, rest = {cells[0] for cells in rows}, {cell for cells in rows for cell in cells[1:]}
    return _lists_terms(rows) or (
        any(map(purpose.knows, firsts)) and not any(map(purpose.knows, rest))
    )


def _first_gene(rows: Rows, source: SetSource, purpose: Purpose, file: InputFile) -> int:
    """Return the position at which each line's genes start: 0, 1 or 2."""
    table = guessed_table(file)
    if source.gene_column or source.term_column:
        start = table.position(source.gene_column or 2, purpose.setting("gene_column"))
        if start >= len(LAYOUTS) or str(source.term_column or 1) != "1":
            raise file.error(
                "this has a set on each line, so the names can only be in column 1, and the "
                "genes start in column 2 or 3."
            )
        return start
    header = table.header
    if header[1:] and all(map(NUMBERED_GENE.fullmatch, header[1:])):
        return int(not NUMBERED_GENE.fullmatch(header[0]))
    names = _non_gene_cells(rows, 0, purpose)
    if 4 * len(names) <= len(rows) or (source.format and 4 * len(names) < 3 * len(rows)):
        return 0
    if 4 * len(names) < 3 * len(rows):
        raise file.error(
            f"each line may be a set's name and its genes (as in {examples(names)}), or only genes "
            f"(as in {examples({cells[0] for cells in rows} - set(names))}). Save it as GMT, with "
            "a name and a description before each set's genes. Or, if the names are there: "
            + ("give --module-columns 2,1." if purpose.partition else "set `term_column` to 1.")
        )
    return 1 + (
        len(_non_gene_cells(rows, 1, purpose)) > 0.9 * sum(len(cells) > 1 for cells in rows) > 0
    )


def _non_gene_cells(rows: Rows, position: int, purpose: Purpose) -> list[str]:
    """Return the cells at a position that are unlike the genes after them."""
    first_cells = [cells[position] for cells in rows if len(cells) > position]
    genes = {gene for cells in rows for gene in cells[position + 1 :] if gene}
    if _is_series(first_cells, genes):
        return first_cells
    seen = Counter(cell for cells in rows for cell in cells[position:])

    def is_gene(cell: str) -> bool:
        """Tell whether a cell is in the network or on another line. A set's name is in neither."""
        return seen[cell] > 1 or purpose.knows(cell)

    expected = len(first_cells) * sum(map(is_gene, genes)) / max(len(genes), 1)
    if expected > 5 and sum(map(is_gene, first_cells)) < expected / 10:
        return first_cells
    shapes = Counter(map(_shape, genes))
    unseen = [head for head in first_cells if head not in genes and not purpose.knows(head)]
    return [head for head in unseen if 100 * shapes[_shape(head)] < len(genes)]


def _is_series(first_cells: list[str], genes: set[str]) -> bool:
    """Tell whether the cells are numbered names of sets, such as M1, M2 and M3.

    They are not if they skip about and the genes are M4 and M5.
    """
    stem, *others = {head.rstrip(digits) for head in first_cells} or {""}
    if others or len(first_cells) < 2 or stem in first_cells:
        return False
    numbers = [head.removeprefix(stem).lstrip("0") or "0" for head in first_cells]
    apart = not is_mostly(lambda gene: gene.rstrip(digits) == stem, genes)
    if are_row_numbers(numbers):
        return apart or len(first_cells) > 2
    return apart and (len(first_cells) > 3 or stem.endswith(("-", "_")))


def _shape(name: str) -> tuple[bool, ...]:
    """Return features that tell a label from an id, and are the same for TP53, MYC and HLA-A."""
    marks = (r"\s", "_", ":", r"^[\d.]+$", "[a-z]{4}", "[a-z]{6}", "[A-Z]{8}")
    return tuple(bool(re.search(mark, name)) for mark in marks)
