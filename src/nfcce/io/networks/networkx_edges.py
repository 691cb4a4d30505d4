"""Read what networkx's `write_edgelist` writes: two genes, then a dict of attributes."""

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
from nfcce.io.sources import LayerSource
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.sniff import data_lines, delimiters_in

DICT = re.compile(r"""([ \t,;|])(?=\{(?:u?['"]|\}))""")
# A key, and a value that is quoted or bare. NumPy 2 writes np.float64(0.5).
ATTRIBUTE = re.compile(r"""[{ ]u?'([^']{1,200})': (?:np\.\w+\()?(?:'([^']*)'|([^,})]*))""")


def recognises(file: InputFile) -> bool:
    first = data_lines(file.head)[:3]
    return bool(first) and not file.is_json and all(map(_split, first))


def _split(line: str) -> tuple[str, str, dict[str, str]] | None:
    """Split a line into its two genes and its attributes, or return None if it is malformed."""
    parts = DICT.split(line.strip(), maxsplit=1)
    if len(parts) == 3 and parts[2].endswith("}"):
        endpoints = [end.strip() for end in parts[0].split(parts[1])]
        if len(endpoints) == 2 and all(endpoints):
            return (
                endpoints[0],
                endpoints[1],
                {key: x or y for key, x, y in ATTRIBUTE.findall(parts[2])},
            )
    return None


def read(file: InputFile, source: LayerSource, genes: GeneIndex) -> Iterator[Edges]:
    """Yield the edges. One that lacks the attribute of weights gets weight 1."""
    marks = delimiters_in("".join(data_lines(file.head, 1)).partition("{")[0])
    file.takes_options("a networkx edge list", "decimal", "columns", delimiter=marks)
    source = check_endpoints(file, source, 1, 2)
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
    weights_from = f"weights from '{name}'" if name else "no weights"
    file.read_as(f"a networkx edge list: {weights_from}")
    yield Edges(None, genes(endpoints[::2]), genes(endpoints[1::2]), weights, numbers)
