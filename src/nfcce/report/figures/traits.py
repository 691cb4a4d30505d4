"""Draw the heat map of modules by traits as a Matplotlib figure, and write it as traits.pdf."""

import logging
import textwrap
import warnings
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PatchCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from nfcce.analysis.record import Analysis
from nfcce.io.files import StrPath, atomic
from nfcce.io.outputs import MODULE_SUMMARY, PDF_CREATOR, PROGRAMMES, TRAITS, ModuleRow, TraitRow
from nfcce.io.report_tables import SYMBOLS, TRAIT_VALUES
from nfcce.report.figures import style
from nfcce.report.figures.labels import shorten, widest
from nfcce.report.figures.notebook import NotebookFigure
from nfcce.report.sections.expression import shows_programmes
from nfcce.report.text import counted, listed
from nfcce.scores.enrichment import FALSE_DISCOVERY_RATE

log = logging.getLogger(__name__)

MODULES_DRAWN, TRAITS_DRAWN = 50, 40
# Lengths are in points.
CELL_WIDTH, CELL_HEIGHT, MARGIN, LINE, SCALE_WIDTH, MIN_WIDTH = 27, 11, 10, 10, 150, 380


class Scale(NamedTuple):
    label: str
    low: int
    colours: tuple[str, ...]  # As on the page.

    def mappable(self) -> ScalarMappable:
        colours = LinearSegmentedColormap.from_list("", self.colours)
        return ScalarMappable(Normalize(self.low, 1), colours)


SIGNED = Scale("Correlation with the trait", -1, ("#578fc8", "#f8f8f8", "#db6d5d"))
UNSIGNED = Scale("Effect of 3 or more groups (no sign)", 0, ("#f8f8f8", "#9680c8"))


class Column(NamedTuple):
    """A trait in one table, with what all its tests share."""

    table: str
    trait: str
    contrast: str | None
    samples: int
    scale: Scale

    @classmethod
    def of(cls, test: TraitRow) -> "Column":
        has_sign = test.highest is None or test.contrast is not None  # A number, or two groups.
        scale = SIGNED if has_sign else UNSIGNED
        return cls(test.table, test.trait, test.contrast, test.samples, scale)


def write_traits(analysis: Analysis, path: StrPath) -> None:
    """Write traits.pdf, which shows the programmes if there are any."""
    metadata = {**style.METADATA["pdf"], "Creator": PDF_CREATOR}
    # Matplotlib warns once for each letter that its font lacks. One message says as much.
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        if shows_programmes(analysis):
            figure = draw_traits(analysis.programmes, noun="programme")
        else:
            figure = draw_traits(analysis)
        with matplotlib.style.context(["default", style.SETTINGS]), atomic(path) as scratch:
            figure.savefig(scratch, format="pdf", metadata=metadata)
    if any("missing from" in str(warning.message) for warning in caught):
        log.warning(
            "The font of traits.pdf lacks some letters. Save the report's heat map instead."
        )


def draw_traits(
    analysis: Analysis,
    top: int = MODULES_DRAWN,
    traits: Sequence[str] | None = None,
    noun: str = "module",
) -> Figure:
    """Draw the `top` modules that are most strongly tied to these traits, or to any."""
    every = analysis.rows(TRAITS)
    columns = _columns(every, traits)
    tests = {(test.module, Column.of(test)): test for test in every if Column.of(test) in columns}
    by_strength = sorted(tests.values(), key=lambda test: (not _is_hit(test), -abs(test.effect)))
    modules = list(dict.fromkeys(test.module for test in by_strength))[:top]

    summary = {row.module: row for row in analysis.rows(MODULE_SUMMARY)}
    symbols, has_tables = dict(analysis.rows(SYMBOLS)), len({x.table for x in every}) > 1
    names = [_row_label(summary[module], noun, symbols) for module in modules]
    headings = [_heading(column, has_tables) for column in columns]
    scales = list(dict.fromkeys(column.scale for column in columns))

    left, across = 2 * MARGIN + widest(names), CELL_WIDTH * len(columns)
    width = max(left + across + MARGIN, MIN_WIDTH)
    caption = textwrap.wrap(_caption(analysis, modules, columns, noun), int(width / 4.2))
    bottom, down = MARGIN + LINE * len(caption) + 42, CELL_HEIGHT * len(modules)
    height = bottom + down + widest(headings) + 3 * MARGIN + LINE

    with matplotlib.style.context(["default", style.SETTINGS]):
        figure = NotebookFigure(figsize=(width / 72, height / 72))

        def add_axes(x: float, y: float, wide: float, high: float) -> Axes:
            return figure.add_axes((x / width, y / height, wide / width, high / height))

        title = f"{noun.capitalize()}s by trait"
        figure.suptitle(title, x=MARGIN / width, y=1 - MARGIN / height, ha="left", size=10)
        figure.text(MARGIN / width, MARGIN / height, "\n".join(caption), color=style.MUTED)
        if tests:
            axes = add_axes(left, bottom, across, down)
            _draw_cells(axes, [[tests.get((x, column)) for column in columns] for x in modules])
            axes.set_yticks(range(len(names)), names)
            axes.set_xticks(range(len(headings)), headings, rotation=90, color=style.INK)
        for at, scale in enumerate(scales):
            bar = add_axes(2 * MARGIN + at * (SCALE_WIDTH + 30), bottom - 14, SCALE_WIDTH, 6)
            ticks = [scale.low, (scale.low + 1) / 2, 1]
            figure.colorbar(
                scale.mappable(), bar, orientation="horizontal", ticks=ticks, label=scale.label
            )
    return figure


