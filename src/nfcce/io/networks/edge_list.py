"""Read a table with an edge in each row, and Cytoscape's SIF."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress
from pathlib import Path

import numpy as np

from nfcce.errors import option
from nfcce.io.networks.columns import check_genes, choose_columns
from nfcce.io.networks.edges import (
    Edges,
    GeneIndex,
    WeightParser,
    gene_pairs,
    reject_weight_options,
    split_by_layer,
)
from nfcce.io.sources import LayerSource
from nfcce.io.tables.clues import find_column, has_fractions
from nfcce.io.tables.columns import Column, profile
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.kinds import refuse_other_kinds
from nfcce.io.tables.signatures import identify
from nfcce.io.tables.sniff import Hints
from nfcce.io.tables.table import MAX_COLUMNS, Batch, InputTable

TABLES = Path(__file__).with_name("tables.toml")
PAIR = re.compile(r"(.+?) \(.*?\) (.+)")
HINT = f"Leave it out, or set {option('format')} to edges."
RELATION = re.compile(
    r"pp|pd|pr|rc|cr|gl|pm|mp|(interact|bind|activate|inhibit|regulate|repress)e?s|.+[-_ ](with|of)"
)


def read_edges(file: InputFile, source: LayerSource, genes: GeneIndex) -> Iterator[Edges]:
    """Yield the edges in batches. If the first rows were doubtful, check them all at the end."""
    if not source.format:
        refuse_other_kinds(file, "a network")
        if file.has_suffix("gmt"):
            raise file.wrong_kind("a GMT file", "a network", "Give it as the annotations.")
    table, parse, relation = file.table, WeightParser(source), None
    if export := identify(file, TABLES):
        until = export.entry.get("until", "")
        table = file.table_with(Hints(header_line=export.header_line, until=until))
        relation = export.roles(table).get("relation")
    roles, doubtful = choose_columns(file, table, source, export), list[Edges]()
    a, b, weight, layer = roles.a.at, roles.b.at, roles.weight, roles.layer
    if not weight:
        reject_weight_options(file)

    for batch in table.batches([weight.at] if weight else []):
        if a == b:
            batch = _split_pairs(batch, a, relation, file)
        elif export and any(mark in batch.columns[end] for end in (a, b) for mark in ("", "-")):
            named = [not {"", "-"} & {*pair} for pair in _rows(batch, a, b)]
            batch = _keep(batch, named, "interactions with an unnamed gene dropped", file)
        if layer and roles.other_layer:
            within = [x == y for x, y in _rows(batch, layer.at, roles.other_layer.at)]
            batch = _keep(batch, within, "edges between layers dropped", file)
        edges = gene_pairs(batch, *((-2, -1) if a == b else (a, b)), genes, table)
        if roles.needs_check:
            doubtful.append(edges)
        if weight:
            edges = edges._replace(weights=parse(batch.columns[weight.at], batch.lines))
        if not layer:
            yield edges
        elif "" in (layers := batch.columns[layer.at]):
            raise file.error("the edge has no layer. Name one.", batch.lines[layers.index("")])
        else:
            yield from split_by_layer(edges, layers)
    if doubtful:
        names = genes.genes
        first = [names[gene] for edges in doubtful for gene in edges.sources.tolist()]
        second = [names[gene] for edges in doubtful for gene in edges.targets.tolist()]
        check_genes(file, replace(roles.a, cells=first), replace(roles.b, cells=second))
    file.read_as(f"{roles.label or (export.label if export else 'an edge list')}: {roles}")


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


def is_sif(file: InputFile) -> bool:
    """Tell whether the second column holds relations, between two columns of genes."""
    table = file.table
    lone = any(len(row.cells) == 1 for row in table.sample)
    if (getattr(file.source, "columns", ()) and not lone) or (table.header and table.width > 3):
        return False
    sources, relations, targets, *_ = _sif_columns(table)
    if (
        not any(targets.cells)
        or table.find("weight", "score") is not None
        or identify(file, TABLES)
    ):
        return False
    kinds = set(filter(None, relations.cells))
    if kinds and all(map(RELATION.fullmatch, kinds)):
        return True
    if relations.overlap(sources) or relations.overlap(targets) or _are_weights(targets, sources):
        return False
    # An unnamed relation shows as a middle column with no gene, and few values or else weights.
    return file.has_suffix("sif") or (
        not (table.header or targets.is_numeric)
        and (0 < 2 * len(kinds) <= len(targets.distinct) or has_fractions(relations.values))
        and sources.overlap(targets) > 0
    )


def _sif_columns(table: InputTable) -> list[Column]:
    return profile([""] * 3, [row.cells for row in table.sample], 10)


def _are_weights(column: Column, genes: Column) -> bool:
    """Tell whether a column has fractions, or any numbers where the genes have names."""
    return has_fractions(column.values) or column.is_numeric > genes.is_numeric


def read_sif(file: InputFile, source: LayerSource, genes: GeneIndex) -> Iterator[Edges]:
    """Yield an edge from each line's gene to each of its partners. A gene may stand alone.

    Some tools add a weight after the one partner, or write it in place of the relation.
    """
    if identify(file, TABLES):
        yield from read_edges(file, source, genes)
        return
    source = _check_options(file, source)
    weight, end = _find_weight(file, source)
    if weight is None:
        reject_weight_options(file)
    sources, relations, targets = list[str](), list[str](), list[str]()
    weights, lines = list[str](), list[int]()
    for line, cells in file.table.rows():
        gene, *rest = cells
        partners = [partner for partner in cells[2:end] if partner]
        if not gene or (rest and not partners) or (end and cells[4:] and not source.columns):
            raise file.error(
                "a SIF line holds a gene alone, or a gene, a relation and its partners, or one "
                f"partner and a weight. If this is an edge list, set {option('format')} to edges.",
                line,
            )
        if not rest:
            genes([gene])
        sources += [gene] * len(partners)
        relations += rest[:1] * len(partners)
        targets += partners
        if weight:
            weights += ["".join(cells[weight : weight + 1])] * len(partners)
            lines += [line] * len(partners)
    edges = Edges(None, genes(sources), genes(targets), np.ones(len(sources)))
    if weight:
        edges = edges._replace(weights=WeightParser(source)(weights, lines), lines=np.array(lines))
    parts = [f"genes from column 1 and column 3{'' if end else ' onwards'}"]
    parts += [f"weights from column {weight + 1}" if weight else "no weights"]
    parts += ["layers from column 2"] * bool(source.layer_column)
    file.read_as(f"SIF: {', '.join(parts)}")
    yield from split_by_layer(edges, relations) if source.layer_column else [edges]


def _check_options(file: InputFile, source: LayerSource) -> LayerSource:
    """Reject the columns that contradict SIF's own, and return the source without them."""
    table = file.table
    # A name that is in no header, such as "source" or "relation", can only mean SIF's own column.
    genes = {find_column(table.header, name, MAX_COLUMNS) for name in source.columns[:2]}
    if not genes <= {0, 2, None}:
        file.reject_option("columns", "SIF has its genes in columns 1 and 3", hint=HINT)
        source = replace(source, columns=())
    if find_column(table.header, source.layer_column or 2, MAX_COLUMNS) not in (1, None):
        file.reject_option("layer_column", "SIF has its layers in column 2", hint=HINT)
        source = replace(source, layer_column=None)
    return source


