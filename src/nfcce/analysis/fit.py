"""Run a method on a multiplex, and write its modules with a record of the fit."""

import logging
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from nfcce import __version__
from nfcce.analysis.diagnosis import diagnose
from nfcce.data.multiplex import Multiplex
from nfcce.data.partition import Partition, by_falling_size
from nfcce.errors import TooLargeError
from nfcce.io import store
from nfcce.io.files import StrPath, write_json, write_table
from nfcce.io.folder import OF_THE_MODULES, clear
from nfcce.methods.base import Method

log = logging.getLogger(__name__)

LEVELS = ("finest", "finer", "module", "coarser", "coarsest")
OUTDATED = ("hierarchy.tsv", *OF_THE_MODULES)  # By new modules.
OF_THE_MACHINE = ("n_jobs", "memory_mb")  # These change no module, so they are not recorded.


def fit(
    name: str, method: Method, multiplex: Multiplex, folder: StrPath, warn: bool = True
) -> Partition:
    """Write modules.tsv and fit.json, and hierarchy.tsv if the method has one."""
    method.fit(list(multiplex.layers.values()), weights=multiplex.weights)
    modules = Partition.numbered(multiplex.genes, method.labels_, method.membership_)
    weights = dict(zip(multiplex.layers, method.layer_weights_.round(4).tolist(), strict=True))
    outcome: dict[str, Any] = {
        "objective": method.objective_,
        "rounds": method.n_iter_,
        "converged": method.converged_,
        "layer_weights": weights,
        "warnings": diagnose(name, modules, multiplex, method.layer_weights_) if warn else [],
    }
    for warning in outcome["warnings"]:
        log.warning("%s: %s", name, warning)
    clear(folder, OUTDATED)
    write_table(Path(folder, "modules.tsv"), *modules.sheet())
    if (levels := getattr(method, "hierarchy_", None)) is not None:
        _write_hierarchy(Path(folder, "hierarchy.tsv"), multiplex.genes, levels)
    _write_record(folder, name, method, outcome)
    sizes = modules.sizes
    log.info("%s: %d modules hold %d of %d genes", name, len(sizes), sum(sizes), len(modules.genes))
    return modules


def fit_or_skip(
    name: str, method: Method, multiplex: Multiplex, folder: StrPath, warn: bool = True
) -> None:
    """As `fit`, but a method that cannot run at this size is recorded as not run."""
    try:
        fit(name, method, multiplex, folder, warn)
    except TooLargeError as reason:
        log.warning("%s was not run: %s", name, reason)
        clear(folder, OUTDATED)
        write_table(
            Path(folder, "modules.tsv"), *Partition([], np.zeros(0, int), np.zeros(0)).sheet()
        )
        _write_record(folder, name, method, {"not_run": str(reason)})


def supported_k(k: int, multiplex: Multiplex) -> int:
    """No more modules than there are genes with an edge."""
    degrees = sum(np.diff(layer.indptr) for layer in multiplex.layers.values())
    return min(k, int(np.count_nonzero(degrees)))


def save_step_one(path: StrPath, method: Any) -> None:
    store.save(path, "factor", [method.factor_])


def load_step_one(paths: Sequence[StrPath], method: Any) -> None:
    """Spare an NF-CCE method its step 1, with a stored factor for each layer."""
    method._stored_factors = [store.load(path, "factor")[0][0] for path in paths]


def _write_hierarchy(path: Path, genes: list[str], levels: np.ndarray) -> None:
    columns = [(by_falling_size(level) + 1).tolist() for level in levels.T]
    write_table(path, ("gene", *LEVELS), zip(genes, *columns, strict=True))


def _write_record(folder: StrPath, name: str, method: Method, outcome: dict[str, Any]) -> None:
    parameters = {k: v for k, v in method.get_params().items() if k not in OF_THE_MACHINE}
    record = {"nfcce": __version__, "method": name, "parameters": parameters, **outcome}
    write_json(Path(folder, "fit.json"), record)
