"""What networkx's `write_edgelist` writes: two genes, then the edge's attributes as a dict."""

import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from nfcce.io.networks.edges import Edges, GeneNumbers
from nfcce.io.networks.weights import WeightParser, choose_attribute
from nfcce.io.sources import LayerSource
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.sniff import data_lines

DICT = re.compile(r"""([ \t,;|])(?=\{(?:u?['"]|\}))""")
# A key, and a value that is quoted or bare. NumPy 2 writes np.float64(0.5).
ATTRIBUTE = re.compile(r"""[{ ]u?'([^']{1,200})': (?:np\.\w+\()?(?:'([^']*)'|([^,})]*))""")


def recognises(document: InputFile) -> bool:
    first = data_lines(document.head)[:3]
    return bool(first) and not document.is_json and all(map(_split, first))


def _split(line: str) -> tuple[str, str, dict[str, str]] | None:
    parts = DICT.split(line.strip(), maxsplit=1)
    if len(parts) == 3 and parts[2].endswith("}"):
        ends = [end.strip() for end in parts[0].split(parts[1])]
        if len(ends) == 2 and all(ends):
            return ends[0], ends[1], {key: x or y for key, x, y in ATTRIBUTE.findall(parts[2])}
    return None


def read(document: InputFile, source: LayerSource, genes: GeneNumbers) -> Iterator[Edges]:
    lines, ends = list[int](), list[str]()
    attributes = defaultdict[str, dict[int, str]](dict)  # By name, then by edge.
    for line, text in document.lines():
        if text.startswith("#"):
            continue
        if not (edge := _split(text)):
            cause = "a line holds two genes and a whole dict, as in A B {'weight': 0.5}."
            raise document.error(f"{cause} If genes have spaces, write it with tabs.", line)
        for key, value in edge[2].items():
            attributes[key][len(lines)] = value
        lines.append(line)
        ends += edge[:2]
    name = choose_attribute(document, source, {k: list(x.values()) for k, x in attributes.items()})
    weights, numbers = np.ones(len(lines)), np.array(lines)
    if name is not None:
        given = attributes[name]
        weights[list(given)] = WeightParser(source)([*given.values()], [lines[i] for i in given])
        document.count("edges with no weight, given 1", len(lines) - len(given))
    document.read_as("a networkx edge list", f"weights from '{name}'" if name else "no weights")
    yield Edges(None, genes(ends[::2]), genes(ends[1::2]), weights, numbers)
