"""Read Cytoscape's SIF: a gene, a relation and any number of partners on a line, or a lone gene.

Some tools add a weight after the one partner, or write it in place of the relation.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from nfcce.errors import option
from nfcce.io.networks import edge_list
from nfcce.io.networks.edges import Edges, GeneIndex, split_by_layer
from nfcce.io.networks.weights import WeightParser, reject_weight_options
from nfcce.io.sources import LayerSource
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.sniff import find_column, has_fractions, is_numeric
from nfcce.io.tables.table import MAX_COLUMNS

HINT = f"Leave it out, or set {option('format')} to edges."
RELATION = re.compile(
    r"pp|pd|pr|rc|cr|gl|pm|mp|(interact|bind|activate|inhibit|regulate|repress)e?s|.+[-_ ](with|of)"
)


def recognises(file: InputFile) -> bool:
    """Tell whether the second column holds relations, between two columns of genes."""
    table = file.table
    if edge_list.signature(file) or table.find("weight", "score") is not None:
        return False
    sources, relations, targets = (table.values(position) for position in range(3))
    kinds, genes = set(relations), {*sources, *targets}
    lone = any(len(row.cells) == 1 for row in table.sample)
    chosen = getattr(file.source, "columns", ()) and not lone
    if not targets or chosen or (table.header and table.width > 3):
        return False
    if kinds and all(map(RELATION.fullmatch, kinds)):
        return True
    if kinds & genes or has_fractions(targets) or is_numeric(targets) > is_numeric(sources):
        return False
    if file.has_suffix("sif"):
        return True
    # An unnamed relation shows as a middle column with no gene, and few values or else weights.
    return (
        not (table.header or is_numeric(targets))
        and (0 < 2 * len(kinds) <= len(set(targets)) or has_fractions(relations))
        and not set(sources).isdisjoint(targets)
    )


def read(file: InputFile, source: LayerSource, genes: GeneIndex) -> Iterator[Edges]:
    """Yield an edge from each line's gene to each of its partners."""
    if edge_list.signature(file):
        yield from edge_list.read(file, source, genes)
        return
    source = _check_options(file, source)
    weight = _find_weight(file, source)
    if weight is None:
        reject_weight_options(file)
    elif len(source.columns) == 2:
        file.reject_option("columns", "it names no weights, and SIF's are always read", hint=HINT)
    sources, relations, targets = list[str](), list[str](), list[str]()
    weights, lines = list[str](), list[int]()
    for line, cells in file.table.rows():
        gene, *rest = cells
        partners = [partner for partner in rest[1 : 2 if weight == 3 else None] if partner]
        if not gene or (rest and not partners) or (weight == 3 and cells[4:]):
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
    parts = [f"genes from column 1 and column 3{'' if weight == 3 else ' onwards'}"]
    parts += [f"weights from column {weight + 1}" if weight else "no weights"]
    parts += ["layers from column 2"] * bool(source.layer_column)
    file.read_as(f"SIF: {', '.join(parts)}")
    yield from split_by_layer(edges, relations) if source.layer_column else [edges]


def _check_options(file: InputFile, source: LayerSource) -> LayerSource:
    """Reject the columns that contradict SIF's own, and return the source without them."""
    table = file.table
    file.takes_options("SIF", "header", "delimiter", "decimal", "columns", "layer_column")
    # A name that is in no header, such as "source" or "relation", can only mean SIF's own column.
    genes = {find_column(table.header, name, MAX_COLUMNS) for name in source.columns[:2]}
    if not genes <= {0, 2, None}:
        file.reject_option("columns", "SIF has its genes in columns 1 and 3", hint=HINT)
        source = replace(source, columns=())
    if find_column(table.header, source.layer_column or 2, MAX_COLUMNS) not in (1, None):
        file.reject_option("layer_column", "SIF has its layers in column 2", hint=HINT)
        source = replace(source, layer_column=None)
    return source


def _find_weight(file: InputFile, source: LayerSource) -> int | None:
    """Return the column of weights, if any. Raise an error if column 4 is of unclear meaning."""
    table = file.table
    if source.columns[2:]:
        return table.position(source.columns[2], "columns")
    genes = table.values(0) + table.values(2)
    further = [cell for row in table.sample for cell in row.cells[3:] if cell]
    if not further:
        return 1 if has_fractions(table.values(1)) else None
    columns = [table.values(position) for position in range(3, min(table.width, 10))]
    numbers = any(has_fractions(x) or is_numeric(x) > is_numeric(genes) for x in columns)
    if numbers and table.width == 4:
        return 3
    # Partners come in any number, and are often genes of other lines too.
    regular = {len(row.cells) for row in table.sample} <= {1, table.width} and len(further) > 3
    like_attributes = is_numeric(further) or len(set(further)) < len(further)
    not_partners = (
        regular and like_attributes and set(further).isdisjoint(genes)
    ) or "://" in "".join(further)
    if (numbers or not_partners) and not source.format:
        raise file.error(
            f"column 4 ('{further[0][:40]}') may hold further partners, or facts about the edge. "
            f"For partners, set {option('format')} to sif. Otherwise set {option('columns')} to "
            "1,3 and add the column of weights, if any."
        )
    return None
