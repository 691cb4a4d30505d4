"""All that is known about each module of one partition, as rows of tables."""

from dataclasses import asdict, dataclass
from typing import Any, NamedTuple, Self

from scipy.sparse import csr_array

from nfcce.data.multiplex import LayerSize
from nfcce.data.notes import Notes
from nfcce.io import store
from nfcce.io.files import StrPath
from nfcce.scores.enrichment import TermRow
from nfcce.scores.scorecard import Run

NOISE = (
    "The network shows no more structure than a copy with its edges rewired at random. "
    "Any method finds modules in noise, so do not trust these."
)


class ModuleRow(NamedTuple):
    module: str
    name: str | None
    genes: int
    core_genes: str | None
    best_term: str | None
    best_q: float | None
    enriched_terms: int
    reference: str | None
    reference_set: str | None
    reference_shared: int | None
    reference_jaccard: float | None
    stability: float | None
    redundancy: float | None
    redundancy_shuffled: float | None
    supporting_layers: int | None


class GeneRow(NamedTuple):
    gene: str
    module: str | None
    membership: float
    rank: int | None  # 1 for the module's most central gene.


class SupportRow(NamedTuple):
    module: str
    layer: str
    edges: int
    genes_linked: int
    fold: float
    supports: bool
    e_value: float | None = None  # None in files that were stored without it.


TABLES: dict[str, Any] = {
    "modules": ModuleRow,
    "genes": GeneRow,
    "terms": TermRow,
    "support": SupportRow,
    "layers": LayerSize,
}


@dataclass(frozen=True)
class Explanation:
    run: Run
    modules: list[ModuleRow]
    genes: list[GeneRow]
    terms: list[TermRow]
    support: list[SupportRow]
    layers: list[LayerSize]
    edges: list[csr_array]  # For each layer, genes x genes: each edge inside a module, once.
    refits: int
    notes: Notes
    noise: bool = False

    def members(self) -> dict[str, list[int]]:
        """Each module's positions in `genes`, the most central first."""
        members: dict[str, list[int]] = {row.module: [] for row in self.modules}
        for position, row in sorted(enumerate(self.genes), key=lambda item: item[1].rank or 0):
            if row.module is not None:
                members[row.module].append(position)
        return members

    def save(self, path: StrPath) -> None:
        tables = {name: getattr(self, name) for name in TABLES}
        rest = {"run": asdict(self.run), "refits": self.refits, "notes": asdict(self.notes)}
        store.save(path, "explanation", self.edges, noise=self.noise, **tables, **rest)

    @classmethod
    def load(cls, path: StrPath) -> Self:
        edges, header = store.load(path, "explanation")
        tables = {name: [Row(*row) for row in header[name]] for name, Row in TABLES.items()}
        run, notes = Run(**header["run"]), Notes.from_dict(header["notes"])
        refits, noise = header["refits"], header.get("noise", False)
        return cls(run=run, edges=edges, refits=refits, notes=notes, noise=noise, **tables)
