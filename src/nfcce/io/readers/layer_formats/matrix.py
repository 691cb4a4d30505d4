"""An adjacency matrix with the genes above its columns and before its rows."""

from collections.abc import Iterator

import numpy as np

from nfcce.data.gene_ids import examples
from nfcce.io.readers.cells import Row, is_number
from nfcce.io.readers.document import Document
from nfcce.io.readers.edges import Edges, GeneNumbers
from nfcce.io.readers.layout import column, is_numeric
from nfcce.io.readers.weights import WeightParser
from nfcce.io.sources import LayerSource


def recognises(document: Document) -> bool:
    return _find_labels(document.table.top) is not None


def _find_labels(rows: list[Row]) -> Row | None:
    """The row that names the genes which start the rows below it."""
    for above, labels in enumerate(rows[: min(5, len(rows) - 1)]):
        below = [row.cells for row in rows[above + 1 :]]
        names, genes = {cells[0] for cells in below}, set(labels.cells)
        listed = 1 < len(names) == len(below) and 2 * len(names & genes) > len(names)
        # In an edge list the second column holds genes, or else the first row is like the rest.
        an_edge = is_number(labels.cells[0]) and len(labels.cells) == len(below[0])
        second = column(rows[above + 1 :], 1)
        weighted = is_numeric(second) or not second
        wide = len(genes) > 3 or names >= set(labels.cells[1:])
        if listed and weighted and wide and not an_edge:
            return labels
    return None


def read(document: Document, source: LayerSource, genes: GeneNumbers) -> Iterator[Edges]:
    table, parse = document.table, WeightParser(source)
    top, labels = _find_labels(table.top) or table.top[0]
    below = [row.cells for row in table.top if row.line > top]
    # R leaves out the corner above the row names.
    if all(len(cells) <= len(labels) and cells[0] != labels[0] for cells in below):
        labels = labels[1:]
    if "" in labels:
        raise document.error("a column of the matrix has no gene above it.", top)
    targets = genes(labels)
    document.count("title lines skipped", sum(row.line < top for row in table.top))

    named = set(labels)
    strangers = []
    for line, (gene, *cells) in table.rows(from_top=True):
        if line <= top:
            continue
        if not gene or len(cells) > len(labels):
            raise document.error(f"a row needs a gene, then up to {len(labels)} weights.", line)
        (number,) = genes([gene])
        strangers += [gene] * (gene not in named)
        for diagonal in np.flatnonzero(targets[: len(cells)] == number):
            if not is_number(cells[diagonal]):
                cells[diagonal] = ""
        # Blank cells are no edges: half of a symmetric matrix is often left out.
        weights = parse([cell or "0" for cell in cells], [line] * len(cells))
        linked = np.flatnonzero(weights)
        sources, lines = np.full(len(linked), number), np.full(len(linked), line)
        yield Edges(None, sources, targets[linked], weights[linked], lines)
    if strangers:
        document.notes.warn(
            f"{document.path}: {len(strangers)} rows have no column of the same name "
            f"({examples(strangers)}). They are read as genes all the same."
        )
