"""What an annotation format yields, and how terms are spelt."""

import re
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from nfcce.io.sources import NAMESPACES

Wanted = Callable[[str], bool]

GO_ID = re.compile(r"GO:\d{7}")
_NAMESPACE_OF = {
    spelling: namespace
    for namespace, letter, initials in zip(NAMESPACES, "pfc", ("bp", "mf", "cc"), strict=True)
    for spelling in (
        namespace,
        namespace.replace("_", " "),
        namespace.split("_")[1],
        letter,
        initials,
    )
}


class Pair(NamedTuple):
    """A gene and a term, with whatever else the format knows of them."""

    gene: str
    term: str
    name: str = ""  # The term's.
    evidence: str = ""
    namespace: str = ""
    taxon: str = ""
    qualifier: str = ""
    symbol: str = ""
    synonyms: str = ""  # Separated by |.

    @property
    def negated(self) -> bool:
        return self.qualifier[:3].upper() == "NOT" or "|NOT" in self.qualifier


def namespace_of(spelling: str) -> str:
    """GO's name for P, BP, Process and the like."""
    return _NAMESPACE_OF.get(spelling.lower(), "")


def term_and_name(label: str) -> tuple[str, str]:
    """Split a label such as 'mitosis (GO:0007067)'. Any other label is a term with no name."""
    labelled = re.fullmatch(rf"(.+?) ?[(\[]({GO_ID.pattern})[)\]]", label)
    return (labelled[2], labelled[1]) if labelled else (label, "")


def incidence(rows: Sequence[Collection[str]], terms: Sequence[str]) -> csr_array:
    """The boolean matrix that marks each row's terms."""
    position = {term: i for i, term in enumerate(terms)}
    indices = np.array([position[term] for row in rows for term in row], np.int32)
    indptr = np.cumsum([0, *map(len, rows)], dtype=np.int32)
    return csr_array((np.ones(len(indices), bool), indices, indptr), (len(rows), len(terms)))
