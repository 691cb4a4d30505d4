"""Draw the scores against k or alpha: a row for each data set, and a line for each method."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from nfcce.analysis.comparison.record import MethodComparison, Run
from nfcce.io.files import StrPath
from nfcce.methods.registry import METHODS
from nfcce.report.figures import style

Parameter = Literal["k", "alpha"]

ROW_HEIGHT, LEGEND_HEIGHT = 1.75, 0.45  # Inches.
MOST_REFERENCES = 2
SCORES = {
    "redundancy": "Mean redundancy",
    "similarity": "Semantic similarity",
    "enriched_terms": "Distinct enriched terms",
}
DASHED = (0, (3, 2))


class Curves(NamedTuple):
    title: str
    runs: dict[str, list[Run]]  # By method, in the order of the parameter.
    scores: dict[str, str]  # The label of each metric.


def curves_of(comparison: MethodComparison, parameter: Parameter) -> Curves | None:
    """Gather the methods that ran at several values, with the other parameter at its first."""
    other, by_method = "alpha" if parameter == "k" else "k", defaultdict(list)
    for run in comparison.methods:
        by_method[run.method].append(run)
    lines = {
        method: sorted(chosen, key=lambda run: getattr(run, parameter))
        for method, runs in by_method.items()
        if len(chosen := [x for x in runs if getattr(x, other) == getattr(runs[0], other)]) > 1
    }
    named = SCORES | {f"ami_{x}": f"AMI with {x}" for x in comparison.references[:MOST_REFERENCES]}
    runs = [run for line in lines.values() for run in line]
    scores = {x: label for x, label in named.items() if any(run.values(x) for run in runs)}
    return Curves(comparison.title, lines, scores) if scores else None


def draw_curves(path: StrPath, rows: Sequence[Curves], parameter: Parameter) -> None:
    methods = dict.fromkeys(method for row in rows for method in row.runs)
    palette = colormaps["tab10" if len(methods) <= 10 else "tab20"]
    colours = {method: palette(at) for at, method in enumerate(methods)}
    height, columns = ROW_HEIGHT * len(rows) + LEGEND_HEIGHT, max(len(x.scores) for x in rows)
    with style.figure(path, style.PAGE_WIDTH, height, layout="constrained") as figure:
        for row, part in zip(rows, figure.subfigures(len(rows), squeeze=False).flat, strict=True):
            part.suptitle(row.title, x=0.01, ha="left", size=8, weight="bold")
            for at, (metric, label) in enumerate(row.scores.items(), start=1):
                axes = part.add_subplot(1, columns, at, xlabel=parameter, ylabel=label)
                for method, runs in row.runs.items():
                    _draw_line(axes, runs, parameter, metric, colours[method])
        keys = [Line2D([], [], color=colours[x], label=METHODS[x].label) for x in methods]
        keys.append(Line2D([], [], color=style.MUTED, linestyle=DASHED, label="Genes shuffled"))
        figure.legend(handles=keys, loc="outside upper left", ncols=7, handlelength=2)


def _draw_line(
    axes: Axes, runs: list[Run], parameter: Parameter, metric: str, colour: tuple[float, ...]
) -> None:
    """Draw the mean over the seeds, their range as a band, and the shuffled value."""
    x = [getattr(run, parameter) for run in runs]
    values = [run.values(metric) or [np.nan] for run in runs]
    axes.plot(x, list(map(np.mean, values)), "o-", color=colour, markersize=2.5, linewidth=1)
    axes.fill_between(
        x, list(map(min, values)), list(map(max, values)), color=colour, alpha=0.2, lw=0
    )
    shuffled = [np.mean(run.values(f"{metric}_shuffled") or [np.nan]) for run in runs]
    axes.plot(x, shuffled, color=colour, linestyle=DASHED, linewidth=0.8)
    if min(x) > 0:
        axes.set_xscale("log")
    else:
        axes.set_xscale("symlog", linthresh=x[1])
    axes.set_xticks(x, [f"{value:g}" for value in x])
    axes.minorticks_off()
    axes.grid(True, axis="y")
