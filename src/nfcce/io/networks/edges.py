"""The edges that every network format yields, and the parsing that the formats share."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import count
from sys import intern
from typing import NamedTuple

import numpy as np

from nfcce.errors import option
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.scan import NameCache, ScannedColumn
from nfcce.io.tables.table import Batch


class Edges(NamedTuple):
    """Some edges of one layer, as they stand in the file. Genes are indices into a GeneIndex."""

    layer: str | None  # None if the format holds a single layer.
    sources: np.ndarray
    targets: np.ndarray
    weights: np.ndarray
    lines: np.ndarray | None = None

    def where(self, kept: np.ndarray) -> "Edges":
        lines = None if self.lines is None else self.lines[kept]
        return Edges(self.layer, self.sources[kept], self.targets[kept], self.weights[kept], lines)


class Interaction(NamedTuple):
    """A record of an interaction database, which may hold many organisms."""

    layer: str
    genes: tuple[str, str]
    taxa: tuple[str, str]


class GeneIndex:
    """Gives each gene of a file an index, in the order of first appearance."""

    def __init__(self) -> None:
        self._numbers: defaultdict[str, int] = defaultdict(count().__next__)
        self._names: dict[str, str] = {}

    def __call__(self, genes: Iterable[str]) -> np.ndarray:
        return self._lexicon(genes) if isinstance(genes, ScannedColumn) else self._look_up(genes)

    @cached_property
    def _lexicon(self) -> NameCache:
        return NameCache(self._look_up)

    def _look_up(self, genes: Iterable[str]) -> np.ndarray:
        size = len(genes) if isinstance(genes, list) else -1  # Known, it spares resizing.
        return np.fromiter(map(self._numbers.__getitem__, genes), np.int32, size)

    def rename(self, met_as: str, name: str) -> None:
        self._names[met_as] = name

    @property
    def genes(self) -> list[str]:
        return [self._names.get(gene, gene) for gene in self._numbers]


def gene_pairs(batch: Batch, a: int, b: int, genes: GeneIndex, file: InputFile) -> Edges:
    """Return edges of weight 1 between the genes in two columns."""
    for position in (a, b):
        if "" in batch.columns[position]:
            raise file.error(
                f"an edge needs two genes, and {file.table.describe(position)} is empty. "
                f"Mend the line, or set {option('delimiter')} or {option('columns')}.",
                batch.lines[batch.columns[position].index("")],
            )
    lines = batch.lines
    numbers = np.arange(lines.start, lines.stop) if isinstance(lines, range) else np.array(lines)
    return Edges(
        None, genes(batch.columns[a]), genes(batch.columns[b]), np.ones(len(lines)), numbers
    )


def split_by_layer(edges: Edges, layers: Sequence[str]) -> Iterator[Edges]:
    """Split edges into layers, given the name of each edge's layer."""
    names = np.array(layers, object)
    return (edges.where(names == name)._replace(layer=name) for name in dict.fromkeys(layers))


def keep_one_organism(
    interactions: Iterable[Interaction], file: InputFile, taxon: int | None, genes: GeneIndex
) -> Iterator[Edges]:
    """Keep the interactions within the chosen organism, or within the one that has nearly all."""
    kept: defaultdict[str, list[str]] = defaultdict(list)  # Layer, gene, gene, layer...
    taxa, total = Counter[str](), 0
    for interaction in interactions:
        total += 1
        if interaction.taxa[0] == interaction.taxa[1]:
            taxa[interaction.taxa[0]] += 1
            if taxon is None or interaction.taxa[0] == str(taxon):
                kept[interaction.taxa[0]] += map(intern, (interaction.layer, *interaction.genes))
    chosen = max(kept, key=taxa.__getitem__, default="")
    if not chosen or (taxon is None and taxa[chosen] < 0.9 * taxa.total()):
        found = ", ".join(f"{name} ({number:,} rows)" for name, number in taxa.most_common(5))
        problem = (
            "there are several organisms" if chosen else "no interaction is within the organism"
        )
        raise file.error(
            f"{problem}. Set {option('taxon')}. The commonest here: {found or 'none'}."
        )
    file.count(f"interactions outside taxon {chosen} dropped", total - taxa[chosen])
    layers, a, b = (kept[chosen][start::3] for start in range(3))
    edges = Edges(None, genes(a), genes(b), np.ones(len(a)))
    yield from split_by_layer(edges, layers) if any(layers) else [edges]
