"""Parse GraphML and Cytoscape's XGMML. No entity is expanded, and nothing is fetched."""

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from typing import NoReturn
from xml.parsers import expat

from nfcce.io.networks.graph import Attributes, Graph
from nfcce.io.networks.text_graphs import EXPORT_AGAIN, check_depth, whole_text
from nfcce.io.tables.input_file import InputFile

STEP = 2**20
MAX_TAG = 8 * 2**20  # The parser starts an unfinished tag again at each step.
ROOT = r"(?s)(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*(?:\[.*?\]\s*)?>)*+<(?:[\w.-]+:)?"
GRAPHML_START, XGMML_START = (re.compile(rf"{ROOT}{x}(?![\w:.-])") for x in ("graphml", "graph"))
XML_START = re.compile(r"\s*<\?xml")
ENTITY = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)\w+;")


@dataclass(slots=True)
class Element:
    """An XML element, with its text and children if they were asked for."""

    tag: str  # Without its prefix.
    attributes: dict[str, str]
    line: int
    depth: int  # The root's is 0.
    pieces: list[str] = field(default_factory=list)
    children: list["Element"] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(self.pieces).strip()

    def find(self, tag: str) -> Iterator["Element"]:
        """Yield the descendants with this tag, in document order."""
        waiting = self.children[::-1]
        while waiting:
            if (element := waiting.pop()).tag == tag:
                yield element
            waiting += element.children[::-1]


def refuse_xml(file: InputFile, *_: object) -> NoReturn:
    hint = "Export it as one of those, or as a table."
    raise file.error(f"this is XML, but neither GraphML nor XGMML. {hint}")


def parse_graphml(file: InputFile) -> Iterator[Graph]:
    """Yield each top-level graph, with the nodes of its nested graphs."""
    # By what they are for, since Cytoscape gives one id to a key of nodes and a key of edges.
    names: dict[str, Attributes] = {"node": {}, "edge": {}}
    defaults: dict[str, Attributes] = {"node": {}, "edge": {}}
    graph, texts = Graph(file.path), set[str]()
    content = whole_text(file)
    for element in _elements(content, file, {"key", *names}, {"graph", "hyperedge"}):
        get, line = element.attributes.get, element.line
        if element.tag == "key":
            for kind in (kind for kind in names if get("for", "all") in (kind, "all")):
                name = names[kind][get("id", "")] = get("attr.name") or get("id", "")
                if kind == "edge" and get("attr.type", "").lower() == "string":
                    texts.add(name)
                if default := next(element.find("default"), None):
                    defaults[kind][name] = default.text
        elif element.tag == "node" and any(element.find("node")):
            graph.groups.add(get("id", ""))
        elif element.tag == "node":
            graph.add_node(get("id"), _data(element, names["node"]), line)
        elif element.tag == "edge":
            graph.add_edge(get("source"), get("target"), _data(element, names["edge"]), line)
        elif element.tag == "hyperedge":
            raise file.error("hyperedges are not read. Export pairs of genes.", line)
        elif element.depth == 1:
            graph.title, graph.texts = get("id", ""), texts
            graph.node_defaults, graph.edge_defaults = defaults["node"], defaults["edge"]
            yield graph
            graph = Graph(file.path)


def _data(element: Element, names: Attributes) -> Attributes:
    """Return the attributes of a node or an edge, given the name of each key."""
    data = {key: x for key, x in element.attributes.items() if key in ("label", "weight")}
    for child in element.children:
        if child.children:  # yEd keeps the label in the drawing.
            if label := next(filter(None, (x.text for x in child.find("NodeLabel"))), None):
                data["label"] = label
        elif child.tag == "data":
            key = child.attributes.get("key", "")
            data[names.get(key, key)] = child.text
    return data


def parse_xgmml(file: InputFile) -> Iterator[Graph]:
    """Yield the one graph, whose nodes and edges hold their attributes as `att` elements."""
    graph = Graph(file.path)
    content = re.sub(r"&(?!#?\w+;)", "&amp;", whole_text(file))  # Cytoscape allows a bare &.
    for element in _elements(content, file, {"node", "edge"}):
        get, line = element.attributes.get, element.line
        if get("xlink:href") and not (get("id") or get("source")):
            continue  # A group's pointer to what is written elsewhere.
        if element.tag == "edge":
            graph.add_edge(get("source"), get("target"), _attributes(element), line)
            for att in (child.attributes for child in element.children):
                if att.get("type", att.get("cy:type", "")).lower() == "string":
                    graph.texts.add(att.get("name", ""))
        elif any(element.find("node")):
            graph.groups.add(get("id", ""))
        else:
            graph.add_node(get("id") or get("label"), _attributes(element), line)
    yield graph


def _attributes(element: Element) -> Attributes:
    own = {key: x for key, x in element.attributes.items() if key in ("label", "name", "weight")}
    listed = (child.attributes for child in element.children if child.tag == "att")
    return own | {att["name"]: att["value"] for att in listed if "name" in att and "value" in att}


def _elements(
    text: str, file: InputFile, whole: Container[str], bare: Container[str] = ()
) -> Iterator[Element]:
    """Yield elements as they end: those in `whole` with their content, those in `bare` without."""
    parser = expat.ParserCreate("utf-8")
    stack, ended = list[Element](), list[Element]()
    keeping = 0  # How many of the open elements are wanted whole.

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal keeping
        element = Element(name.rpartition(":")[2], attributes, parser.CurrentLineNumber, len(stack))
        check_depth(element.depth, file, element.line)
        if keeping:
            stack[-1].children.append(element)
        keeping += element.tag in whole
        stack.append(element)

    def end(_: str) -> None:
        nonlocal keeping
        element = stack.pop()
        keeping -= element.tag in whole
        if element.tag in whole or element.tag in bare:
            ended.append(element)

    def characters(piece: str) -> None:
        if keeping:
            stack[-1].pieces.append(piece)

    def doctype(_: str, system: str | None, public: str | None, declarations: int) -> None:
        # Under a DOCTYPE that is not read, the parser would drop an entity in silence.
        if declarations or ENTITY.search(text):
            cause = "the XML has entities or other declarations of its own, which are not read"
            raise file.error(f"{cause}. Export it without them.", parser.CurrentLineNumber)

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = characters, doctype
    # The text is decoded already, and its declaration would be refused below a blank line.
    prologue = re.match(r"(\s*<\?xml[^>]*>)?", text)
    assert prologue
    fed, blank = 0, "\n" * prologue[0].count("\n")
    for at in range(prologue.end(), len(text) + 1, STEP):
        piece, blank = (blank + text[at : at + STEP]).encode(errors="replace"), ""
        try:
            parser.Parse(piece, at + STEP > len(text))
        except expat.ExpatError as error:
            cause = (
                f"the XML is damaged or cut short ({expat.ErrorString(error.code)}). {EXPORT_AGAIN}"
            )
            raise file.error(cause, error.lineno) from None
        if (fed := fed + len(piece)) - parser.CurrentByteIndex > MAX_TAG:
            cause = f"a tag or comment is over the limit of {MAX_TAG // 2**20} MiB. {EXPORT_AGAIN}"
            raise file.error(cause, parser.CurrentLineNumber)
        yield from ended
        ended.clear()
