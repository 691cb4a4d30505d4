"""Every output, declared once.

The files of a results folder, the workbook's sheets, the rules' outputs and the data frames of
`Result` all follow from this. docs/outputs.md describes the columns. A column is only ever added,
at the end. The Snakefile reads this module, so it imports nothing numerical.
"""

from collections.abc import Collection
from dataclasses import replace
from typing import Any, NamedTuple

from nfcce.io.output_specs import Feature, FileSpec, TableSpec

Names = list[str]  # Files join them by commas.

_JSON = rb'\A\{\s+"format_version": \d+,\s+'
_STORED = rb'\{"format_version": \d+, "kind": '


# What was read.


class LayerRow(NamedTuple):
    layer: str
    genes: int
    edges: int
    total_weight: float
    weight: float
    genes_in_multiplex: int


class NoteRow(NamedTuple):
    source: str
    what: str
    number: int | None


LAYERS = TableSpec("layers.tsv", LayerRow, feature="input")
NOTES = TableSpec("multiplex.notes.tsv", NoteRow, feature="input")
PROVENANCE = FileSpec("provenance.json", feature="input", signature=_JSON + b'"seed"')


# The fit.


class AssignmentRow(NamedTuple):
    gene: str
    module: int
    membership: float


class HierarchyRow(NamedTuple):
    gene: str
    finest: int
    finer: int
    module: int
    coarser: int
    coarsest: int


class ComplexGeneRow(NamedTuple):
    complex: int
    gene: str
    score: float


MODULES = TableSpec(
    "modules.tsv",
    AssignmentRow,
    feature="fit",
    attribute="genes",
    about="Each gene's module (0 for none) and membership",
)
HIERARCHY = TableSpec(
    "hierarchy.tsv",
    HierarchyRow,
    feature="fit",
    needs="hierarchy",
    attribute="hierarchy",
    about="Each gene's module at five levels",
)
COMPLEXES = TableSpec(
    "complexes.tsv",
    ComplexGeneRow,
    feature="fit",
    needs="complexes",
    attribute="complexes",
    about="A row for each gene of each complex",
)
FIT = FileSpec("fit.json", feature="fit", signature=_JSON + b'"nfcce"')


# The modules and the complexes. From here on a module goes by its name, which is text.


class ModuleRow(NamedTuple):
    module: str
    name: str | None
    genes: int
    core_genes: Names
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


class ComplexRow(NamedTuple):
    complex: str
    score: float
    name: str | None
    genes: int
    core_genes: Names
    best_term: str | None
    best_q: float | None
    enriched_terms: int
    reference: str | None
    reference_set: str | None
    reference_shared: int | None
    reference_jaccard: float | None
    redundancy: float | None
    redundancy_shuffled: float | None
    supporting_layers: int | None


class GeneRow(NamedTuple):
    """A gene has a row for each module that it is in, or one row with no module."""

    gene: str
    module: str | None
    membership: float
    rank: int | None  # 1 for the module's most central gene.


class ComplexMemberRow(NamedTuple):
    complex: str
    gene: str


class TermRow(NamedTuple):
    module: str
    term: str
    name: str
    shared: int
    module_annotated: int
    term_size: int
    fold: float
    p: float
    q: float


class SupportRow(NamedTuple):
    module: str
    layer: str
    edges: int
    genes_linked: int
    fold: float
    supports: bool
    e_value: float | None


MODULE_SUMMARY = TableSpec(
    "module_summary.tsv",
    ModuleRow,
    feature="modules",
    tab="Modules",
    attribute="modules",
    about="A row for each module",
)
GENES = TableSpec("genes", GeneRow, feature="modules", tab="Genes")
ENRICHMENT = TableSpec(
    "enrichment.tsv",
    TermRow,
    feature="modules",
    tab="Terms",
    attribute="enrichment",
    about="A row for each module and enriched term",
)
SUPPORT = TableSpec(
    "layer_support.tsv",
    SupportRow,
    feature="modules",
    needs="network",
    tab="Layers",
    attribute="support",
    about="A row for each module and layer with an edge inside it",
)
COMPLEX_SUMMARY = TableSpec(
    "complex_summary.tsv",
    ComplexRow,
    feature="modules",
    needs="complexes",
    tab="Complexes",
    attribute="complex_summary",
    about="A row for each complex",
)
COMPLEX_MEMBERS = TableSpec(
    "complex_members", ComplexMemberRow, feature="modules", tab="Complex genes"
)
MODULES_GMT = FileSpec("modules.gmt", feature="modules", signature=rb"\Amodule_\d+\t")
COMPLEXES_GMT = FileSpec(
    "complexes.gmt", feature="modules", needs="complexes", signature=rb"\Acomplex_\d+\t"
)
GRAPHML = FileSpec(
    "modules.graphml", feature="modules", needs="network", signature=b'<key id="module_name" for='
)
# Saving the workbook in a spreadsheet changes this date, and makes it the user's.
WORKBOOK = FileSpec(
    "modules.xlsx", feature="modules", signature=b">2000-01-01T00:00:00Z</dcterms:modified>"
)


# The modules in the expression tables.


class ActivityRow(NamedTuple):
    module: str


class TraitRow(NamedTuple):
    module: str
    trait: str
    effect: float
    p: float
    q: float
    highest: str | None
    samples: int
    table: str
    contrast: str | None


class ConditionRow(NamedTuple):
    module: str
    condition: str
    samples: int
    correlation: float
    e_value: float
    verdict: str
    table: str


class HubRow(NamedTuple):
    module: str
    gene: str
    kme: float
    rank: int
    table: str


