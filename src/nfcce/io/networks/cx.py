"""Read NDEx's CX and CX2: a JSON list of aspects, such as the nodes, each in one or more pieces."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from nfcce.io.networks.edges import Edges, GeneIndex
from nfcce.io.networks.graph import Attributes, Graph, read_graphs
from nfcce.io.networks.text_graphs import EXPORT_AGAIN, whole_text
from nfcce.io.sources import LayerSource
from nfcce.io.tables.columns import is_called
from nfcce.io.tables.input_file import InputFile

START = re.compile(
    r'\s*\[\s*\{\s*"(CXVersion|hasFragments|numberVerification|metaData|@context|nodes|edges|'
    r'networkAttributes|attributeDeclarations)"'
)

Aspects = defaultdict[str, list[Any]]


def read_cx(file: InputFile, source: LayerSource, genes: GeneIndex) -> Iterator[Edges]:
    """Parse either version into one graph, and return its edges."""
    graph = Graph(file.path)
    try:
        aspects = _aspects(file)
        for status in aspects["status"]:
            if status.get("success") is False:
                error = " ".join(str(status.get("error")).split())[:200]
                raise file.error(f"the export failed, and says {error!r}. {EXPORT_AGAIN}")
        first_version = any("@id" in node for node in aspects["nodes"])
        (_fill_from_cx if first_version else _fill_from_cx2)(graph, aspects)
    except (AttributeError, KeyError, TypeError):
        cause = "the JSON is not laid out as CX: a part is missing, or of the wrong type"
        raise file.error(f"{cause}. {EXPORT_AGAIN}") from None
    if (networks := len(aspects["cySubNetworks"])) > 1:
        file.warn(
            f"the {networks} networks of this collection are read as one. "
            "To keep them apart, export each by itself."
        )
    return read_graphs([graph], "CX" if first_version else "CX2", file, source, genes)


def _aspects(file: InputFile) -> Aspects:
    """Parse the JSON, and join the pieces of each aspect."""
    text = whole_text(file)
    try:
        pieces = json.loads(text, strict=False)
    except json.JSONDecodeError as error:
        cause = f"the JSON is damaged or cut short ({error.msg}: column {error.colno})"
        raise file.error(f"{cause}. {EXPORT_AGAIN}", error.lineno) from None
    except (RecursionError, ValueError):
        cause = "the JSON is nested too deeply, or has a number of thousands of digits"
        raise file.error(f"{cause}. Is this the right file?") from None
    aspects: Aspects = defaultdict(list)
    for piece in pieces:
        for name, elements in piece.items():
            if name not in ("CXVersion", "hasFragments"):
                aspects[name] += elements
    return aspects


def _fill_from_cx(graph: Graph, aspects: Aspects) -> None:
    """Add the nodes and edges of CX 1 to the graph.

    Attributes are aspects of their own, and point to what they are a property of (`po`).
    """
    nodes, edges = defaultdict[str, Attributes](dict), defaultdict[str, Attributes](dict)
    for owners, aspect in ((nodes, "nodeAttributes"), (edges, "edgeAttributes")):
        for attribute in aspects[aspect]:
            value, owned = _scalars({attribute["n"]: attribute.get("v")}, {}), attribute["po"]
            for owner in owned if isinstance(owned, list) else [owned]:
                owners[str(owner)] |= value
    graph.texts = {x["n"] for x in aspects["edgeAttributes"] if _is_text(x["n"], x)}
    graph.groups = {str(group["@id"]) for group in aspects["cyGroups"]}
    for node in (node for node in aspects["nodes"] if str(node["@id"]) not in graph.groups):
        own = _scalars({"name": node.get("n"), "represents": node.get("r")}, {})
        graph.add_node(_id(node, "@id"), own | nodes.pop(str(node["@id"]), {}))
    for edge in aspects["edges"]:
        own = _scalars({"interaction": edge.get("i")}, {})
        graph.add_edge(_id(edge, "s"), _id(edge, "t"), own | edges.pop(str(edge.get("@id")), {}))


def _fill_from_cx2(graph: Graph, aspects: Aspects) -> None:
    """Add the nodes and edges of CX2 to the graph.

    An attribute's declaration may give it an alias (`a`) and a default value (`v`).
    """
    names: dict[str, Attributes] = {"nodes": {}, "edges": {}}
    for declarations in aspects["attributeDeclarations"]:
        for kind, defaults in (("nodes", graph.node_defaults), ("edges", graph.edge_defaults)):
            for name, declared in declarations.get(kind, {}).items():
                names[kind][declared.get("a", name)] = name
                defaults |= _scalars({name: declared.get("v")}, {})
                if kind == "edges" and _is_text(name, declared):
                    graph.texts.add(name)
    for node in aspects["nodes"]:
        graph.add_node(_id(node, "id"), _scalars(node.get("v") or {}, names["nodes"]))
    for edge in aspects["edges"]:
        graph.add_edge(
            _id(edge, "s"), _id(edge, "t"), _scalars(edge.get("v") or {}, names["edges"])
        )


def _is_text(name: str, attribute: dict[str, Any]) -> bool:
    """Tell whether an attribute's type (`d`) is text.

    That is the default too, but for an unquoted number, and for what is named as a weight.
    """
    if "d" in attribute:
        return bool(attribute["d"] == "string")
    return isinstance(attribute.get("v"), str) and not is_called(str(name), "weight", "strength")


def _id(element: dict[str, Any], key: str) -> str | None:
    return str(value) if isinstance(value := element.get(key), str | int) else None


def _scalars(values: dict[str, Any], names: Attributes) -> Attributes:
    """Keep the values that are neither lists nor null, as text, under their full `names`."""
    return {
        names.get(key, str(key)): str(value)
        for key, value in values.items()
        if isinstance(value, str | int | float)
    }
