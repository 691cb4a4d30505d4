"""Expression tables on their way into a multiplex."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from nfcce.analysis.expression.neighbours import coexpression_layer
from nfcce.analysis.expression.preparation import FEWEST_SAMPLES, check_samples, prepare
from nfcce.data.expression import Expression, Traits
from nfcce.data.gene_ids import examples, natural_order, unique_name, warn_of_dates
from nfcce.data.multiplex import Multiplex
from nfcce.data.notes import Notes
from nfcce.errors import InputError, option
from nfcce.io.expression.read import read_expression
from nfcce.io.expression.samples import read_traits
from nfcce.io.files import StrPath
from nfcce.io.mapping import Renaming
from nfcce.io.networks.build import warn_of_low_overlap
from nfcce.io.sources import ExpressionSource, Source
from nfcce.methods.kernels.parallel import threads as using


@dataclass(frozen=True)
class Assay:
    """A prepared table, with what is known of its samples."""

    source: ExpressionSource
    table: Expression
    traits: Traits
    conditions: dict[str, np.ndarray]  # The samples of each. Empty if the table is not split.
    layers: dict[str, np.ndarray | slice]  # The samples of each of its layers.
    notes: Notes  # Of the samples' file, which shapes no layer unless it splits the table.

    @property
    def unsigned(self) -> bool:
        return bool(self.source.unsigned)


def read_assays(
    sources: Sequence[ExpressionSource],
    samples: Source | None,
    split_by: str | None,
    mapping: Sequence[StrPath],
    networks: Multiplex | None,
    notes: Notes,
) -> list[Assay]:
    """`networks` are the other layers. Their genes help to tell which way round a table is."""
    if samples and not sources:
        raise InputError(f"{option('samples')} needs a table in {option('expression')}.")
    if split_by and not samples:
        raise InputError(f"{option('split_by')} names a column of {option('samples')}. Give both.")
    tables: list[Expression] = []
    place: dict[str, int] = {}  # Of every sample as read, since some files of traits go by order.
    for source in sources:
        table = read_expression(source, notes, networks.genes if networks else ())
        for sample in table.samples:
            place.setdefault(sample, len(place))
        if mapping:
            renamed = Renaming(list(map(Source, mapping)), notes).apply(set(table.genes))
            table = replace(table, genes=[renamed[gene] for gene in table.genes])
        warn_of_dates(table.genes, table.name, notes)
        taken = [other.name for other in tables]
        tables.append(
            prepare(replace(table, name=unique_name(table.name, taken)), source.scale, notes)
        )

    of_samples = Notes()
    traits = read_traits(samples, list(place), of_samples) if samples else {}
    if split_by and split_by not in traits:
        cure = f"Those that differ between the samples are: {examples(traits, 30)}."
        raise InputError(f"{option('split_by')} is '{split_by}', which is no trait. {cure}")
    assays: list[Assay] = []
    for source, table in zip(sources, tables, strict=True):
        own = {name: x[[place[sample] for sample in table.samples]] for name, x in traits.items()}
        conditions = _split(table.name, own[split_by], notes) if split_by else {}
        layers: dict[str, np.ndarray | slice] = {} if conditions else {table.name: slice(None)}
        for name, members in conditions.items():
            taken = [*layers, *(layer for assay in assays for layer in assay.layers)]
            layers[unique_name(f"{table.name}_{name}", taken)] = members
        assays.append(Assay(source, table, own, conditions, layers, of_samples))
    return assays


def with_layers(
    networks: Multiplex | None, assays: Sequence[Assay], notes: Notes, threads: int | None = None
) -> Multiplex:
    """The networks, if any, and a layer of co-expression for each table or condition."""
    parts = [networks] if networks else []
    with using(threads):
        for assay in assays:
            for name, samples in assay.layers.items():
                values, counted = assay.table.values[:, samples], assay.table.scale == "counts"
                layer = coexpression_layer(values, assay.unsigned, counted)
                parts.append(Multiplex(assay.table.genes, {name: layer}, [assay.source.weight]))
                alone = np.count_nonzero(np.diff(layer.indptr) == 0)
                notes.count(name, "genes that follow no other more closely than by chance", alone)
    multiplex = Multiplex.joined(parts)
    if not any(layer.nnz for layer in multiplex.layers.values()):
        raise InputError(
            "no genes are co-expressed more than by chance, so the table shows no structure to "
            f"find modules in. Check {option('genes_in')}, or add samples."
        )
    if assays:
        warn_of_low_overlap(multiplex.layers, multiplex.genes, notes)
    whole = multiplex.notes + notes
    whole = replace(whole, warnings=list(dict.fromkeys(whole.warnings)))
    made = [name for assay in assays for name in assay.layers]
    return replace(multiplex, notes=whole, coexpression=made)


def _split(table: str, trait: np.ndarray, notes: Notes) -> dict[str, np.ndarray]:
    numeric = trait.dtype.kind == "f"
    labels = np.array(["" if np.isnan(x) else f"{x:g}" for x in trait]) if numeric else trait
    names = sorted(set(map(str, labels)) - {""}, key=natural_order)
    groups = {name: np.flatnonzero(labels == name) for name in names}
    large = {name: samples for name, samples in groups.items() if len(samples) >= FEWEST_SAMPLES}
    sizes = examples((f"{name} ({len(x)})" for name, x in groups.items() if name not in large), 10)
    if len(large) < 2:
        raise InputError(
            f"{option('split_by')} must divide {table} into two or more conditions, and "
            f"{FEWEST_SAMPLES} samples are needed in each. Those with fewer: {sizes or 'none'}."
        )
    if sizes:
        notes.warn(f"{table}: conditions of under {FEWEST_SAMPLES} samples get no layer: {sizes}.")
    notes.count(table, "samples in no layer, as their condition is not given", (labels == "").sum())
    for name, samples in large.items():
        check_samples(f"{table}_{name}", len(samples), notes)
    return large
