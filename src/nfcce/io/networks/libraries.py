"""Read the multinet library's .mpx, which has sections such as #LAYERS, #ACTORS and #EDGES."""

import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from nfcce.io.networks.edges import Edges, GeneIndex
from nfcce.io.networks.weights import (
    WeightParser,
    check_endpoints,
    choose_attribute,
    reject_weight_options,
)
from nfcce.io.sources import DELIMITERS, LayerSource
from nfcce.io.tables.cells import OpenQuoteError, Row, split_rows
from nfcce.io.tables.input_file import InputFile

SECTION = re.compile(
    r"(?i)#(version|type|layers|actors|vertices|vertexes|nodes|edges|\w+ attributes)\b[\s,]*(\w*)"
)
MARK = re.compile(r"(?im)^ *#(type\s+multi(plex|layer)|layers\s+.*directed.*|actors)[ ,]*$")


def recognises(file: InputFile) -> bool:
    return file.has_suffix("mpx") or bool(MARK.search(file.head[:20_000]))


def read(file: InputFile, source: LayerSource, genes: GeneIndex) -> Iterator[Edges]:
    """Yield the edges of each layer, and drop those between layers."""
    file.takes_options("a multinet multiplex", "delimiter", "decimal", "columns")
    sections = _sections(file, DELIMITERS[source.delimiter or "comma"])
    for section in ("actors", "vertices", "vertexes", "nodes"):
        genes(row.cells[0] for row in sections[section] if row.cells[0])
    # Each gene of an edge has a layer of its own in a multilayer network.
    multilayer = any(row.cells[0].lower() == "multilayer" for row in sections["type"])
    fields, form = (4, "gene,layer,gene,layer") if multilayer else (3, "gene,gene,layer")
    source = check_endpoints(file, source, 1, 3 if multilayer else 2)
    layers, between = defaultdict[str, list[Row]](list), 0
    for line, cells in sections["edges"]:
        if len(cells) < fields or not all(cells[:fields]):
            raise file.error(f"an edge here is written {form}. Mend the line.", line)
        if multilayer and cells[1] != cells[3]:
            between += 1
        else:
            pair = [cells[0], cells[2 if multilayer else 1]]
            layers[cells[fields - 1]].append(Row(line, pair + cells[fields:]))
    file.count("edges between layers dropped", between)

    declared = defaultdict[str | None, list[str]](list)  # Under None, those of every layer.
    for _, cells in sections["edge attributes"]:
        if len(cells) > 1 and len(set(cells[:-2])) < 2:
            declared[cells[0] if cells[2:] else None].append(cells[-2])
    chosen, parts = set(), []
    for layer, rows in layers.items():
        lines, names = [row.line for row in rows], declared[layer] + declared[None]
        width = max(len(row.cells) for row in rows) - 2
        names += [f"attribute {at + 1}" for at in range(len(names), width)]
        values = {
            name: ["".join(row.cells[at : at + 1]) for row in rows]
            for at, name in enumerate(names[:width], 2)
        }
        name = choose_attribute(file, source, values) if values else None
        chosen |= {f"'{name}'"} if name else set()
        weights = WeightParser(source)(values[name], lines) if name else np.ones(len(rows))
        a, b = (genes(row.cells[end] for row in rows) for end in (0, 1))
        parts.append(Edges(layer, a, b, weights, np.array(lines)))
    if not chosen:
        reject_weight_options(file)
        if source.columns[2:]:
            file.reject_option("columns", "it names weights, and the edges have none")
    yield from parts
    weights_from = f"weights from {' or '.join(sorted(chosen))}" if chosen else "no weights"
    file.read_as(f"a multinet multiplex: edges as {form}, {weights_from}")


def _sections(file: InputFile, delimiter: str) -> defaultdict[str, list[Row]]:
    """Return the rows of each section, by name. Rows above the first heading are edges."""
    sections, name = defaultdict[str, list[Row]](list), "edges"
    for line, text in file.lines():
        if heading := SECTION.fullmatch(text):
            name, text = heading[1].lower(), heading[2]
        if not text.startswith(("--", "#")):
            try:
                sections[name] += split_rows(text, line, delimiter)
            except OpenQuoteError:
                raise file.error('a quote (") never closes. Close it.', line) from None
    return sections
