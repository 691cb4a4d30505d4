"""Draw one module as a Matplotlib figure: all its edges, and beside them those of each layer."""

import io
import textwrap

import igraph
import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csr_array
from scipy.spatial.distance import cdist

from nfcce.analysis.record import Analysis
from nfcce.io.report_tables import OF_MODULES, SYMBOLS
from nfcce.report.figures import style

GENES_DRAWN = 40
LAYERS_DRAWN = 6


class _Shown(Figure):
    def _repr_png_(self) -> bytes:
        """Let a notebook show the figure, although pyplot did not make it."""
        self.savefig(image := io.BytesIO(), format="png", dpi=130)
        return image.getvalue()


def draw_module(analysis: Analysis, module: str) -> Figure:
    """Draw the module's most central genes."""
    row = next(row for row in analysis.rows(OF_MODULES.summary) if row.module == module)
    rows, symbols = analysis.rows(OF_MODULES.genes), dict(analysis.rows(SYMBOLS))
    genes = OF_MODULES.members(analysis.tables)[module][:GENES_DRAWN]
    links = {}
    for name, sources, targets, weights in analysis.rows(OF_MODULES.edges):
        edges = csr_array((weights, (sources, targets)), shape=(len(rows), len(rows)))
        links[name] = np.transpose(edges[genes][:, genes].nonzero())
    every = np.concatenate(list(links.values()))
    graph = igraph.Graph(len(genes), every.tolist()).simplify()
    points = _spaced(graph.layout_kamada_kawai(seed=graph.layout_circle().coords).coords)
    layers = [x for x in analysis.rows(OF_MODULES.support) if x.module == module]
    layers = sorted(layers, key=lambda x: (not x.supports, -x.edges))[:LAYERS_DRAWN]

    with matplotlib.style.context(["default", style.SETTINGS]):
        figure = _Shown(figsize=(style.PAGE_WIDTH, 4.2), layout="constrained")
        grid = figure.add_gridspec(3, 3, width_ratios=(3.5, 1, 1))
        whole = figure.add_subplot(grid[:, 0])
        _draw(whole, points, np.array(graph.get_edgelist(), int), style.GREY, 18)
        for i, point in zip(genes, points, strict=True):
            place = {"xytext": (0, 4), "textcoords": "offset points", "ha": "center"}
            whole.annotate(symbols.get(rows[i].gene, rows[i].gene), point, **place)  # type: ignore[arg-type]
        shown = f"{len(genes)} most central of " * (len(genes) < row.genes)
        title = ": ".join(filter(None, [f"Module {module}", row.name]))
        whole.set_title(f"{textwrap.fill(title, 60)}\n{shown}{row.genes:,} genes", size=9)
        for place_, layer in enumerate(layers):
            axes = figure.add_subplot(grid[place_ % 3, 1 + place_ // 3])
            _draw(axes, points, links[layer.layer], style.BLUE if layer.supports else style.GREY, 3)
            verdict = "supports it" if layer.supports else "could be chance"
            axes.set_title(f"{layer.layer[:24]}\n{layer.edges:,} edges, {verdict}", size=6.5)
    return figure


def _spaced(layout: list[list[float]]) -> np.ndarray:
    """Move the genes to the nearest free places of a staggered grid, where no labels overlap."""
    points = np.array(layout) - np.mean(layout, axis=0)
    points /= max(np.sqrt(np.mean(points**2)), 1e-9) * 2.2
    rows = np.linspace(-1, 1, 15)
    grid = [(x + i % 2 / 5, y) for i, y in enumerate(rows) for x in np.linspace(-1.1, 0.9, 6)]
    return np.array(grid)[linear_sum_assignment(cdist(points, grid, "sqeuclidean"))[1]]


def _draw(axes: Axes, points: np.ndarray, edges: np.ndarray, colour: str, size: float) -> None:
    axes.add_collection(LineCollection(list(points[edges]), colors=colour, linewidths=0.4))
    axes.scatter(points[:, 0], points[:, 1], size, style.INK, zorder=2)
    axes.margins(0.1)
    axes.set_axis_off()
