"""Cytoscape's SIF: a gene, a relation and any number of partners on a line, or a lone gene."""

import re
from collections.abc import Iterator

import numpy as np

from nfcce.errors import option
from nfcce.io.readers.document import Document
from nfcce.io.readers.edges import Edges, GeneNumbers, by_layer
from nfcce.io.readers.layout import is_numeric
from nfcce.io.sources import LayerSource

RELATION = re.compile(
    r"pp|pd|pr|rc|cr|gl|pm|mp|(interact|bind|activate|inhibit|regulate|repress)e?s|.+[-_ ](with|of)"
)


def recognises(document: Document) -> bool:
    table = document.table
    sources, relations, targets = (table.values(position) for position in range(3))
    kinds = set(relations)
    if not targets or table.find("weight", "score") is not None:
        return False
    if kinds and all(map(RELATION.fullmatch, kinds)):
        return True
    if document.has_suffix("sif") and not kinds & {*sources, *targets}:
        return True
    # An unnamed relation shows as a middle column of few values, none of which is a gene.
    return (
        not (table.header or is_numeric(targets) or kinds & {*sources, *targets})
        and 0 < 2 * len(kinds) <= len(set(targets))
        and not set(sources).isdisjoint(targets)
    )


def read(document: Document, source: LayerSource, genes: GeneNumbers) -> Iterator[Edges]:
    sources, relations, targets = list[str](), list[str](), list[str]()
    for line, (gene, *rest) in document.table.rows():
        partners = [partner for partner in rest[1:] if partner]
        if not gene or (rest and not partners):
            raise document.error(
                "a SIF line holds a gene alone, or a gene, a relation and its partners. "
                f"If the file is an edge list, set {option('format')} to edges.",
                line,
            )
        if not rest:
            genes([gene])
        sources += [gene] * len(partners)
        relations += rest[:1] * len(partners)
        targets += partners
    edges = Edges(None, genes(sources), genes(targets), np.ones(len(sources)))
    yield from by_layer(edges, relations) if source.layer_column else [edges]
