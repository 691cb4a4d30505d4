"""GMT: a set, its description and its genes on each line."""

import re
from collections.abc import Iterator

from nfcce.io.gene_sets.known_tables import identify
from nfcce.io.gene_sets.pairs import GO_ID, TERM_ID, Pair, Role, term_and_name
from nfcce.io.gene_sets.set_lines import doubt_few_lines
from nfcce.io.sources import SetSource
from nfcce.io.tables.cells import MISSING
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.sniff import is_mostly


def recognises(document: InputFile) -> bool:
    """Whether the second cells are clearly descriptions, and not just more genes."""
    rows = _sets(document)
    descriptions = [cells[1] for cells in rows]
    mark = "[ /]" if any(":" in cells[2] for cells in rows) else "[ :]"  # HGNC:5 is a gene.
    described = all(d.lower() in MISSING or re.search(mark, d) for d in descriptions)
    constant = len(set(descriptions)) == 1 or all(cells[0] == cells[1] for cells in rows)
    widths = {len(cells) for cells in rows}
    shaped = (len(widths) > 1 and constant) or (described and max(widths, default=0) > 3)
    return document.has_suffix("gmt") or (shaped and not identify(document))


def _sets(document: InputFile) -> list[list[str]]:
    """The first rows, if each is a set of its own that ends in single words."""
    rows = [row.cells for row in document.plain_table.top if len(row.cells) > 2]
    repeated = len({cells[0] for cells in rows}) < len(rows)
    genes = [gene for cells in rows for gene in cells[2:]]
    wordy = any(re.search("[ |;]", gene) for gene in genes)
    terms = is_mostly(TERM_ID.match, genes)
    return [] if document.plain_table.header or repeated or wordy or terms else rows


def _could_be_gene(description: str) -> bool:
    return description.lower() not in MISSING and not re.search("[ /]", description)


def read(document: InputFile, source: SetSource, role: Role) -> Iterator[Pair]:
    table = document.plain_table
    document.notes.read_as(document.name, "GMT: a set, its description and its genes on each line")
    rows = [cells for cells in _sets(document) if cells[0] != cells[1]]
    seen = {gene for cells in rows for gene in cells[2:]}
    if 2 * sum(cells[1] in seen or role.knows(cells[1]) for cells in rows) > len(rows) > 1:
        document.notes.warn(
            f"{document.path}: the second cell of each line is taken for a description, but most "
            "look like genes. If they are, add a column of descriptions before them."
        )
    elif not document.has_suffix("gmt") and any(_could_be_gene(cells[1]) for cells in rows):
        doubt_few_lines(document, source, role, "GMT, with descriptions in column 2")
    for line, (label, *rest) in table.rows(from_top=True):
        if len(rest) == 1 and label and role.keeps_empty:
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
