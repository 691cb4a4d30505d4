"""An edge list: two columns of genes, perhaps one of weights, and perhaps one of layers."""

import re
from collections.abc import Iterator
from itertools import combinations

from nfcce.errors import option
from nfcce.io.readers.cells import MISSING, is_number
from nfcce.io.readers.document import Document
from nfcce.io.readers.edges import Edges, GeneNumbers, by_layer, gene_pairs
from nfcce.io.readers.kinds import refuse_other_kinds
from nfcce.io.readers.layout import is_numeric, words
from nfcce.io.readers.table import Table
from nfcce.io.readers.weights import WeightParser, is_no_strength
from nfcce.io.sources import LayerSource

OPPOSITES = {
    ("a", "b"),
    ("1", "2"),
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("bait", "prey"),
    ("query", "array"),
    ("tf", "target"),
    ("regulator", "target"),
}
MAX_UNNAMED_NUMBERS = 3
LAYER_NAMES = ("layer", "layer name", "layer id", "network", "network name", "channel")
WEIGHT_WORDS = ("weight", "combined", "score", "confidence", "correlation", "similarity")
# Without one of those words beside them, these name numbers that only label a row.
LABEL_WORDS = re.compile(r"\b(pmids?|pubmed|year|date|index|row|taxon|taxid|tax|entrez)\b")


def recognises(document: Document) -> bool:
    refuse_other_kinds(document, "a network")
    if document.has_suffix("gmt"):
        raise document.error("this is a GMT file, not a network. Give it as the annotations.")
    return True


def read(document: Document, source: LayerSource, genes: GeneNumbers) -> Iterator[Edges]:
    table, parse = document.table, WeightParser(source)
    if source.layer_column is None:
        layer = table.find(*LAYER_NAMES)
        layer = None if layer is None or _holds_fractions(table, layer) else layer
    else:
        layer = table.position(source.layer_column, "layer_column")
    if source.columns:
        a, b, *weight = (table.position(column, "columns") for column in source.columns)
    else:
        free = [i for i in range(table.width) if i != layer and not _is_filler(table, i)]
        a, b = _find_genes(document, free)
        weight = _find_weight(document, [i for i in free if i not in (a, b)], {a, b})

    for batch in table.batches():
        edges = gene_pairs(batch, a, b, genes, document)
        if weight:
            edges = edges._replace(weights=parse(batch.columns[weight[0]], batch.lines))
        if layer is None:
            yield edges
        elif "" in (layers := batch.columns[layer]):
            raise document.error("the edge has no layer. Name one.", batch.lines[layers.index("")])
        else:
            yield from by_layer(edges, layers)


def _is_filler(table: Table, position: int) -> bool:
    """Whether a column is unused, or only numbers the rows."""
    values, name = table.values(position), table.header[position] if table.header else None
    if not values:
        return not name
    if position > 0 or table.width < 3:
        return False
    if name is not None:
        return words(name) in ([], ["id"], ["index"], ["row"], ["unnamed", "0"])
    counted = [[str(first + row) for row in range(len(values))] for first in (0, 1)]
    return values in counted and not is_numeric(table.values(1)) and not is_numeric(table.values(2))


def _holds_fractions(table: Table, position: int) -> bool:
    values = table.values(position)
    return 2 * sum(bool(re.fullmatch(r"-?\d+[.,]\d*[1-9]\d*", v)) for v in values) > len(values)


def _find_genes(document: Document, free: list[int]) -> tuple[int, int]:
    table = document.table
    if len(free) < 2:
        raise document.error(
            "an edge list needs two columns of genes, and this has one. "
            f"If there are more, set {option('delimiter')}.",
            table.top[0].line,
        )
    names = {i: words(table.header[i]) for i in free[:50] if table.header}
    pairs = (
        pair for pair in combinations(names, 2) if _are_opposite(*map(names.__getitem__, pair))
    )
    a, b = next(pairs, free[:2])
    if is_numeric(table.values(b)) and all(" " in gene for gene in table.values(a)):
        raise document.error(
            f"{table.describe(a)} seems to hold both genes. Set {option('delimiter')} to space."
        )
    for position in (a, b):
        if _holds_fractions(table, position):
            raise document.error(
                f"{table.describe(position)} holds fractions, not genes. If this is a network, "
                f"set {option('columns')} or {option('delimiter')}. A table of expression values "
                "must be made into a network first."
            )
    return a, b


def _are_opposite(first: list[str], second: list[str]) -> bool:
    """Whether two names differ just as those of an edge's ends do: gene_a and gene_b, say."""
    differing = tuple(
        " ".join(w for w in x if w not in y) for x, y in [(first, second), (second, first)]
    )
    return (differing in OPPOSITES or differing[::-1] in OPPOSITES) and not (
        set(first) & set(WEIGHT_WORDS)
    )


def _find_weight(document: Document, others: list[int], ends: set[int]) -> list[int]:
    """The position of the weights, or nothing for an unweighted network."""
    table = document.table
    if not others:
        return []
    cure = f"Name the two gene columns, then the weights if any, with {option('columns')}"
    numeric = [i for i in others if is_numeric(table.values(i))]

    if table.header:
        fitting = _named_weights(table, others, numeric)
        if len(fitting) > 1:
            choices = ", ".join(map(table.describe, fitting[:6]))
            raise document.error(f"the weights could be any of {choices}. {cure}.")
        if numeric and not fitting:
            ignored = table.describe(numeric[0])
            document.notes.warn(f"{document.path}: {ignored} is not used as a weight. {cure}.")
        return fitting

    third, values = others[0], table.values(others[0])
    if table.legend and is_no_strength(name := table.legend[third]):
        document.notes.warn(f"{document.path}: '{name}' is not used as a weight. {cure}.")
        return []
    if any(is_number(v) for v in values) or all(v.lower() in MISSING for v in values):
        if len(numeric) > MAX_UNNAMED_NUMBERS:
            raise document.error(
                f"there are {table.width} columns and no header. {cure}. A matrix needs the "
                "genes above its columns and before its rows."
            )
        if unused := [i for i in numeric if i != third]:
            document.notes.warn(
                f"{document.path}: with no header, {table.describe(third)} is taken for the "
                f"weights and {table.describe(unused[0])} is ignored. {cure}."
            )
        return [third]
    cure += f", and a column of layers with {option('layer_column')}."
    if numeric or any(not set(values).isdisjoint(table.values(end)) for end in ends):
        raise document.error(f"with no header, it is not clear what each column holds. {cure}")
    document.notes.warn(
        f"{document.path}: {table.describe(third)} holds text such as '{values[0][:40]}', "
        f"and is ignored. {cure}"
    )
    return []


def _named_weights(table: Table, others: list[int], numeric: list[int]) -> list[int]:
    """The columns whose names make the best claim to be the weights."""
    names = {i: words(table.header[i]) for i in others}
    fitting = [i for i in numeric if not is_no_strength(table.header[i])]
    for word in WEIGHT_WORDS:
        exact = [i for i in others if names[i] == [word]]
        if named := exact or [i for i in fitting if word in names[i]]:
            return named
    return [i for i in fitting if not LABEL_WORDS.search(" ".join(names[i]))]
