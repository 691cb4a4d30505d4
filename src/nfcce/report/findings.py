"""What was found, in sentences that follow from the numbers."""

from collections.abc import Iterator
from statistics import median

from nfcce.scores.enrichment import FALSE_DISCOVERY_RATE
from nfcce.scores.explanation import Explanation
from nfcce.scores.scorecard import Run, Scorecard
from nfcce.scores.stability import EDGES_KEPT

STABLE = 0.75
LOW_WEIGHT = 0.5  # Of the mean weight.
SMALLEST_DIFFERENCE = 0.01  # Scores that are closer differ as much from seed to seed.


def findings(card: Scorecard, explanation: Explanation) -> list[str]:
    run = explanation.run
    if run.not_run:
        return [f"{run.label} was not run, so there are no modules to explain."]
    return [
        *_sizes(explanation),
        *_function(run),
        *_references(card, run),
        *_support(explanation),
        *_stability(explanation),
        *_weights(run),
        *_fusion(card),
    ]


def warnings(card: Scorecard, explanation: Explanation) -> list[str]:
    runs = [(run.label, run) for run in (*card.methods, card.fused, explanation.run) if run]
    runs += [(f"{run.label} on {layer}", run) for layer, run in card.layers.items()]
    skipped = [f"{label} was not run: {run.not_run}" for label, run in runs if run.not_run]
    fitted = [run for run in (explanation.run, *card.methods) if run.fit.get("warnings")]
    doubted = [f"{run.label}: {warning}" for run in fitted for warning in run.fit["warnings"]]
    return list(dict.fromkeys(explanation.notes.warnings + doubted + skipped))


def counted(number: float, noun: str) -> str:
    return f"{number:,.0f} {noun}{'' if number == 1 else 's'}"


def _sizes(explanation: Explanation) -> Iterator[str]:
    genes = len(explanation.genes)
    sizes = [row.genes for row in explanation.modules if row.genes >= 3]
    if not sizes:
        yield f"None of the {counted(genes, 'gene')} is in a module of 3 or more."
        return
    yield (
        f"{sum(sizes):,} of the {genes:,} genes are in {counted(len(sizes), 'module')} of 3 or "
        f"more. Their median size is {median(sizes):g}, and the largest has {max(sizes):,} genes."
    )


def _function(run: Run) -> Iterator[str]:
    metrics = run.metrics
    rate = f"at a false discovery rate of {FALSE_DISCOVERY_RATE:.0%}"
    if (enriched := metrics["enriched_modules"]) is None:
        yield "No annotations were given, so the modules have no names and no redundancy."
    elif enriched:
        yield (
            f"{metrics['genes_in_enriched_modules']:,} genes are in {counted(enriched, 'module')} "
            f"with an enriched term, {rate}. These cover "
            f"{counted(metrics['enriched_terms'] or 0, 'distinct term')}."
        )
    else:
        yield f"No module is enriched for any term {rate}."
    if (excess := metrics["redundancy_excess"]) is not None:
        verdict = "above" if excess >= SMALLEST_DIFFERENCE else "no better than"
        verdict = "barely above" if 0.001 <= excess < SMALLEST_DIFFERENCE else verdict
        yield (
            f"Redundancy, the sharing of terms within a module, is {verdict} chance: "
            f"{metrics['redundancy']:.3f}, against {metrics['redundancy_shuffled']:.3f} with the "
            "genes shuffled."
        )


def _references(card: Scorecard, run: Run) -> Iterator[str]:
    for name in card.references:
        if (ours := run.metrics.get(f"ami_{name}")) is None:
            continue
        others = [
            (score, other.label)
            for other in card.methods
            if other.label != run.label and (score := other.metrics.get(f"ami_{name}")) is not None
        ]
        sentence = f"Agreement with {name} (AMI) is {ours:.3f}"
        if others:
            best, label = max(others)
            verdict = "ahead of" if ours > best else "behind"
            verdict = "level with" if abs(ours - best) < SMALLEST_DIFFERENCE else verdict
            sentence += f", {verdict} the best other method, {label}, at {best:.3f}"
        yield sentence + "."


def _support(explanation: Explanation) -> Iterator[str]:
    rows = [m for m in explanation.modules if m.genes >= 3 and m.supporting_layers is not None]
    if rows:
        held = sum(bool(row.supporting_layers) for row in rows)
        yield (
            f"{held:,} of the {len(rows):,} modules of 3 or more have a supporting layer: one that "
            "links them more tightly than a search finds by chance."
        )


def _stability(explanation: Explanation) -> Iterator[str]:
    values = [m.stability for m in explanation.modules if m.genes >= 3 and m.stability is not None]
    if values:
        yield (
            f"{sum(value >= STABLE for value in values) / len(values):.0%} of the modules of 3 or "
            f"more come back nearly whole (stability of {STABLE} or more) when "
            f"{1 - EDGES_KEPT:.0%} of the edges are taken away."
        )


def _weights(run: Run) -> Iterator[str]:
    weights = run.fit.get("layer_weights") or {}
    bound = LOW_WEIGHT * sum(weights.values()) / max(len(weights), 1)
    if low := sorted((name for name in weights if weights[name] < bound), key=weights.__getitem__):
        names = ", ".join(low[:5]) + (f" and {len(low) - 5} more" if low[5:] else "")
        yield f"{counted(len(low), 'layer')} had less than half the mean weight: {names}."


def _fusion(card: Scorecard) -> Iterator[str]:
    if not card.fused or card.fused.metrics.get("redundancy") is None:
        return
    layers = [run for run in card.layers.values() if run.metrics.get("redundancy") is not None]
    raw, excess, terms = (
        sum((card.fused.metrics[metric] or 0) > (run.metrics[metric] or 0) for run in layers)
        for metric in ("redundancy", "redundancy_excess", "enriched_terms")
    )
    if len(layers) > 1:
        yield (
            f"Of {len(layers)} layers taken alone, their fusion by {card.fused.label} beats {raw} "
            f"on redundancy, {excess} on redundancy above chance and {terms} on distinct "
            "enriched terms."
        )
