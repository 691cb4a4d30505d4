"""Build each figure of `captions.CAPTIONS` from the method comparisons of the data sets."""

from collections.abc import Callable, Sequence
from pathlib import Path

from nfcce.analysis.comparison.record import PAPER_K, MethodComparison, Run
from nfcce.io.files import StrPath
from nfcce.methods.registry import METHODS
from nfcce.report.figures import style
from nfcce.report.figures.bars import Measure, Panel, Row, draw_message, draw_panels


def draw_figure(path: StrPath, comparisons: Sequence[MethodComparison]) -> None:
    """Write the figure that `path` names, as PNG and PDF. An empty one says what it lacks."""
    name = Path(path).stem
    if shown := panels(name, comparisons):
        draw_panels(path, shown)
    else:
        missing = "reference sets" if name == "references" else "annotations"
        draw_message(path, f"Nothing to show: no modules were scored on {missing}.")


def panels(name: str, comparisons: Sequence[MethodComparison]) -> list[Panel]:
    """Build the figure's panels: one for each data set that has a value of its first measure."""
    candidates = [PANELS[name](comparison) for comparison in comparisons]
    return [panel for panel in candidates if panel.measures and panel.measures[0].shown()]


def _references_panel(comparison: MethodComparison) -> Panel:
    """Compare the methods by their AMI with each reference, and by the genes that they cover."""
    runs = comparison.methods
    measures = [_measure(f"AMI with {name}", runs, f"ami_{name}") for name in comparison.references]
    measures = [measure for measure in measures if measure.shown()]
    share = _measure("Genes in modules of size 3-100", runs, "share_in_modules_3_to_100", "{:.0%}")
    return Panel(comparison.title, _method_rows(runs), [*measures, share] if measures else [])


def _methods_panel(comparison: MethodComparison) -> Panel:
    """Compare the methods by redundancy, at the paper's k or the nearest that was run."""
    k = min(
        (run.k for run in comparison.methods if run.k), key=lambda k: abs(k - PAPER_K), default=None
    )
    runs = [run for run in comparison.methods if run.k in (None, k)]
    measure = _redundancy(runs)
    measure.marks["Published"] = [comparison.published_for(run) for run in runs]
    return Panel(comparison.title, _method_rows(runs), [measure])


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


def _redundancy(runs: list[Run]) -> Measure:
    measure = _measure("Mean redundancy", runs, "redundancy")
    measure.marks["Genes shuffled"] = [run.metrics.get("redundancy_shuffled") for run in runs]
    return measure


def _excess(runs: list[Run]) -> list[Measure]:
    return [_measure("Redundancy above shuffled genes", runs, "redundancy_excess")]


def _enrichment(runs: list[Run]) -> list[Measure]:
    return [
        _measure("Distinct enriched terms", runs, "enriched_terms", "{:,.0f}"),
        _measure("Genes in enriched modules", runs, "genes_in_enriched_modules", "{:,.0f}"),
    ]


def _measure(label: str, runs: list[Run], metric: str, number_format: str = "{:z.3f}") -> Measure:
    return Measure(label, [run.metrics.get(metric) for run in runs], {}, number_format)


def _method_rows(runs: list[Run]) -> list[Row]:
    return [
        Row(run.label, *style.FAMILIES[METHODS[run.method].family], run.not_run) for run in runs
    ]


PANELS: dict[str, Callable[[MethodComparison], Panel]] = {
    "references": _references_panel,
    "methods": _methods_panel,
    "layers_vs_fused": _layers_panel(lambda runs: [_redundancy(runs)]),
    "layers_vs_fused_excess": _layers_panel(_excess),
    "layers_vs_fused_enrichment": _layers_panel(_enrichment),
}
