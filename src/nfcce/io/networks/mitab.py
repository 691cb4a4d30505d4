"""Read PSI-MITAB 2.5 and later, unweighted: one layer, or BioGRID's physical and genetic."""

import re
from collections.abc import Iterator

from nfcce.io.networks.edges import Edges, GeneIndex, Interaction, keep_one_organism
from nfcce.io.networks.weights import reject_weight_options
from nfcce.io.sources import LayerSource
from nfcce.io.tables.input_file import InputFile

ID, OTHER_IDS, ALIASES, TAXON = 0, 2, 4, 9  # Of interactor A. Interactor B's is the next column.
METHOD, TYPE, DATABASE = 6, 11, 12
NEGATED = 35  # From version 2.6: true if the two were found not to interact.
GENE_NAME = re.compile(r':"?([^|"]+?)"?\(gene name\)')
# BioGRID marks no name as the gene's. Its official symbol comes first among the other ids.
SYMBOL = re.compile(r'locuslink:"?([^|"]+)')
GENETIC = re.compile(
    r"genetic|sensu biogrid|MI:(0208|0254|079[469]|2368|2369|237[0-8])", re.IGNORECASE
)


def recognises(file: InputFile) -> bool:
    cells = file.plain_table.top[-1].cells if "taxid:" in file.head else []
    return len(cells) > TAXON + 1 and cells[TAXON].startswith("taxid:")


def read(file: InputFile, source: LayerSource, genes: GeneIndex) -> Iterator[Edges]:
    file.takes_options("PSI-MITAB", "header", "delimiter")
    reject_weight_options(file)
    return keep_one_organism(_interactions(file), file, source.taxon, genes)


def _interactions(file: InputFile) -> Iterator[Interaction]:
    """Yield each row's layer, genes and taxa, skipping negative rows and those with one gene."""
    biogrid = all(
        "biogrid" in "".join(cells[DATABASE : DATABASE + 1]).lower()
        for _, cells in file.plain_table.sample
    )
    if biogrid:
        file.read_as("BioGRID's PSI-MITAB: genes by symbol, layers by type, no weights")
    else:
        file.read_as("PSI-MITAB: genes by name or else by id, no weights")
    lone = negated = kept = 0
    for line, cells in file.plain_table.rows():
        if len(cells) <= TAXON + 1:
            raise file.error("a PSI-MITAB row has 15 columns or more, and this has not.", line)
        if len(cells) > NEGATED and cells[NEGATED].lower() == "true":
            negated += 1
        elif "-" in cells[:2] or "" in cells[:2]:
            lone += 1
        else:
            kept += 1
            taxa = _taxon(cells[TAXON]), _taxon(cells[TAXON + 1])
            genetic = biogrid and GENETIC.search(" ".join([cells[METHOD], *cells[TYPE:DATABASE]]))
            layer = "genetic" if genetic else "physical" if biogrid else ""
            yield Interaction(layer, (_gene(cells, 0, biogrid), _gene(cells, 1, biogrid)), taxa)
    if negated and not kept:
        raise file.error(
            "its rows are negative: they name pairs that do not interact. Give the positive ones."
        )
    file.count("negative interactions dropped", negated)
    file.count("interactions with one interactor dropped", lone)


def _gene(cells: list[str], side: int, biogrid: bool) -> str:
    """Return the gene name of interactor A (side 0) or B (1), or else its bare id."""
    named = GENE_NAME.search(cells[ALIASES + side])
    named = named or (SYMBOL.search(cells[OTHER_IDS + side]) if biogrid else None)
    return named[1] if named else cells[ID + side].split("|")[0].split(":", 1)[-1].strip('"')


def _taxon(cell: str) -> str:
    return cell.removeprefix("taxid:").split("(")[0]
