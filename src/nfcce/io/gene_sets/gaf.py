"""Read GO's annotation format (GAF), versions 1.0 to 2.2."""

import re
from collections.abc import Iterator

from nfcce.io.gene_sets.pairs import Pair, Purpose
from nfcce.io.sources import SetSource
from nfcce.io.tables.input_file import InputFile

TERM, ASPECT, SYNONYMS, TAXON = 4, 8, 10, 12  # Positions from 0.
IS_TERM = re.compile(r"\w+:\w+").fullmatch


def recognises(file: InputFile) -> bool:
    if re.search(r"(?m)^\W*gaf-version", file.head[:20_000]):
        return True
    rows = [row.cells for row in file.plain_table.top[:20] if len(row.cells) > TAXON]
    return any(cells[TERM].startswith("GO:") and cells[ASPECT] in "PFC" for cells in rows)


def read(file: InputFile, source: SetSource, purpose: Purpose) -> Iterator[Pair]:
    file.read_as("a GAF: genes by id, symbol or synonym, and GO terms")
    return pairs(file)


def pairs(file: InputFile) -> Iterator[Pair]:
    """Yield each row's gene and term with their details, skipping malformed rows."""
    file.takes_options("a GAF", "delimiter", gene_column=[2, 3], term_column=[5])
    table = file.plain_table
    for line, cells in table.rows(from_top=True):
        if len(cells) <= TAXON:
            table.skip(line, f"a GAF row has 15 to 17 columns, and this has {len(cells)}")
        elif not (cells[1] and IS_TERM(cells[TERM])):
            table.skip(line, "a GAF row needs a gene in column 2 and a term in column 5")
        else:
            database, gene, symbol, qualifier, term, _, evidence, _, aspect = cells[:9]
            # A second taxon is the other organism of an interaction.
            taxon = cells[TAXON].partition("|")[0].rpartition(":")[2]
            synonyms = f"{cells[SYNONYMS]}|{database}:{gene}"
            yield Pair(gene, term, "", evidence, aspect, taxon, qualifier, symbol, synonyms)
