"""Read the expression tables, and make a layer of co-expression from each table or condition."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from nfcce.analysis.expression.design import Design, adjusted, basis
from nfcce.analysis.expression.neighbours import layer_of
from nfcce.analysis.expression.outliers import warn_of_outliers
from nfcce.analysis.expression.preparation import FEWEST_SAMPLES, check_samples, prepare
from nfcce.analysis.expression.traits import as_labels
from nfcce.data.expression import Expression, ExpressionData, Samples
from nfcce.data.gene_ids import (
    Spellings,
    examples,
    natural_order,
    note_respellings,
    unique_name,
    warn_of_dates,
)
from nfcce.data.multiplex import Multiplex
from nfcce.data.notes import Notes
from nfcce.errors import InputError, option
from nfcce.io.catalogue.aliases import organism_genes
from nfcce.io.dataset import Dataset
from nfcce.io.expression.read import read_expression
from nfcce.io.mapping import Renaming
from nfcce.io.networks.build import warn_of_low_overlap
from nfcce.methods.kernels import parallel


def read_tables(
    dataset: Dataset, known_genes: list[str], notes: Notes
) -> tuple[list[Expression], list[str]]:
    """Return the prepared tables, and all their samples in the order of the files.

    The `known_genes` of the other layers help to tell which way round a table is.
    """
    tables: list[Expression] = []
    samples: list[str] = []
    for source in dataset.expression:
        table = read_expression(source, notes, known_genes)
        samples += table.samples
        table = _without_samples(table, dataset.drop_samples, notes)
        if dataset.mapping:
            renamed = Renaming(dataset.mapping, notes).apply(set(table.genes))
            table = replace(table, genes=[renamed[gene] for gene in table.genes])
        known = [*known_genes, *(gene for other in tables for gene in other.genes)]
        if organism := organism_genes(dataset.aliases):
            renamed = organism.onto(known, set(table.genes), table.name, notes)
            table = replace(table, genes=[renamed.get(gene, gene) for gene in table.genes])
        respelt = Spellings(known).match(table.genes)
        note_respellings(respelt, table.name, notes)
        table = replace(table, genes=[respelt.get(gene, gene) for gene in table.genes])
        warn_of_dates(table.genes, table.name, notes)
        name = unique_name(table.name, [other.name for other in tables])
        table = replace(table, name=name, unsigned=bool(source.unsigned), weight=source.weight)
        tables.append(prepare(table, source.scale, notes))
    if unknown := [name for name in dataset.drop_samples if name not in samples]:
        hint = f"The samples are: {examples(samples, 12)}."
        raise InputError(f"{option('drop_samples')} has '{unknown[0]}', which is no sample. {hint}")
    return tables, list(dict.fromkeys(samples))


def _without_samples(table: Expression, dropped: Sequence[str], notes: Notes) -> Expression:
    kept = [at for at, sample in enumerate(table.samples) if sample not in dropped]
    notes.count(table.name, "samples dropped as asked", len(table.samples) - len(kept))
    if len(kept) == len(table.samples):
        return table
    return replace(table, samples=[table.samples[at] for at in kept], values=table.values[:, kept])


def adjust_tables(
    tables: Sequence[Expression], samples: Samples, dataset: Dataset, notes: Notes
) -> list[Expression]:
    """Take the covariates out of the values, and warn of the samples that are then still odd."""
    adjusted_tables = []
    for table in tables:
        if samples.adjust:
            removed = basis(Design.of(table, samples).covariates)
            if (left := len(table.samples) - removed.shape[1]) < FEWEST_SAMPLES:
                raise InputError(
                    f"{option('adjust')} leaves {table.name} the worth of {left} samples, and "
                    f"{FEWEST_SAMPLES} are needed. Adjust for fewer traits, and give subjects as "
                    f"{option('block')}."
                )
            table = replace(table, values=adjusted(table.values, removed), covariates=removed)
            notes.read_as(table.name, f"adjusted for {', '.join(samples.adjust)}")
        warn_of_outliers(table, list(dataset.drop_samples), notes)
        adjusted_tables.append(table)
    return adjusted_tables


def assign_layers(
    tables: Sequence[Expression], samples: Samples, split_by: str | None, notes: Notes
) -> list[Expression]:
    """Name each table's layers: one for the whole, or one for each condition of `split_by`."""
    if not split_by:
        return [replace(table, layers={table.name: None}) for table in tables]
    taken: list[str] = []
    split = []
    for table in tables:
        conditions = _conditions(table.name, samples.traits_of(table)[split_by], notes)
        layers: dict[str, str | None] = {}
        for condition in conditions:
            taken.append(unique_name(f"{table.name}_{condition}", taken))
            layers[taken[-1]] = condition
        split.append(replace(table, conditions=conditions, layers=layers))
    return split


def with_coexpression(
    networks: Multiplex | None, expression: ExpressionData, threads: int | None = None
) -> Multiplex:
    """Return the networks, if any, joined by the tables' layers."""
    parts, (tables, _, notes) = [networks] if networks else [], expression
    with parallel.threads(threads):
        for table in tables:
            for name in table.layers:
                layer = layer_of(table.of_layer(name))
                parts.append(Multiplex(table.genes, {name: layer}, [table.weight]))
                alone = np.count_nonzero(np.diff(layer.indptr) == 0)
                notes.count(name, "genes that follow no other more closely than by chance", alone)
    multiplex = Multiplex.joined(parts)
    if not any(layer.nnz for layer in multiplex.layers.values()):
        raise InputError(
            "no genes are co-expressed more than by chance, so the table shows no structure to "
            f"find modules in. Check {option('genes_in')}, or add samples."
        )
    warn_of_low_overlap(multiplex.layers, multiplex.genes, notes)
    notes = multiplex.notes + notes
    notes = replace(notes, warnings=list(dict.fromkeys(notes.warnings)))
    return replace(multiplex, notes=notes, coexpression=[x for t in tables for x in t.layers])


def _conditions(table: str, trait: np.ndarray, notes: Notes) -> dict[str, list[int]]:
    """Group the samples by this trait, and keep the groups that are large enough for a layer."""
    labels = as_labels(trait)
    names = sorted(set(map(str, labels)) - {""}, key=natural_order)
    groups = {name: np.flatnonzero(labels == name).tolist() for name in names}
    large = {name: samples for name, samples in groups.items() if len(samples) >= FEWEST_SAMPLES}
    small = examples((f"{name} ({len(x)})" for name, x in groups.items() if name not in large), 10)
    if len(large) < 2:
        raise InputError(
            f"{option('split_by')} must divide {table} into two or more conditions, and "
            f"{FEWEST_SAMPLES} samples are needed in each. Those with fewer: {small or 'none'}."
        )
    if small:
        notes.warn(f"{table}: conditions of under {FEWEST_SAMPLES} samples get no layer: {small}.")
    notes.count(table, "samples in no layer, as their condition is not given", (labels == "").sum())
    for name, samples in large.items():
        check_samples(f"{table}_{name}", len(samples), notes)
    return large
