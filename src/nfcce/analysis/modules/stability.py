"""Measure how well each module comes back when the method is refitted on fewer edges."""

import logging
from dataclasses import asdict, dataclass, replace
from typing import TYPE_CHECKING, Self

import numpy as np
from scipy.sparse import csr_array, triu

from nfcce.analysis.record import Analysis
from nfcce.data.multiplex import Multiplex
from nfcce.data.notes import Notes
from nfcce.data.partition import Partition, indicator
from nfcce.errors import InputError
from nfcce.io import store
from nfcce.io.files import StrPath
from nfcce.io.outputs import MODULE_SUMMARY, SUPPORT
from nfcce.io.report_tables import LAYER_SIZES
from nfcce.methods.adjacency import as_layer, content_order
from nfcce.methods.registry import DEFAULT
from nfcce.progress import progress
from nfcce.scores.overlap import closest

if TYPE_CHECKING:
    from nfcce.methods.base import Method

log = logging.getLogger(__name__)

EDGES_KEPT = 0.8
STABLE = 0.75
# In noise that was correlated, 1 or 2 in 100 of multiscale's supported modules are also stable.
# In real networks 6 or more are. Other methods' modules can be as unstable on real networks.
FEW_STABLE, FEWEST_JUDGED = 0.04, 30


@dataclass(frozen=True)
class Stability:
    """Each module's Jaccard index with its closest refitted module, averaged over the refits."""

    refits: int = 0
    values: list[float] | None = None
    failure: str | None = None

    def save(self, path: StrPath) -> None:
        store.save(path, "stability", stability=asdict(self))

    @classmethod
    def load(cls, path: StrPath) -> Self:
        return cls(**store.load(path, "stability")[1]["stability"])


def stability(
    modules: Partition | None, multiplex: Multiplex, method: "Method", refits: int, seed: int = 0
) -> Stability:
    """Refit `method`, each time on a random share of every layer's edges."""
    if modules is None or not refits:
        return Stability()
    rng = np.random.default_rng(seed)
    total = np.zeros(len(modules.sizes))
    checked = [as_layer(layer, name) for name, layer in multiplex.layers.items()]
    order = content_order(checked, multiplex.weights)  # Each layer always meets the same draws.
    whole, weights = [checked[i] for i in order], [multiplex.weights[i] for i in order]
    with progress("Refitting on resampled edges", refits, "fits") as advance:
        for _ in range(refits):
            layers = [resample(layer, rng) for layer in whole]
            try:
                labels = method.fit_predict(layers, weights=weights)
            except InputError as error:  # Fewer edges may leave fewer genes than modules.
                return Stability(failure=str(error))
            found = closest(modules.labels, indicator(labels))
            total[found.module] += found.jaccard
            advance(1)
    return Stability(refits, (total / refits).tolist())


def resample(layer: csr_array, rng: np.random.Generator) -> csr_array:
    """Keep each edge with the chance EDGES_KEPT."""
    half = triu(layer, format="csr")
    half.data = half.data * (rng.random(half.nnz) < EDGES_KEPT)
    return half + half.T


def with_stability(analysis: Analysis, measured: Stability) -> Analysis:
    """Fill in the modules' stability, and raise an alarm if hardly any module is stable."""
    if measured.failure:
        notes = Notes()
        notes.warn(f"Stability was not measured. On resampled edges, {measured.failure}")
        return replace(analysis, notes=analysis.notes + notes)
    if not measured.values:
        return analysis
    summary = analysis.tables[MODULE_SUMMARY.name]
    column = summary.header.index("stability")
    rows = zip(summary.rows, measured.values, strict=True)
    summary = summary._replace(rows=[(*x[:column], value, *x[column + 1 :]) for x, value in rows])
    tables = analysis.tables | {MODULE_SUMMARY.name: summary}
    analysis = replace(analysis, tables=tables, refits=measured.refits)
    if alarm := _instability(analysis):
        log.warning(alarm)
        return replace(analysis, alarms=[*analysis.alarms, alarm])
    return analysis


def _instability(analysis: Analysis) -> str | None:
    """Warn if the networks support many modules, and hardly any of those is stable."""
    networks = {row.layer for row in analysis.rows(LAYER_SIZES) if not row.from_expression}
    supported = {x.module for x in analysis.rows(SUPPORT) if x.supports and x.layer in networks}
    rows = [x for x in analysis.rows(MODULE_SUMMARY) if x.module in supported and x.genes >= 3]
    stable = sum((row.stability or 0) >= STABLE for row in rows)
    is_judged = analysis.run.method == DEFAULT and len(rows) >= FEWEST_JUDGED
    if not is_judged or stable >= FEW_STABLE * len(rows):
        return None
    return (
        f"Only {stable:,} of the {len(rows):,} supported modules are also stable. That is how "
        "noise looks once it has been correlated, so do not trust the support or the complexes' "
        "scores. If the network was made from a table, give that as `expression` (--expression)."
    )
