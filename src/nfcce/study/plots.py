"""The figures of the paper's study, from the tables of `nfcce.study.standings`."""

import math
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from nfcce.io.files import StrPath
from nfcce.methods.registry import METHODS
from nfcce.report.figures import style
from nfcce.report.figures.bars import MARKS
from nfcce.study.synthetic import SERIES

METRICS = {"nmi": "NMI", "purity": "Purity", "ari": "ARI"}
TUNED_OPACITY = 0.35
PANELS_IN_A_ROW = 5


def draw_labelled(path: StrPath, scores: pd.DataFrame) -> None:
    """Draw the scores on the labelled networks, with a column per network and a row per metric."""
    datasets, methods = scores.dataset.unique(), scores.method.unique()
    height = 0.6 + len(METRICS) * (0.45 + 0.125 * len(methods))
    with style.figure(path, style.PAGE_WIDTH, height, layout="constrained") as figure:
        rows = figure.subfigures(len(METRICS), squeeze=False).ravel()
        for row, (metric, label) in zip(rows, METRICS.items(), strict=True):
            panels = row.subplots(1, len(datasets), sharey=True, squeeze=False)[0]
            for axes, dataset in zip(panels, datasets, strict=True):
                _draw_bars(axes, scores[(scores.dataset == dataset) & (scores.metric == metric)])
                axes.set_title(dataset, size=style.FONT_SIZE, loc="left", pad=3)
            row.supylabel(label, size=8, weight="bold")
        handles = {
            "Solid: default": Patch(color=style.MUTED),
            "Pale: tuned on labels": Patch(facecolor=to_rgba(style.MUTED, TUNED_OPACITY)),
            "Published": Line2D([], [], linestyle="", color=style.INK, **MARKS["Published"]),
        }
        for colour, legend_label in dict.fromkeys(_family_style(method) for method in methods):
            handles[legend_label] = Patch(color=colour)
        layout = {"ncols": 6, "handlelength": 1, "handletextpad": 0.5, "columnspacing": 1.3}
        figure.legend(handles.values(), handles, loc="outside upper center", **layout)


def draw_synthetic(path: StrPath, scores: pd.DataFrame, series: str) -> None:
    """Draw NMI along a simulated series. Each method has a panel, since their curves overlap."""
    curves = dict(list(scores[scores.series == series].groupby("method", sort=False)))
    columns = min(len(curves), PANELS_IN_A_ROW)
    rows = math.ceil(len(curves) / columns)
    with style.figure(path, style.PAGE_WIDTH, 0.6 + 1.15 * rows, layout="constrained") as figure:
        panels = figure.subplots(rows, columns, sharex=True, sharey=True, squeeze=False).ravel()
        for axes, (method, curve) in zip(panels, curves.items(), strict=False):
            for other in curves.values():
                axes.plot(other.level, other.nmi, color=style.GRID, linewidth=0.6, zorder=0)
            low, high = (curve.nmi - curve.nmi_sd).clip(0), (curve.nmi + curve.nmi_sd).clip(0, 1)
            axes.fill_between(
                curve.level, low, high, color=_family_style(method)[0], alpha=0.6, lw=0
            )
            axes.plot(curve.level, curve.nmi, ".-", color=style.INK, linewidth=0.8, markersize=3)
            axes.set_title(METHODS[method].label, size=style.FONT_SIZE, loc="left", pad=3)
        panels[0].set(ylim=(0, 1.05), yticks=[0, 0.5, 1])
        for unused in panels[len(curves) :]:
            unused.set_axis_off()
        title = f"{series.upper()} (simulated): mean ± SD of {scores.draws.max()} draws"
        figure.suptitle(f"{title}, over the other methods in grey", size=8)
        figure.supxlabel(SERIES[series].varied, size=style.FONT_SIZE)
        figure.supylabel("NMI", size=style.FONT_SIZE)


def _draw_bars(axes: Axes, scores: pd.DataFrame) -> None:
    """Draw each method's default score over its tuned one, and mark the published value."""
    positions, colours = range(len(scores)), [_family_style(method)[0] for method in scores.method]
    axes.barh(positions, scores.tuned, height=0.72, color=colours, alpha=TUNED_OPACITY)
    axes.barh(positions, scores.default, height=0.72, color=colours)
    mark: dict[str, Any] = MARKS["Published"] | {"markersize": 2.8, "markeredgewidth": 0.6}
    axes.plot(scores.published, positions, linestyle="", color=style.INK, clip_on=False, **mark)
    axes.set_yticks(positions, [METHODS[method].label for method in scores.method], size=6)
    axes.set_ylim(len(scores) - 0.4, -0.6)
    axes.xaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axes.tick_params(axis="x", labelsize=6)
    axes.tick_params(axis="y", length=0)
    axes.grid(axis="x")


def _family_style(method: str) -> tuple[str, str]:
    """Return the colour and the legend label of the method's family."""
    return style.FAMILIES[METHODS[method].family]
