"""Set up and run a method. Every fit, by any route, is made here."""

import csv
import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path
from typing import Any, Self

import numpy as np
from scipy.sparse import csr_array

from nfcce import __version__
from nfcce.analysis.diagnostics import diagnose, is_noise
from nfcce.analysis.record import CORRELATED, NOISE
from nfcce.data.gene_sets import GeneSets
from nfcce.data.multiplex import Multiplex
from nfcce.data.partition import Partition, by_falling_size
from nfcce.data.table import Table
from nfcce.errors import InputError, TooLargeError
from nfcce.io.files import DAMAGED, StrPath, read_json, write_json, write_table
from nfcce.io.folder import OF_A_HIERARCHY, OF_THE_MODULES, clear, is_ours
from nfcce.methods.base import Method
from nfcce.methods.registry import METHODS, create

log = logging.getLogger(__name__)

LEVELS = ("finest", "finer", "module", "coarser", "coarsest")
OF_THE_MACHINE = ("n_jobs", "memory_mb")  # These change no module, so they are not recorded.


@dataclass(frozen=True)
class Fit:
    record: dict[str, Any]  # As in fit.json.
    partition: Partition | None = None  # None if the method was not run.
    hierarchy: Table | None = None
    factor: csr_array | None = None
    complexes: GeneSets | None = None  # The matrix holds each complex's score.

    def estimator(self, threads: int | None = None) -> Method:
        """A fresh one with the same parameters."""
        return create(self.record["method"], self.record["parameters"], n_jobs=threads)

    def sheets(self) -> dict[str, Table]:
        """The tables, by the names of their files."""
        partition = self.partition or Partition([], np.zeros(0, int), np.zeros(0))
        sheets = {"modules.tsv": partition.table()}
        if self.hierarchy:
            sheets["hierarchy.tsv"] = self.hierarchy
        if self.complexes:
            entries, genes = self.complexes.matrix.T.tocsr().tocoo(), self.complexes.genes
            rows = zip(
                entries.row.tolist(), entries.col.tolist(), entries.data.tolist(), strict=True
            )
            listed = [(label + 1, genes[gene], score) for label, gene, score in rows]
            sheets["complexes.tsv"] = Table(("complex", "gene", "score"), listed)
        return sheets

    def write(self, folder: StrPath) -> None:
        """Write the tables and the record, and take away all that described older modules."""
        clear(folder, [*OF_THE_MODULES, *OF_A_HIERARCHY])
        for name, sheet in self.sheets().items():
            write_table(Path(folder, name), *sheet)
        write_json(Path(folder, "fit.json"), self.record)

    @classmethod
    def read(cls, folder: StrPath) -> Self:
        """All that `write` left."""
        record, path = read_json(Path(folder, "fit.json")), Path(folder, "modules.tsv")
        if record.get("not_run"):
            return cls(record)
        try:
            genes, numbers, membership = zip(*_rows(path), strict=True)
            partition = Partition(
                list(genes), np.array(numbers, int) - 1, np.array(membership, float)
            )
            if not is_ours(path := Path(folder, "complexes.tsv")):
                return cls(record, partition)
            row_of = {gene: row for row, gene in enumerate(genes)}
            entries = [(row_of[gene], int(n) - 1, float(score)) for n, gene, score in _rows(path)]
            complexes = _as_sets(partition.genes, entries)
            levels = _rows(path := Path(folder, "hierarchy.tsv"))
            return cls(record, partition, Table(("gene", *LEVELS), levels), complexes=complexes)
        except (ValueError, KeyError, csv.Error) as error:
            raise InputError(DAMAGED, path) from error


def fit(
    multiplex: Multiplex,
    method: str,
    options: dict[str, Any],
    *,
    threads: int | None = None,
    step_one: Sequence[csr_array] = (),
    clip_k: bool = False,
    may_skip: bool = False,
) -> Fit:
    """Fit the method of this name. `step_one` spares NF-CCE the factorisation of each layer.

    `clip_k` is for a step or a bar of a larger analysis. Its k was chosen for the whole, so it
    is lowered to the genes that there are, as inside NF-CCE, and small modules get no warning.
    With `may_skip`, a method that cannot run at this size is recorded as not run.
    """
    if clip_k:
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
    warnings = [] if clip_k else diagnose(method, partition, multiplex, model)
    for warning in warnings:
        log.warning("%s: %s", method, warning)
    if not clip_k and is_noise(partition, multiplex, getattr(multiplex, "assays", ())):
        warnings.insert(0, NOISE)
        log.warning(NOISE)
    record |= {
        "objective": model.objective_,
        "rounds": model.n_iter_,
        "converged": model.converged_,
        "layer_weights": dict(zip(multiplex.layers, weights.round(4).tolist(), strict=True)),
        "warnings": warnings,
    }
    found = Fit(record, partition, factor=getattr(model, "factor_", None))
    if not METHODS[method].has_hierarchy:
        return found
    complexes = _complexes(model, multiplex, threads)
    if complexes.terms:
        log.info(
            "%d complexes, tested against rewired layers. %s", len(complexes.terms), CORRELATED
        )
    return replace(found, hierarchy=_hierarchy(multiplex.genes, model), complexes=complexes)


def _hierarchy(genes: list[str], model: Any) -> Table:
    columns = [(by_falling_size(level) + 1).tolist() for level in model.hierarchy_.T]
    return Table(("gene", *LEVELS), list(zip(genes, *columns, strict=True)))


def _complexes(model: Any, multiplex: Multiplex, threads: int | None) -> GeneSets:
    if set(multiplex.layers) <= set(multiplex.coexpression):
        # Nearest neighbours form tight sets even in noise, so a score would mean nothing.
        return _as_sets(multiplex.genes, [])
    # Loaded by name, so that a change to it reruns no other method's fit.
    find = import_module("nfcce.methods.complexes").find_complexes
    members, scores = find(model, list(multiplex.layers.values()), threads)
    rounded = [float(f"{score:.4g}") for score in scores]  # As the file will have them.
    entries = [(gene, i, rounded[i]) for i, genes in enumerate(members) for gene in genes.tolist()]
    return _as_sets(multiplex.genes, entries)


def _as_sets(genes: list[str], entries: list[tuple[int, int, float]]) -> GeneSets:
    rows, labels, scores = np.reshape(entries, (-1, 3)).T
    names = [str(n + 1) for n in range(int(labels.max(initial=-1)) + 1)]
    matrix = csr_array((scores, (rows.astype(int), labels.astype(int))), (len(genes), len(names)))
    return GeneSets(genes, names, names, matrix)


def _rows(path: Path) -> list[list[str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file, delimiter="\t"))[1:]
