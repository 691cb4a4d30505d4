"""Draw each module's redundancy against its size, for the single layers and for their fusion."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from nfcce.analysis.comparison.record import MethodComparison
from nfcce.io.files import StrPath
from nfcce.report.figures import style

COLUMNS, ROW_HEIGHT, LEGEND_HEIGHT = 3, 2.5, 0.4  # Inches.


class Scatter(NamedTuple):
    """A row for each scored module: its size, redundancy, shuffled value, and 1 if above chance."""

    title: str
    layers: np.ndarray
    fused: np.ndarray


def scatter_of(comparison: MethodComparison) -> Scatter | None:
    layers = [row for run in comparison.layers.values() for row in run.by_module]
    if not (layers and comparison.fused and comparison.fused.by_module):
        return None
    return Scatter(comparison.title, np.array(layers), np.array(comparison.fused.by_module))


def draw_scatters(path: StrPath, panels: Sequence[Scatter]) -> None:
    columns = min(COLUMNS, len(panels))
    rows, width = -(-len(panels) // columns), style.PAGE_WIDTH * (0.65 if columns == 1 else 1)
    with style.figure(
        path, width, ROW_HEIGHT * rows + LEGEND_HEIGHT, layout="constrained"
    ) as figure:
        for at, panel in enumerate(panels, start=1):
            _draw_panel(figure.add_subplot(rows, columns, at), panel)
        figure.legend(handles=_legend(), loc="outside upper left", ncols=3 if columns == 1 else 6)


def _draw_panel(axes: Axes, panel: Scatter) -> None:
    kinds = ((panel.layers, style.BLUE, "One layer"), (panel.fused, style.RED, "Fusion"))
    for line, (modules, colour, name) in enumerate(kinds):
        size, redundancy, _, above = modules.T
        for shown, area, alpha in ((above == 0, 3, 0.2), (above == 1, 7, 0.85)):
            axes.scatter(size[shown], redundancy[shown], area, colour, alpha=alpha, linewidths=0)
        mean = np.median(size), redundancy.mean()
        axes.plot(*mean, "D", color=colour, markersize=6, markeredgecolor=style.INK, zorder=5)
        text = f"{name}: {above.sum():,.0f} of {len(above):,} above chance"
        axes.text(0.02, 0.09 - 0.06 * line, text, color=colour, transform=axes.transAxes)
    axes.plot(*_shuffled_curve(np.vstack([panel.layers, panel.fused])), color=style.INK, lw=1)
    axes.set(xscale="log", xlabel="Genes in the module", ylabel="Redundancy", ylim=(0, 1.02))
    axes.xaxis.set_major_formatter("{x:,g}")
    axes.xaxis.set_minor_formatter("")
    axes.set_title(panel.title, loc="left", size=8, weight="bold")


def _shuffled_curve(modules: np.ndarray) -> np.ndarray:
    """Return the mean size and shuffled redundancy in bins, three to each doubling of the size."""
    bins = (3 * np.log2(modules[:, 0])).round()
    return np.transpose([modules[bins == x][:, [0, 2]].mean(axis=0) for x in np.unique(bins)])


def _legend() -> list[Line2D]:
    def dot(label: str, colour: str, size: float, marker: str = "o", alpha: float = 1) -> Line2D:
        return Line2D([], [], ls="", marker=marker, ms=size, color=colour, alpha=alpha, label=label)

    return [
        dot("One layer", style.BLUE, 4),
        dot("Fusion", style.RED, 4),
        dot("Above chance", style.INK, 3),
        dot("Within chance", style.INK, 2, alpha=0.3),
        dot("Mean, at the median size", style.MUTED, 5, "D"),
        Line2D([], [], color=style.INK, lw=1, label="Genes shuffled"),
    ]
