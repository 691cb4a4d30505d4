"""Read the downloads of interaction databases: STRING, BioGRID, and any in PSI-MITAB."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from sys import intern

import numpy as np

from nfcce.errors import option
from nfcce.io.networks.edges import (
    Edges,
    GeneIndex,
    WeightParser,
    gene_pairs,
    reject_weight_options,
    split_by_layer,
)
from nfcce.io.sources import LayerSource
from nfcce.io.tables.columns import is_called, words
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.table import InputTable

# STRING's columns, in downloads and on the website, each perhaps with a suffix like _transferred.
SCORE = re.compile(
    "neighborhood|fusion|cooccurr?ence|coexpression|experiment|database|textmining|homology|combined"
)
# These are no evidence of their own, so they are layers only on request.
DERIVED = ("combined_score", "homology")

# PSI-MITAB's columns. Of these four, interactor B has the next column.
ID, OTHER_IDS, ALIASES, TAXON = 0, 2, 4, 9
METHOD, TYPE, DATABASE = 6, 11, 12
NEGATED = 35  # From version 2.6: true if the two were found not to interact.
GENE_NAME = re.compile(r':"?([^|"]+?)"?\(gene name\)')
# BioGRID marks no name as the gene's. Its official symbol comes first among the other ids.
SYMBOL = re.compile(r'locuslink:"?([^|"]+)')
GENETIC = re.compile(
    r"genetic|sensu biogrid|MI:(0208|0254|079[469]|2368|2369|237[0-8])", re.IGNORECASE
)

Interaction = tuple[str, str, str, str, str]  # A layer, two genes, and their taxa.


def is_string(file: InputFile) -> bool:
    table = file.table
    return table.find("protein1", "node1") is not None and len(_scores(table)) > 2


def _scores(table: InputTable) -> dict[str, int]:
    names = ("_".join(words(name)) for name in table.header)
    return {name: position for position, name in enumerate(names) if SCORE.search(name)}


def read_string(file: InputFile, source: LayerSource, genes: GeneIndex) -> Iterator[Edges]:
    """Yield a layer for each channel of links.detailed, links.full or the website's export."""
    table, parse = file.table, WeightParser(source, "Mend the line.")
    a, b = table.find("protein1", "node1"), table.find("protein2", "node2")
    if a is None or b is None:
        raise file.error("a STRING table needs the columns protein1 and protein2.")
    channels = _scores(table)
    if not source.layers:
        channels = _default_channels(channels, file)
    elif set(source.layers) <= set(channels):  # Otherwise the error lists every channel.
        channels = {name: i for name, i in channels.items() if name in source.layers}

    genes_from = f"genes from {table.describe(a)} and {table.describe(b)}"
    file.read_as(
        f"a STRING table: {genes_from}, a weighted layer from each of {', '.join(channels)}"
    )
    largest = 0.0
    for batch in table.batches(channels.values()):
        pairs = gene_pairs(batch, a, b, genes, table)
        for name, position in channels.items():
            weights = parse(batch.columns[position], batch.lines)
            largest = max(largest, weights.max())
            yield pairs._replace(layer=name, weights=weights).where(np.flatnonzero(weights != 0))
    if 0 < (source.min_score or 0) < 1 < largest:
        file.warn(
            f"its scores run to 1000, so {option('min_score')} "
            f"{source.min_score} drops nothing. STRING's medium confidence is 400."
        )


def _default_channels(channels: dict[str, int], file: InputFile) -> dict[str, int]:
    """Choose the channels when the user names none: all but p-values and derived scores."""
    scores = {name: i for name, i in channels.items() if not is_called(name, "not_weight")}
    if skipped := ", ".join(f"'{name}'" for name in channels if name not in scores):
        message = f"not used as weights: {skipped}. To use one, name it in {option('layers')}."
        if not scores:
            raise file.error(message)
        file.warn(message)
    return {name: i for name, i in scores.items() if name not in DERIVED} or scores


def is_biogrid(file: InputFile) -> bool:
    named = "biogrid" in file.head.lower()
    return named and file.plain_table.find("BioGRID Interaction ID") is not None


def read_biogrid(file: InputFile, source: LayerSource, genes: GeneIndex) -> Iterator[Edges]:
    """Yield a layer for each system type (physical, genetic) of tab3 or tab2."""
    return _keep_one_organism(_biogrid_rows(file, source), file, source.taxon, genes)


def _biogrid_rows(file: InputFile, source: LayerSource) -> Iterator[Interaction]:
    """Yield each row's layer, genes and taxa, skipping rows with an unnamed gene."""
    if source.columns[2:]:
        why = "it names weights, and BioGRID's are not read"
        file.reject_option("columns", why, hint="Name only the two columns of genes.")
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
            yield cells[layer], cells[a], cells[b], cells[taxon_a], cells[taxon_b]
    file.count("interactions with an unnamed gene dropped", unnamed)


def is_mitab(file: InputFile) -> bool:
    cells = file.plain_table.top[-1].cells if "taxid:" in file.head else []
    return len(cells) > TAXON + 1 and cells[TAXON].startswith("taxid:")


def read_mitab(file: InputFile, source: LayerSource, genes: GeneIndex) -> Iterator[Edges]:
    """Yield the one layer of version 2.5 or later, or BioGRID's physical and genetic ones."""
    return _keep_one_organism(_mitab_rows(file), file, source.taxon, genes)


def _mitab_rows(file: InputFile) -> Iterator[Interaction]:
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
            yield layer, _gene(cells, 0, biogrid), _gene(cells, 1, biogrid), *taxa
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


def _keep_one_organism(
    interactions: Iterable[Interaction], file: InputFile, taxon: int | None, genes: GeneIndex
) -> Iterator[Edges]:
    """Keep the interactions within the chosen organism, or within the one that has nearly all."""
    reject_weight_options(file)
    kept: defaultdict[str, list[str]] = defaultdict(list)  # Layer, gene, gene, layer...
    taxa, total = Counter[str](), 0
    for layer, first, second, own, other in interactions:
        total += 1
        if own == other:
            taxa[own] += 1
            if taxon is None or own == str(taxon):
                kept[own] += map(intern, (layer, first, second))
    chosen = max(kept, key=taxa.__getitem__, default="")
    if not chosen or (taxon is None and taxa[chosen] < 0.9 * taxa.total()):
        found = ", ".join(f"{name} ({number:,} rows)" for name, number in taxa.most_common(5))
        cause = "there are several organisms" if chosen else "no interaction is within the organism"
        raise file.error(f"{cause}. Set {option('taxon')}. The commonest here: {found or 'none'}.")
    file.count(f"interactions outside taxon {chosen} dropped", total - taxa[chosen])
    layers, a, b = (kept[chosen][start::3] for start in range(3))
    edges = Edges(None, genes(a), genes(b), np.ones(len(a)))
    yield from split_by_layer(edges, layers) if any(layers) else [edges]
