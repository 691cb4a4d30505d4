"""Read NCBI's gene2go, which names genes by Entrez id."""

from collections.abc import Iterator

from nfcce.io.gene_sets.pairs import GO_ID, Pair, Purpose
from nfcce.io.sources import SetSource
from nfcce.io.tables.input_file import InputFile

COLUMNS = {"gene_column": (2, "GeneID"), "term_column": (3, "GO_ID"), "name_column": (6, "GO_term")}


def recognises(file: InputFile) -> bool:
    return any(_is_record(row.cells) for row in file.plain_table.top[:20])


def _is_record(cells: list[str]) -> bool:
    numbered = len(cells) == 8 and cells[0].isdigit() and cells[1].isdigit()
    return numbered and bool(GO_ID.fullmatch(cells[2]))


def read(file: InputFile, source: SetSource, purpose: Purpose) -> Iterator[Pair]:
    """Yield each row's gene and term with their details, skipping malformed rows."""
    file.takes_options("NCBI's gene2go", "header", "delimiter", **COLUMNS)
    file.read_as("NCBI's gene2go: Entrez ids and GO terms")
    for line, cells in file.plain_table.rows():
        if _is_record(cells):
            taxon, gene, term, evidence, qualifier, name, _, category = cells
            yield Pair(gene, term, name, evidence, category, taxon, qualifier)
        else:
            file.plain_table.skip(
                line, "a gene2go row has a taxon, a gene, a term and 5 more cells"
            )