def _is_hit(test: TraitRow) -> bool:
    return test.q <= FALSE_DISCOVERY_RATE


def _columns(tests: list[TraitRow], traits: Sequence[str] | None) -> list[Column]:
    """Choose the columns: those of these traits, or else those with most hits, in their order."""
    columns = list(dict.fromkeys(map(Column.of, tests)))
    if traits is not None:
        return [x for trait in dict.fromkeys(traits) for x in columns if x.trait == trait]
    hits = Counter(Column.of(test) for test in tests if _is_hit(test))
    kept = sorted(columns, key=lambda column: -hits[column])[:TRAITS_DRAWN]
    return [column for column in columns if column in kept]


def _row_label(row: ModuleRow, noun: str, symbols: dict[str, str]) -> str:
    label = f"{noun.capitalize()} {row.module}" if row.module.isdigit() else shorten(row.module, 30)
    about = row.name or ", ".join(symbols.get(gene, gene) for gene in row.core_genes[:2])
    return f"{label} ({counted(row.genes, 'gene')})" + (about and f": {shorten(about, 44)}")


def _heading(column: Column, with_table: bool) -> str:
    name = f"{column.table}: {column.trait}" if with_table else column.trait
    lines = [name, column.contrast, f"n = {column.samples:,}"]
    return "\n".join(shorten(line, 44) for line in lines if line)


def _caption(analysis: Analysis, modules: list[str], columns: list[Column], noun: str) -> str:
    """Say what is drawn, what is left out and where that is."""
    if not (tests := analysis.rows(TRAITS)):
        return f"No {noun} could be tested against a trait."
    total, traits = len(analysis.rows(MODULE_SUMMARY)), len(set(map(Column.of, tests)))
    hits = len({test.module for test in tests if _is_hit(test)})
    tested = {test.trait for test in tests}
    untested = listed(row.trait for row in analysis.rows(TRAIT_VALUES) if row.trait not in tested)
    file = PROGRAMMES * (noun == "programme") + TRAITS.name
    sentences = [
        f"{len(modules):,} of {counted(total, noun)}, the most strongly tied first.",
        f"{len(columns)} of {counted(traits, 'trait')}." * (len(columns) < traits),
        f"* marks q ≤ {FALSE_DISCOVERY_RATE}: {hits:,} of the {total:,} have such a hit.",
        "n is the number of samples.",
        f"All tests are in {file}.",
        untested and f"Could not be tested: {untested}.",
    ]
    return " ".join(filter(None, sentences))


def _draw_cells(axes: Axes, rows: list[list[TraitRow | None]]) -> None:
    palettes = {scale: scale.mappable().cmap for scale in (SIGNED, UNSIGNED)}
    cells = []
    for y, row in enumerate(rows):
        for x, test in enumerate(row):
            text = "\N{EN DASH}"
            if test:
                scale = Column.of(test).scale
                colour = palettes[scale]((test.effect - scale.low) / (1 - scale.low))
                cells.append(Rectangle((x - 0.5, y - 0.5), 1, 1, fc=colour, ec="white", lw=0.5))
                text = f"{test.effect:z.2f}".replace("-", "\N{MINUS SIGN}") + "*" * _is_hit(test)
            axes.text(x, y, text, ha="center", va="center_baseline", size=6)
    axes.add_collection(PatchCollection(cells, match_original=True))
    axes.set(xlim=(-0.5, len(rows[0]) - 0.5), ylim=(len(rows) - 0.5, -0.5), frame_on=False)
    axes.tick_params(length=0, labeltop=True, labelbottom=False)
