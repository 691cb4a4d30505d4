"""What the expression tables say of the modules: activity, traits, conditions and coherence."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from nfcce.analysis.expression.activity import associate, contrast, eigengene
from nfcce.analysis.expression.conditions import compare
from nfcce.analysis.expression.layers import Assay
from nfcce.analysis.expression.neighbours import unit_rows
from nfcce.analysis.expression.significance import e_value, is_structured
from nfcce.data.notes import Notes
from nfcce.data.partition import Partition
from nfcce.data.table import Table
from nfcce.methods.kernels.parallel import threads
from nfcce.report.samples import as_letters
from nfcce.scores.ranks import benjamini_hochberg
from nfcce.scores.support import LARGEST_E_VALUE, LEAST_LINKED

TRAIT_COLUMNS = ("module", "trait", "effect", "p", "q", "highest", "samples", "table", "contrast")
CONDITION_COLUMNS = ("module", "condition", "samples", "correlation", "e_value", "verdict", "table")
GENES_SHOWN, SAMPLES_SHOWN = 15, 120

Row = tuple[Any, ...]


@dataclass(frozen=True)
class Expressed:
    sheets: dict[str, Table]  # By the names of their files.
    tests: dict[str, Callable[[np.ndarray], np.ndarray]]  # By layer: from labels to E-values.
    assays: Sequence[Assay]
    views: list[dict[str, Any]]  # For the report, one for each table.
    notes: Notes


def in_samples(partition: Partition, assays: Sequence[Assay], seed: int) -> Expressed:
    columns = [(x.table.name, sample) for x in assays for sample in _as_in_file(x, x.table.samples)]
    names = [sample for _, sample in columns]
    if len(set(names)) < len(names):
        names = [f"{table}:{sample}" for table, sample in columns]
    activities, views = [], []
    traits, conditions = list[Row](), list[Row]()
    with threads(1):  # The number of threads must change no rounding.
        for assay in assays:
            members = _members(partition.genes, partition.labels, assay)
            activity = np.full((len(partition.sizes), len(assay.table.samples)), np.nan)
            for label, rows in members.items():
                activity[label] = eigengene(assay.table.values[rows])
            activities.append(activity[:, assay.table.file_order])
            traits += _traits(assay, list(members), activity[list(members)])
            conditions += _conditions(assay, members, seed)
            views.append(_view(assay, members, activity))

    cells = [
        [x if x == x else None for x in row] for row in np.hstack(activities).round(4).tolist()
    ]
    sheets = {"activity.tsv": Table(["module", *names], [[n, *x] for n, x in enumerate(cells, 1)])}
    if any(assay.traits for assay in assays):
        q = benjamini_hochberg(np.array([row[3] for row in traits])).tolist()
        rows_ = [(*row[:4], adjusted, *row[4:]) for row, adjusted in zip(traits, q, strict=True)]
        sheets["traits.tsv"] = Table(TRAIT_COLUMNS, sorted(rows_, key=lambda row: row[0]))
    if any(assay.conditions for assay in assays):
        sheets["conditions.tsv"] = Table(CONDITION_COLUMNS, conditions)
    tests: dict[str, Callable[[np.ndarray], np.ndarray]] = {
        layer: partial(e_values_in, assay, samples, partition.genes)
        for assay in assays
        for layer, samples in assay.layers.items()
    }
    return Expressed(sheets, tests, assays, views, assays[0].notes)


def _as_in_file(assay: Assay, of_samples: Any) -> list[Any]:
    return np.asarray(of_samples)[assay.table.file_order].tolist()


def _members(genes: list[str], labels: np.ndarray, assay: Assay) -> dict[int, np.ndarray]:
    """By label, the module's rows in the table. One gene alone is no module's activity."""
    label_of = dict(zip(genes, labels.tolist(), strict=True))
    labels = np.array([label_of.get(gene, -1) for gene in assay.table.genes])
    order = np.argsort(labels, kind="stable")
    _, *modules = np.split(order, np.searchsorted(labels[order], range(labels.max() + 1)))
    return {label: rows for label, rows in enumerate(modules) if len(rows) > 1}


def _traits(assay: Assay, labels: list[int], activity: np.ndarray) -> Iterator[Row]:
    for name, trait in assay.traits.items():
        if labels and (found := associate(activity, trait)):
            columns = zip(
                labels, found.effect.tolist(), found.p.tolist(), found.highest, strict=True
            )
            for label, effect, p, highest in columns:
                about = found.samples, assay.table.name, contrast(trait)
                yield label + 1, name, effect, p, highest, *about


def _conditions(assay: Assay, members: dict[int, np.ndarray], seed: int) -> Iterator[Row]:
    if not (groups := assay.conditions):
        return
    table = assay.table
    modules = [table.values[rows] for rows in members.values()]
    comparisons = compare(modules, groups, len(table.genes), assay.unsigned, seed)
    for label, (correlations, e_values, verdict) in zip(members, comparisons, strict=True):
        for name, correlation, e in zip(groups, correlations, e_values, strict=True):
            yield label + 1, name, len(groups[name]), correlation, e, verdict, table.name


def tables_are_structured(assays: Sequence[Assay]) -> bool:
    with threads(1):
        return any(is_structured(assay.table.values) for assay in assays)


def e_values_in(
    assay: Assay, samples: np.ndarray | slice, genes: list[str], labels: np.ndarray
) -> np.ndarray:
    sizes, table = np.bincount(labels[labels >= 0]), assay.table
    found = np.full(len(sizes), LARGEST_E_VALUE)
    with threads(1):
        for label, rows in _members(genes, labels, assay).items():
            if len(rows) >= LEAST_LINKED * sizes[label]:
                values = table.values[rows][:, samples]
                found[label] = e_value(values, len(table.genes), assay.unsigned)
    return found


def _view(assay: Assay, members: dict[int, np.ndarray], activity: np.ndarray) -> dict[str, Any]:
    """List the genes that follow each module best, with values in an even choice of samples."""
    table = assay.table
    shown = np.linspace(0, len(table.samples) - 1, min(SAMPLES_SHOWN, len(table.samples))).round()
    shown = shown.astype(int)
    modules = {}
    for label, rows in members.items():
        scaled = unit_rows(table.values[rows]) * np.sqrt(len(table.samples))
        best = np.argsort(-abs(scaled @ activity[label]), kind="stable")[:GENES_SHOWN]
        scaled = scaled[:, table.file_order]
        genes = [[table.genes[rows[i]], as_letters(scaled[i, shown])] for i in best]
        modules[str(label + 1)] = {"genes": genes}
    traits = {
        name: [None if x != x or x == "" else x for x in _as_in_file(assay, trait)]
        for name, trait in assay.traits.items()
    }
    samples = _as_in_file(assay, table.samples)
    about = {"name": table.name, "samples": samples, "shown": shown.tolist()}
    return about | {"traits": traits, "modules": modules}
