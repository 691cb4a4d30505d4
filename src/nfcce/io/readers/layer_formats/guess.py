"""The roles of the columns in a table with no signature. The content must bear a guess out."""

import re
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from nfcce.data.gene_ids import KINDS, examples
from nfcce.errors import InputError, option
from nfcce.io.readers.cells import MISSING, is_number
from nfcce.io.readers.document import Document
from nfcce.io.readers.layout import (
    SAMPLE_ROWS,
    holds_fractions,
    is_mostly,
    is_numeric,
    phrase,
    words,
)
from nfcce.io.readers.table import Table
from nfcce.io.readers.weights import ENDS, WEIGHT_WORDS, choose_weight, is_no_strength, may_weigh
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
GENE_WORDS = re.compile(
    r"gene|prot|node|vertex|interactor|partner|entrez|symbol|source|target|bait|prey|regulat|"
    r"\b(ids?|from|to|src|dst|tf|query)\b"
)
LAYER_NAMES = ("layer", "layer name", "layer id", "network", "network name", "channel")
MAX_UNNAMED_NUMBERS = 3
MAX_COMPARED = 50  # Columns.
FEW_ROWS = 6  # In fewer, a pattern may be chance.

# What else a column beside the genes may hold: its names, its cells, and what such a table is for.
NO_GENES = {
    "modules": (
        "modules?|clusters?|community|membership|colou?rs?|partition",
        r"(?i:module|mod|cluster|clust|community|comm|group)[ ._-]?\d+$|(ME?|C)\d+$|"
        r"(ME)?(turquoise|blue|brown|yellow|green|red|black|pink|magenta|purple|gr[ae]y)$",
        "Give it to `nfcce score` as the modules.",
    ),
    "terms or sets": (
        "go|terms?|pathways?|complex(es)?|sets?|geneset|kegg|annotations?|function|disease|"
        "phenotype|category",
        r"(GO|HP|MP|DOID|MONDO|EC|path|ko):|R-[A-Z]{3}-\d|CPX-\d|(IPR|PF|K|ko|map|hsa|mmu)\d{5}|"
        r"(HALLMARK|KEGG|REACTOME|GOBP|GO)_|(?i:complex|pathway|set|term)[ ._-]?\d+$",
        "Give it as the annotations, or as a reference.",
    ),
    "samples": (
        "samples?|condition|tissue|time|cell",
        r"(?i:sample)[ ._-]?\d+$|(GSM|SRR|ERR)\d{4}",
        f"Give a table of genes by samples as {option('expression')}.",
    ),
    "facts about each gene": (
        "description|degree|type|biotype|class|group|label|family|chr|chrom|chromosome|start|"
        "suid|length|count|alias|synonyms?|organism|species|status|location|localization",
        r"\S*[A-Za-z]\S* .*[a-z]{3}",
        "Give the table of edges that goes with it.",
    ),
}


class Roles(NamedTuple):
    a: int
    b: int  # The same as `a` if one cell names both genes.
    weight: int | None = None
    layer: int | None = None
    other_layer: int | None = None  # That of gene b, where each gene has its own.
    label: str = "an edge list"
    doubted: bool = False  # The first rows are unlike edges, and the whole must be checked.

    def describe(self, table: Table) -> str:
        genes = " and ".join(map(table.describe, dict.fromkeys([self.a, self.b])))
        weight = None if self.weight is None else f"weights from {table.describe(self.weight)}"
        layer = "" if self.layer is None else f", layers from {table.describe(self.layer)}"
        return f"genes from {genes}, {weight or 'no weights'}{layer}"

    def flags(self, table: Table) -> str:
        ends = ENDS if self.a == self.b else (self.a + 1, self.b + 1)
        columns = [*ends, *([] if self.weight is None else [self.weight + 1])]
        layer = "" if self.layer is None else f" --layer-column {self.layer + 1}"
        return f"{self.describe(table)} (--columns {' '.join(map(str, columns))}{layer})"


def find_layer(table: Table, source: LayerSource) -> int | None:
    if source.layer_column is not None:
        return table.position(source.layer_column, "layer_column")
    layer = table.find(*LAYER_NAMES)
    return None if layer is None or holds_fractions(table.values(layer)) else layer


def roles(document: Document, layer: int | None, label: str) -> Roles:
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
        found = found._replace(doubted=bool(_doubt(table, a, b, *ends)))
    if table.header:
        return found._replace(weight=named_weight(document, found))
    return found._replace(weight=_unnamed_weight(document, found, free[2:]))


def _is_filler(table: Table, position: int) -> bool:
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


def _muxviz(document: Document) -> Roles | None:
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
    if (repeats and len(rows) >= FEW_ROWS) or (unsure and _overlap(second, third)):
        raise _two_readings(document, Roles(0, 1, 2), found)
    return None


def named_ends(table: Table, free: Sequence[int]) -> tuple[int, int] | None:
    names = {i: words(table.header[i]) for i in free[:MAX_COMPARED] if table.header}
    for a, b in combinations(names, 2):
        # Samples are called S1 and S2 too.
        if _are_opposite(names[a], names[b]) and (
            GENE_WORDS.search(" ".join(names[a]))
            or not is_numeric(table.values(b))
            or (a == free[0] and is_numeric(table.values(a)))
        ):
            # V1 and V2 are what R calls any columns.
            return None if (a, b) == tuple(free[:2]) and names[a][0] in ("v", "x") else (a, b)
    return None


def _are_opposite(first: list[str], second: list[str]) -> bool:
    """Whether two names differ just as those of an edge's ends do: gene_a and gene_b, say."""
    differing = tuple(
        " ".join(w for w in x if w not in y) for x, y in [(first, second), (second, first)]
    )
    return (differing in OPPOSITES or differing[::-1] in OPPOSITES) and not (
        set(first) & set(WEIGHT_WORDS)
    )


