"""Fit one method to the study's networks, and score each fit against the known classes."""

import json
import logging
from collections.abc import Iterable, Iterator, Mapping
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from nfcce.errors import InputError
from nfcce.methods.registry import create
from nfcce.scores.agreement import class_scores
from nfcce.study.network import NO_CLASS, LabelledNetwork
from nfcce.study.synthetic import SERIES, simulate

log = logging.getLogger(__name__)


class Scores(NamedTuple):
    """The scores of one fit."""

    purity: float | None = None
    nmi: float | None = None
    ari: float | None = None
    failure: str | None = None  # Why the method refused, in place of scores.


Row = tuple[str | float | None, ...]

LABELLED_COLUMNS = ("dataset", "method", "k", "protocol", "options", "seed", *Scores._fields)
SYNTHETIC_COLUMNS = ("series", "level", "method", "seed", *Scores._fields)


def run_labelled(
    method: str,
    networks: Mapping[str, LabelledNetwork],
    trials: Iterable[tuple[str, dict[str, Any], int]],
) -> Iterator[Row]:
    """Run every trial on every labelled network, and yield rows of LABELLED_COLUMNS."""
    for (name, network), (protocol, options, seed) in product(networks.items(), trials):
        scores = score(method, network, options, seed)
        log.info("%s, %s, %s, seed %d: NMI %s", name, protocol, options, seed, scores.nmi)
        yield name, method, network.k, protocol, json.dumps(options), seed, *scores


def run_synthetic(method: str, seed: int, draws: int) -> Iterator[Row]:
    """Run the method at its defaults on the simulated series. Yield rows of SYNTHETIC_COLUMNS.

    Every method gets the same networks.
    """
    for name, series in SERIES.items():
        for level, draw in product(series.levels, range(seed, seed + draws)):
            yield name, level, method, draw, *score(method, simulate(name, level, draw), {}, draw)


def score(method: str, network: LabelledNetwork, options: dict[str, Any], seed: int) -> Scores:
    """Fit the method once, and score its modules on the nodes that have a class."""
    estimator = create(method, options, n_modules=network.k, random_state=seed, n_jobs=1)
    try:
        labels = estimator.fit_predict(network.layers)
    except InputError as error:
        log.info("%s with %s gave no modules: %s", method, options, error)
        return Scores(failure=str(error))
    known = np.flatnonzero(network.classes != NO_CLASS)
    found = class_scores(labels[known], network.classes[known])
    return Scores(found["purity"], found["nmi"], found["ari"])
