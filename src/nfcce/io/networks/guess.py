"""The roles of the columns in a table with no signature. The content must bear a guess out."""

from itertools import combinations
from typing import NamedTuple

from nfcce.errors import InputError, option
from nfcce.io.networks.edge_columns import (
    FEW_ROWS,
    MAX_COMPARED,
    check_ends,
    find_doubt,
    named_ends,
    overlap,
)
from nfcce.io.networks.weights import ENDS, WEIGHT_WORDS, choose_weight, is_no_strength, may_weigh
from nfcce.io.sources import LayerSource
from nfcce.io.tables.cells import MISSING, is_number
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.sniff import (
    SAMPLE_ROWS,
    holds_fractions,
    is_numeric,
    words,
)
from nfcce.io.tables.table import InputTable

LAYER_NAMES = ("layer", "layer name", "layer id", "network", "network name", "channel")
MAX_UNNAMED_NUMBERS = 3


class Roles(NamedTuple):
    a: int
    b: int  # The same as `a` if one cell names both genes.
    weight: int | None = None
    layer: int | None = None
    other_layer: int | None = None  # That of gene b, where each gene has its own.
    label: str = "an edge list"
    doubted: bool = False  # The first rows are unlike edges, and the whole must be checked.

    def describe(self, table: InputTable) -> str:
        genes = " and ".join(map(table.describe, dict.fromkeys([self.a, self.b])))
        weight = None if self.weight is None else f"weights from {table.describe(self.weight)}"
        layer = "" if self.layer is None else f", layers from {table.describe(self.layer)}"
        return f"genes from {genes}, {weight or 'no weights'}{layer}"

    def flags(self, table: InputTable) -> str:
        ends = ENDS if self.a == self.b else (self.a + 1, self.b + 1)
        columns = [*ends, *([] if self.weight is None else [self.weight + 1])]
        layer = "" if self.layer is None else f" --layer-column {self.layer + 1}"
        return f"{self.describe(table)} (--columns {','.join(map(str, columns))}{layer})"


def find_layer(table: InputTable, source: LayerSource) -> int | None:
    if source.layer_column is not None:
        return table.position(source.layer_column, "layer_column")
    layer = table.find(*LAYER_NAMES)
    return None if layer is None or holds_fractions(table.values(layer)) else layer


def roles(document: InputFile, layer: int | None, label: str) -> Roles:
    table = document.table
    free = [i for i in range(table.width) if i != layer and not _is_filler(table, i)]
    if len(free) < 2:
        raise document.error(
            "an edge list needs two columns of genes, and this has one. "
            f"If there are more, set {option('delimiter')}.",
            table.top[0].line,
        )
    if layer is None and not table.header and (multiplex := _muxviz(document)):
        return multiplex
    named = named_ends(table, free)
    a, b = named or free[:2]
    found = Roles(a, b, None, layer, label=label)
    _refuse_values(document, found, free, bool(named))
    if not named:
        _refuse_rival(document, found, free)
        ends = table.values(a), table.values(b)
        if len(table.top) < SAMPLE_ROWS:
            check_ends(document, a, b, *ends)
        found = found._replace(doubted=bool(find_doubt(table, a, b, *ends)))
    if table.header:
        return found._replace(weight=named_weight(document, found))
    return found._replace(weight=_unnamed_weight(document, found, free[2:]))


def _is_filler(table: InputTable, position: int) -> bool:
    """Whether a column is unused, or only numbers the rows."""
    values, name = table.values(position), table.header[position] if table.header else None
    if not values:
        return not name
    if position > 0 or table.width < 3:
        return False
    counted = values in [[str(first + row) for row in range(len(values))] for first in (0, 1)]
    if name is not None:
        # With no name above them, R's row names are genes if only numbers follow.
        # Nor does a row's name come twice, as the genes do under "row col weight".
        repeats = len(set(values)) < len(values)
        genes = not is_numeric(values) and (repeats or is_numeric(table.values(1)))
        unnamed = words(name) in ([], ["id"], ["index"], ["row"], ["unnamed", "0"])
        return unnamed and not genes
    return counted and not is_numeric(table.values(1)) and not is_numeric(table.values(2))


def _muxviz(document: InputFile) -> Roles | None:
    """muxViz writes no header: "layer node node weight", or "node layer node layer weight"."""
    table, width = document.table, document.table.width
    if width not in (3, 4, 5) or not is_numeric(table.values(width - 1)):
        return None
    rows = [row.cells for row in table.sample if len(row.cells) == width]
    first, second, third, *_ = zip(*rows, strict=True)
    if width == 5:
        fitting = sum(cells[1] == cells[3] or cells[0] == cells[2] for cells in rows)
        fits = 2 * fitting > len(rows) and len(set(second)) < len(set(first + third))
        return Roles(0, 2, 4, 1, 3, "muxViz's extended edges") if fits else None
    layers = set(first)
    if len(layers) == len(rows) or not layers <= set(map(str, range(len(layers) + 1))):
        return None
    found = Roles(1, 2, 3 if width == 4 else None, 0, label="a muxViz multiplex")
    if not is_numeric(second + third):
        return found if width == 4 and not is_numeric(third) else None
    if not all(map(str.isdigit, third)) or len(set(third)) <= len(layers):
        return None
    # Were the first two columns the genes, a pair would not come again with another weight.
    triples = {tuple(cells[:3]) for cells in rows}
    repeats = 10 * (len(triples) - len({triple[:2] for triple in triples})) > len(rows)
    unsure = width == 4 and len(rows) < MAX_COMPARED
    if width == 4 and (repeats or (unsure and document.has_suffix("edges"))):
        return found
    if (repeats and len(rows) >= FEW_ROWS) or (unsure and overlap(second, third)):
        raise _two_readings(document, Roles(0, 1, 2), found)
    return None


