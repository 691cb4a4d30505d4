"""Read a table with an edge in each row."""

import re
from collections.abc import Iterator, Sequence
from itertools import compress
from pathlib import Path

from nfcce.errors import option
from nfcce.io.networks import columns as guess
from nfcce.io.networks.columns import ColumnRoles
from nfcce.io.networks.edge_columns import check_gene_columns, named_gene_columns
from nfcce.io.networks.edges import Edges, GeneIndex, gene_pairs, split_by_layer
from nfcce.io.networks.weights import ENDPOINTS, WeightParser, reject_weight_options
from nfcce.io.sources import LayerSource
from nfcce.io.tables import signatures
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.kinds import refuse_other_kinds
from nfcce.io.tables.table import Batch

TABLES = Path(__file__).with_name("tables.toml")
PAIR = re.compile(r"(.+?) \(.*?\) (.+)")


def recognises(file: InputFile) -> bool:
    """Accept any file that is not of a known other kind, since this format is tried last."""
    refuse_other_kinds(file, "a network")
    if file.has_suffix("gmt"):
        raise file.error("this is a GMT file, not a network. Give it as the annotations.")
    return True


def signature(file: InputFile) -> signatures.Match | None:
    return signatures.match(file, TABLES)


def read(file: InputFile, source: LayerSource, genes: GeneIndex) -> Iterator[Edges]:
    """Yield the edges in batches. If the first rows were doubtful, check them all at the end."""
    table, parse = file.table, WeightParser(source)
    export = signature(file)
    roles = _find_roles(file, source, export)
    a, b = roles.a, roles.b
    file.takes_options(roles.label, "header", "delimiter", "decimal", "columns", "layer_column")
    if roles.weight is None:
        reject_weight_options(file)
    if export and "until" in export.entry:
        table.end_at(export.entry["until"])
    needs_check = list[Edges]()

    for batch in table.batches([] if roles.weight is None else [roles.weight]):
        if a == b:
            batch = _split_pairs(batch, a, export.roles.get("relation") if export else None, file)
        elif export and any(mark in batch.columns[end] for end in (a, b) for mark in ("", "-")):
            named = [not {"", "-"} & {*pair} for pair in _rows(batch, a, b)]
            batch = _keep(batch, named, "interactions with an unnamed gene dropped", file)
        if roles.other_layer is not None and roles.layer is not None:
            within = [x == y for x, y in _rows(batch, roles.layer, roles.other_layer)]
            batch = _keep(batch, within, "edges between layers dropped", file)
        edges = gene_pairs(batch, *((-2, -1) if a == b else (a, b)), genes, file)
        if roles.needs_check:
            needs_check.append(edges)
        if roles.weight is not None:
            edges = edges._replace(weights=parse(batch.columns[roles.weight], batch.lines))
        if roles.layer is None:
            yield edges
        elif "" in (layers := batch.columns[roles.layer]):
            raise file.error("the edge has no layer. Name one.", batch.lines[layers.index("")])
        else:
            yield from split_by_layer(edges, layers)
    if needs_check:
        names = genes.genes
        first = [names[gene] for edges in needs_check for gene in edges.sources.tolist()]
        second = [names[gene] for edges in needs_check for gene in edges.targets.tolist()]
        check_gene_columns(file, a, b, first, second)
    file.read_as(f"{roles.label}: {roles.describe(table)}")


def _find_roles(
    file: InputFile, source: LayerSource, export: signatures.Match | None
) -> ColumnRoles:
    """Find each column's role: from the user, or else from the signature, or else by a guess."""
    table, positions = file.table, export.roles if export else {}
    layer = guess.find_layer(table, source)
    a, b = positions.get("a", positions.get("pair")), positions.get("b", positions.get("pair"))
    label = export.label if export else ColumnRoles._field_defaults["label"]
    if source.columns:
        # Two genes in one cell have no columns of their own, so they are called source and target.
        if a is None or a != b or tuple(source.columns[:2]) != ENDPOINTS:
            a, b = (table.position(column, "columns") for column in source.columns[:2])
        weight = table.position(source.columns[2], "columns") if source.columns[2:] else None
        return ColumnRoles(a, a if b is None else b, weight, layer, label=label)
    if export and "instead" in export.entry:
        raise file.error(f"this is {label}, not a network. {export.entry['instead']}")
    if export and "unnamed" in export.entry and not named_gene_columns(table, range(table.width)):
        raise file.error(f"these are {label}. {export.entry['unnamed']}")
    if not export or a is None or b is None:
        return guess.guess_roles(file, layer, label)
    weight = positions.get("weight")
    if "weights" in export.entry:
        weight = guess.named_weight(file, ColumnRoles(a, b, None, layer), only_by_name=True)
    return ColumnRoles(a, b, weight, layer, label=label)


def _rows(batch: Batch, first: int, second: int) -> Iterator[tuple[str, str]]:
    return zip(batch.columns[first], batch.columns[second], strict=True)


def _keep(batch: Batch, kept: Sequence[bool], others: str, file: InputFile) -> Batch:
    """Keep some rows of a batch, and count the rest under the label `others`."""
    file.count(others, len(kept) - sum(kept))
    lines = list(compress(batch.lines, kept))
    return Batch(lines, [list(compress(column, kept)) for column in batch.columns])


def _split_pairs(batch: Batch, pair: int, relation: int | None, file: InputFile) -> Batch:
    """Split names like "A (pp) B" into two new columns. A gene's name may have brackets too."""
    first, second = [], []
    cells = _rows(batch, pair, pair if relation is None else relation)
    for line, (name, kind) in zip(batch.lines, cells, strict=True):
        a, _, b = name.partition(f" ({kind}) ")
        if not b:
            if not (found := PAIR.fullmatch(name)):
                cause = f"the edge's name, '{name[:40]}', is not of the form 'A (pp) B'."
                raise file.error(f"{cause} Mend it, or set {option('columns')}.", line)
            a, b = found.groups()
        first.append(a.strip())
        second.append(b.strip())
    return Batch(batch.lines, [*batch.columns, first, second])
