"""The gene-term pairs that every format of gene sets yields, and the parsing of terms."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from nfcce.io.sources import NAMESPACES
from nfcce.io.tables.sniff import Hints

BARE, UNQUOTED = Hints(bare=True), Hints(quoting=False)
BARE_UNQUOTED = Hints(bare=True, quoting=False)

GO_ID = re.compile(r"GO:\d{7}")
# The ids of ontologies, pathways and protein families, which no gene has.
TERM_ID = re.compile(
    r"\b((GO|HP|MP|PO|DOID|MONDO|BTO):\d+|R-[A-Z]{3}-\d+"
    r"|(IPR|PF|PTHR|ko:K|K|ko|map)\d{5,6}|[CK]OG\d{4})\b"
)
# An id and then its name, as DAVID, NCBI's PGAP and Trinotate write them.
NAMED_GO_ID = re.compile(r"(GO:\d{7})(?:~| - |\^\w+\^)([^`;]+?)(?: \[Evidence|[`;]|,GO:|$)")
_NAMESPACE_OF = {
    text: namespace
    for namespace, letter, initials in zip(NAMESPACES, "pfc", ("bp", "mf", "cc"), strict=True)
    for text in (
        namespace,
        namespace.replace("_", " "),
        namespace.split("_")[1],
        f"go {namespace.split('_')[1]}",
        letter,
        initials,
    )
}


class Purpose(NamedTuple):
    """What the sets are read as, such as annotations or modules.

    Any format serves any purpose, but the purpose helps to guess a layout.
    """

    name: str
    known: Callable[[str], bool] | None = None  # Whether a name stands for a gene of the network.
    genes: Collection[str] = ()  # The network's genes, as it spells them.
    partition: bool = False
    keeps_empty: bool = False  # Whether a set with no genes is reported, and not malformed.
    uses_term_details: bool = True  # Whether the terms' names and namespaces are wanted.

    def knows(self, name: str) -> bool:
        return self.known is not None and self.known(name)

    def score(self, names: Iterable[str]) -> int:
        """Count the known genes. Those in the network's own spelling count twice, and so win."""
        return sum(self.knows(name) + (name in self.genes) for name in names)

    @property
    def sets(self) -> str:
        return "modules" if self.partition else "sets"

    def setting(self, name: str) -> str:
        """Return the option by which the user sets `gene_column` or `term_column`."""
        return "module_columns" if self.partition else name

    @property
    def hint(self) -> str:
        """The sentence that tells the user how to choose the columns."""
        if self.partition:
            return "Name the columns with --module-columns GENE,MODULE."
        return (
            "Set `gene_column` and `term_column` (for annotations, --gene-column and "
            "--term-column), or save those two columns alone."
        )


class Pair(NamedTuple):
    """A gene and a term, with whatever else the format knows. No term means a gene in no set."""

    gene: str | list[str]  # A list of genes shares the other fields, which saves time.
    term: str
    name: str = ""  # The term's.
    evidence: str = ""
    namespace: str = ""
    taxon: str = ""
    qualifier: str = ""
    symbol: str = ""
    synonyms: str = ""  # Separated by |.
    membership: float | None = None  # Only nfcce's own table of modules gives it.

    @property
    def genes(self) -> list[str]:
        return [self.gene] if isinstance(self.gene, str) else self.gene

    @property
    def negated(self) -> bool:
        return self.qualifier[:3].upper() == "NOT" or "|NOT" in self.qualifier


@lru_cache(1024)
def namespace_of(text: str) -> str:
    """Return GO's name for a namespace written as P, BP, Process or the like, or else ""."""
    spelt_out = (name for name in NAMESPACES if name in re.sub("[ .]", "_", text.lower()))
    return _NAMESPACE_OF.get(text.lower()) or next(spelt_out, "")


def term_and_name(label: str) -> tuple[str, str]:
    """Split a label such as 'mitosis (GO:0007067)'. Any other label is a term with no name."""
    labelled = re.fullmatch(rf"(.+?) ?[(\[]({GO_ID.pattern})[)\]]", label)
    return (labelled[2], labelled[1]) if labelled else (label, "")


def split_terms(cell: str) -> list[tuple[str, str]]:
    """Split a cell into its terms, each with its name if the cell gives one."""
    ids = GO_ID.findall(cell)
    if len(ids) > 1 or (ids and re.match(r"(([PFC]|GO_\w+): ?)?GO:", cell)):
        labels = (label.strip() for label in cell.split(";") if label.count("GO:") == 1)
        names = dict(map(term_and_name, labels)) | dict(NAMED_GO_ID.findall(cell))
        return [(term, names.get(term, "")) for term in ids]
    parts = [part for part in re.split(r"[\s,;|]+", cell) if part]
    if parts and all(map(TERM_ID.fullmatch, parts)):
        return [(part, "") for part in parts]
    return [term_and_name(cell)]


def incidence(rows: Sequence[Collection[str]], terms: Sequence[str]) -> csr_array:
    """Return the boolean rows x terms matrix that marks each row's terms."""
    position = {term: i for i, term in enumerate(terms)}
    indices = np.array([position[term] for row in rows for term in row], np.int32)
    indptr = np.cumsum([0, *map(len, rows)], dtype=np.int32)
    return csr_array((np.ones(len(indices), bool), indices, indptr), (len(rows), len(terms)))
