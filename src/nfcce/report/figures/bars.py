"""Panels of horizontal bars. Every row has the same height, however many a panel holds."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.textpath import text_to_path
from matplotlib.ticker import MaxNLocator

from nfcce.io.files import StrPath
from nfcce.report.figures import style

# In inches. Matplotlib's own layouts would stretch a short panel to the height of a tall one.
ROW_HEIGHT, TITLE_HEIGHT, AXIS_HEIGHT = 0.155, 0.3, 0.52
LEGEND_LINE, NOTE_LINE = 0.18, 0.11
GAP = 0.16
NUMBER_WIDTH = 0.34  # For the value that is printed after a bar.
MIN_AXES_WIDTH, MIN_MEASURE_WIDTH = 1.32, 1.0
MAX_STRETCH = 2.4  # How much a column may be widened to fill the page.

MAX_LABEL_LENGTH = 36
SMALL_TEXT: dict[str, Any] = {"size": 6, "color": style.MUTED}

WHISKER: dict[str, Any] = {"color": style.INK, "linewidth": 0.7, "marker": "|", "markersize": 2.5}
MARKS: dict[str, dict[str, Any]] = {
    "Genes shuffled": {"marker": "|", "markersize": 8.5, "markeredgewidth": 1.2},
    "Published": {"marker": "D", "markersize": 3.6, "markerfacecolor": "w", "markeredgewidth": 0.8},
}


class Row(NamedTuple):
    """The label and colour of one bar."""

    label: str
    colour: str
    kind: str  # What the colour means, for the legend.
    not_run: str | None  # Why there is no value, for a footnote.


class Measure(NamedTuple):
    """One set of axes: a value for each row, and any of the MARKS."""

    label: str
    values: Sequence[float | None]
    marks: dict[str, Sequence[float | None]]
    format: str
    ranges: Mapping[int, tuple[float, float]] = {}  # Over the seeds, by the row's position.

    def shown(self) -> list[float]:
        """Return every value that is drawn, as a bar, a mark or a whisker."""
        drawn = self.values, *self.marks.values(), *self.ranges.values()
        return [x for each in drawn for x in each if x is not None]


@dataclass(frozen=True)
class Panel:
    """A titled group of rows, with a set of axes for each measure, side by side."""

    title: str
    rows: list[Row]
    measures: list[Measure]

    def __bool__(self) -> bool:
        """Tell whether it has a value of its first measure."""
        return bool(self.measures and self.measures[0].shown())

    @property
    def labels(self) -> list[str]:
        return [_shorten(row.label, MAX_LABEL_LENGTH) for row in self.rows]

    @property
    def margin(self) -> float:
        return max(map(_text_width, self.labels)) + GAP

    @property
    def height(self) -> float:
        return TITLE_HEIGHT + ROW_HEIGHT * len(self.rows) + AXIS_HEIGHT


def draw_panels(path: StrPath, panels: Sequence[Panel]) -> None:
    """Lay the panels out in columns, with a legend and footnotes, and save the figure."""
    columns, width = _arrange(panels)
    handles, notes = _legend_handles(panels), _footnotes(panels, width)
    fits_one_line = sum(_text_width(label) + 0.4 for label in handles) < width
    per_line = len(handles) if fits_one_line else int(width / 1.75)
    legend_height = LEGEND_LINE * math.ceil(len(handles) / per_line) + 0.08
    height = _height(columns) + NOTE_LINE * len(notes)
    # Every column gets the same room for its axes, so that equal values make equal bars.
    axes_width = (width - sum(map(_margin, columns))) / len(columns)
    with style.figure(path, width, legend_height + height) as figure:
        figure.legend(handles.values(), handles, loc="upper left", ncols=per_line)
        inches = figure.dpi_scale_trans
        figure.text(GAP / 2, 0.05, "\n".join(notes), va="bottom", transform=inches, **SMALL_TEXT)
        left = 0.0
        for column in columns:
            top, margin = height, _margin(column)
            for panel in column:
                _draw_panel(figure, panel, (left, top), margin, axes_width, _limits(panel, panels))
                top -= panel.height
            left += margin + axes_width


def draw_message(path: StrPath, message: str) -> None:
    """Save a figure that holds only a line of text."""
    with style.figure(path, style.PAGE_WIDTH, 0.6) as figure:
        figure.text(0.5, 0.5, message, ha="center", va="center", color=style.MUTED)


def _arrange(panels: Sequence[Panel]) -> tuple[list[list[Panel]], float]:
    """Return the shortest arrangement in columns that fits the page, and its width."""
    axes_width = max(MIN_AXES_WIDTH, *(len(panel.measures) * MIN_MEASURE_WIDTH for panel in panels))

    def min_width(columns: list[list[Panel]]) -> float:
        return sum(_margin(column) + axes_width for column in columns)

    one, *several = (_pack(panels, count) for count in range(1, len(panels) + 1))
    best = min([one, *(x for x in several if min_width(x) <= style.PAGE_WIDTH)], key=_height)
    narrowest = min_width(best)
    return best, max(narrowest, min(narrowest + MAX_STRETCH * len(best), style.PAGE_WIDTH))


def _margin(column: list[Panel]) -> float:
    return max(panel.margin for panel in column)


def _pack(panels: Sequence[Panel], count: int) -> list[list[Panel]]:
    """Put each panel in the column that is shortest so far."""
    columns: list[list[Panel]] = [[] for _ in range(count)]
    for panel in panels:
        min(columns, key=lambda column: _height([column])).append(panel)
    return columns


def _height(columns: list[list[Panel]]) -> float:
    return max(sum(panel.height for panel in column) for column in columns)


def _limits(panel: Panel, panels: Sequence[Panel]) -> list[tuple[float, float]]:
    """Return the axis range of each measure. Panels with one measure all share a scale."""
    if len(panel.measures) == 1:
        shown = [[x for other in panels for x in other.measures[0].shown()]]
    else:
        shown = [measure.shown() for measure in panel.measures]
    return [(min([0, *values]), max([0, *values])) for values in shown]


def _legend_handles(panels: Sequence[Panel]) -> dict[str, Artist]:
    """Return a legend entry for each kind of row, and for each mark that is drawn."""
    rows = [row for panel in panels for row in panel.rows]
    handles: dict[str, Artist] = {row.kind: Patch(facecolor=row.colour) for row in rows}
    for measure in (measure for panel in panels for measure in panel.measures):
        for name, values in measure.marks.items():
            if any(value is not None for value in values):
                handles[name] = Line2D([], [], linestyle="", color=style.INK, **MARKS[name])
        if measure.ranges:
            handles["Range over seeds"] = Line2D([], [], **WHISKER)
    return handles


def _footnotes(panels: Sequence[Panel], width: float) -> list[str]:
    """Return the wrapped lines that say why some rows were not run."""
    notes = [f"* {p.title}, {r.label}: {r.not_run}" for p in panels for r in p.rows if r.not_run]
    return [line for note in notes for line in textwrap.wrap(note, int(width * 20))]


def _draw_panel(
    figure: Figure,
    panel: Panel,
    corner: tuple[float, float],
    margin: float,
    axes_width: float,
    limits: list[tuple[float, float]],
) -> None:
    """Draw a panel with its top left at `corner`. `margin` is the width for the row labels."""
    left, top = corner
    title = _shorten(panel.title, int((margin + axes_width) * 14))
    position = (left + GAP / 2, top - TITLE_HEIGHT + 0.09)
    figure.text(*position, title, size=8, weight="bold", transform=figure.dpi_scale_trans)
    step = axes_width / len(panel.measures)
    bottom, height = top - panel.height + AXIS_HEIGHT, ROW_HEIGHT * len(panel.rows)
    figure_width, figure_height = figure.get_size_inches()
    for i, measure in enumerate(panel.measures):
        x = left + margin + i * step
        axes = figure.add_axes(
            (
                x / figure_width,
                bottom / figure_height,
                (step - GAP) / figure_width,
                height / figure_height,
            )
        )
        labels = panel.labels if i == 0 else []
        axes.set_yticks(range(len(labels)), labels)
        _draw_measure(axes, panel.rows, measure, limits[i], step - GAP)


def _draw_measure(
    axes: Axes, rows: list[Row], measure: Measure, limits: tuple[float, float], width: float
) -> None:
    """Draw one measure's bars, marks, values and axis, on axes that are `width` inches wide."""
    positions = range(len(rows))
    lengths = [value or 0 for value in measure.values]
    axes.barh(positions, lengths, height=0.72, color=[row.colour for row in rows])
    for name, values in measure.marks.items():
        marked = [float("nan") if value is None else value for value in values]
        axes.plot(marked, positions, linestyle="", color=style.INK, **MARKS[name])
    for position, ends in measure.ranges.items():
        axes.plot(ends, [position] * 2, **WHISKER)
    low, high = limits
    span = high - low or 1
    right = low + span * width / (width - NUMBER_WIDTH)
    axes.set(xlim=(low * 1.1, right), ylim=(len(rows) - 0.4, -0.6))
    for position, row, value in zip(positions, rows, measure.values, strict=True):
        missing = "not run*" if row.not_run else "no score"
        text = missing if value is None else measure.format.format(value)
        if measure.marks:  # Beside a mark, the bar's number would be read as the mark's.
            axes.text(right, position + 0.03, text, ha="right", va="center", **SMALL_TEXT)
        else:
            end = max(0, value or 0, *measure.ranges.get(position, ()))
            axes.text(end, position + 0.03, f" {text}", va="center", **SMALL_TEXT)

    locator = MaxNLocator(
        max(2, int(width * 2.3)), steps=[1, 2, 5, 10], integer=".0f" in measure.format
    )
    ticks = locator.tick_values(low, low + span)
    axes.set_xticks([x for x in ticks if low <= x <= low + span * 1.1])
    axes.xaxis.set_major_formatter("{x:.0%}" if "%" in measure.format else "{x:,g}")
    label = textwrap.wrap(measure.label, int(width * 19), max_lines=2, placeholder="…")
    axes.set_xlabel("\n".join(label))
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)
    axes.axvline(0, color=style.MUTED, linewidth=0.6, clip_on=False)


def _shorten(text: str, length: int) -> str:
    """Shorten a text by cutting its middle, since long names often differ only at the end."""
    text = " ".join(text.split())
    half = (length - 1) // 2
    return text if len(text) <= length else f"{text[:half]}…{text[-half:]}"


def _text_width(text: str) -> float:
    """Measure the width of a text in inches."""
    font = FontProperties(family="DejaVu Sans", size=style.FONT_SIZE)
    return text_to_path.get_text_width_height_descent(text, font, ismath=False)[0] / 72
