"""What was found and what to doubt, in sentences that follow from the tables."""

from collections.abc import Iterator

from nfcce.analysis.comparison.record import MethodComparison, Run
from nfcce.analysis.messages import NOISE
from nfcce.analysis.record import Analysis
from nfcce.report.confidence import SMALLEST_DIFFERENCE, confidence
from nfcce.report.sections import IN_ORDER_OF_INTEREST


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
    return [] if run.not_run else [*_references(comparison, run), *_fusion(comparison)]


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


def _references(comparison: MethodComparison, run: Run) -> Iterator[str]:
    for name in comparison.references:
        if (ours := run.metrics.get(f"ami_{name}")) is None:
            continue
        others = [
            (score, other.label)
            for other in comparison.methods
            if other.label != run.label and (score := other.metrics.get(f"ami_{name}")) is not None
        ]
        sentence = f"Agreement with {name} (AMI) is {ours:.3f}"
        if others:
            best, label = max(others)
            verdict = "ahead of" if ours > best else "behind"
            verdict = "level with" if abs(ours - best) < SMALLEST_DIFFERENCE else verdict
            sentence += f", {verdict} the best other method, {label}, at {best:.3f}"
        yield sentence + "."


def _fusion(comparison: MethodComparison) -> Iterator[str]:
    if not comparison.fused or comparison.fused.metrics.get("redundancy") is None:
        return
    layers = [
        run for run in comparison.layers.values() if run.metrics.get("redundancy") is not None
    ]
    raw, excess, terms = (
        sum((comparison.fused.metrics[metric] or 0) > (run.metrics[metric] or 0) for run in layers)
        for metric in ("redundancy", "redundancy_excess", "enriched_terms")
    )
    if len(layers) > 1:
        yield (
            f"Of {len(layers)} layers taken alone, their fusion by {comparison.fused.label} "
            f"beats {raw} on redundancy, {excess} on redundancy above chance and {terms} on "
            "distinct enriched terms."
        )
