"""Run a method on a multiplex. Every fit, by any route, is made here."""

import csv
import logging
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path
from typing import Any, Self

import numpy as np
from scipy.sparse import csr_array

from nfcce import __version__
from nfcce.analysis.diagnostics import diagnose, is_noise
from nfcce.analysis.levels import Levels, levels_of, share_inside
from nfcce.analysis.messages import CORRELATED, NOISE
from nfcce.data.expression import Expression, Samples
from nfcce.data.gene_sets import GeneSets
from nfcce.data.levels import DEFAULT_LEVEL, LEVELS
from nfcce.data.loaded import GivenModules
from nfcce.data.multiplex import Multiplex
from nfcce.data.partition import Partition
from nfcce.errors import InputError, TooLargeError
from nfcce.io import outputs
from nfcce.io.files import DAMAGED, StrPath, read_json, write_json, write_table
from nfcce.io.folder import DERIVED, clear, is_ours
from nfcce.io.output_specs import Tables
from nfcce.io.outputs import HierarchyRow
from nfcce.methods.base import Method
from nfcce.methods.registry import create

log = logging.getLogger(__name__)

NOT_RECORDED = ("n_jobs", "memory_mb")  # These parameters change no module.


@dataclass(frozen=True)
class Fit:
    """The modules that a method found, or that a file gave."""

    record: dict[str, Any]  # As in fit.json.
    partition: Partition | None = None  # None if the method was not run.
    hierarchy: list[HierarchyRow] | None = None
    complexes: GeneSets | None = None  # The matrix holds each complex's score.
    factor: csr_array | None = None
    names: list[str] | None = None  # Of given modules,
    overlapping: GeneSets | None = None  # and those modules whole, if they overlap.

    @classmethod
    def given(cls, modules: GivenModules) -> Self:
        record = {"method": "Modules as given"}
        return cls(record, modules.partition, names=modules.names, overlapping=modules.overlapping)

    @property
    def module_names(self) -> list[str]:
        """The name of each label, by which the tables know its module."""
        count = len(self.partition.sizes) if self.partition else 0
        return self.names or [str(label + 1) for label in range(count)]

    @property
    def level(self) -> str:
        """The level of the hierarchy that the modules are."""
        return self.record.get("level", DEFAULT_LEVEL)

    @property
    def levels(self) -> Levels:
        """The labels at every level. With no hierarchy, there is only the default one."""
        if not self.hierarchy:
            return {DEFAULT_LEVEL: self.partition.labels} if self.partition else {}
        labels = np.array([row[1:] for row in self.hierarchy]) - 1
        return dict(zip(LEVELS, labels.T, strict=True))

    def at(self, level: str, multiplex: Multiplex) -> Self:
        """Return the fit with this level of its hierarchy as the modules."""
        if level == self.level or not self.hierarchy:
            return self
        labels, weights = self.levels[level], list(self.record["layer_weights"].values())
        # The factor is not stored, so the edges tell the membership.
        membership = share_inside(labels, multiplex, weights)
        partition = Partition.numbered(multiplex.genes, labels, membership)
        return replace(self, record=self.record | {"level": level}, partition=partition)

    def background(self, multiplex: Multiplex | None) -> np.ndarray:
        """Mark the genes that could have been in a module. With no layers, all could."""
        from nfcce.scores.metrics import background_genes  # A fit alone can spare its imports.

        assert self.partition
        if multiplex is None:
            return np.ones(len(self.partition.genes), bool)
        return background_genes(self.partition, multiplex, self.record)

    def estimator(self, threads: int | None = None) -> Method:
        """Return an unfitted estimator with the same parameters."""
        return create(self.record["method"], self.record["parameters"], n_jobs=threads)

    def tables(self) -> Tables:
        """Return modules.tsv, and the hierarchy and complexes if the method has them."""
        tables = outputs.MODULES.table(self.partition.table().rows if self.partition else [])
        if self.hierarchy:
            tables |= outputs.HIERARCHY.table(self.hierarchy)
        if self.complexes:
            entries = self.complexes.matrix.T.tocsr().tocoo()
            genes = [self.complexes.genes[column] for column in entries.col]
            rows = zip((entries.row + 1).tolist(), genes, entries.data.tolist(), strict=True)
            tables |= outputs.COMPLEXES.table(rows)
        return tables

    def write(self, folder: StrPath, names: Collection[str] = (outputs.MODULES.name,)) -> None:
        """Write the record and these tables, and delete all that described older modules."""
        clear(folder, [*DERIVED, outputs.HIERARCHY.name, outputs.COMPLEXES.name])
        for name, table in self.tables().items():
            if name in names:
                write_table(Path(folder, name), *table)
        write_json(Path(folder, outputs.FIT.name), self.record)

    @classmethod
    def read(cls, folder: StrPath) -> Self:
        """Read back what `write` wrote."""
        record, path = read_json(Path(folder, outputs.FIT.name)), Path(folder, outputs.MODULES.name)
        if record.get("not_run"):
            return cls(record)
        try:
            genes, numbers, membership = zip(*_rows(path), strict=True)
            labels = np.array(numbers, int) - 1
            partition = Partition(list(genes), labels, np.array(membership, float))
            if not is_ours(path := Path(folder, outputs.HIERARCHY.name)):
                return cls(record, partition)
            hierarchy = [HierarchyRow(gene, *map(int, levels)) for gene, *levels in _rows(path)]
            row_of = {gene: row for row, gene in enumerate(genes)}
            rows = _rows(path) if is_ours(path := Path(folder, outputs.COMPLEXES.name)) else []
            entries = [(row_of[gene], int(n) - 1, float(score)) for n, gene, score in rows]
            return cls(record, partition, hierarchy, _as_sets(partition.genes, entries))
        except (ValueError, KeyError, TypeError, csv.Error) as error:
            raise InputError(DAMAGED, path) from error


