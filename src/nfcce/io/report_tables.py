"""The tables that only the report, the figures and the exports draw on. None is a file."""

from typing import Any, NamedTuple

import numpy as np

from nfcce.io import outputs
from nfcce.io.output_specs import Tables, TableSpec
from nfcce.io.outputs import GeneRow, Names, SupportRow, TermRow

CANDIDATES_DRAWN = 20
LISTS_DRAWN = 30
EDGES_DRAWN = 200  # Of a list, in each layer.


class LayerSizeRow(NamedTuple):
    layer: str
    genes: int
    edges: int
    total_weight: float
    from_expression: bool


class LevelRow(NamedTuple):
    level: str
    sizes: list[int]  # Of its modules.
    stability: float | None  # The mean over the genes that are in them.


class EdgesRow(NamedTuple):
    """A layer's edges inside modules, each once. Their ends are rows of the table of genes."""

    layer: str
    sources: np.ndarray
    targets: np.ndarray
    weights: np.ndarray


class SimilarTermRow(NamedTuple):
    module: str
    term: str
    better_term: str  # It has nearly the same genes, and a smaller p-value.


class SymbolRow(NamedTuple):
    gene: str
    symbol: str


class SynonymRow(NamedTuple):
    gene: str
    synonyms: Names


class ParentRow(NamedTuple):
    module: str
    coarser: int
    coarsest: int


class LinkRow(NamedTuple):
    module: str
    other: str
    strength: float


class TraitValuesRow(NamedTuple):
    table: str
    trait: str
    values: list[float | str | None]  # One for each sample.
    control: str | None  # If there is one, the trait has a row for each other group,
    label: str  # and this tells them apart.


class SampleMapRow(NamedTuple):
    """A table's samples on its first two principal components, each scaled from 0 to 1."""

    table: str
    points: list[list[float]]
    shares: list[float]  # Of the variance.


class DesignRow(NamedTuple):
    adjust: Names
    block: str | None


class HeatMapRow(NamedTuple):
    """The genes of an expression table that follow their modules best."""

    table: str
    samples: Names
    shown: list[int]  # The samples that `scores` has.
    modules: Names  # The module of each gene.
    genes: Names
    scores: np.ndarray  # (genes, shown), in standard deviations.


class ListNetworkRow(NamedTuple):
    """A list's best connected members, and by layer their edges.

    An edge's ends count through the members, and on through the CANDIDATES_DRAWN best candidates.
    """

    name: str
    members: Names
    edges: dict[str, list[list[int]]]


class ListMembersRow(NamedTuple):
    name: str
    members: Names  # All that are in the network.


class ListRuleRow(NamedTuple):
    """How a list was chosen from a table of results."""

    name: str
    direction: str
    rule: str


LAYER_SIZES = TableSpec("layer_sizes", LayerSizeRow, feature="modules")
LEVEL_SIZES = TableSpec("level_sizes", LevelRow, feature="modules")
SYMBOLS = TableSpec("symbols", SymbolRow, feature="modules")
SYNONYMS = TableSpec("synonyms", SynonymRow, feature="modules")
PARENTS = TableSpec("parents", ParentRow, feature="modules")
LINKS = TableSpec("links", LinkRow, feature="modules")
TRAIT_VALUES = TableSpec("trait_values", TraitValuesRow, feature="expression")
DESIGN = TableSpec("design", DesignRow, feature="expression")
SAMPLE_MAPS = TableSpec("sample_maps", SampleMapRow, feature="expression")
HEAT_MAPS = TableSpec("heat_maps", HeatMapRow, feature="expression")
LIST_NETWORKS = TableSpec("list_networks", ListNetworkRow, feature="lists")
LIST_MEMBERS = TableSpec("list_members", ListMembersRow, feature="lists")
LIST_RULES = TableSpec("list_rules", ListRuleRow, feature="lists")


class SetSpecs(NamedTuple):
    """The tables that modules and complexes have alike."""

    summary: TableSpec[Any]
    genes: TableSpec[GeneRow]
    terms: TableSpec[TermRow]
    support: TableSpec[SupportRow]
    edges: TableSpec[EdgesRow]
    similar_terms: TableSpec[SimilarTermRow]

    def members(self, tables: Tables) -> dict[str, list[int]]:
        """Return each set's rows in the table of genes, the most central gene first."""
        members: dict[str, list[int]] = {row[0]: [] for row in self.summary.rows(tables)}
        genes = enumerate(self.genes.rows(tables))
        for position, row in sorted(genes, key=lambda item: item[1].rank or 0):
            if row.module is not None:
                members[row.module].append(position)
        return members


OF_MODULES = SetSpecs(
    outputs.MODULE_SUMMARY,
    outputs.GENES,
    outputs.ENRICHMENT,
    outputs.SUPPORT,
    TableSpec("edges", EdgesRow, feature="modules"),
    TableSpec("similar_terms", SimilarTermRow, feature="modules"),
)
OF_COMPLEXES = SetSpecs(
    outputs.COMPLEX_SUMMARY,
    TableSpec("complex_genes", GeneRow, feature="modules"),
    TableSpec("complex_terms", TermRow, feature="modules"),
    TableSpec("complex_support", SupportRow, feature="modules"),
    TableSpec("complex_edges", EdgesRow, feature="modules"),
    TableSpec("complex_similar_terms", SimilarTermRow, feature="modules"),
)
