"""Measure how well each module comes back when the method is refitted on part of the data."""

import logging
from dataclasses import asdict, dataclass, field, replace
from typing import TYPE_CHECKING, Self

import numpy as np

from nfcce.analysis.levels import Levels, levels_of
from nfcce.analysis.modules.resampling import resample
from nfcce.analysis.record import Analysis
from nfcce.data.levels import DEFAULT_LEVEL, PROGRAMME_LEVEL
from nfcce.data.loaded import Data
from nfcce.data.notes import Notes
from nfcce.data.partition import indicator
from nfcce.data.table import Table
from nfcce.errors import InputError
from nfcce.io import store
from nfcce.io.files import StrPath
from nfcce.io.outputs import MODULE_SUMMARY, PROGRAMMES, SUPPORT
from nfcce.io.report_tables import LAYER_SIZES, LEVEL_SIZES
from nfcce.methods.kernels.parallel import threads
from nfcce.methods.registry import DEFAULT
from nfcce.progress import progress
from nfcce.scores.overlap import closest

if TYPE_CHECKING:
    from nfcce.methods.base import Method

log = logging.getLogger(__name__)

STABLE = 0.75
# In noise that was correlated, 1 or 2 in 100 of multiscale's supported modules are also stable.
# In real networks 6 or more are. Other methods' modules can be as unstable on real networks.
FEW_STABLE, FEWEST_JUDGED = 0.04, 30


@dataclass(frozen=True)
class Stability:
    """Each module's Jaccard index with its closest refitted module, averaged over the refits."""

    refits: int = 0
    values: list[float] | None = None  # At the default level.
    failure: str | None = None
    other_levels: dict[str, list[float]] = field(default_factory=dict)

    def at(self, level: str) -> list[float] | None:
        return self.values if level == DEFAULT_LEVEL else self.other_levels.get(level)

    def save(self, path: StrPath) -> None:
        store.save(path, "stability", stability=asdict(self))

    @classmethod
    def load(cls, path: StrPath) -> Self:
        return cls(**store.load(path, "stability")[1]["stability"])


def stability(
    levels: Levels, data: Data, method: "Method", refits: int, seed: int = 0
) -> Stability:
    """Refit `method` on resampled data, and compare each level with the same one of the refit."""
    if not (levels and refits and data.multiplex):
        return Stability()
    rng = np.random.default_rng(seed)
    totals = {level: np.zeros(labels.max() + 1) for level, labels in levels.items()}
    with progress("Refitting on resampled data", refits, "fits") as advance:
        for _ in range(refits):
            with threads(method.n_jobs):
                part, tables = resample(data.multiplex, data.expression, data.samples, rng)
            try:
                labels = method.fit_predict(list(part.layers.values()), weights=part.weights)
            except InputError as error:  # Fewer edges may leave fewer genes than modules.
                return Stability(failure=str(error))
            refitted = levels_of(method, part, tables) or {DEFAULT_LEVEL: labels}
            for level, total in totals.items():
                found = closest(levels[level], indicator(refitted[level]))
                total[found.module] += found.jaccard
            advance(1)
    means = {level: (total / refits).tolist() for level, total in totals.items()}
    return Stability(refits, means.pop(DEFAULT_LEVEL), other_levels=means)


def with_stability(analysis: Analysis, measured: Stability) -> Analysis:
    """Fill in the stability of modules and levels, and raise an alarm if hardly any is stable."""
    if measured.failure:
        notes = Notes()
        notes.warn(f"Stability was not measured. On resampled data, {measured.failure}")
        return replace(analysis, notes=analysis.notes + notes)
    if not measured.values:
        return analysis
    tables = dict(analysis.tables)
    for folder, level in (("", analysis.level), (PROGRAMMES, PROGRAMME_LEVEL)):
        if (name := folder + MODULE_SUMMARY.name) in tables and (values := measured.at(level)):
            tables[name] = _filled_in(tables[name], values)
    tables |= LEVEL_SIZES.table(
        row._replace(stability=float(np.average(values, weights=row.sizes)))
        if (values := measured.at(row.level))
        else row
        for row in analysis.rows(LEVEL_SIZES)
    )
    analysis = replace(analysis, tables=tables, refits=measured.refits)
    if alarm := _instability(analysis):
        log.warning(alarm)
        return replace(analysis, alarms=[*analysis.alarms, alarm])
    return analysis


def _filled_in(summary: Table, values: list[float]) -> Table:
    column, rows = summary.header.index("stability"), zip(summary.rows, values, strict=True)
    return summary._replace(rows=[(*x[:column], value, *x[column + 1 :]) for x, value in rows])


def _instability(analysis: Analysis) -> str | None:
    """Warn if the networks support many modules, and hardly any of those is stable."""
    networks = {row.layer for row in analysis.rows(LAYER_SIZES) if not row.from_expression}
    supported = {x.module for x in analysis.rows(SUPPORT) if x.supports and x.layer in networks}
    rows = [x for x in analysis.rows(MODULE_SUMMARY) if x.module in supported and x.genes >= 3]
    stable = sum((row.stability or 0) >= STABLE for row in rows)
    is_default = (analysis.run.method, analysis.level) == (DEFAULT, DEFAULT_LEVEL)
    if not is_default or len(rows) < FEWEST_JUDGED or stable >= FEW_STABLE * len(rows):
        return None
    return (
        f"Only {stable:,} of the {len(rows):,} supported modules are also stable. That is how "
        "noise looks once it has been correlated, so do not trust the support or the complexes' "
        "scores. If the network was made from a table, give that as `expression` (--expression)."
    )
