"""Which attribute of a graph's nodes holds the genes' names."""

import re
from collections import Counter
from collections.abc import Collection

from nfcce.data.gene_ids import examples
from nfcce.errors import InputError, option
from nfcce.io.networks.graphs.graph import Graph
from nfcce.io.sources import LayerSource
from nfcce.io.tables import decoding
from nfcce.io.tables.sniff import is_mostly, spelling

ID = ""  # Stands for the nodes' own ids among the names of their attributes.
# Best first. Cytoscape's STRING app has the symbol in the first, and STRING's own id in the second.
KNOWN = ["displayname", "name", "sharedname", "label", "nodelabel", "canonicalname", "symbol"]
KNOWN += ["genesymbol", "genename", "gene", "geneid", "id", "represents"]
MADE_UP = re.compile(r"(n|node|v)?[-_ ]?\d+(\.0)?(::n\d+)*|[\da-f]{8}(-[\da-f]{4,12}){4}")
APP_ID = re.compile(r"[A-Z]__[a-z]+__\d+_-")  # What GeneMANIA puts in `name`.
LIKE_A_GENE = re.compile(r"[A-Za-z][\w.:|@-]*")
UNPRINTABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff]")
CURE = (
    f"To take the names from an attribute, say 'symbol', set {option('columns')} to "
    "source.symbol,target.symbol and add the weights, if any"
)


def tidy(value: str) -> str:
    return " ".join(decoding.tidy(UNPRINTABLE.sub(" ", value)).split())


def of_nodes(graph: Graph, attribute: str) -> dict[str, str]:
    """By id, the names of the nodes that have one."""
    default = graph.node_defaults.get(attribute, "")
    names = {
        node: tidy(node if attribute == ID else values.get(attribute, default))
        for node, values in graph.nodes.items()
    }
    return {node: name for node, name in names.items() if name}


def are_counters(names: Collection[str]) -> bool:
    """Whether these only count the nodes, as 1, 2, 3 and n0, n1, n2 do. Entrez ids do not."""
    if not all(map(MADE_UP.fullmatch, names)):
        return False
    if not all(name.isdecimal() and len(name) < 19 for name in names):
        return True
    return max(map(int, names), default=0) <= len(names)


def choose(graph: Graph, source: LayerSource) -> str:
    present = Counter(key for values in graph.nodes.values() for key in values if key)
    if (given := _given(source, present)) is not None:
        return given
    spelt = {spelling(key): key for key in reversed(present)}
    known = {spelt[key]: of_nodes(graph, spelt[key]).values() for key in KNOWN if key in spelt}
    known = {key: names for key, names in known.items() if not are_counters(names)}
    known = {key: names for key, names in known.items() if not is_mostly(APP_ID.match, names)}
    distinct = {key: len(set(names)) / len(graph.nodes) for key, names in known.items()}
    prose = {key: is_mostly(lambda x: " " in x, names) for key, names in known.items()}

    if not all(map(MADE_UP.fullmatch, graph.nodes)):  # The ids are names already.
        return next((key for key in known if distinct[key] == 1 and not prose[key]), ID)
    if fitting := [key for key in known if distinct[key] > 0.5]:
        return min(fitting, key=prose.__getitem__)
    if not are_counters(graph.nodes) and "SUID" not in present:
        return ID
    others = [key for key, n in present.items() if n == len(graph.nodes) and _names_all(graph, key)]
    if len(others) > 1:
        raise InputError(f"the genes' names could be in {examples(others)}. {CURE}.", graph.path)
    return others[0] if others else max(known, key=distinct.__getitem__, default=ID)


def _names_all(graph: Graph, attribute: str) -> bool:
    names = set(of_nodes(graph, attribute).values())
    fits = len(names) == len(graph.nodes) and all(map(LIKE_A_GENE.fullmatch, names))
    return fits and not are_counters(names)


def _given(source: LayerSource, present: Collection[str]) -> str | None:
    """The attribute in `columns`, if they are source.NAME and target.NAME."""
    ends = [str(column).partition(".") for column in source.columns[:2]]
    attributes = {attribute for _, _, attribute in ends}
    if ends and (
        len(attributes) > 1
        or {end.lower() for end, _, _ in ends} not in ({"source", "target"}, {"1", "2"})
    ):
        cause = f"a graph's genes are its edges' source and target, so {option('columns')}"
        raise InputError(f"{cause} must start with those two. {CURE}.", source.path)
    if not (attribute := "".join(attributes)):
        return None
    if attribute not in present and attribute != "id":
        cause = f"the nodes have no '{attribute}', only {examples({'id', *present}, 20)}"
        raise InputError(f"{cause}. Mend {option('columns')}.", source.path)
    return attribute if attribute in present else ID
