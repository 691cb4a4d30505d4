"""Compute GO redundancy, and the other scores, for every stored fit of a data set."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from nfcce.analysis.comparison.record import Run
from nfcce.analysis.fit import Fit
from nfcce.data.loaded import Data
from nfcce.io.files import StrPath, write_table
from nfcce.io.outputs import REDUNDANCY, RedundancyRow
from nfcce.scores.metrics import Metrics, finite_or_none, score_partition


def score_fit(folder: StrPath, data: Data, seed: int, target: StrPath) -> Run:
    """Score the fit in `folder`, and write its modules' redundancy.tsv into the folder `target`."""
    fit, rows = Fit.read(folder), []
    metrics: Metrics = {}
    by_module = np.empty((0, 4))
    if modules := fit.partition:
        background = fit.background(data.multiplex)
        metrics, scores, _ = score_partition(
            modules, data.annotations, data.references, seed, background
        )
        columns = zip(modules.sizes.tolist(), scores.observed, scores.shuffled, strict=True)
        rows = [
            RedundancyRow(module, size, finite_or_none(observed), finite_or_none(shuffled))
            for module, (size, observed, shuffled) in enumerate(columns, start=1)
        ]
        above = scores.above_chance(modules.sizes)
        by_module = np.column_stack([modules.sizes, scores.observed, scores.shuffled, above])
    write_table(Path(target, REDUNDANCY.name), REDUNDANCY.columns, rows)
    scored = by_module[np.isfinite(by_module).all(axis=1)]
    return Run(fit.record, metrics, by_module=scored.round(4).tolist())


def score_seeds(
    folders: Sequence[StrPath], data: Data, seed: int, targets: Sequence[StrPath]
) -> Run:
    """Score the same fit at each of its seeds."""
    first, *others = (score_fit(x, data, seed, y) for x, y in zip(folders, targets, strict=True))
    return replace(first, other_seeds=[Run(run.fit, run.metrics) for run in others])