def fit(
    multiplex: Multiplex,
    method: str,
    options: dict[str, Any],
    *,
    expression: Sequence[Expression] = (),
    samples: Samples | None = None,
    threads: int | None = None,
    step_one: Sequence[csr_array] = (),
    clip_k: bool = False,
    may_skip: bool = False,
) -> Fit:
    """Fit the method of this name, and warn of what looks wrong.

    `expression` and `samples` are behind any layers of co-expression.
    `step_one` holds each layer's own factor, if NF-CCE's first step has been run already.
    `clip_k` is for a part of a larger analysis, whose k was chosen for the whole: k is lowered
    to the number of genes, as inside NF-CCE, and there are no warnings or complexes.
    With `may_skip`, a method that cannot run at this size is recorded as not run.
    """
    if clip_k and "n_modules" in options:
        genes = int(multiplex.linked(multiplex.layers).sum())
        options = options | {"n_modules": min(options["n_modules"], genes)}
    model: Any = create(method, options, n_jobs=threads)
    parameters = {
        name: value.item() if isinstance(value, np.generic) else value
        for name, value in model.get_params().items()
        if name not in NOT_RECORDED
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

    labels, membership = model.labels_, model.membership_
    levels = levels_of(model, multiplex, expression)
    if levels and not np.array_equal(labels, levels[DEFAULT_LEVEL]):  # Pieces were joined.
        labels, membership = levels[DEFAULT_LEVEL], model._membership(levels[DEFAULT_LEVEL])
    partition = Partition.numbered(multiplex.genes, labels, membership)
    sizes, weights = partition.sizes, model.layer_weights_
    log.info(
        "%s: %d modules hold %d of %d genes", method, len(sizes), sum(sizes), len(partition.genes)
    )
    warnings = [] if clip_k else diagnose(method, partition, multiplex, model)
    for warning in warnings:
        log.warning("%s: %s", method, warning)
    if not clip_k and is_noise(partition, multiplex, expression, samples or Samples()):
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
    if not levels:
        return found
    complexes = _as_sets(multiplex.genes, []) if clip_k else _complexes(model, multiplex, threads)
    if complexes.terms:
        log.info(
            "%d complexes, tested against rewired layers. %s", len(complexes.terms), CORRELATED
        )
    return replace(found, hierarchy=_hierarchy(multiplex.genes, levels), complexes=complexes)


def _hierarchy(genes: list[str], levels: Levels) -> list[HierarchyRow]:
    columns = [(labels + 1).tolist() for labels in levels.values()]
    return [HierarchyRow(*row) for row in zip(genes, *columns, strict=True)]


def _complexes(model: Any, multiplex: Multiplex, threads: int | None) -> GeneSets:
    if multiplex.is_all_coexpression:
        # Nearest neighbours form tight sets even in noise, so a score would mean nothing.
        return _as_sets(multiplex.genes, [])
    # Loaded by name, so that a change to it reruns no other method's fit.
    find = import_module("nfcce.methods.complexes").find_complexes
    members, scores = find(model, list(multiplex.layers.values()), threads)
    rounded = [float(f"{score:.4g}") for score in scores]  # As the file will have them.
    entries = [(gene, i, rounded[i]) for i, genes in enumerate(members) for gene in genes.tolist()]
    return _as_sets(multiplex.genes, entries)


def _as_sets(genes: list[str], entries: list[tuple[int, int, float]]) -> GeneSets:
    """Make numbered sets from entries of a gene's row, a label and a score."""
    rows, labels, scores = np.reshape(entries, (-1, 3)).T
    names = [str(n + 1) for n in range(int(labels.max(initial=-1)) + 1)]
    matrix = csr_array((scores, (rows.astype(int), labels.astype(int))), (len(genes), len(names)))
    return GeneSets(genes, names, names, matrix)


def _rows(path: Path) -> list[list[str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file, delimiter="\t"))[1:]
