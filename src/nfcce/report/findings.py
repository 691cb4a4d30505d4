"""What was found and what to doubt, in sentences that follow from the tables."""

from collections.abc import Iterator

from nfcce.analysis.comparison.record import MethodComparison, Run
from nfcce.analysis.messages import NOISE
from nfcce.analysis.record import Analysis
from nfcce.report.confidence import SMALLEST_DIFFERENCE, confidence
from nfcce.report.sections import IN_ORDER_OF_INTEREST
from nfcce.report.text import listed

SCORE_NAMES = {
    "redundancy": "redundancy",
    "redundancy_excess": "redundancy above chance",
    "similarity_excess": "semantic similarity above chance",
    "enriched_terms": "distinct enriched terms",
}


def findings(comparison: MethodComparison, analysis: Analysis) -> list[str]:
    """Return every sentence of the report's findings."""
    return [
        *discoveries(analysis),
        *confidence(analysis),
        *against_others(comparison, analysis.run),
    ]


def discoveries(analysis: Analysis) -> list[str]:
    """Say what there is to look at."""
    if analysis.run.not_run:
        return [f"{analysis.run.label} was not run, so there are no modules to explain."]
    return [sentence for section in IN_ORDER_OF_INTEREST for sentence in section.findings(analysis)]


def against_others(comparison: MethodComparison, run: Run) -> list[str]:
    """Say how the method does against the others, and the fusion against the single layers."""
    return (
        [] if run.not_run else [*_winners(comparison), *_fusion(comparison), *_left_out(comparison)]
    )


def warnings(comparison: MethodComparison, analysis: Analysis) -> list[str]:
    """Gather the warnings about the inputs and about every fit, but for the alarms."""
    runs = [
        (run.label, run) for run in (*comparison.methods, comparison.fused, analysis.run) if run
    ]
    runs += [(f"{run.label} on {layer}", run) for layer, run in comparison.layers.items()]
    skipped = [f"{label} was not run: {run.not_run}" for label, run in runs if run.not_run]
    of_fits = [
        f"{run.label}: {warning}"
        for run in (analysis.run, *comparison.methods)
        for warning in run.fit.get("warnings", [])
        if warning != NOISE
    ]
    return list(dict.fromkeys(analysis.notes.warnings + of_fits + skipped))


def _winners(comparison: MethodComparison) -> Iterator[str]:
    """Name the best method for each reference. With no reference, the annotations decide."""
    for name in comparison.references:
        ranked = _ranked(comparison, f"ami_{name}")
        if len(ranked) == 1:
            yield f"Agreement with {name} (AMI) is {ranked[0][0]:.3f}."
        elif ranked:
            (best, winner), (second, runner_up), *_ = ranked
            verdict = "level with" if best - second < SMALLEST_DIFFERENCE else "ahead of"
            yield (
                f"{winner} agrees best with {name} (AMI {best:.3f}), {verdict} {runner_up} "
                f"({second:.3f})."
            )
    if not comparison.references and len(ranked := _ranked(comparison, "enriched_terms")) > 1:
        (best, winner), (second, runner_up), *_ = ranked
        verdict = "level with" if second >= 0.98 * best else "ahead of"
        yield (
            f"{winner} finds the most enriched terms ({best:,.0f}), {verdict} {runner_up} "
            f"({second:,.0f}). Known complexes as a reference would be a better test."
        )


def _ranked(comparison: MethodComparison, metric: str) -> list[tuple[float, str]]:
    scores = ((run.mean(metric), comparison.label(run)) for run in comparison.methods)
    return sorted(((x, label) for x, label in scores if x is not None), key=lambda x: -x[0])


def _fusion(comparison: MethodComparison) -> Iterator[str]:
    layers = [run for run in comparison.layers.values() if run.values("redundancy")]
    if not ((fused := comparison.fused) and fused.values("redundancy") and len(layers) > 1):
        return
    wins = (
        f"{sum((fused.mean(metric) or 0) > (run.mean(metric) or 0) for run in layers)} on {name}"
        for metric, name in SCORE_NAMES.items()
        if fused.values(metric)
    )
    fusion = f"their fusion by {fused.label}"
    yield f"Of {len(layers)} layers taken alone, {fusion} beats {listed(wins)}."


def _left_out(comparison: MethodComparison) -> Iterator[str]:
    """Say which layers help and which harm, by the first reference or else by GO."""
    scores = {
        f"ami_{x}": (f"agreement with {x}", 2 * SMALLEST_DIFFERENCE) for x in comparison.references
    }
    scores["similarity_excess"] = SCORE_NAMES["similarity_excess"], 0.1
    for metric, (name, least) in scores.items():
        if changes := sorted(
            (x.change, x.layer) for x in comparison.left_out if x.metric == metric
        ):
            if falls := listed(f"{layer} ({x:+.2f})" for x, layer in changes if x <= -least):
                yield f"Some layers help: {name} falls when the fit goes without {falls}."
            if rises := listed(f"{layer} ({x:+.2f})" for x, layer in changes if x >= least):
                yield f"Some layers may harm: {name} rises when the fit goes without {rises}."
            if not (falls or rises):
                yield f"No one layer matters: without any, {name} changes by under {least:g}."
            return
