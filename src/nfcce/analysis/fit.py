"""Set up and run a method. Every fit, by any route, is made here."""

import csv
import logging
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np
from scipy.sparse import csr_array

from nfcce import __version__
from nfcce.analysis.diagnosis import diagnose
from nfcce.data.multiplex import Multiplex
from nfcce.data.partition import Partition, by_falling_size
from nfcce.data.sheet import Sheet
from nfcce.errors import InputError, TooLargeError
from nfcce.io.files import DAMAGED, StrPath, read_json, write_json, write_table
from nfcce.io.folder import OF_THE_MODULES, clear
from nfcce.methods.base import Method
from nfcce.methods.registry import create

log = logging.getLogger(__name__)

LEVELS = ("finest", "finer", "module", "coarser", "coarsest")
OF_THE_MACHINE = ("n_jobs", "memory_mb")  # These change no module, so they are not recorded.


@dataclass(frozen=True)
class Fit:
    record: dict[str, Any]  # As in fit.json.
    partition: Partition | None = None  # None if the method was not run.
    hierarchy: Sheet | None = None
    factor: csr_array | None = None

    def estimator(self, threads: int | None = None) -> Method:
        """A fresh one with the same parameters."""
        return create(self.record["method"], self.record["parameters"], n_jobs=threads)

    def write(self, folder: StrPath) -> None:
        """Write the modules and the record, and take away all that described older modules."""
        clear(folder, [*OF_THE_MODULES, *([] if self.hierarchy else ["hierarchy.tsv"])])
        partition = self.partition or Partition([], np.zeros(0, int), np.zeros(0))
        write_table(Path(folder, "modules.tsv"), *partition.sheet())
        if self.hierarchy:
            write_table(Path(folder, "hierarchy.tsv"), *self.hierarchy)
        write_json(Path(folder, "fit.json"), self.record)

    @classmethod
    def read(cls, folder: StrPath) -> Self:
        """The record and the partition that `write` left."""
        record, path = read_json(Path(folder, "fit.json")), Path(folder, "modules.tsv")
        if record.get("not_run"):
            return cls(record)
        try:
            with path.open(encoding="utf-8", newline="") as file:
                _, *rows = csv.reader(file, delimiter="\t")
            genes, numbers, membership = zip(*rows, strict=True)
            labels = np.array(numbers, int) - 1
            return cls(record, Partition(list(genes), labels, np.array(membership, float)))
        except (ValueError, csv.Error) as error:
            raise InputError(DAMAGED, path) from error


def fit(
    multiplex: Multiplex,
    method: str,
    options: dict[str, Any],
    *,
    threads: int | None = None,
    step_one: Sequence[csr_array] = (),
    as_part: bool = False,
    may_skip: bool = False,
) -> Fit:
    """Fit the method of this name. `step_one` spares NF-CCE the factorisation of each layer.

    `as_part` is for a step or a bar of a larger analysis. Its k was chosen for the whole, so it
    is lowered to the genes that there are, as inside NF-CCE, and small modules get no warning.
    With `may_skip`, a method that cannot run at this size is recorded as not run.
    """
    if as_part:
        genes = int(multiplex.linked(multiplex.layers).sum())
        options = options | {"n_modules": min(options["n_modules"], genes)}
    model: Any = create(method, options, n_jobs=threads)
    parameters = {
        name: value.item() if isinstance(value, np.generic) else value
        for name, value in model.get_params().items()
        if name not in OF_THE_MACHINE
    }
    record = {"nfcce": __version__, "method": method, "parameters": parameters}
    try:
        given = {"step_one": step_one} if step_one else {}
        model.fit(list(multiplex.layers.values()), weights=multiplex.weights, **given)
    except TooLargeError as reason:
        if not may_skip:
            raise
        log.warning("%s was not run: %s", method, reason)
        return Fit(record | {"not_run": str(reason)})

    partition = Partition.numbered(multiplex.genes, model.labels_, model.membership_)
    sizes, weights = partition.sizes, model.layer_weights_
    log.info(
        "%s: %d modules hold %d of %d genes", method, len(sizes), sum(sizes), len(partition.genes)
    )
    warnings = [] if as_part else diagnose(method, partition, multiplex, weights)
    for warning in warnings:
        log.warning("%s: %s", method, warning)
    record |= {
        "objective": model.objective_,
        "rounds": model.n_iter_,
        "converged": model.converged_,
        "layer_weights": dict(zip(multiplex.layers, weights.round(4).tolist(), strict=True)),
        "warnings": warnings,
    }
    return Fit(
        record, partition, _hierarchy(multiplex.genes, model), getattr(model, "factor_", None)
    )


def _hierarchy(genes: list[str], model: Method) -> Sheet | None:
    if (levels := getattr(model, "hierarchy_", None)) is None:
        return None
    columns = [(by_falling_size(level) + 1).tolist() for level in levels.T]
    return Sheet(("gene", *LEVELS), list(zip(genes, *columns, strict=True)))
