"""The levels of the hierarchy: their sizes and their stability."""

from collections.abc import Iterator, Sequence
from typing import Any

from nfcce.analysis.diagnostics import MOST_TOGETHER
from nfcce.analysis.modules.stability import STABLE
from nfcce.analysis.record import Analysis
from nfcce.data.levels import DEFAULT_LEVEL
from nfcce.io.outputs import PROGRAMMES, TRAITS
from nfcce.io.report_tables import LAYER_SIZES, LEVEL_SIZES
from nfcce.report.encoding import compact
from nfcce.report.text import counted, listed

MUCH_MORE_STABLE = 0.1


def findings(analysis: Analysis) -> Iterator[str]:
    """Point to another level if it is stable, and much more so than this one.

    Pairs come back half the time even in noise, and one giant module always does.
    """
    rows = [row for row in analysis.rows(LEVEL_SIZES) if row.stability is not None]
    stability = {row.level: row.stability or 0 for row in rows}
    stable = [x for x in rows if stability[x.level] >= STABLE]
    divided = [x for x in stable if max(x.sizes) <= MOST_TOGETHER * sum(x.sizes)]
    best = max(divided, key=lambda row: stability[row.level], default=None)
    if best and stability[best.level] >= stability.get(analysis.level, 1) + MUCH_MORE_STABLE:
        yield (
            f"The level “{best.level}”, with {counted(len(best.sizes), 'module')}, is much more "
            f"stable than this one: {best.stability:.2f} against {stability[analysis.level]:.2f}. "
            f"To make it the result, set `level` (--level {best.level})."
        )


def methods_text(analyses: Sequence[Analysis]) -> Iterator[str]:
    with_levels = [each for each in analyses if each.rows(LEVEL_SIZES)]
    if any(all(row.from_expression for row in each.rows(LAYER_SIZES)) for each in with_levels):
        yield (
            "Linked modules were joined where the mean correlation between them was within "
            "sampling error of that inside them."
        )
    if levels := listed(f"“{each.level}”" for each in analyses if each.level != DEFAULT_LEVEL):
        yield f"The modules are the hierarchy's level {levels}."
    if any(PROGRAMMES + TRAITS.name in each.tables for each in analyses):
        yield "Programmes are the hierarchy's coarsest level, and were tested as the modules were."


def add_page_data(analysis: Analysis, page: dict[str, Any]) -> None:
    page["levels"] = [
        compact({"level": level, "modules": len(sizes), "genes": sum(sizes)})
        | compact({"largest": max(sizes, default=0), "stability": stability})
        | {"chosen": level == analysis.level}
        for level, sizes, stability in analysis.rows(LEVEL_SIZES)
    ]
