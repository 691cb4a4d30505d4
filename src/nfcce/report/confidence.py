"""How far to believe the modules, in sentences that follow from the tables."""

from collections.abc import Iterator, Sequence

from nfcce.analysis.comparison.record import Run
from nfcce.analysis.messages import CORRELATED
from nfcce.analysis.modules.resampling import KEPT
from nfcce.analysis.modules.stability import STABLE
from nfcce.analysis.record import Analysis
from nfcce.io.outputs import COMPLEX_SUMMARY, MODULE_SUMMARY, ModuleRow
from nfcce.io.report_tables import DESIGN, LAYER_SIZES
from nfcce.report.text import counted, listed

CURATED_LAYERS = {"database", "textmining", "automated_textmining", "string_physical"}  # STRING's.
CLOSE_MATCH = 0.5  # A Jaccard index.
LOW_WEIGHT = 0.5  # Of the mean weight.
SMALLEST_DIFFERENCE = 0.01  # Scores that are closer differ as much from seed to seed.


def confidence(analysis: Analysis) -> list[str]:
    if analysis.run.not_run:
        return []
    modules = analysis.rows(MODULE_SUMMARY)
    large = [row for row in modules if row.genes >= 3]
    return [
        *_support(large),
        *_null_models(analysis),
        *_stability(large, resampled([analysis])),
        *_known_sets(modules),
        *_redundancy(analysis.run),
        *_weights(analysis.run),
        *_echoes_of_go(analysis),
    ]


def resampled(analyses: Sequence[Analysis]) -> str:
    """Name what the refits drew from."""
    units = []
    for analysis in analyses:
        samples = "subjects" if any(row.block for row in analysis.rows(DESIGN)) else "samples"
        units += [samples if row.from_expression else "edges" for row in analysis.rows(LAYER_SIZES)]
    return listed(units)


def _support(modules: list[ModuleRow]) -> Iterator[str]:
    if layers := [row.supporting_layers for row in modules if row.supporting_layers is not None]:
        yield (
            f"{sum(map(bool, layers)):,} of the {len(layers):,} modules of 3 or more have a "
            "supporting layer: one that links them more tightly than a search finds by chance."
        )


def _null_models(analysis: Analysis) -> Iterator[str]:
    """Say what chance means in the tests of support and of complexes."""
    from_expression = [row.from_expression for row in analysis.rows(LAYER_SIZES)]
    if not all(from_expression):
        has_complexes = COMPLEX_SUMMARY in analysis
        tested = "Support and the complexes' scores were" if has_complexes else "Support was"
        yield (
            f"{tested} tested against each network with its edges rewired, and every gene keeping "
            f"its number of partners. {CORRELATED}"
        )
    if any(from_expression):
        yield "A co-expression layer's support was tested on the values, against unrelated genes."


def _stability(modules: list[ModuleRow], units: str) -> Iterator[str]:
    if values := [row.stability for row in modules if row.stability is not None]:
        yield (
            f"{sum(value >= STABLE for value in values) / len(values):.0%} of the modules of 3 or "
            f"more come back nearly whole (stability of {STABLE} or more) when "
            f"{1 - KEPT:.0%} of the {units} are taken away."
        )


def _known_sets(modules: list[ModuleRow]) -> Iterator[str]:
    if references := sorted({row.reference for row in modules if row.reference}):
        close = sum((row.reference_jaccard or 0) >= CLOSE_MATCH for row in modules)
        yield (
            f"A known set of {' or '.join(references)} is a close match for "
            f"{counted(close, 'module')}: at least half of the genes in either are in both."
        )


def _redundancy(run: Run) -> Iterator[str]:
    metrics = run.metrics
    if (excess := metrics["redundancy_excess"]) is not None:
        verdict = "above" if excess >= SMALLEST_DIFFERENCE else "no better than"
        verdict = "barely above" if 0.001 <= excess < SMALLEST_DIFFERENCE else verdict
        yield (
            f"Redundancy, the sharing of terms within a module, is {verdict} chance: "
            f"{metrics['redundancy']:.3f}, against {metrics['redundancy_shuffled']:.3f} with the "
            "genes shuffled."
        )


def _weights(run: Run) -> Iterator[str]:
    weights = run.fit.get("layer_weights") or {}
    bound = LOW_WEIGHT * sum(weights.values()) / max(len(weights), 1)
    if low := sorted((name for name in weights if weights[name] < bound), key=weights.__getitem__):
        names = ", ".join(low[:5]) + (f" and {len(low) - 5} more" if low[5:] else "")
        yield f"{counted(len(low), 'layer')} had less than half the mean weight: {names}."


def _echoes_of_go(analysis: Analysis) -> Iterator[str]:
    if CURATED_LAYERS.intersection(row.layer for row in analysis.rows(LAYER_SIZES)):
        yield (
            "STRING's curated and text-mined channels partly echo GO, so an enriched term names a "
            "module, and is no independent evidence for it."
        )
