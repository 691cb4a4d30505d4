"""Read STRING's links.detailed and links.full, and its website's export: a layer per channel."""

import re
from collections.abc import Iterator

import numpy as np

from nfcce.errors import option
from nfcce.io.networks.edges import Edges, GeneIndex, gene_pairs
from nfcce.io.networks.weights import WeightParser, is_non_weight_name
from nfcce.io.sources import LayerSource
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.sniff import words
from nfcce.io.tables.table import InputTable

# The columns of the downloads and of the website, each perhaps with a suffix such as _transferred.
SCORE = re.compile(
    "neighborhood|fusion|cooccurr?ence|coexpression|experiment|database|textmining|homology|combined"
)
# These are no evidence of their own, so they are layers only on request.
DERIVED = ("combined_score", "homology")


def recognises(file: InputFile) -> bool:
    table = file.table
    return table.find("protein1", "node1") is not None and len(_scores(table)) > 2


def _scores(table: InputTable) -> dict[str, int]:
    names = ("_".join(words(name)) for name in table.header)
    return {name: position for position, name in enumerate(names) if SCORE.search(name)}


def read(file: InputFile, source: LayerSource, genes: GeneIndex) -> Iterator[Edges]:
    """Yield the edges of each chosen channel, in batches."""
    file.takes_options("a STRING table", "header", "delimiter", "decimal")
    table, parse = file.table, WeightParser(source)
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
        pairs = gene_pairs(batch, a, b, genes, file)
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
    scores = {name: i for name, i in channels.items() if not is_non_weight_name(name)}
    if skipped := ", ".join(f"'{name}'" for name in channels if name not in scores):
        message = f"not used as weights: {skipped}. To use one, name it in {option('layers')}."
        if not scores:
            raise file.error(message)
        file.warn(message)
    return {name: i for name, i in scores.items() if name not in DERIVED} or scores
