"""Draw one module as a Matplotlib figure: all its edges, and beside them those of each layer."""

import math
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
from nfcce.report.figures.labels import shorten, widest
from nfcce.report.figures.notebook import NotebookFigure

GENES_DRAWN = 40
LAYERS_DRAWN = 6
# Lengths are in points. The places are fixed, so that the labels' room is known before drawing.
WIDTH, NETWORK_WIDTH, ROW_HEIGHT = 72 * style.PAGE_WIDTH, 320, 17
MARGIN, TITLE_HEIGHT, CAPTION_HEIGHT = 8, 44, 30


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
    labels = [shorten(symbols.get(rows[i].gene, rows[i].gene), 30) for i in genes]
    layout = graph.layout_kamada_kawai(seed=graph.layout_circle().coords).coords
    points, network_height = _spaced(layout, widest(labels) + 4)
    layers = [x for x in analysis.rows(OF_MODULES.support) if x.module == module]
    layers = sorted(layers, key=lambda x: (not x.supports, -x.edges))

    caption = "Dots are genes, and lines are edges. A layer is blue if it supports the module."
    if len(genes) < row.genes:
        caption += " All genes and edges are in modules.graphml."
    if len(layers) > LAYERS_DRAWN:
        caption += f" {LAYERS_DRAWN} of {len(layers)} layers: all are in layer_support.tsv."
    height = CAPTION_HEIGHT + network_height + TITLE_HEIGHT

    with matplotlib.style.context(["default", style.SETTINGS]):
        figure = NotebookFigure(figsize=(WIDTH / 72, height / 72))

        def add_axes(x: float, y: float, wide: float, high: float) -> Axes:
            axes = figure.add_axes((x / WIDTH, y / height, wide / WIDTH, high / height))
            axes.set(xlim=(0, NETWORK_WIDTH), ylim=(0, network_height))
            return axes

        whole = add_axes(MARGIN, CAPTION_HEIGHT, NETWORK_WIDTH, network_height)
        _draw(whole, points, np.array(graph.get_edgelist(), int), style.GREY, 18)
        for label, (x, y) in zip(labels, points, strict=True):
            whole.text(x, y + 4.5, label, ha="center")
        shown = f"{len(genes)} most central of " * (len(genes) < row.genes)
        title = ": ".join(filter(None, [f"Module {module}", row.name]))
        title = textwrap.fill(title, 58, max_lines=2, placeholder="…")
        whole.set_title(f"{title}\n{shown}{row.genes:,} genes", size=9)
        wide, high = (WIDTH - NETWORK_WIDTH - 2 * MARGIN) / 2, (height - CAPTION_HEIGHT) / 3
        for at, layer in enumerate(layers[:LAYERS_DRAWN]):
            x, y = MARGIN + NETWORK_WIDTH + at // 3 * wide, height - (at % 3 + 1) * high
            axes = add_axes(x + 4, y, wide - 8, high - 34)
            _draw(axes, points, links[layer.layer], style.BLUE if layer.supports else style.GREY, 3)
            verdict = "supports it" if layer.supports else "could be chance"
            lines = [_fitted(layer.layer, wide - 4), f"{layer.edges:,} edges", verdict]
            axes.set_title("\n".join(lines), size=style.FONT_SIZE, pad=2)
        figure.text(MARGIN / WIDTH, MARGIN / height, textwrap.fill(caption, 125), color=style.MUTED)
    return figure


def _fitted(name: str, width: float) -> str:
    """Shorten a name until it fits this width."""
    return next(x for length in range(40, 2, -1) if widest([x := shorten(name, length)]) <= width)


def _spaced(layout: list[list[float]], label_width: float) -> tuple[np.ndarray, float]:
    """Move the genes to the nearest free places of a staggered grid, where no labels overlap.

    Longer labels leave fewer columns, and so need more rows. Return the points and their height.
    """
    columns = int(np.clip(NETWORK_WIDTH / label_width - 0.5, 1, 6))
    rows = max(15, math.ceil(1.3 * len(layout) / columns))
    step = min(NETWORK_WIDTH / (columns + 0.5), 2 * (NETWORK_WIDTH - label_width))
    grid = np.array([(x + y % 2 / 2, y) for y in range(rows) for x in range(columns)])
    grid = (grid - grid.mean(axis=0)) * (step, ROW_HEIGHT)
    size = np.array([NETWORK_WIDTH, (rows + 1) * ROW_HEIGHT])
    points = np.array(layout) - np.mean(layout, axis=0)
    points *= size / (max(np.sqrt(np.mean(points**2)), 1e-9) * 4.4)
    nearest = linear_sum_assignment(cdist(points, grid, "sqeuclidean"))[1]
    return grid[nearest] + size / 2, float(size[1])


def _draw(axes: Axes, points: np.ndarray, edges: np.ndarray, colour: str, size: float) -> None:
    axes.add_collection(LineCollection(list(points[edges]), colors=colour, linewidths=0.4))
    axes.scatter(points[:, 0], points[:, 1], size, style.INK, zorder=2)
    axes.set_axis_off()
