"""Read BioGRID's tab3 and tab2: a layer per system type (physical, genetic), with no weights."""

from collections.abc import Iterator

from nfcce.io.networks.edges import Edges, GeneIndex, Interaction, keep_one_organism
from nfcce.io.networks.weights import reject_weight_options
from nfcce.io.sources import LayerSource
from nfcce.io.tables.input_file import InputFile


def recognises(file: InputFile) -> bool:
    named = "biogrid" in file.head.lower()
    return named and file.plain_table.find("BioGRID Interaction ID") is not None


def read(file: InputFile, source: LayerSource, genes: GeneIndex) -> Iterator[Edges]:
    return keep_one_organism(_interactions(file, source), file, source.taxon, genes)


def _interactions(file: InputFile, source: LayerSource) -> Iterator[Interaction]:
    """Yield each row's layer, genes and taxa, skipping rows with an unnamed gene."""
    file.takes_options("a BioGRID table", "header", "delimiter", "columns", "layer_column")
    reject_weight_options(file)
    if source.columns[2:]:
        file.reject_option(
            "columns",
            "it names weights, and BioGRID's are not read",
            hint="Name only the two columns of genes.",
        )
    table = file.plain_table
    chosen = () if "columns" in file.unused_options else source.columns
    columns = chosen or [f"Official Symbol Interactor {end}" for end in "AB"]
    a, b = (table.position(end, "columns") for end in columns)
    layer = table.position(source.layer_column or "Experimental System Type", "layer_column")
    taxon_a, taxon_b = (
        table.find(f"Organism ID Interactor {end}", f"Organism Interactor {end}") for end in "AB"
    )
    if taxon_a is None or taxon_b is None:
        raise file.error("a BioGRID table needs the columns Organism ID Interactor A and B.")

    genes = f"genes from {table.describe(a)} and {table.describe(b)}"
    file.read_as(f"a BioGRID table: {genes}, layers from {table.describe(layer)}, no weights")
    unnamed = 0
    for line, cells in table.rows():
        if len(cells) <= max(a, b, layer, taxon_a, taxon_b):
            raise file.error("the row is cut short. Download the file again.", line)
        if cells[a] in ("", "-") or cells[b] in ("", "-"):
            unnamed += 1
        else:
            yield Interaction(cells[layer], (cells[a], cells[b]), (cells[taxon_a], cells[taxon_b]))
    file.count("interactions with an unnamed gene dropped", unnamed)
