"""Read a matrix of genes and sets, either way round, with 1 for a member and 0 for the rest."""

from collections.abc import Iterator, Sequence

from nfcce.io.gene_sets.known_tables import identify_table
from nfcce.io.gene_sets.pairs import TERM_ID, Pair, Purpose, term_and_name
from nfcce.io.sources import SetSource
from nfcce.io.tables.cells import Row
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.sniff import COLUMN_WORDS, MAX_TITLE_ROWS

REPRESSED = {"-1", "-1.0"}  # A regulon has the genes that its regulator turns down, too.
MEMBER = {"1", "1.0", "TRUE", "True", "true"} | REPRESSED
MARKS = MEMBER | {"0", "0.0", "FALSE", "False", "false", "", "NA"}


def recognises(file: InputFile) -> bool:
    """Tell whether the rows have distinct names, and then only marks such as 0 and 1."""
    source = file.source
    if getattr(source, "gene_column", None) or getattr(source, "term_column", None):
        return False
    if identify_table(file):
        return False
    header, *body = _from_header(file.table.top)
    names = [row.cells[0] for row in body]
    # Columns called module and membership may happen to hold nothing but 0 and 1.
    roles = any(len(name) > 3 and name.lower() in COLUMN_WORDS for name in header.cells[1:4])
    return (
        len(set(names)) == len(names) > 1
        and max(len(row.cells) for row in body) > 2
        and all(MARKS.issuperset(row.cells[1:]) for row in body)
        and not (roles or MARKS.issuperset(header.cells[1:]))
    )


def _from_header(rows: list[Row]) -> list[Row]:
    """Drop the title lines above the header."""
    titles = next((at for at, row in enumerate(rows[:MAX_TITLE_ROWS]) if len(row.cells) > 1), 0)
    return rows[titles:]


def read(file: InputFile, source: SetSource, purpose: Purpose) -> Iterator[Pair]:
    """Yield a pair for each member, taking the side that looks more like genes for the genes."""
    file.takes_options("a membership matrix", "delimiter", header=[True])
    table = file.table
    header, *body = _from_header(table.top)
    # R writes no name above its row names.
    short = 2 * sum(len(row.cells) > len(header.cells) for row in body) > len(body)
    columns = header.cells if short else header.cells[1:]
    rows, members, repressed = list[str](), list[tuple[str, str]](), 0
    for line, (name, *marks) in table.rows(from_top=True):
        if line <= header.line:
            continue
        if len(marks) > len(columns) or not MARKS.issuperset(marks):
            table.skip(line, f"a row needs a name and then 0 or 1 for {len(columns):,} columns")
            continue
        rows.append(name)
        members += ((name, x) for x, mark in zip(columns, marks, strict=False) if mark in MEMBER)
        repressed += sum(map(marks.count, REPRESSED))

    in_rows = _evidence_of_genes(rows, purpose) >= _evidence_of_genes(columns, purpose)
    sides = ("rows", "columns") if in_rows else ("columns", "rows")
    file.read_as(f"a membership matrix: genes in {sides[0]}, {purpose.sets} in {sides[1]}")
    file.count("entries of -1 taken for members", repressed)
    for row, column in members:
        gene, label = (row, column) if in_rows else (column, row)
        yield Pair(gene, *term_and_name(label))


def _evidence_of_genes(names: Sequence[str], purpose: Purpose) -> tuple[int, int, int]:
    """Return a sort key for how much the names on one side look like genes.

    Regulons go by their regulators' names, so both sides may have known genes.
    """
    return sum(map(purpose.knows, names)), -sum(bool(TERM_ID.match(x)) for x in names), len(names)
