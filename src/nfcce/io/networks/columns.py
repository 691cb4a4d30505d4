"""Choose the columns of an edge list's genes, weights and layers, by their names and cells."""

import re
from collections.abc import Collection, Mapping, Sequence
from itertools import combinations
from shlex import quote
from typing import NamedTuple

from nfcce.data.gene_ids import KINDS, examples
from nfcce.errors import InputError, option
from nfcce.io.sources import LayerSource
from nfcce.io.tables.clues import SAMPLE_ROWS, has_fractions
from nfcce.io.tables.columns import (
    Column,
    are_row_numbers,
    is_called,
    is_mostly,
    name_key,
    profile,
    words,
)
from nfcce.io.tables.input_file import Input, InputFile
from nfcce.io.tables.numbers import is_number
from nfcce.io.tables.signatures import Signature
from nfcce.io.tables.table import InputTable

ENDPOINTS = ("source", "target")  # In `columns`, for genes that stand in no column of their own.
LAYER_NAMES = ("layer", "layername", "layerid", "network", "networkname", "channel")  # Best first.
WEIGHT_WORDS = ("weight", "combined", "score", "confidence", "correlation", "similarity")  # So too.
OPPOSITES = {("a", "b"), ("1", "2"), ("source", "target"), ("from", "to"), ("src", "dst")}
OPPOSITES |= {("bait", "prey"), ("query", "array"), ("tf", "target"), ("regulator", "target")}
MAX_COMPARED = 50  # Columns.
MAX_CELLS = 2_000_000  # Of a very wide table, fewer rows are looked at.
MAX_UNNAMED_NUMBERS = 3
FEW_ROWS = 6  # In fewer, a pattern may be chance.

# What a column may hold in place of genes: the meaning of its name, its cells, and a hint.
OTHER_CONTENT = {
    "modules": (
        "holds_modules",
        r"(?i:module|mod|cluster|clust|community|comm|group)[ ._-]?\d+$|(ME?|C)\d+$|"
        r"(ME)?(turquoise|blue|brown|yellow|green|red|black|pink|magenta|purple|gr[ae]y)$",
        "Give it to `nfcce score` as the modules.",
    ),
    "terms or sets": (
        "holds_terms",
        r"(GO|HP|MP|DOID|MONDO|EC|path|ko):|R-[A-Z]{3}-\d|CPX-\d|(IPR|PF|K|ko|map|hsa|mmu)\d{5}|"
        r"(HALLMARK|KEGG|REACTOME|GOBP|GO)_|(?i:complex|pathway|set|term)[ ._-]?\d+$",
        "Give it as the annotations, or as a reference.",
    ),
    "samples": (
        "holds_samples",
        r"(?i:sample)[ ._-]?\d+$|(GSM|SRR|ERR)\d{4}",
        f"Give a table of genes by samples as {option('expression')}.",
    ),
    "facts about each gene": (
        "holds_facts",
        r"\S*[A-Za-z]\S* .*[a-z]{3}",
        "Give the table of edges that goes with it.",
    ),
}


class Roles(NamedTuple):
    """The columns of an edge list. `a` and `b` hold the two genes."""

    a: Column
    b: Column  # The same as `a` if one cell names both genes.
    weight: Column | None = None
    layer: Column | None = None
    other_layer: Column | None = None  # That of gene b, where each gene has its own.
    label: str = ""  # If the columns show what kind of table it is.
    needs_check: bool = False  # The first rows are unlike edges, and the whole must be checked.

    def __str__(self) -> str:
        genes = " and ".join(map(str, dict.fromkeys([self.a, self.b])))
        weight = f"weights from {self.weight}" if self.weight else "no weights"
        return f"genes from {genes}, {weight}" + f", layers from {self.layer}" * bool(self.layer)

    @property
    def ends(self) -> str:
        """The genes' columns, as the option `columns` takes them."""
        return ",".join(ENDPOINTS) if self.a is self.b else f"{self.a.at + 1},{self.b.at + 1}"

    def with_flags(self) -> str:
        weight = f",{self.weight.at + 1}" if self.weight else ""
        layer = f" --layer-column {self.layer.at + 1}" if self.layer else ""
        return f"{self} (--columns {self.ends}{weight}{layer})"


