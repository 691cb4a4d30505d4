"""PSI-MITAB 2.5 and later, as IntAct writes it: one layer, with no weights."""

import re
from collections.abc import Iterator

from nfcce.io.readers.document import Document
from nfcce.io.readers.edges import Edges, GeneNumbers, Interaction, of_one_organism
from nfcce.io.sources import LayerSource

ID, ALIASES, TAXON = 0, 4, 9  # Of interactor A. Interactor B's column is the next one.
NEGATED = 35  # From version 2.6: true if the two were found not to interact.
GENE_NAME = re.compile(r':"?([^|"]+?)"?\(gene name\)')


def recognises(document: Document) -> bool:
    cells = document.plain_table.top[-1].cells
    return len(cells) > TAXON + 1 and cells[TAXON].startswith("taxid:")


def read(document: Document, source: LayerSource, genes: GeneNumbers) -> Iterator[Edges]:
    return of_one_organism(_interactions(document), document, source.taxon, genes)


def _interactions(document: Document) -> Iterator[Interaction]:
    lone = negated = kept = 0
    for line, cells in document.plain_table.rows():
        if len(cells) <= TAXON + 1:
            raise document.error("a PSI-MITAB row has 15 columns or more, and this has not.", line)
        if len(cells) > NEGATED and cells[NEGATED].lower() == "true":
            negated += 1
        elif "-" in cells[:2] or "" in cells[:2]:
            lone += 1
        else:
            kept += 1
            taxa = _taxon(cells[TAXON]), _taxon(cells[TAXON + 1])
            yield Interaction("", (_gene(cells, 0), _gene(cells, 1)), taxa)
    if negated and not kept:
        raise document.error(
            "its rows are negative: they name pairs that do not interact. Give the positive ones."
        )
    document.count("negative interactions dropped", negated)
    document.count("interactions with one interactor dropped", lone)


def _gene(cells: list[str], end: int) -> str:
    """The gene's name, or failing that its id without the database."""
    named = GENE_NAME.search(cells[ALIASES + end])
    return named[1] if named else cells[ID + end].split("|")[0].split(":", 1)[-1].strip('"')


def _taxon(cell: str) -> str:
    return cell.removeprefix("taxid:").split("(")[0]
