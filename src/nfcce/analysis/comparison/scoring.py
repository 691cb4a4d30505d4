"""Compute GO redundancy, and the other scores, for every stored fit of a data set."""

from pathlib import Path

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
    write_table(Path(target, REDUNDANCY.name), REDUNDANCY.columns, rows)
    return Run(fit.record, metrics)
