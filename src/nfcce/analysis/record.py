"""All that is known about each module of one partition, as rows of tables."""

from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple, Self

from scipy.sparse import csr_array

from nfcce.analysis.comparison.record import Run
from nfcce.data.multiplex import LayerSize
from nfcce.data.notes import Notes
from nfcce.data.table import Table
from nfcce.io import store
from nfcce.io.files import StrPath
from nfcce.scores.enrichment import TermRow

NOISE = (
    "The network shows no more structure than a random copy, with its edges rewired or its "
    "expression values shuffled. "
    "Any method finds modules in noise, so do not trust these."
)
CORRELATED = (
    "A network that was made from correlations passes that test by construction, even if it is "
    "noise. Give its table as `expression` (--expression) instead."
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


ROWS: dict[str, Any] = {
    "modules": ModuleRow,
    "genes": GeneRow,
    "terms": TermRow,
    "support": SupportRow,
}


@dataclass(frozen=True)
class Description:
    """Of modules or of complexes. Where they overlap, a gene has a row for each that it is in."""

    modules: list[ModuleRow]
    genes: list[GeneRow]
    terms: list[TermRow]
    support: list[SupportRow]
    edges: list[csr_array]  # For each layer, over the rows of `genes`: each edge inside one, once.

    def members(self) -> dict[str, list[int]]:
        """Each module's positions in `genes`, the most central first."""
        members: dict[str, list[int]] = {row.module: [] for row in self.modules}
        for position, row in sorted(enumerate(self.genes), key=lambda item: item[1].rank or 0):
            if row.module is not None:
                members[row.module].append(position)
        return members


@dataclass(frozen=True)
class Explanation(Description):
    run: Run
    layers: list[LayerSize]
    refits: int
    notes: Notes
    noise: bool = False
    complexes: Description | None = None  # A gene's membership is its complex's score.
    tables: dict[str, Table] = field(default_factory=dict)  # Further files, by name.
    views: dict[str, Any] = field(default_factory=dict)  # Further data for the report, by topic.

    def save(self, path: StrPath) -> None:
        plain = {
            name: getattr(self, name) for name in ("layers", "refits", "noise", "tables", "views")
        }
        records = {"run": asdict(self.run), "notes": asdict(self.notes)}
        complexes = self.complexes and _rows(self.complexes)
        edges = self.edges + (self.complexes.edges if self.complexes else [])
        store.save(
            path, "explanation", edges, **_rows(self), **plain, **records, complexes=complexes
        )

    @classmethod
    def load(cls, path: StrPath) -> Self:
        edges, header = store.load(path, "explanation")
        layers, complexes = [LayerSize(*row) for row in header["layers"]], header.get("complexes")
        return cls(
            **vars(_described(header, edges[: len(layers)])),
            run=Run(**header["run"]),
            layers=layers,
            refits=header["refits"],
            notes=Notes.from_dict(header["notes"]),
            noise=header.get("noise", False),
            complexes=complexes and _described(complexes, edges[len(layers) :]),
            tables={name: Table(*sheet) for name, sheet in header.get("tables", {}).items()},
            views=header.get("views", {}),
        )


def _rows(description: Description) -> dict[str, Any]:
    return {name: getattr(description, name) for name in ROWS}


def _described(stored: dict[str, Any], edges: list[csr_array]) -> Description:
    return Description(
        **{x: [Row(*row) for row in stored[x]] for x, Row in ROWS.items()}, edges=edges
    )
