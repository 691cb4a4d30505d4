"""A table with an edge in each row. Its signature, the user or else its content gives the roles."""

import re
from collections.abc import Iterator, Sequence
from itertools import compress
from pathlib import Path

from nfcce.errors import option
from nfcce.io.networks import guess
from nfcce.io.networks.edge_columns import check_ends, named_ends
from nfcce.io.networks.edges import Edges, GeneNumbers, by_layer, gene_pairs
from nfcce.io.networks.guess import Roles
from nfcce.io.networks.weights import ENDS, WeightParser
from nfcce.io.sources import LayerSource
from nfcce.io.tables import signatures
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.kinds import refuse_other_kinds
from nfcce.io.tables.table import Batch

TABLES = Path(__file__).with_name("tables.toml")
PAIR = re.compile(r"(.+?) \(.*?\) (.+)")


def recognises(document: InputFile) -> bool:
    refuse_other_kinds(document, "a network")
    if document.has_suffix("gmt"):
        raise document.error("this is a GMT file, not a network. Give it as the annotations.")
    return True


def signature(document: InputFile) -> signatures.Match | None:
    return signatures.match(document, TABLES)


def read(document: InputFile, source: LayerSource, genes: GeneNumbers) -> Iterator[Edges]:
    table, parse = document.table, WeightParser(source)
    known = signature(document)
    roles = _find_roles(document, source, known)
    a, b = roles.a, roles.b
    if known and "until" in known.entry:
        table.end_at(known.entry["until"])
    doubted = list[Edges]()

    for batch in table.batches([] if roles.weight is None else [roles.weight]):
        if a == b:
            batch = _split_pairs(batch, a, known.roles.get("relation") if known else None, document)
        elif known and any(mark in batch.columns[end] for end in (a, b) for mark in ("", "-")):
            named = [not {"", "-"} & {*ends} for ends in _rows(batch, a, b)]
            batch = _keep(batch, named, "interactions with an unnamed gene dropped", document)
        if roles.other_layer is not None and roles.layer is not None:
            within = [x == y for x, y in _rows(batch, roles.layer, roles.other_layer)]
            batch = _keep(batch, within, "edges between layers dropped", document)
        edges = gene_pairs(batch, *((-2, -1) if a == b else (a, b)), genes, document)
        if roles.doubted:
            doubted.append(edges)
        if roles.weight is not None:
            edges = edges._replace(weights=parse(batch.columns[roles.weight], batch.lines))
        if roles.layer is None:
            yield edges
        elif "" in (layers := batch.columns[roles.layer]):
            raise document.error("the edge has no layer. Name one.", batch.lines[layers.index("")])
        else:
            yield from by_layer(edges, layers)
    if doubted:
        names = genes.genes
        first = [names[gene] for edges in doubted for gene in edges.sources.tolist()]
        second = [names[gene] for edges in doubted for gene in edges.targets.tolist()]
        check_ends(document, a, b, first, second)
    document.read_as(roles.label, roles.describe(table))


def _find_roles(document: InputFile, source: LayerSource, known: signatures.Match | None) -> Roles:
    table, given = document.table, known.roles if known else {}
    layer = guess.find_layer(table, source)
    a, b = given.get("a", given.get("pair")), given.get("b", given.get("pair"))
    label = known.label if known else Roles._field_defaults["label"]
    if source.columns:
        # The two halves of a pair have no columns, and go by the names of any graph's ends.
        if a is None or a != b or tuple(source.columns[:2]) != ENDS:
            a, b = (table.position(column, "columns") for column in source.columns[:2])
        weight = table.position(source.columns[2], "columns") if source.columns[2:] else None
        return Roles(a, a if b is None else b, weight, layer, label=label)
    if known and "instead" in known.entry:
        raise document.error(f"this is {label}, not a network. {known.entry['instead']}")
    if known and "unnamed" in known.entry and not named_ends(table, range(table.width)):
        raise document.error(f"these are {label}. {known.entry['unnamed']}")
    if not known or a is None or b is None:
        return guess.roles(document, layer, label)
    weight = given.get("weight")
    if "weights" in known.entry:
        weight = guess.named_weight(document, Roles(a, b, None, layer), only_by_name=True)
    return Roles(a, b, weight, layer, label=label)


def _rows(batch: Batch, first: int, second: int) -> Iterator[tuple[str, str]]:
    return zip(batch.columns[first], batch.columns[second], strict=True)


def _keep(batch: Batch, kept: Sequence[bool], others: str, document: InputFile) -> Batch:
    document.count(others, len(kept) - sum(kept))
    lines = list(compress(batch.lines, kept))
    return Batch(lines, [list(compress(column, kept)) for column in batch.columns])


def _split_pairs(batch: Batch, pair: int, relation: int | None, document: InputFile) -> Batch:
    """Add two columns, of the genes in "A (pp) B". A gene's name may have brackets of its own."""
    first, second = [], []
    cells = _rows(batch, pair, pair if relation is None else relation)
    for line, (name, kind) in zip(batch.lines, cells, strict=True):
        a, _, b = name.partition(f" ({kind}) ")
        if not b:
            if not (found := PAIR.fullmatch(name)):
                cause = f"the edge's name, '{name[:40]}', is not of the form 'A (pp) B'."
                raise document.error(f"{cause} Mend it, or set {option('columns')}.", line)
            a, b = found.groups()
        first.append(a.strip())
        second.append(b.strip())
    return Batch(batch.lines, [*batch.columns, first, second])
