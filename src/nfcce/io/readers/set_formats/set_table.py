"""A table with a column of terms and one of genes. A cell may list several of either."""

import re
from collections.abc import Iterator

from nfcce.errors import option
from nfcce.io.readers.cells import MISSING
from nfcce.io.readers.document import Document
from nfcce.io.readers.kinds import refuse_other_kinds
from nfcce.io.readers.layout import is_numeric, words
from nfcce.io.readers.pairs import GO_ID, Pair, Wanted, term_and_name
from nfcce.io.readers.table import Table
from nfcce.io.sources import Column, SetSource

GENE_WORDS = re.compile(r"\b(gene|protein|symbol|orf|subunit|member|entrez|uniprot|locus)s?\b")
SETS = ("complex", "pathway", "gs", "gene set", "set")
TERMS = ("go", "go term", "term")
NAME_NAMES = [f"{kind} name" for kind in SETS + TERMS] + ["name", "description", "go term", "term"]
DETAILS = (
    ("evidence", "evidence code", "go term evidence code"),
    ("namespace", "go domain", "aspect", "ontology", "category"),
    ("tax id", "taxon", "taxon id"),
    ("qualifier",),
)


def recognises(document: Document) -> bool:
    refuse_other_kinds(document, "annotations")
    return True


def read(document: Document, source: SetSource, wanted: Wanted) -> Iterator[Pair]:
    table = document.table
    if table.width < 2:
        raise document.error(
            "annotations need a column of genes and one of terms, and this has one column. "
            f"If there are more, set {option('delimiter')}."
        )

    def chosen(column: Column | None, setting: str) -> int | None:
        return None if column is None else table.position(column, setting)

    gene = chosen(source.gene_column, "gene_column")
    term = chosen(source.term_column, "term_column")
    name = chosen(source.name_column, "name_column")
    if gene is None:
        gene = _find_genes(table, wanted, term)
    if term is None:
        term = _find_terms(document, gene)
    if name is None:
        name = next((i for n in NAME_NAMES if (i := table.find(n)) not in (None, gene, term)), None)
    details = [name, *(table.find(*names) for names in DETAILS)]

    blank = 0
    for line, cells in table.rows():
        if len(cells) > table.width and table.delimiter != "\t":
            table.skip(line, f"the row has {len(cells)} cells, and the table {table.width} columns")
            continue
        cells += [""] * (table.width - len(cells))
        if not cells[gene] or cells[term].lower() in MISSING:
            blank += 1
            continue
        given_name, *rest = ("" if i is None else cells[i] for i in details)
        for term_id, labelled in _split_terms(cells[term]):
            for member in _split_genes(cells[gene], wanted):
                yield Pair(member, term_id, given_name or labelled, *rest)
    document.count("rows with no gene or no term skipped", blank)


def _split_genes(cell: str, wanted: Wanted) -> list[str]:
    if wanted(cell):  # Yeast has a gene called ARG5,6.
        return [cell]
    return [
        gene.strip()
        for gene in re.split("[|;]" if re.search("[|;]", cell) else r"[,/\s]", cell)
        if gene.strip()
    ]


def _split_terms(cell: str) -> list[tuple[str, str]]:
    terms = GO_ID.findall(cell)
    return [(term, "") for term in terms] if len(terms) > 1 else [term_and_name(cell)]


def _find_genes(table: Table, wanted: Wanted, term: int | None) -> int:
    """The column that holds most of the network's genes, so that symbols or ids both serve."""
    free = [i for i in range(min(table.width, 100)) if i != term]
    named = [
        i for i in free if table.header and GENE_WORDS.search(" ".join(words(table.header[i])))
    ]

    def evidence(position: int) -> tuple[int, bool, bool, int]:
        genes = {gene for cell in table.values(position) for gene in _split_genes(cell, wanted)}
        terms = any(map(GO_ID.match, genes))
        return sum(map(wanted, genes)), position in named, not terms, len(genes)

    # A column of sizes would match Entrez ids by chance.
    likely = [i for i in free if not named or i in named or not is_numeric(table.values(i))]
    return max(likely, key=evidence)


def _names_of(kinds: tuple[str, ...]) -> list[str]:
    return [f"{kind} {suffix}" for suffix in ("id", "accession", "", "name") for kind in kinds]


def _find_terms(document: Document, gene: int) -> int:
    table = document.table
    free = [i for i in range(table.width) if i != gene and table.values(i)]
    go = [
        i for i in free if 2 * len(list(filter(GO_ID.search, table.values(i)))) > len(table.sample)
    ]
    # CORUM lists each complex's GO terms too, so a column of sets comes before one of GO ids.
    for position in [table.find(*_names_of(SETS)), *go, table.find(*_names_of(TERMS))]:
        if position is not None and position in free:
            return position
    if not free:
        raise document.error("the table has no terms. Annotations need genes and terms.")
    if len(free) > 1:
        document.notes.warn(
            f"{document.path}: {table.describe(free[0])} is taken for the terms. "
            f"If that is wrong, set {option('term_column')}."
        )
    return free[0]