def _find_weight(file: InputFile, source: LayerSource) -> tuple[int | None, int | None]:
    """Return the column of weights, if any, and where the partners end, if before the line does."""
    table = file.table
    if source.columns[2:]:
        weight = table.position(source.columns[2], "columns")
        return weight, 3 if weight > 2 else None
    sources, relations, targets, *others = _sif_columns(table)
    genes = Column(0, "", sources.values + targets.values)
    further = Column(3, "", [cell for row in table.sample for cell in row.cells[3:] if cell])
    if not further.cells:
        return 1 if has_fractions(relations.values) and not source.columns else None, None
    numbers = any(_are_weights(column, genes) for column in others)
    if numbers and table.width == 4:
        return None if source.columns else 3, 3
    # Partners come in any number, and are often genes of other lines too.
    regular = {len(row.cells) for row in table.sample} <= {1, table.width} and further.cells[3:]
    like_facts = further.is_numeric or len(further.distinct) < len(further.cells)
    facts = regular and like_facts and not further.overlap(genes)
    if source.format or not (numbers or facts or "://" in "".join(further.cells)):
        return None, None
    if source.columns:
        return None, 3
    raise file.error(
        f"column 4 ('{further.cells[0][:40]}') may hold further partners, or facts about the edge. "
        f"For partners, set {option('format')} to sif. Otherwise set {option('columns')} to "
        "1,3 and add the column of weights, if any."
    )