class SampleRow(NamedTuple):
    sample: str
    distance: float
    z: float
    outlier: bool
    table: str


# It has no sheet in the workbook, since it can have millions of cells.
ACTIVITY = TableSpec(
    "activity.tsv",
    ActivityRow,
    feature="expression",
    needs="expression",
    signature=rb"\Amodule\t.*\n(1\t[-\d.e\t]*\n|\Z)",
    attribute="activity",
    about="Each module's eigengene in each sample",
)
TRAITS = TableSpec(
    "traits.tsv",
    TraitRow,
    feature="expression",
    needs="samples",
    tab="Traits",
    attribute="traits",
    about="A row for each module and trait",
)
# Like the exports, it is written only with the report. A program that edits it signs its own name.
PDF_CREATOR = "nfcce, heat map of traits"
TRAITS_PDF = FileSpec(
    "traits.pdf",
    feature="modules",
    needs="samples",
    signature=rf"/Creator \({PDF_CREATOR}\)".encode(),
)
CONDITIONS = TableSpec(
    "conditions.tsv",
    ConditionRow,
    feature="expression",
    needs="split_by",
    tab="Conditions",
    attribute="conditions",
    about="A row for each module and condition",
)
HUBS = TableSpec(
    "hubs.tsv",
    HubRow,
    feature="expression",
    needs="expression",
    tab="Hubs",
    attribute="hubs",
    about="Each gene's correlation with its module's eigengene (kME)",
)
HUB_EFFECT = "effect_"  # With a trait's name, it heads the column of each gene's own effect.
SAMPLE_QC = TableSpec(
    "sample_qc.tsv",
    SampleRow,
    feature="expression",
    needs="expression",
    tab="Samples",
    attribute="sample_qc",
    about="How far each sample is from its nearest",
)


# Given modules in an expression table that they were not found in.


class PreservationRow(NamedTuple):
    module: str
    genes: int
    correlation: float
    z: float
    p: float
    q: float
    verdict: str
    table: str
    expected: float


PRESERVATION = TableSpec(
    "preservation.tsv",
    PreservationRow,
    feature="preservation",
    needs="expression",
    tab="Preservation",
    attribute="preservation",
    about="Whether each given module's genes are co-expressed in each table",
)


# The gene lists.


class CandidateRow(NamedTuple):
    list: str
    gene: str
    rank: int
    score: float
    links: int
    layers: Names
    members: Names


class ListRow(NamedTuple):
    list: str
    genes: int
    matched: int
    recovery: float | None
    by_chance: float | None
    p: float | None
    coherent: bool | None
    verdict: str
    unmatched: Names


class ListModuleRow(NamedTuple):
    list: str
    module: str
    shared: int
    p: float
    q: float
    module_size: int
    name: str | None
    genes: Names


CANDIDATES = TableSpec(
    "candidates.tsv",
    CandidateRow,
    feature="lists",
    needs="lists",
    attribute="candidates",
    about="The best genes outside each list",
)
LISTS = TableSpec(
    "lists.tsv",
    ListRow,
    feature="lists",
    needs="lists",
    attribute="lists",
    about="Whether to believe each list's candidates",
)
LIST_MODULES = TableSpec(
    "list_modules.tsv",
    ListModuleRow,
    feature="lists",
    needs="lists",
    attribute="list_modules",
    about="The modules that each list falls into",
)


# The report, and the files that pass between the workflow's jobs.


class RedundancyRow(NamedTuple):
    module: int
    genes: int
    redundancy: float | None
    redundancy_shuffled: float | None


SUMMARY = FileSpec("summary.json", feature="report", signature=_JSON + b'"modules"')
REPORT = FileSpec("report.html", feature="report", signature=b">Written by nfcce ")
REDUNDANCY = TableSpec("redundancy.tsv", RedundancyRow, feature="workflow")
STORED_STABILITY = FileSpec("stability.npz", feature="workflow", signature=_STORED)
STORED_ANALYSIS = FileSpec("explanation.npz", feature="workflow", signature=_STORED)
STORED_QUERY = FileSpec("query.npz", feature="workflow", signature=_STORED)


OUTPUTS = {spec.name: spec for spec in list(globals().values()) if isinstance(spec, FileSpec)}
TABLES: list[TableSpec[Any]] = [spec for spec in OUTPUTS.values() if isinstance(spec, TableSpec)]

# With expression, a folder has these tables again for the hierarchy's coarsest level.
PROGRAMMES = "programmes/"
_PROGRAMME_FILES = [
    replace(spec, name=PROGRAMMES + spec.name, feature="programmes")
    for spec in (MODULES, MODULE_SUMMARY, ACTIVITY, TRAITS)
]


def score_files(given: Collection[str]) -> list[str]:
    """Name the files of `nfcce score`. It makes no layer of an expression table."""
    given = set(given) if "layers" in given else set(given) - {"network"}
    return files("modules", "expression", "preservation", "report", given=given)


def files(*features: Feature, given: Collection[str] | None = None) -> list[str]:
    """Name the files of these features: all of them, or those whose needs are `given`."""
    if given is not None and not {"expression", "hierarchy"} <= set(given):
        features = tuple(feature for feature in features if feature != "programmes")
    return [
        spec.name
        for spec in (*OUTPUTS.values(), *_PROGRAMME_FILES)
        if spec.is_file and spec.feature in features
        if given is None or not spec.needs or spec.needs in given
    ]


def with_hierarchy(given: set[str]) -> set[str]:
    """Add what a method with a hierarchy gives. It seeks complexes in networks only."""
    return given | {"hierarchy"} | ({"complexes"} if "layers" in given else set())
