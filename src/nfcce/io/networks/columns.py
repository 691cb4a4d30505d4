"""Guess the columns of an edge list that has no signature, and check the guess on its cells."""

from itertools import combinations
from typing import NamedTuple

from nfcce.errors import InputError, option
from nfcce.io.networks.edge_columns import (
    FEW_ROWS,
    MAX_COMPARED,
    check_gene_columns,
    named_gene_columns,
    overlap,
    why_not_edges,
)
from nfcce.io.networks.weights import (
    ENDPOINTS,
    WEIGHT_WORDS,
    choose_weight,
    could_name_weights,
    is_non_weight_name,
)
from nfcce.io.sources import LayerSource
from nfcce.io.tables.cells import MISSING, is_number
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.sniff import (
    SAMPLE_ROWS,
    are_row_numbers,
    has_fractions,
    is_numeric,
    words,
)
from nfcce.io.tables.table import InputTable

LAYER_NAMES = ("layer", "layer name", "layer id", "network", "network name", "channel")
MAX_UNNAMED_NUMBERS = 3


class ColumnRoles(NamedTuple):
    """The positions of an edge list's columns. `a` and `b` hold the two genes."""

    a: int
    b: int  # The same as `a` if one cell names both genes.
    weight: int | None = None
    layer: int | None = None
    other_layer: int | None = None  # That of gene b, where each gene has its own.
    label: str = "an edge list"
    needs_check: bool = False  # The first rows are unlike edges, and the whole must be checked.

    def describe(self, table: InputTable) -> str:
        genes = " and ".join(map(table.describe, dict.fromkeys([self.a, self.b])))
        weight = None if self.weight is None else f"weights from {table.describe(self.weight)}"
        layer = "" if self.layer is None else f", layers from {table.describe(self.layer)}"
        return f"genes from {genes}, {weight or 'no weights'}{layer}"

    def flags(self, table: InputTable) -> str:
        """Describe this reading, with the flags that would choose it."""
        gene_columns = ENDPOINTS if self.a == self.b else (self.a + 1, self.b + 1)
        columns = [*gene_columns, *([] if self.weight is None else [self.weight + 1])]
        layer = "" if self.layer is None else f" --layer-column {self.layer + 1}"
        return f"{self.describe(table)} (--columns {','.join(map(str, columns))}{layer})"


def find_layer(table: InputTable, source: LayerSource) -> int | None:
    """Return the column of layers: the user's choice, or one with a name such as "layer"."""
    if source.layer_column is not None:
        return table.position(source.layer_column, "layer_column")
    layer = table.find(*LAYER_NAMES)
    return None if layer is None or has_fractions(table.values(layer)) else layer


def guess_roles(file: InputFile, layer: int | None, label: str) -> ColumnRoles:
    """Guess the gene and weight columns. Raise an error if the table is ambiguous or no network."""
    table = file.table
    free = [i for i in range(table.width) if i != layer and not _is_filler(table, i)]
    if len(free) < 2:
        raise file.error(
            "an edge list needs two columns of genes, and this has one. "
            f"If there are more, set {option('delimiter')}.",
            table.top[0].line,
        )
    if layer is None and not table.header and (multiplex := _muxviz(file)):
        return multiplex
    named = named_gene_columns(table, free)
    a, b = named or free[:2]
    found = ColumnRoles(a, b, None, layer, label=label)
    _refuse_expression(file, found, free, bool(named))
    if not named:
        _refuse_ambiguous_genes(file, found, free)
        cells = table.values(a), table.values(b)
        if len(table.top) < SAMPLE_ROWS:
            check_gene_columns(file, a, b, *cells)
        found = found._replace(needs_check=bool(why_not_edges(table, a, b, *cells)))
    if table.header:
        return found._replace(weight=named_weight(file, found))
    return found._replace(weight=_unnamed_weight(file, found, free[2:]))


def _is_filler(table: InputTable, position: int) -> bool:
    """Tell whether a column is empty, or only numbers or names the rows."""
    values, name = table.values(position), table.header[position] if table.header else None
    if not values:
        return not name
    if position > 0 or table.width < 3:
        return False
    if name is not None:
        # With no name above them, R's row names are genes if only numbers follow.
        # Nor does a row's name come twice, as the genes do under "row col weight".
        repeats = len(set(values)) < len(values)
        genes = not is_numeric(values) and (repeats or is_numeric(table.values(1)))
        unnamed = words(name) in ([], ["id"], ["index"], ["row"], ["unnamed", "0"])
        return unnamed and not genes
    return are_row_numbers(values) and not any(is_numeric(table.values(at)) for at in (1, 2))


def _muxviz(file: InputFile) -> ColumnRoles | None:
    """Return the columns if the table is muxViz's, which has no header.

    Its rows are "layer node node weight", or "node layer node layer weight".
    """
    table, width = file.table, file.table.width
    if width not in (3, 4, 5) or not is_numeric(table.values(width - 1)):
        return None
    rows = [row.cells for row in table.sample if len(row.cells) == width]
    first, second, third, *_ = zip(*rows, strict=True)
    if width == 5:
        fitting = sum(cells[1] == cells[3] or cells[0] == cells[2] for cells in rows)
        fits = 2 * fitting > len(rows) and len(set(second)) < len(set(first + third))
        return ColumnRoles(0, 2, 4, 1, 3, "muxViz's extended edges") if fits else None
    layers = set(first)
    if len(layers) == len(rows) or not layers <= set(map(str, range(len(layers) + 1))):
        return None
    found = ColumnRoles(1, 2, 3 if width == 4 else None, 0, label="a muxViz multiplex")
    if not is_numeric(second + third):
        return found if width == 4 and not is_numeric(third) else None
    if not all(map(str.isdigit, third)) or len(set(third)) <= len(layers):
        return None
    # Were the first two columns the genes, a pair would not come again with another weight.
    triples = {tuple(cells[:3]) for cells in rows}
    repeats = 10 * (len(triples) - len({triple[:2] for triple in triples})) > len(rows)
    unsure = width == 4 and len(rows) < MAX_COMPARED
    if width == 4 and (repeats or (unsure and file.has_suffix("edges"))):
        return found
    if (repeats and len(rows) >= FEW_ROWS) or (unsure and overlap(second, third)):
        raise _ambiguity_error(file, ColumnRoles(0, 1, 2), found)
    return None


