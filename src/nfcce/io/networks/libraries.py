"""Read what network libraries make: networkx's edge lists, multinet's .mpx, and Python's graphs.

No graph library is imported.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from nfcce.errors import InputError
from nfcce.io.networks.columns import ENDPOINTS, choose_attribute
from nfcce.io.networks.edges import Edges, GeneIndex, WeightParser, reject_weight_options
from nfcce.io.networks.graph import Attributes, Graph, are_node_numbers
from nfcce.io.sources import DELIMITERS, InMemory, LayerSource
from nfcce.io.tables.cells import OPEN_QUOTE, OpenQuoteError, Row, split_rows
from nfcce.io.tables.clues import data_lines
from nfcce.io.tables.input_file import InputFile

DICT = re.compile(r"""([ \t,;|])(?=\{(?:u?['"]|\}))""")
# A key, and a value that is quoted or bare. NumPy 2 writes np.float64(0.5).
ATTRIBUTE = re.compile(r"""[{ ]u?'([^']{1,200})': (?:np\.\w+\()?(?:'([^']*)'|([^,})]*))""")
SECTION = re.compile(
    r"(?i)#(version|type|layers|actors|vertices|vertexes|nodes|edges|\w+ attributes)\b[\s,]*(\w*)"
)
MARK = re.compile(r"(?im)^ *#(type\s+multi(plex|layer)|layers\s+.*directed.*|actors)[ ,]*$")


def is_networkx(file: InputFile) -> bool:
    first = data_lines(file.head)[:3]
    return bool(first) and not file.is_json and all(map(_split, first))


def _split(line: str) -> tuple[str, str, dict[str, str]] | None:
    """Split a line into its two genes and its attributes, or return None if it is malformed."""
    parts = DICT.split(line.strip(), maxsplit=1)
    if len(parts) == 3 and parts[2].endswith("}"):
        genes = [gene.strip() for gene in parts[0].split(parts[1])]
        if len(genes) == 2 and all(genes):
            return genes[0], genes[1], {key: x or y for key, x, y in ATTRIBUTE.findall(parts[2])}
    return None


def read_networkx(file: InputFile, source: LayerSource, genes: GeneIndex) -> Iterator[Edges]:
    """Yield the edges of `write_edgelist`. One that lacks the attribute of weights weighs 1."""
    first = "".join(data_lines(file.head, 1)).partition("{")[0]
    marks = [name for name, mark in DELIMITERS.items() if mark in first]
    file.takes_options("a networkx edge list", "decimal", "columns", delimiter=marks)
    source = _check_endpoints(file, source, 1, 2)
    lines, endpoints = list[int](), list[str]()
    attributes = defaultdict[str, dict[int, str]](dict)  # By name, then by edge.
    for line, text in file.lines():
        if text.startswith("#"):
            continue
        if not (edge := _split(text)):
            cause = "a line holds two genes and a whole dict, as in A B {'weight': 0.5}."
            raise file.error(f"{cause} If genes have spaces, write it with tabs.", line)
        for key, value in edge[2].items():
            attributes[key][len(lines)] = value
        lines.append(line)
        endpoints += edge[:2]
    name = choose_attribute(file, source, {k: list(x.values()) for k, x in attributes.items()})
    weights, numbers = np.ones(len(lines)), np.array(lines)
    if name is None:
        reject_weight_options(file)
    else:
        given = attributes[name]
        weights[list(given)] = WeightParser(source)([*given.values()], [lines[i] for i in given])
        file.count("edges with no weight, given 1", len(lines) - len(given))
    file.read_as("a networkx edge list: " + (f"weights from '{name}'" if name else "no weights"))
    yield Edges(None, genes(endpoints[::2]), genes(endpoints[1::2]), weights, numbers)


def is_mpx(file: InputFile) -> bool:
    return file.has_suffix("mpx") or bool(MARK.search(file.head[:20_000]))


def read_mpx(file: InputFile, source: LayerSource, genes: GeneIndex) -> Iterator[Edges]:
    """Yield the edges of each layer, and drop those between layers."""
    sections = _sections(file, DELIMITERS[source.delimiter or "comma"])
    for section in ("actors", "vertices", "vertexes", "nodes"):
        genes(row.cells[0] for row in sections[section] if row.cells[0])
    # Each gene of an edge has a layer of its own in a multilayer network.
    multilayer = any(row.cells[0].lower() == "multilayer" for row in sections["type"])
    fields, form = (4, "gene,layer,gene,layer") if multilayer else (3, "gene,gene,layer")
    source = _check_endpoints(file, source, 1, 3 if multilayer else 2)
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
    texts = {x[-2] for _, x in sections["edge attributes"] if x[1:] and x[-1].lower() == "string"}
    chosen, parts = set(), []
    for layer, rows in layers.items():
        lines, names = [row.line for row in rows], declared[layer] + declared[None]
        width = max(len(row.cells) for row in rows) - 2
        names += [f"attribute {at + 1}" for at in range(len(names), width)]
        values = {
            name: ["".join(row.cells[at : at + 1]) for row in rows]
            for at, name in enumerate(names[:width], 2)
        }
        name = choose_attribute(file, source, values, texts) if values else None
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
                raise file.error(OPEN_QUOTE, line) from None
    return sections


def _check_endpoints(file: InputFile, source: LayerSource, *positions: int) -> LayerSource:
    """Reject `columns` if it puts the genes elsewhere than the format does, and drop it."""
    if {int(x) for x in source.columns[:2] if str(x).isdecimal()} <= set(positions):
        return source
    why = f"the genes are always in columns {positions[0]} and {positions[1]}"
    file.reject_option("columns", why, hint=f"Name them as {','.join(ENDPOINTS)}.")
    return replace(source, columns=())


def to_graph(given: InMemory, source: LayerSource) -> Graph:
    """Convert an igraph or networkx graph to a Graph."""
    value, graph = given.value, Graph(given)
    if hasattr(value, "get_edgelist"):
        if not ({"name", "label", "id"} & set(value.vs.attributes()) or source.columns):
            raise InputError("the graph's genes have no names. Set `graph.vs['name']`.", given)
        nodes = [(f"n{node.index}", node.attributes()) for node in value.vs]
        edges = ((f"n{edge.source}", f"n{edge.target}", edge.attributes()) for edge in value.es)
    elif hasattr(value, "adj") and hasattr(value, "edges"):
        nodes, edges = [(str(node), {}) for node in value.nodes], value.edges(data=True)
        # In networkx a node is its own name, unless it was only given a number.
        if "." in str(source.columns[:1]) or are_node_numbers([node for node, _ in nodes]):
            nodes = [(str(node), value.nodes[node]) for node in value.nodes]
    else:
        raise InputError(
            f"a {type(value).__name__} is no layer. Give a path, a data frame of edges, a data "
            "frame with the genes as its index and columns, or a networkx or igraph graph.",
            given,
        )
    for node, attributes in nodes:
        graph.add_node(node, _as_text(attributes))
    for a, b, attributes in edges:
        graph.add_edge(str(a), str(b), _as_text(attributes))
    return graph


def _as_text(attributes: dict[object, object]) -> Attributes:
    return {str(key): str(value) for key, value in attributes.items() if value is not None}