def choose_columns(
    file: InputFile, table: InputTable, source: LayerSource, export: Signature | None
) -> Roles:
    """Give the columns their roles: as the user says, or else the signature, or else a guess."""
    rows = [row.cells for row in table.sample[: MAX_CELLS // table.width]]
    columns = profile(table.header or [""] * table.width, rows, table.width)
    known = {role: columns[at] for role, at in export.roles(table).items()} if export else {}
    a, b = known.get("a", known.get("pair")), known.get("b", known.get("pair"))
    layer = find_layer(columns)
    if source.layer_column is not None:
        layer = columns[table.position(source.layer_column, "layer_column")]
    if source.columns:
        if not (a and b and a is b and tuple(source.columns[:2]) == ENDPOINTS):
            a, b = (columns[table.position(name, "columns")] for name in source.columns[:2])
        weight = [columns[table.position(name, "columns")] for name in source.columns[2:]]
        return Roles(a, b, weight[0] if weight else None, layer)

    free = [x for x in columns if x is not layer and not _is_filler(x, columns, table)]
    if export and "instead" in export.entry:
        raise file.wrong_kind(export.label, "a network", export.entry["instead"])
    if export and "unnamed" in export.entry and not _named_genes(columns):
        raise file.error(f"these are {export.label}. {export.entry['unnamed']}")
    if export and a and b:
        roles = Roles(a, b, known.get("weight"), layer)
        if "weights" not in export.entry:
            return roles
    elif len(free) < 2:
        cause = "an edge list needs two columns of genes, and this has one."
        raise file.error(
            f"{cause} If there are more, set {option('delimiter')}.", table.top[0].line
        )
    elif not (layer or table.header) and (multiplex := _muxviz(file, columns, rows)):
        return multiplex
    else:
        roles = _guess_genes(file, table, free, layer)
    others = [x for x in free if x not in (roles.a, roles.b)]
    if table.header:
        return roles._replace(weight=_named_weight(file, others, roles.ends, bool(a and b)))
    return roles._replace(weight=_third_column(file, table, roles, others) if others else None)


def find_layer(columns: Sequence[Column]) -> Column | None:
    """Return the column with a name such as "layer", unless it holds measurements."""
    named = {name_key(column.name): column for column in reversed(columns)}
    found = (named[name] for name in LAYER_NAMES if name in named)
    return next((column for column in found if not has_fractions(column.values)), None)


def _is_filler(column: Column, columns: list[Column], table: InputTable) -> bool:
    """Tell whether a column is empty, or only numbers or names the rows."""
    if not any(column.cells):
        return not column.name
    if column.at > 0 or len(columns) < 3:
        return False
    if not table.header:
        return are_row_numbers(column.values) and not any(x.is_numeric for x in columns[1:3])
    # With no name above them, R's row names are genes if only numbers follow.
    # Nor does a row's name come twice, as the genes do under "row col weight".
    genes = not column.is_numeric and (column.distinct_share < 1 or columns[1].is_numeric)
    return name_key(column.name) in ("", "id", "index", "row", "unnamed0") and not genes


def _muxviz(file: InputFile, columns: list[Column], rows: list[list[str]]) -> Roles | None:
    """Recognise muxViz's "layer node node weight", or "node layer node layer weight"."""
    width = len(columns)
    if width not in (3, 4, 5) or not columns[-1].is_numeric:
        return None
    (first, second, third, *rest), rows = columns, [row for row in rows if len(row) == width]
    if width == 5:
        fits = 2 * sum(row[1] == row[3] or row[0] == row[2] for row in rows) > len(rows)
        fits = fits and len(second.distinct) < len(first.distinct | third.distinct)
        extended = Roles(first, third, rest[1], second, rest[0], "muxViz's extended edges")
        return extended if fits else None
    layers = {row[0] for row in rows}
    if len(layers) == len(rows) or not layers <= set(map(str, range(len(layers) + 1))):
        return None
    found = Roles(second, third, rest[0] if rest else None, first, label="a muxViz multiplex")
    if not third.is_numeric or not second.is_numeric:
        return found if rest and not third.is_numeric else None
    if not third.all(str.isdigit) or len(third.distinct) <= len(layers):
        return None
    # Were the first two columns the genes, a pair would not come again with another weight.
    triples = {tuple(row[:3]) for row in rows}
    repeats = 10 * (len(triples) - len({triple[:2] for triple in triples})) > len(rows)
    unsure = rest and len(rows) < MAX_COMPARED
    if rest and (repeats or (unsure and file.has_suffix("edges"))):
        return found
    if (repeats and len(rows) >= FEW_ROWS) or (unsure and second.overlap(third)):
        raise _two_readings(file, Roles(first, second, third), found)
    return None


def _named_genes(free: list[Column]) -> tuple[Column, Column] | None:
    """Return the first two columns whose names differ only by opposites, as gene_a and gene_b."""
    names = {column: words(column.name) for column in free[:MAX_COMPARED] if column.name}
    for a, b in combinations(names, 2):
        x, y = (" ".join(w for w in names[p] if w not in names[q]) for p, q in [(a, b), (b, a)])
        opposite = {(x, y), (y, x)} & OPPOSITES and not a.is_called("weight")
        # Samples are called S1 and S2 too, and V1 and V2 are what R calls any columns.
        if opposite and (
            a.is_called("edge_end") or not b.is_numeric or (a is free[0] and a.is_numeric)
        ):
            return None if [a, b] == free[:2] and names[a][0] in ("v", "x") else (a, b)
    return None


def _guess_genes(
    file: InputFile, table: InputTable, free: list[Column], layer: Column | None
) -> Roles:
    """Take the columns with opposite names, or else the first two if their cells bear that out."""
    named = _named_genes(free)
    a, b = named or free[:2]
    roles, compared = Roles(a, b, None, layer), free[:MAX_COMPARED]
    if len(free) == 2 and b.is_numeric and a.all(lambda gene: " " in gene):
        raise file.error(f"{a} seems to hold both genes. Set {option('delimiter')} to space.")
    if problem := _why_expression(a, b, free, bool(named), bool(table.header)):
        raise file.error(
            f"{problem}, not an edge's two genes. If this is a table of expression values, give it "
            f"as {option('expression')}. If it is a network, set {option('columns')} or "
            f"{option('delimiter')}, or for a matrix set {option('format')} to matrix."
        )
    if named:
        return roles
    texts = [x for x in compared if not x.is_numeric and len(x.distinct) > 1]
    for x, y in combinations([] if a.overlap(b) else texts, 2):
        several = not table.header or len(x.distinct | y.distinct) > FEW_ROWS / 2
        if x.overlap(y) > 0.2 and x.values != y.values and several:
            weight = next((z for z in free if z.at > y.at and _could_weigh(z, y)), None)
            layer = _as_layer(a) if x is not a and not table.header else layer
            raise _two_readings(file, roles, Roles(x, y, weight, layer))
    if len(table.top) < SAMPLE_ROWS:
        check_genes(file, a, b)
    return roles._replace(needs_check=bool(_why_not_genes(a, b)))


def _why_expression(a: Column, b: Column, free: list[Column], named: bool, header: bool) -> str:
    """Return the sign, if any, of expression values, whose numbers could pass for Entrez ids."""
    if fractional := [x for x in (a, b) if has_fractions(x.values)]:
        return f"{fractional[0]} holds fractions"
    numbers = [x for x in free[1:MAX_COMPARED] if x.is_numeric]
    distinct = max(len(a.distinct), len(b.distinct) * (b not in numbers))
    row_each = not named and distinct > 0.9 * len(a.values) and a.overlap(b) < 0.2
    wide = header and len(numbers) > MAX_UNNAMED_NUMBERS
    samples = len(numbers) == len(free) - 1 > 1
    samples = samples and (not a.is_numeric or (header and len(b.distinct) > 2))
    if row_each and (wide or samples) and not any(x.is_called("weight") for x in free if x.at > 1):
        return f"each row holds one name and then numbers, from {numbers[0]} on"
    return ""


def check_genes(file: InputFile, a: Column, b: Column) -> None:
    """Raise an error if the whole of two columns shows that the table is not a network."""
    if reason := _why_not_genes(a, b):
        raise file.error(
            f"this does not look like a network: {reason} If the rows are edges after all, set "
            f"{option('columns')} to {Roles(a, b).ends} and add the column of weights, if any."
        )


def _why_not_genes(a: Column, b: Column) -> str:
    """Return the reason, if any, why two columns are not the genes of edges.

    Sharing no gene is not a reason by itself, since a network may be bipartite.
    """

    def only(pattern: str, column: Column, other: Column) -> bool:
        match = re.compile(pattern).match
        return is_mostly(match, column.distinct) and not is_mostly(match, other.distinct)

    if not any(a.cells) or not any(b.cells):
        return ""
    shared, numbers = a.overlap(b), a.is_numeric and b.is_numeric
    for x, other in ((b, a), (a, b)):
        for what, (meaning, pattern, hint) in OTHER_CONTENT.items():
            # Numbered genes and numbered modules overlap by chance.
            by_name = x.is_called(meaning) and not x.is_called("holds_genes")
            if (by_name and (shared < 0.2 or numbers)) or (not shared and only(pattern, x, other)):
                return f"{x.show()} holds {what}, not genes. {hint}"
        mixed = not shared and x.is_numeric and not other.is_numeric
        if mixed and (only(r"-?\d{1,3}$", x, other) or other.distinct_share == 1):
            return f"{x.show()} holds numbers, as of modules or counts, and the other end names."
    if len(a.values) < FEW_ROWS or (shared > 0.2 and not numbers):
        return ""
    size = len(b.distinct)
    counted = size > 1 and b.distinct <= set(map(str, range(-1, size + 1)))
    if a.distinct_share == 1 and len(a.values) >= 2 * size and (not shared or counted):
        return f"each gene has one row, and {b.show()} sorts them into groups, as modules do."
    pairs = set(zip(a.values, b.values, strict=False))
    one_to_one = FEW_ROWS <= len(pairs) <= 1.25 * min(len(a.distinct), size) and not shared
    kinds = (only(f"({kind})$", *ends) for kind in KINDS.values() for ends in ((a, b), (b, a)))
    # An assembler names transcripts after their genes, as Trinity does.
    transcripts = pairs and not shared and all(y.startswith(f"{x}_") for x, y in pairs)
    if transcripts or (one_to_one and (a.name or b.name or any(kinds))):
        hint = f"Give a table of ids as {option('mapping')}."
        return f"{b.show()} seems to give each gene a second name. {hint}"
    return ""


def _as_layer(column: Column) -> Column | None:
    return column if len(column.distinct) <= MAX_COMPARED else None


def _two_readings(file: InputFile, first: Roles, second: Roles) -> InputError:
    return file.error(
        f"the table can be read in two ways: {first.with_flags()}, or {second.with_flags()}. "
        f"Choose with {option('columns')}. If each line is a set of genes, it is no network."
    )


def _could_weigh(column: Column, genes: Column | None = None) -> bool:
    """Tell whether a column may hold weights. Whole numbers that pair off with `genes` are ids."""
    if not column.is_numeric or column.is_called("not_weight", "edge_label"):
        return False
    if not genes or has_fractions(column.values):
        return True
    pairs = set(zip(genes.values, column.values, strict=False))
    return not len(pairs) == len(column.distinct) == len(genes.distinct)


def _named_weight(
    file: Input, columns: list[Column], ends: str, only_by_name: bool = False
) -> Column | None:
    """Return the column with one of WEIGHT_WORDS, or else the only one that could be weights.

    With `only_by_name`, that one must be named for a measure, such as "pearson".
    """
    found = [
        x for x in columns if _could_weigh(x) and (not only_by_name or x.is_called("strength"))
    ]
    strengths = [x for x in columns if x.is_numeric and not x.is_called("not_weight")]
    for word in WEIGHT_WORDS:
        exact = [x for x in columns if words(x.name) == [word]]
        if named := exact or [x for x in strengths if word in words(x.name)]:
            found = named
            break
    hint = f"Set {option('columns')} to {ends} and add the column of weights, if any."
    if len(found) > 1:
        raise file.error(f"the weights could be any of {', '.join(map(str, found[:6]))}. {hint}")
    unused = [x for x in columns if x.is_numeric and name_key(x.name) != "suid"]
    if unused and not found:
        file.warn(f"{unused[0]} is not used as a weight. {hint}")
    return found[0] if found else None


def _third_column(
    file: InputFile, table: InputTable, roles: Roles, others: list[Column]
) -> Column | None:
    """Return the column of weights in a table with no header: the third, if it holds numbers."""
    hint = f"Name the two gene columns, then the weights if any, with {option('columns')}"
    third, numeric = others[0], [x for x in others if x.is_numeric]
    if table.comment_header and is_called(name := table.comment_header[third.at], "not_weight"):
        file.warn(f"'{name}' is not used as a weight. {hint}.")
        return None
    if not third.values or any(map(is_number, third.values)):
        if len(numeric) > MAX_UNNAMED_NUMBERS:
            raise file.error(
                f"there are {table.width} columns and no header. {hint}. A matrix needs the "
                f"genes above its columns or before its rows. Give a table of expression values "
                f"as {option('expression')}."
            )
        if unused := [x for x in numeric if x is not third]:
            taken = f"{third} is taken for the weights and {unused[0]} is ignored"
            file.warn(f"with no header, {taken}. {hint}.")
        return third
    if numeric:
        raise _two_readings(file, roles, roles._replace(weight=numeric[0]))
    members = len(third.values) > 1 and third.distinct_share == 1 and not roles.a.overlap(roles.b)
    if members or third.overlap(roles.a) or third.overlap(roles.b):
        raise _two_readings(file, roles, Roles(roles.b, third, None, _as_layer(roles.a)))
    file.warn(
        f"{third} holds text such as '{third.values[0][:40]}', and is ignored. {hint}, "
        f"and a column of layers with {option('layer_column')}."
    )
    return None


def choose_attribute(
    file: Input,
    source: LayerSource,
    attributes: Mapping[str, Sequence[str]],
    texts: Collection[str] = (),
) -> str | None:
    """Return the edge attribute that holds the weights: the third of `columns`, or else a guess.

    No guess falls on one of `texts`, which the file declares as text, even if it holds digits.
    """
    if not source.columns:
        columns = [Column(at, *attribute) for at, attribute in enumerate(attributes.items())]
        ends = ",".join(ENDPOINTS)
        found = _named_weight(file, [x for x in columns if x.name not in texts], ends)
        if not found and (unused := [x for x in columns if x.name in texts and _could_weigh(x)]):
            best = max(unused, key=lambda x: x.is_called("weight"))
            hint = f"To use it, set {option('columns')} to {quote(f'{ends},{best.name}')}."
            file.warn(f"{best} is declared as text, and is not used as a weight. {hint}")
        return found.name if found else None
    name = str(source.columns[2]) if source.columns[2:] else None
    if name is not None and name not in attributes:
        known = examples(attributes, 20) or "none"
        raise file.error(f"{option('columns')} names '{name}'. The edges have: {known}.")
    return name
