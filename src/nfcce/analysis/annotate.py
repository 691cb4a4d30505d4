"""Score a fit's modules, and build the tables that describe them."""

import logging
from collections.abc import Callable

from nfcce import __version__
from nfcce.analysis.comparison.record import Run
from nfcce.analysis.diagnostics import is_noise
from nfcce.analysis.expression.preservation import preservation_tables
from nfcce.analysis.expression.programmes import programme_tables
from nfcce.analysis.expression.tables import expression_tables
from nfcce.analysis.fit import Fit
from nfcce.analysis.messages import NOISE
from nfcce.analysis.modules.describe import describe_modules
from nfcce.analysis.modules.links import map_tables
from nfcce.analysis.modules.metrics import all_metrics
from nfcce.analysis.record import Analysis
from nfcce.data.levels import DEFAULT_LEVEL
from nfcce.data.loaded import Data
from nfcce.data.notes import Notes
from nfcce.io.output_specs import Tables
from nfcce.io.report_tables import LAYER_SIZES, SYMBOLS, SYNONYMS

log = logging.getLogger(__name__)


def input_tables(data: Data, fit: Fit, seed: int) -> Tables:
    """Return the layers' sizes, and the genes' symbols and synonyms."""
    symbols = dict(data.symbols)
    synonyms: dict[str, list[str]] = {}
    for sets in filter(None, (*data.references.values(), data.annotations)):
        symbols |= sets.symbols
        for gene, names in sets.synonyms.items():
            synonyms[gene] = sorted({*synonyms.get(gene, ()), *names})
    sizes = []
    if multiplex := data.multiplex:
        sizes = [(*size, size.layer in multiplex.coexpression) for size in multiplex.sizes()]
    names_of_genes = SYMBOLS.table(symbols.items()) | SYNONYMS.table(synonyms.items())
    return LAYER_SIZES.table(sizes) | names_of_genes


# Each turns the loaded data, a fit and a seed into named tables.
FEATURES: list[Callable[[Data, Fit, int], Tables]] = [
    input_tables,
    describe_modules,
    map_tables,
    expression_tables,
    programme_tables,
    preservation_tables,
]


def annotate(data: Data, fit: Fit, seed: int = 0) -> Analysis:
    """Run every feature. Stability and gene lists take longer, and are added afterwards."""
    if fit.partition is None:
        return Analysis(Run(fit.record), input_tables(data, fit, seed), data.notes)
    tables: Tables = {}
    for feature in FEATURES:
        tables |= feature(data, fit, seed)
    run = Run(fit.record, all_metrics(data, fit, tables, seed))
    if not data.multiplex:
        return Analysis(run, tables, data.notes)
    notes = data.notes + _compare_genes(fit.partition.genes, data.multiplex.genes)
    return Analysis(run, tables, notes, [NOISE] if _is_noise(data, fit) else [])


def _is_noise(data: Data, fit: Fit) -> bool:
    """Tell whether the data are noise, and test that only if `fit` has not, for these modules."""
    assert fit.partition and data.multiplex
    warned = NOISE in fit.record.get("warnings", [])
    if fit.record.get("nfcce") == __version__ and fit.level == DEFAULT_LEVEL:
        return warned
    noise = is_noise(fit.partition, data.multiplex, data.expression, data.samples)
    if noise and not warned:
        log.warning(NOISE)
    return noise


def _compare_genes(of_modules: list[str], of_layers: list[str]) -> Notes:
    """Count the genes that only one side has, and warn if most of the modules' are in no layer."""
    notes, shared = Notes(), len(set(of_modules) & set(of_layers))
    notes.count("modules", "genes in no layer", len(of_modules) - shared)
    notes.count("layers", "genes that the modules' file does not list", len(of_layers) - shared)
    if shared < len(of_modules) / 2:
        notes.warn(
            f"Only {shared:,} of the modules' {len(of_modules):,} genes are in the layers. "
            f"The modules have ids like {', '.join(of_modules[:3])}, and the layers "
            f"{', '.join(of_layers[:3])}. Use one kind of id in both."
        )
    return notes
