"""Build each figure of `captions.CAPTIONS` from the method comparisons of the data sets."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from nfcce.analysis.comparison.record import PAPER_K, MethodComparison, Run
from nfcce.io.files import StrPath
from nfcce.methods.registry import METHODS
from nfcce.report.figures import style
from nfcce.report.figures.bars import Measure, Panel, Row, draw_message, draw_panels
from nfcce.report.figures.curves import Parameter, curves_of, draw_curves
from nfcce.report.figures.module_scatter import draw_scatters, scatter_of

LEFT_OUT_SCORES = {
    "similarity_excess": ("Similarity above chance", "{:+z.2f}"),
    "redundancy_excess": ("Redundancy above chance", "{:+z.3f}"),
    "enriched_terms": ("Enriched terms", "{:+z,.0f}"),
    "genes": ("Genes with an edge", "{:+z,.0f}"),
}


class Kind(NamedTuple):
    """How a figure is made: a panel from each data set that has one, and then the drawing."""

    panel: Callable[[MethodComparison], Any]
    draw: Callable[[StrPath, list[Any]], None] = draw_panels
    needs: str = "no modules were scored on annotations"


def draw_figure(path: StrPath, comparisons: Sequence[MethodComparison]) -> None:
    """Write the figure that `path` names, as PNG and PDF. An empty one says what it lacks."""
    name = Path(path).stem
    if shown := panels(name, comparisons):
        FIGURES[name].draw(path, shown)
    else:
        draw_message(path, f"Nothing to show: {FIGURES[name].needs}.")


def panels(name: str, comparisons: Sequence[MethodComparison]) -> list[Any]:
    """Build the figure's panels: one for each data set that has something to show."""
    return list(filter(None, map(FIGURES[name].panel, comparisons)))


def _references_panel(comparison: MethodComparison) -> Panel:
    """Compare the methods by their AMI with each reference, and by the genes that they cover."""
    runs = comparison.methods
    measures = [_measure(f"AMI with {name}", runs, f"ami_{name}") for name in comparison.references]
    measures = [measure for measure in measures if measure.shown()]
    share = _measure("Genes in modules of size 3-100", runs, "share_in_modules_3_to_100", "{:.0%}")
    return Panel(
        comparison.title, _method_rows(comparison, runs), [*measures, share] if measures else []
    )


def _methods_panel(comparison: MethodComparison) -> Panel:
    """Compare the methods by redundancy, at the paper's k or the nearest that was run."""
    k = min(
        (run.k for run in comparison.methods if run.k), key=lambda k: abs(k - PAPER_K), default=None
    )
    runs = [run for run in comparison.methods if run.k in (None, k)]
    measure = _redundancy(runs)
    measure.marks["Published"] = [comparison.published_for(run) for run in runs]
    return Panel(comparison.title, _method_rows(comparison, runs), [measure])


def _layers_panel(
    measures: Callable[[list[Run]], list[Measure]],
) -> Callable[[MethodComparison], Panel]:
    """Return a builder of panels that compare single layers with their fusion by `measures`."""

    def panel(comparison: MethodComparison) -> Panel:
        runs = list(comparison.layers.values())
        rows = [
            Row(x, style.BLUE, "One layer", run.not_run) for x, run in comparison.layers.items()
        ]
        if fused := comparison.fused:
            runs.append(fused)
            rows.append(
                Row("All layers fused", style.RED, f"Fusion by {fused.label}", fused.not_run)
            )
        return Panel(comparison.title, rows, measures(runs))

    return panel


def _left_out_panel(comparison: MethodComparison) -> Panel:
    changes = {(row.layer, row.metric): row.change for row in comparison.left_out}
    layers = list(dict.fromkeys(layer for layer, _ in changes))
    shown = {f"ami_{x}": (f"AMI with {x}", "{:+z.3f}") for x in comparison.references[:1]}
    measures = [
        Measure(label, [changes.get((layer, metric)) for layer in layers], {}, number_format)
        for metric, (label, number_format) in (shown | LEFT_OUT_SCORES).items()
    ]
    rows = [Row(layer, style.BLUE, "Change when the layer is left out", None) for layer in layers]
    return Panel(comparison.title, rows, [measure for measure in measures if measure.shown()])


def _with_shuffled(label: str, runs: list[Run], metric: str, number_format: str) -> Measure:
    measure = _measure(label, runs, metric, number_format)
    measure.marks["Genes shuffled"] = [run.mean(f"{metric}_shuffled") for run in runs]
    return measure


def _redundancy(runs: list[Run]) -> Measure:
    return _with_shuffled("Mean redundancy", runs, "redundancy", "{:z.3f}")


def _similarity(runs: list[Run]) -> list[Measure]:
    return [
        _with_shuffled("Semantic similarity", runs, "similarity", "{:z.2f}"),
        _measure("Above shuffled genes", runs, "similarity_excess", "{:z.2f}"),
    ]


def _excess(runs: list[Run]) -> list[Measure]:
    return [_measure("Redundancy above shuffled genes", runs, "redundancy_excess")]


def _enrichment(runs: list[Run]) -> list[Measure]:
    return [
        _measure("Distinct enriched terms", runs, "enriched_terms", "{:,.0f}"),
        _measure("Genes in enriched modules", runs, "genes_in_enriched_modules", "{:,.0f}"),
    ]


def _measure(label: str, runs: list[Run], metric: str, number_format: str = "{:z.3f}") -> Measure:
    at_seeds = [run.values(metric) for run in runs]
    ranges = {at: (min(x), max(x)) for at, x in enumerate(at_seeds) if len(x) > 1}
    return Measure(label, [run.mean(metric) for run in runs], {}, number_format, ranges)


def _method_rows(comparison: MethodComparison, runs: list[Run]) -> list[Row]:
    return [
        Row(comparison.label(run), *style.FAMILIES[METHODS[run.method].family], run.not_run)
        for run in runs
    ]


def _by_parameter(parameter: Parameter) -> Kind:
    needs = f"no method was scored at several values of {parameter}"
    return Kind(
        partial(curves_of, parameter=parameter), partial(draw_curves, parameter=parameter), needs
    )


FIGURES = {
    "references": Kind(_references_panel, needs="no modules were scored on reference sets"),
    "methods": Kind(_methods_panel),
    "layers_vs_fused": Kind(_layers_panel(lambda runs: [_redundancy(runs)])),
    "layers_vs_fused_excess": Kind(_layers_panel(_excess)),
    "layers_vs_fused_enrichment": Kind(_layers_panel(_enrichment)),
    "redundancy_by_module": Kind(scatter_of, draw_scatters),
    "layers_vs_fused_similarity": Kind(_layers_panel(_similarity)),
    "scores_by_k": _by_parameter("k"),
    "scores_by_alpha": _by_parameter("alpha"),
    "leave_one_out": Kind(_left_out_panel, needs="it takes `leave_one_out` and two or more layers"),
}