def _refuse_values(document: InputFile, found: Roles, free: list[int], named: bool) -> None:
    """Refuse a table of measurements, whose numbers could pass for Entrez ids."""
    table = document.table
    first, second = table.values(found.a), table.values(found.b)
    if is_numeric(second) and all(" " in gene for gene in first) and len(free) == 2:
        raise document.error(
            f"{table.describe(found.a)} seems to hold both genes. "
            f"Set {option('delimiter')} to space."
        )
    numbers = [i for i in free[1:MAX_COMPARED] if is_numeric(table.values(i))]
    distinct = max(len(set(first)), len(set(second)) * (found.b not in numbers))
    row_each = not named and distinct > 0.9 * len(first) and overlap(first, second) < 0.2
    wide = len(numbers) > MAX_UNNAMED_NUMBERS and bool(table.header)
    samples = len(numbers) == len(free) - 1 > 1 and (
        not is_numeric(first) or (bool(table.header) and len(set(second)) > 2)
    )
    weighted = table.header and any(set(words(x)) & set(WEIGHT_WORDS) for x in table.header[2:])
    if holds_fractions(first) or holds_fractions(second):
        fault = f"{table.describe(found.a if holds_fractions(first) else found.b)} holds fractions"
    elif row_each and (wide or samples) and not weighted:
        fault = f"each row holds one name and then numbers, from {table.describe(numbers[0])} on"
    else:
        return
    raise document.error(
        f"{fault}, not an edge's two genes. If this is a table of expression values, give it as "
        f"{option('expression')}. If it is a network, set {option('columns')} or "
        f"{option('delimiter')}, or for a matrix set {option('format')} to matrix."
    )


def _refuse_rival(document: InputFile, found: Roles, free: list[int]) -> None:
    """Stop if two other columns share their values, as an edge's ends do, and these do not."""
    table = document.table
    values = {i: table.values(i) for i in free[:MAX_COMPARED]}
    if overlap(values[found.a], values[found.b]):
        return
    texts = [i for i in values if not is_numeric(values[i]) and len(set(values[i])) > 1]
    for a, b in combinations(texts, 2):
        ends = overlap(values[a], values[b]) > 0.2 and values[a] != values[b]
        if ends and (not table.header or len({*values[a], *values[b]}) > FEW_ROWS / 2):
            weight = next((i for i in free if i > b and _could_weigh(table, i, b)), None)
            layer = found.a if a != found.a and not table.header else found.layer
            raise _two_readings(document, found, Roles(a, b, weight, layer))


def _could_weigh(table: InputTable, position: int, gene: int) -> bool:
    """Whole numbers that go one to one with the genes are their ids."""
    numbers, genes = table.values(position), table.values(gene)
    if not is_numeric(numbers) or (table.header and not may_weigh(table.header[position])):
        return False
    pairs = set(zip(genes, numbers, strict=False))
    return holds_fractions(numbers) or not len(pairs) == len(set(numbers)) == len(set(genes))


def _two_readings(document: InputFile, first: Roles, second: Roles) -> InputError:
    table = document.table
    return document.error(
        f"the table can be read in two ways: {first.flags(table)}, or {second.flags(table)}. "
        f"Choose with {option('columns')}. If each line is a set of genes, it is no network."
    )


def named_weight(document: InputFile, found: Roles, only_by_name: bool = False) -> int | None:
    table = document.table
    others = [i for i in range(table.width) if i not in (found.a, found.b, found.layer)]
    others = [i for i in others if not _is_filler(table, i)]
    columns = {table.header[i]: table.values(i) for i in others}
    ends = ENDS if found.a == found.b else (str(found.a + 1), str(found.b + 1))
    name = choose_weight(document, columns, ends, only_by_name)
    return None if name is None else next(i for i in others if table.header[i] == name)


def _unnamed_weight(document: InputFile, found: Roles, others: list[int]) -> int | None:
    table = document.table
    if not others:
        return None
    cure = f"Name the two gene columns, then the weights if any, with {option('columns')}"
    numeric = [i for i in others if is_numeric(table.values(i))]
    third, values = others[0], table.values(others[0])
    if table.legend and is_no_strength(name := table.legend[third]):
        document.notes.warn(f"{document.path}: '{name}' is not used as a weight. {cure}.")
        return None
    if any(is_number(v) for v in values) or all(v.lower() in MISSING for v in values):
        if len(numeric) > MAX_UNNAMED_NUMBERS:
            raise document.error(
                f"there are {table.width} columns and no header. {cure}. A matrix needs the "
                f"genes above its columns or before its rows. Give a table of expression values "
                f"as {option('expression')}."
            )
        if unused := [i for i in numeric if i != third]:
            document.notes.warn(
                f"{document.path}: with no header, {table.describe(third)} is taken for the "
                f"weights and {table.describe(unused[0])} is ignored. {cure}."
            )
        return third
    first, second = table.values(found.a), table.values(found.b)
    if numeric:
        raise _two_readings(document, found, found._replace(weight=numeric[0]))
    members = 1 < len(set(values)) == len(values) and not overlap(first, second)
    if members or overlap(values, first + second):
        raise _two_readings(document, found, Roles(found.b, third, None, found.a))
    document.notes.warn(
        f"{document.path}: {table.describe(third)} holds text such as '{values[0][:40]}', "
        f"and is ignored. {cure}, and a column of layers with {option('layer_column')}."
    )
    return None
