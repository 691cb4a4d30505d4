"""Choose the attribute of a graph's nodes that holds the genes' names."""

import re
from collections import Counter
from collections.abc import Collection

from nfcce.data.gene_ids import examples
from nfcce.errors import InputError, option
from nfcce.io.networks.graphs.graph import Graph
from nfcce.io.sources import LayerSource
from nfcce.io.tables import decoding
from nfcce.io.tables.sniff import is_mostly, name_key

ID = ""  # Stands for the nodes' own ids among the names of their attributes.
# Best first. Cytoscape's STRING app has the symbol in the first, and STRING's own id in the second.
NAME_ATTRIBUTES = [
    "displayname",
    "name",
    "sharedname",
    "label",
    "nodelabel",
    "canonicalname",
    "symbol",
]
NAME_ATTRIBUTES += ["genesymbol", "genename", "gene", "geneid", "id", "represents"]
GENERATED_ID = re.compile(r"(n|node|v)?[-_ ]?\d+(\.0)?(::n\d+)*|[\da-f]{8}(-[\da-f]{4,12}){4}")
APP_ID = re.compile(r"[A-Z]__[a-z]+__\d+_-")  # What GeneMANIA puts in `name`.
LIKE_A_GENE = re.compile(r"[A-Za-z][\w.:|@-]*")
UNPRINTABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff]")
HINT = (
    f"To take the names from an attribute, say 'symbol', set {option('columns')} to "
    "source.symbol,target.symbol and add the weights, if any"
)


def normalise(value: str) -> str:
    return " ".join(decoding.normalise(UNPRINTABLE.sub(" ", value)).split())


def of_nodes(graph: Graph, attribute: str) -> dict[str, str]:
    """Return the name of each node that has one, by node id."""
    default = graph.node_defaults.get(attribute, "")
    names = {
        node: normalise(node if attribute == ID else values.get(attribute, default))
        for node, values in graph.nodes.items()
    }
    return {node: name for node, name in names.items() if name}


def are_node_numbers(names: Collection[str]) -> bool:
    """Tell whether names only number the nodes, as 1, 2, 3 and n0, n1 do, and Entrez ids do not."""
    if not all(map(GENERATED_ID.fullmatch, names)):
        return False
    if not all(name.isdecimal() and len(name) < 19 for name in names):
        return True
    return max(map(int, names), default=0) <= len(names)


def choose(graph: Graph, source: LayerSource) -> str:
    """Return the attribute with the genes' names, or ID if the nodes' own ids are the names.

    The user's choice comes first, then the usual attributes whose values tell the nodes apart, then
    any one attribute that gives each node a name like a gene's.
    """
    present = Counter(key for values in graph.nodes.values() for key in values if key)
    if (given := _chosen_attribute(source, present)) is not None:
        return given
    by_key = {name_key(key): key for key in reversed(present)}
    known = {
        by_key[key]: of_nodes(graph, by_key[key]).values()
        for key in NAME_ATTRIBUTES
        if key in by_key
    }
    known = {key: names for key, names in known.items() if not are_node_numbers(names)}
    known = {key: names for key, names in known.items() if not is_mostly(APP_ID.match, names)}
    distinct = {key: len(set(names)) / len(graph.nodes) for key, names in known.items()}
    has_spaces = {key: is_mostly(lambda x: " " in x, names) for key, names in known.items()}

    if not all(map(GENERATED_ID.fullmatch, graph.nodes)):  # The ids are names already.
        return next((key for key in known if distinct[key] == 1 and not has_spaces[key]), ID)
    if fitting := [key for key in known if distinct[key] > 0.5]:
        return min(fitting, key=has_spaces.__getitem__)
    if not are_node_numbers(graph.nodes) and "SUID" not in present:
        return ID
    others = [
        key for key, n in present.items() if n == len(graph.nodes) and _names_every_node(graph, key)
    ]
    if len(others) > 1:
        raise InputError(f"the genes' names could be in {examples(others)}. {HINT}.", graph.path)
    return others[0] if others else max(known, key=distinct.__getitem__, default=ID)


def _names_every_node(graph: Graph, attribute: str) -> bool:
    names = set(of_nodes(graph, attribute).values())
    fits = len(names) == len(graph.nodes) and all(map(LIKE_A_GENE.fullmatch, names))
    return fits and not are_node_numbers(names)


def _chosen_attribute(source: LayerSource, present: Collection[str]) -> str | None:
    """Return the NAME that the user chose by setting `columns` to source.NAME and target.NAME."""
    endpoints = [str(column).partition(".") for column in source.columns[:2]]
    attributes = {attribute for _, _, attribute in endpoints}
    if endpoints and (
        len(attributes) > 1
        or {end.lower() for end, _, _ in endpoints} not in ({"source", "target"}, {"1", "2"})
    ):
        cause = f"a graph's genes are its edges' source and target, so {option('columns')}"
        raise InputError(f"{cause} must start with those two. {HINT}.", source.path)
    if not (attribute := "".join(attributes)):
        return None
    if attribute not in present and attribute != "id":
        cause = f"the nodes have no '{attribute}', only {examples({'id', *present}, 20)}"
        raise InputError(f"{cause}. Mend {option('columns')}.", source.path)
    return attribute if attribute in present else ID