def _refuse_expression(file: InputFile, found: ColumnRoles, free: list[int], named: bool) -> None:
    """Refuse a table of expression values, whose numbers could pass for Entrez ids."""
    table = file.table
    first, second = table.values(found.a), table.values(found.b)
    if is_numeric(second) and all(" " in gene for gene in first) and len(free) == 2:
        raise file.error(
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
    if has_fractions(first) or has_fractions(second):
        problem = f"{table.describe(found.a if has_fractions(first) else found.b)} holds fractions"
    elif row_each and (wide or samples) and not weighted:
        problem = f"each row holds one name and then numbers, from {table.describe(numbers[0])} on"
    else:
        return
    raise file.error(
        f"{problem}, not an edge's two genes. If this is a table of expression values, give it as "
        f"{option('expression')}. If it is a network, set {option('columns')} or "
        f"{option('delimiter')}, or for a matrix set {option('format')} to matrix."
    )


def _refuse_ambiguous_genes(file: InputFile, found: ColumnRoles, free: list[int]) -> None:
    """Raise an error if two other columns share their genes, and the guessed two share none."""
    table = file.table
    values = {i: table.values(i) for i in free[:MAX_COMPARED]}
    if overlap(values[found.a], values[found.b]):
        return
    texts = [i for i in values if not is_numeric(values[i]) and len(set(values[i])) > 1]
    for a, b in combinations(texts, 2):
        share_genes = overlap(values[a], values[b]) > 0.2 and values[a] != values[b]
        if share_genes and (not table.header or len({*values[a], *values[b]}) > FEW_ROWS / 2):
            weight = next((i for i in free if i > b and _could_be_weights(table, i, b)), None)
            layer = found.a if a != found.a and not table.header else found.layer
            raise _ambiguity_error(file, found, ColumnRoles(a, b, weight, layer))


def _could_be_weights(table: InputTable, position: int, gene: int) -> bool:
    """Tell whether a column may hold weights. Whole numbers that pair off with genes are ids."""
    numbers, genes = table.values(position), table.values(gene)
    if not is_numeric(numbers) or (table.header and not could_name_weights(table.header[position])):
        return False
    pairs = set(zip(genes, numbers, strict=False))
    return has_fractions(numbers) or not len(pairs) == len(set(numbers)) == len(set(genes))


def _ambiguity_error(file: InputFile, first: ColumnRoles, second: ColumnRoles) -> InputError:
    table = file.table
    return file.error(
        f"the table can be read in two ways: {first.flags(table)}, or {second.flags(table)}. "
        f"Choose with {option('columns')}. If each line is a set of genes, it is no network."
    )


def named_weight(file: InputFile, found: ColumnRoles, only_by_name: bool = False) -> int | None:
    """Return the column of weights in a table with a header, or None if it has none."""
    table = file.table
    others = [i for i in range(table.width) if i not in (found.a, found.b, found.layer)]
    others = [i for i in others if not _is_filler(table, i)]
    columns = {table.header[i]: table.values(i) for i in others}
    gene_columns = ENDPOINTS if found.a == found.b else (str(found.a + 1), str(found.b + 1))
    name = choose_weight(file, columns, gene_columns, only_by_name)
    return None if name is None else next(i for i in others if table.header[i] == name)


def _unnamed_weight(file: InputFile, found: ColumnRoles, others: list[int]) -> int | None:
    """Return the column of weights in a table with no header: the third, if it holds numbers."""
    table = file.table
    if not others:
        return None
    hint = f"Name the two gene columns, then the weights if any, with {option('columns')}"
    numeric = [i for i in others if is_numeric(table.values(i))]
    third, values = others[0], table.values(others[0])
    if table.comment_header and is_non_weight_name(name := table.comment_header[third]):
        file.warn(f"'{name}' is not used as a weight. {hint}.")
        return None
    if any(is_number(v) for v in values) or all(v.lower() in MISSING for v in values):
        if len(numeric) > MAX_UNNAMED_NUMBERS:
            raise file.error(
                f"there are {table.width} columns and no header. {hint}. A matrix needs the "
                f"genes above its columns or before its rows. Give a table of expression values "
                f"as {option('expression')}."
            )
        if unused := [i for i in numeric if i != third]:
            file.warn(
                f"with no header, {table.describe(third)} is taken for the "
                f"weights and {table.describe(unused[0])} is ignored. {hint}."
            )
        return third
    first, second = table.values(found.a), table.values(found.b)
    if numeric:
        raise _ambiguity_error(file, found, found._replace(weight=numeric[0]))
    members = 1 < len(set(values)) == len(values) and not overlap(first, second)
    if members or overlap(values, first + second):
        raise _ambiguity_error(file, found, ColumnRoles(found.b, third, None, found.a))
    file.warn(
        f"{table.describe(third)} holds text such as '{values[0][:40]}', "
        f"and is ignored. {hint}, and a column of layers with {option('layer_column')}."
    )
    return None
