"""What each layer adds: the change in each score when the fit goes without it."""

from dataclasses import replace
from itertools import compress

import numpy as np

from nfcce.analysis.comparison.record import Change
from nfcce.analysis.fit import Fit
from nfcce.data.gene_sets import GeneSets
from nfcce.data.loaded import Data
from nfcce.data.partition import Partition
from nfcce.scores.metrics import Metrics, score_partition


def changes_without(layer: str, refit: Fit, whole: Fit, data: Data, seed: int) -> list[Change]:
    """Score both fits on the genes that the other layers have, and count those lost."""
    assert data.multiplex
    if not (refit.partition and whole.partition):
        return []
    kept = data.multiplex.linked(name for name in data.multiplex.layers if name != layer)
    after, before = (
        _scores(fit.partition, kept, data, seed) for fit in (refit, whole) if fit.partition
    )
    after["genes"] = int(kept.sum())
    before["genes"] = int(data.multiplex.linked(data.multiplex.layers).sum())
    return [
        Change(layer, metric, value, value - earlier)
        for metric, value in after.items()
        if value is not None and (earlier := before[metric]) is not None
    ]


def _scores(modules: Partition, kept: np.ndarray, data: Data, seed: int) -> Metrics:
    genes = list(compress(modules.genes, kept))

    def narrowed(sets: GeneSets) -> GeneSets:
        return replace(sets, genes=genes, matrix=sets.matrix[np.flatnonzero(kept)])

    annotations = narrowed(data.annotations) if data.annotations else None
    references = {name: narrowed(sets) for name, sets in data.references.items()}
    modules = Partition.numbered(genes, modules.labels[kept])
    return score_partition(modules, annotations, references, seed).metrics