def _overlap(first: Sequence[str], second: Sequence[str]) -> float:
    """The share of the smaller column's values that are in the other."""
    return len(set(first) & set(second)) / max(min(len(set(first)), len(set(second))), 1)


def _refuse_values(document: Document, found: Roles, free: list[int], named: bool) -> None:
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
    row_each = not named and distinct > 0.9 * len(first) and _overlap(first, second) < 0.2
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


def _refuse_rival(document: Document, found: Roles, free: list[int]) -> None:
    """Stop if two other columns share their values, as an edge's ends do, and these do not."""
    table = document.table
    values = {i: table.values(i) for i in free[:MAX_COMPARED]}
    if _overlap(values[found.a], values[found.b]):
        return
    texts = [i for i in values if not is_numeric(values[i]) and len(set(values[i])) > 1]
    for a, b in combinations(texts, 2):
        ends = _overlap(values[a], values[b]) > 0.2 and values[a] != values[b]
        if ends and (not table.header or len({*values[a], *values[b]}) > FEW_ROWS / 2):
            weight = next((i for i in free if i > b and _could_weigh(table, i, b)), None)
            layer = found.a if a != found.a and not table.header else found.layer
            raise _two_readings(document, found, Roles(a, b, weight, layer))


def _could_weigh(table: Table, position: int, gene: int) -> bool:
    """Whole numbers that go one to one with the genes are their ids."""
    numbers, genes = table.values(position), table.values(gene)
    if not is_numeric(numbers) or (table.header and not may_weigh(table.header[position])):
        return False
    pairs = set(zip(genes, numbers, strict=False))
    return holds_fractions(numbers) or not len(pairs) == len(set(numbers)) == len(set(genes))


def _two_readings(document: Document, first: Roles, second: Roles) -> InputError:
    table = document.table
    return document.error(
        f"the table can be read in two ways: {first.flags(table)}, or {second.flags(table)}. "
        f"Choose with {option('columns')}. If each line is a set of genes, it is no network."
    )


def check_ends(
    document: Document, a: int, b: int, first: Sequence[str], second: Sequence[str]
) -> None:
    """Refuse a table of another kind, given all the cells of the two columns."""
    if doubt := _doubt(document.table, a, b, first, second):
        raise document.error(
            f"this does not look like a network: {doubt} If the rows are edges after all, set "
            f"{option('columns')} to {a + 1} {b + 1}, and then the column of weights if any."
        )


def _doubt(table: Table, a: int, b: int, first: Sequence[str], second: Sequence[str]) -> str | None:
    """Why two columns are not the ends of edges. To share no gene is no fault in itself."""
    if not first or not second:
        return None
    shared, numbers = _overlap(first, second), is_numeric(first) and is_numeric(second)
    for at, cells, others in ((b, second, first), (a, first, second)):
        column = f"{table.describe(at)} ({examples(cells)})"
        name = phrase(table.header[at]) if table.header else ""
        for what, (names, pattern, cure) in NO_GENES.items():
            # Numbered genes and numbered modules overlap by chance.
            by_name = re.search(rf"\b({names})\b", name) and (shared < 0.2 or numbers)
            by_cells = not shared and _mostly(pattern, cells) and not _mostly(pattern, others)
            if (by_name and not re.search("gene$|symbol|target", name)) or by_cells:
                return f"{column} holds {what}, not genes. {cure}"
        if not shared and is_numeric(cells) and not is_numeric(others):
            small = _mostly(r"-?\d{1,3}$", cells)
            if small or len(set(others)) == len(others):
                return f"{column} holds numbers, as of modules or counts, and the other end names."
    if len(first) < FEW_ROWS or (shared > 0.2 and not numbers):
        return None
    column, values = f"{table.describe(b)} ({examples(second)})", set(second)
    counted = len(values) > 1 and values <= set(map(str, range(-1, len(values) + 1)))
    if len(set(first)) == len(first) >= 2 * len(values) and (not shared or counted):
        return f"each gene has one row, and {column} sorts them into groups, as modules do."
    pairs = set(zip(first, second, strict=False))
    one_to_one = FEW_ROWS <= len(pairs) <= 1.25 * min(len(set(first)), len(values)) and not shared
    kinds = (_mostly(f"({x})$", first) != _mostly(f"({x})$", second) for x in KINDS.values())
    if one_to_one and (table.header or any(kinds)):
        cure = f"Give a table of ids as {option('mapping')}."
        return f"{column} seems to give each gene a second name. {cure}"
    return None


def _mostly(pattern: str, cells: Sequence[str]) -> bool:
    return is_mostly(re.compile(pattern).match, set(cells))


def named_weight(document: Document, found: Roles, only_by_name: bool = False) -> int | None:
    table = document.table
    others = [i for i in range(table.width) if i not in (found.a, found.b, found.layer)]
    others = [i for i in others if not _is_filler(table, i)]
    columns = {table.header[i]: table.values(i) for i in others}
    ends = ENDS if found.a == found.b else (str(found.a + 1), str(found.b + 1))
    name = choose_weight(document, columns, ends, only_by_name)
    return None if name is None else next(i for i in others if table.header[i] == name)


def _unnamed_weight(document: Document, found: Roles, others: list[int]) -> int | None:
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
    members = 1 < len(set(values)) == len(values) and not _overlap(first, second)
    if members or _overlap(values, first + second):
        raise _two_readings(document, found, Roles(found.b, third, None, found.a))
    document.notes.warn(
        f"{document.path}: {table.describe(third)} holds text such as '{values[0][:40]}', "
        f"and is ignored. {cure}, and a column of layers with {option('layer_column')}."
    )
    return None
