"""What was found, in sentences that follow from the numbers."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from statistics import median
from typing import Any

from nfcce.analysis.comparison.record import MethodComparison, Run
from nfcce.analysis.modules.stability import EDGES_KEPT
from nfcce.analysis.record import CORRELATED, NOISE, Explanation
from nfcce.methods.registry import DEFAULT
from nfcce.scores.enrichment import FALSE_DISCOVERY_RATE

STABLE = 0.75
CLOSE_MATCH = 0.5  # A Jaccard index.
SURE_COMPLEX = 0.95
NAMED = 3  # A sentence names this many traits or conditions, and counts the rest.
LOW_WEIGHT = 0.5  # Of the mean weight.
# In noise that was correlated, 1 or 2 in 100 of multiscale's supported modules are also stable.
# In real networks 6 or more are. Other methods' modules can be as unstable on real networks.
FEW_STABLE, FEWEST_JUDGED = 0.04, 30
SMALLEST_DIFFERENCE = 0.01  # Scores that are closer differ as much from seed to seed.


def findings(card: MethodComparison, explanation: Explanation) -> list[str]:
    return [*discoveries(explanation), *grounds(explanation), *standing(card, explanation)]


def discoveries(explanation: Explanation) -> list[str]:
    """What there is to look at."""
    run = explanation.run
    if run.not_run:
        return [f"{run.label} was not run, so there are no modules to explain."]
    return [
        *_lists(explanation),
        *_sizes(explanation),
        *_function(run),
        *_traits(explanation),
        *_conditions(explanation),
        *_complexes(explanation),
    ]


def grounds(explanation: Explanation) -> list[str]:
    """How far to believe it."""
    if explanation.run.not_run:
        return []
    return [
        *_support(explanation),
        *_null(explanation),
        *_stability(explanation),
        *_known(explanation),
        *_redundancy(explanation.run),
        *_weights(explanation.run),
    ]


def standing(card: MethodComparison, explanation: Explanation) -> list[str]:
    """How the method does against the others."""
    run = explanation.run
    return [] if run.not_run else [*_references(card, run), *_fusion(card)]


def alarms(explanation: Explanation) -> list[str]:
    """List the reasons to doubt the whole result."""
    return list(filter(None, [NOISE if explanation.noise else None, instability(explanation)]))


def instability(explanation: Explanation) -> str | None:
    """Warn if the networks support many modules, and hardly any of those is stable."""
    networks = network_layers(explanation)
    supported = {
        row.module for row in explanation.support if row.supports and row.layer in networks
    }
    values = [
        row.stability
        for row in explanation.modules
        if row.module in supported and row.genes >= 3 and row.stability is not None
    ]
    stable = sum(value >= STABLE for value in values)
    judged = explanation.run.method == DEFAULT and len(values) >= FEWEST_JUDGED
    if not judged or stable >= FEW_STABLE * len(values):
        return None
    return (
        f"Only {stable:,} of the {len(values):,} supported modules are also stable. That is how "
        "noise looks once it has been correlated, so do not trust the support or the complexes' "
        "scores. If the network was made from a table, give that as `expression` (--expression)."
    )


def network_layers(explanation: Explanation) -> set[str]:
    """Name the layers that were given as networks, and not made from expression tables."""
    layers = [size.layer for size in explanation.layers]
    header, rows = explanation.tables.get("conditions.tsv", ((), ()))
    split = {(row[header.index("table")], row[header.index("condition")]) for row in rows}
    made = len(split) or len(explanation.views.get("expression", []))
    return set(layers[: len(layers) - made])


def warnings(card: MethodComparison, explanation: Explanation) -> list[str]:
    runs = [(run.label, run) for run in (*card.methods, card.fused, explanation.run) if run]
    runs += [(f"{run.label} on {layer}", run) for layer, run in card.layers.items()]
    skipped = [f"{label} was not run: {run.not_run}" for label, run in runs if run.not_run]
    fitted = [run for run in (explanation.run, *card.methods) if run.fit.get("warnings")]
    doubted = [
        f"{run.label}: {warning}"
        for run in fitted
        for warning in run.fit["warnings"]
        if warning != NOISE
    ]
    return list(dict.fromkeys(explanation.notes.warnings + doubted + skipped))


def counted(number: float, noun: str) -> str:
    plural = "es" if noun.endswith("x") else "s"
    return f"{number:,.0f} {noun}{'' if number == 1 else plural}"


def _lists(explanation: Explanation) -> Iterator[str]:
    lists = explanation.views.get("lists", [])
    if len(lists) == 1:
        yield f"{lists[0]['name']}: {lists[0]['verdict']}"
    elif lists:
        verdicts = Counter(each["coherent"] for each in lists)
        untested = f" {verdicts[None]:,} could not be tested." if verdicts[None] else ""
        yield (
            f"The network ties together {verdicts[True]:,} of the {len(lists):,} gene lists more "
            f"closely than random lists.{untested}"
        )


def _sizes(explanation: Explanation) -> Iterator[str]:
    genes = len({row.gene for row in explanation.genes})
    sizes = {row.module: row.genes for row in explanation.modules if row.genes >= 3}
    held = len({row.gene for row in explanation.genes if row.module in sizes})
    if not sizes:
        yield f"None of the {counted(genes, 'gene')} is in a module of 3 or more."
        return
    yield (
        f"{held:,} of the {genes:,} genes are in {counted(len(sizes), 'module')} of 3 or "
        f"more. Their median size is {median(sizes.values()):g}, and the largest has "
        f"{max(sizes.values()):,} genes."
    )


def _function(run: Run) -> Iterator[str]:
    metrics = run.metrics
    rate = f"at a false discovery rate of {FALSE_DISCOVERY_RATE:.0%}"
    if (enriched := metrics["enriched_modules"]) is None:
        yield "No annotations were given, so the modules have no names."
    elif enriched:
        yield (
            f"{metrics['genes_in_enriched_modules']:,} genes are in {counted(enriched, 'module')} "
            f"with an enriched term, {rate}. These cover "
            f"{counted(metrics['enriched_terms'] or 0, 'distinct term')}."
        )
    else:
        yield f"No module is enriched for any term {rate}."


def _complexes(explanation: Explanation) -> Iterator[str]:
    if not (found := explanation.complexes):
        return
    if not (rows := [row for row in found.genes if row.module is not None]):
        if "expression" not in explanation.views:  # In tables alone, none is sought.
            yield "No complex stands out from what rewired layers yield."
        return
    homes = Counter(row.gene for row in rows)
    sure = len({row.module for row in rows if row.membership >= SURE_COMPLEX})
    trust = (
        f"For every 20 of the {sure:,} that score {SURE_COMPLEX} or more, rewired layers yield 1."
        if sure
        else f"None scores {SURE_COMPLEX} or more against rewired layers."
    )
    if alarms(explanation):
        trust = "Given the warning above, there is no telling how many are real."
    trust += " Co-expression alone shows no binding." * ("expression" in explanation.views)
    yield (
        f"{len(homes):,} genes are in {counted(len(found.modules), 'predicted complex')}, and "
        f"{sum(n > 1 for n in homes.values()):,} of them in more than one. {trust}"
    )


def _traits(explanation: Explanation) -> Iterator[str]:
    rows, tied = _records(explanation, "traits.tsv"), defaultdict(set)
    for row in rows:
        if row["q"] <= FALSE_DISCOVERY_RATE:
            tied[row["trait"]].add(row["module"])
    rate = f"at a false discovery rate of {FALSE_DISCOVERY_RATE:.0%}"
    if tied:
        modules, counts = set().union(*tied.values()), {x: len(tied[x]) for x in tied}
        which = f"“{next(iter(tied))}”" if len(tied) == 1 else "a trait"
        each = f": {_tally(counts, 'with')}" if len(tied) > 1 else ""
        yield f"The activity of {counted(len(modules), 'module')} goes with {which}, {rate}{each}."
    elif rows:
        yield f"No module's activity goes with any trait {rate}."


def _conditions(explanation: Explanation) -> Iterator[str]:
    judged = defaultdict(set)
    for row in _records(explanation, "conditions.tsv"):
        judged[row["verdict"]].add(row["module"])
    if judged:
        shared, unclear = (len(judged.pop(verdict, ())) for verdict in ("shared", "unclear"))
        own = {verdict.removeprefix("only in "): len(x) for verdict, x in judged.items()}
        each = f" ({_tally(own, 'in')})" if own else ""
        yield (
            f"The genes of {counted(shared, 'module')} go together in every condition, and those "
            f"of {sum(own.values()):,} in one only{each}. For {unclear:,} the samples cannot tell."
        )


def _records(explanation: Explanation, table: str) -> list[dict[str, Any]]:
    header, rows = explanation.tables.get(table, ((), ()))
    return [dict(zip(header, row, strict=True)) for row in rows]


def _tally(counts: dict[str, int], word: str) -> str:
    most = [f"{n:,} {word} “{name}”" for name, n in Counter(counts).most_common(NAMED)]
    return ", ".join(most) + (f", and some {word} others" if len(counts) > NAMED else "")


def _known(explanation: Explanation) -> Iterator[str]:
    if sources := sorted({row.reference for row in explanation.modules if row.reference}):
        close = sum((row.reference_jaccard or 0) >= CLOSE_MATCH for row in explanation.modules)
        yield (
            f"A known set of {' or '.join(sources)} is a close match for "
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


def _references(card: MethodComparison, run: Run) -> Iterator[str]:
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


def _null(explanation: Explanation) -> Iterator[str]:
    """Say what chance means in the tests of support and of complexes."""
    networks = network_layers(explanation)
    if networks:
        tested = (
            "Support and the complexes' scores were" if explanation.complexes else "Support was"
        )
        yield (
            f"{tested} tested against each network with its edges rewired, and every gene keeping "
            f"its number of partners. {CORRELATED}"
        )
    if len(networks) < len(explanation.layers):
        yield "A co-expression layer's support was tested on the values, against unrelated genes."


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


def _fusion(card: MethodComparison) -> Iterator[str]:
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
