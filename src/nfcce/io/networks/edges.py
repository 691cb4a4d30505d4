"""The edges that every network format yields, and the parsing that the formats share."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import count
from typing import NamedTuple

import numpy as np

from nfcce.errors import InputError, option
from nfcce.io.sources import LayerSource
from nfcce.io.tables.input_file import Input
from nfcce.io.tables.numbers import NumberParser, is_missing, to_number
from nfcce.io.tables.scan import NameCache, ScannedColumn
from nfcce.io.tables.table import Batch, InputTable

COLUMNS_HINT = f"Mend the line, or choose the columns with {option('columns')}."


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


def gene_pairs(batch: Batch, a: int, b: int, genes: GeneIndex, table: InputTable) -> Edges:
    """Return edges of weight 1 between the genes in two columns."""
    for position in (a, b):
        if "" in batch.columns[position]:
            raise InputError(
                f"an edge needs two genes, and {table.describe(position)} is empty. "
                f"Mend the line, or set {option('delimiter')} or {option('columns')}.",
                table.path,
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


class WeightParser:
    """Turns cells into finite numbers, and names the line of the first cell that is none."""

    def __init__(self, source: LayerSource, hint: str = COLUMNS_HINT) -> None:
        self._source, self._hint = source, hint
        self._parse = NumberParser(source.path, source.decimal)

    def __call__(self, cells: Sequence[str], lines: Sequence[int]) -> np.ndarray:
        try:
            weights, texts = self._parse(cells)
        except InputError as error:  # The decimal mark is unclear.
            line = next(line for cell, line in zip(cells, lines, strict=True) if "," in cell)
            raise InputError(str(error).removeprefix(f"{error.path}: "), error.path, line) from None
        if self._source.decimal == "comma":  # It may have been given for another file's sake.
            plain = [at for at in texts if "," not in cells[at]]
            weights[plain] = [to_number(cells[at], "point") for at in plain]
        if (finite := np.isfinite(weights)).all():
            return weights
        cell = cells[at := int(finite.argmin())]
        if is_missing(cell):
            problem = f"the weight is missing ('{cell}')" if cell else "the weight is missing"
        else:
            kind = "infinite" if np.isinf(weights[at]) else "not a number"
            problem = f"the weight '{cell[:40]}' is {kind}"
        raise InputError(f"{problem}. {self._hint}", self._source.path, lines[at])


def reject_weight_options(file: Input) -> None:
    """Reject the options that are about weights, for a file whose edges have none."""
    file.reject_option("min_score", "the edges have no weights")
    file.reject_option("decimal", "the edges have no weights", ["point"])
