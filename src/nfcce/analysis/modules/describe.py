"""Describe each module or complex: its enriched terms, its central genes and its layers."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np
from scipy.sparse import block_diag, csr_array, triu

from nfcce.analysis.expression.significance import module_e_values
from nfcce.analysis.fit import Fit
from nfcce.analysis.modules.similar_terms import similar_terms
from nfcce.analysis.modules.tables import Description, complex_tables, module_tables
from nfcce.data.gene_sets import GeneSets
from nfcce.data.loaded import Data
from nfcce.data.partition import Partition
from nfcce.io.output_specs import Tables
from nfcce.io.outputs import GeneRow, ModuleRow, SupportRow
from nfcce.io.report_tables import OF_COMPLEXES, OF_MODULES
from nfcce.scores.enrichment import MIN_SHARED, TestedTerms, enriched_terms
from nfcce.scores.metrics import finite_or_none
from nfcce.scores.overlap import closest
from nfcce.scores.redundancy import Redundancy, redundancy_in_pool, scored_terms
from nfcce.scores.support import SupportTest, within_module_edges

CORE_GENES = 5

Match = tuple[str, str, int, float]  # A reference, its set, the genes shared and the Jaccard index.


class Context:
    """What every module is judged against. The layers may have other genes than the modules.

    Overlapping sets are described as dozens of partitions, so what those share is made once, here.
    """

    def __init__(self, data: Data, fit: Fit, seed: int) -> None:
        assert fit.partition
        self.data, self.seed = data, seed
        self.references = {name: sets.sized(2) for name, sets in data.references.items()}
        if data.annotations:
            background = fit.background(data.multiplex)
            self.tested_terms = TestedTerms.of(data.annotations.within(background))
            self.scored_terms = scored_terms(data.annotations)
        if multiplex := data.multiplex:
            index = {gene: position for position, gene in enumerate(fit.partition.genes)}
            # Where each gene of the layers is among the modules' genes, or -1.
            self.positions = np.array([index.get(gene, -1) for gene in multiplex.genes])
            self.support_tests = {name: SupportTest(x) for name, x in multiplex.layers.items()}
            learnt = fit.record.get("layer_weights") or {}
            # A layer's mean edge counts as much as the layer's weight.
            self.edge_scales = [
                learnt.get(size.layer, given) * size.edges / size.total_weight if size.edges else 0
                for size, given in zip(multiplex.sizes(), multiplex.weights, strict=True)
            ]


def describe_modules(data: Data, fit: Fit, seed: int) -> Tables:
    """Return the summary, genes, enriched terms and layer support of modules and complexes."""
    assert fit.partition
    layers = list(data.multiplex.layers) if data.multiplex else []
    context = Context(data, fit, seed)

    if fit.overlapping:
        tables = module_tables(_describe_overlapping(fit.overlapping, context), layers)
    else:
        found = _describe_partition(fit.partition, fit.module_names, context)
        tables = module_tables(found, layers)
    if fit.complexes:
        tables |= complex_tables(_describe_overlapping(fit.complexes, context), layers)
    if data.annotations:
        for specs in (OF_MODULES, OF_COMPLEXES):
            similar = similar_terms(specs.terms.rows(tables), data.annotations)
            tables |= specs.similar_terms.table(similar)
    return tables


def _describe_partition(modules: Partition, names: Sequence[str], context: Context) -> Description:
    """Describe a partition, with a row for each of its genes."""
    found = _describe(modules, names, context, modules.labels >= 0)
    members = iter(found.genes)
    genes = [
        next(members) if label >= 0 else GeneRow(gene, None, 0.0, None)
        for gene, label in zip(modules.genes, modules.labels.tolist(), strict=True)
    ]
    return found._replace(genes=genes)


def _describe(
    modules: Partition, names: Sequence[str], context: Context, pool: np.ndarray
) -> Description:
    """Describe a partition, with rows only for the genes in modules. The edges are over all genes.

    `pool` marks the genes for redundancy's shuffles.
    """
    labels = modules.labels
    terms, scores = [], Redundancy.unscored(len(names))
    if context.data.annotations:
        terms = enriched_terms(labels, names, context.tested_terms)
        scores = redundancy_in_pool(labels, pool, context.scored_terms, context.seed)
    edges, supports = _in_layers(modules, names, context)
    genes, cores = _ranked(modules, names, _centrality(modules, edges, context))

    best_terms = {row.module: row for row in reversed(terms)}
    term_counts = Counter(row.module for row in terms)
    layer_counts = Counter(row.module for row in supports if row.supports)
    matches, shuffled = _best_matches(labels, context.references), scores.shuffled
    rows = []
    for label, (name, size) in enumerate(zip(names, modules.sizes.tolist(), strict=True)):
        best = best_terms.get(name)
        source, closest_set, shared, jaccard = matches.get(label, (None, None, None, None))
        rows.append(
            ModuleRow(
                module=name,
                name=(best.name or best.term) if best else None,
                genes=size,
                core_genes=cores[label],
                best_term=best.term if best else None,
                best_q=best.q if best else None,
                enriched_terms=term_counts[name],
                reference=source,
                reference_set=closest_set,
                reference_shared=shared,
                reference_jaccard=jaccard,
                stability=None,
                redundancy=finite_or_none(scores.observed[label]),
                redundancy_shuffled=finite_or_none(shuffled[label]),
                supporting_layers=layer_counts[name] if context.data.multiplex else None,
            )
        )
    return Description(rows, genes, terms, supports, edges)


def _describe_overlapping(sets: GeneSets, context: Context) -> Description:
    """Describe overlapping sets, by splitting them into several partitions."""
    pool = np.diff(sets.matrix.indptr) > 0
    genes = [
        GeneRow(x, None, 0.0, None) for x, held in zip(sets.genes, pool, strict=True) if not held
    ]
    layers = context.data.multiplex.layers if context.data.multiplex else {}
    blocks, parts = [[csr_array((len(genes), len(genes)))] for _ in layers], []
    for partition, names in _disjoint(sets):
        parts.append(part := _describe(partition, names, context, pool))
        members = np.flatnonzero(partition.labels >= 0)
        genes += part.genes
        for layer, edges in zip(blocks, part.edges, strict=True):
            layer.append(edges[members][:, members])
    order = {name: place for place, name in enumerate(sets.terms)}
    modules, terms, supports = (
        sorted((row for x in parts for row in getattr(x, table)), key=lambda row: order[row.module])
        for table in ("modules", "terms", "support")
    )
    return Description(modules, genes, terms, supports, [block_diag(x, "csr") for x in blocks])


def _disjoint(sets: GeneSets) -> Iterator[tuple[Partition, list[str]]]:
    """Yield partitions that together hold every set once, each with its sets' names."""
    columns, left = sets.matrix.tocsc(), list(range(len(sets.terms)))
    while left:
        labels, membership = np.full(len(sets.genes), -1), np.zeros(len(sets.genes))
        names, later = list[str](), []
        for i in left:
            entries = slice(*columns.indptr[i : i + 2])
            if (labels[members := columns.indices[entries]] >= 0).any():
                later.append(i)
            else:
                labels[members], membership[members] = len(names), columns.data[entries]
                names.append(sets.terms[i])
        yield Partition(sets.genes, labels, membership), names
        left = later


def _in_layers(
    modules: Partition, names: Sequence[str], context: Context
) -> tuple[list[csr_array], list[SupportRow]]:
    """Return each layer's edges inside modules, over the modules' genes, and its support."""
    if not context.data.multiplex:
        return [], []
    data, position = context.data, context.positions
    labels = np.where(position >= 0, modules.labels[position], -1)
    edges = []
    rows: list[list[SupportRow]] = [[] for _ in names]
    for layer_name, test in context.support_tests.items():
        within = within_module_edges(test.layer, labels)
        inner = triu(within, format="coo")
        ends = (position[inner.row], position[inner.col])
        edges.append(csr_array((inner.data, ends), shape=(len(modules.genes),) * 2))
        e_values = module_e_values(modules, data.expression, data.samples, layer_name)
        found = test.support(within, labels, e_values)
        linked = np.flatnonzero(found.edges)
        columns = (column[linked].tolist() for column in found)
        for label, *values in zip(linked.tolist(), *columns, strict=True):
            rows[label].append(SupportRow(names[label], layer_name, *values))
    return edges, list(chain.from_iterable(rows))


def _centrality(modules: Partition, edges: list[csr_array], context: Context) -> np.ndarray:
    """Sum the weight of each gene's edges inside its module.

    With no layers, the membership stands in, unless the file gave none.
    """
    if context.data.multiplex is None:
        return modules.membership * (len(set(modules.membership[modules.labels >= 0])) > 1)
    total = np.zeros(len(modules.genes))
    for scale, inner in zip(context.edge_scales, edges, strict=True):
        total += (inner + inner.T).astype(np.float64).sum(axis=1) * scale
    return total.round(9)  # The order of the sum must break no tie.


def _ranked(
    modules: Partition, names: Sequence[str], centrality: np.ndarray
) -> tuple[list[GeneRow], list[list[str]]]:
    """Return a row for each gene in a module, in the genes' order, and each module's core genes."""
    held = np.flatnonzero(modules.labels >= 0)
    order = held[np.lexsort((-modules.membership[held], -centrality[held], modules.labels[held]))]
    rows, sizes, cores = {}, [0] * len(names), [list[str]() for _ in names]
    columns = (x[order].tolist() for x in (modules.labels, modules.membership, centrality))
    for i, label, membership, is_linked in zip(order.tolist(), *columns, strict=True):
        sizes[label] += 1
        rows[i] = GeneRow(modules.genes[i], names[label], float(membership), sizes[label])
        if sizes[label] <= CORE_GENES and is_linked:
            cores[label].append(modules.genes[i])
    return [rows[i] for i in held.tolist()], cores


def _best_matches(labels: np.ndarray, references: dict[str, GeneSets]) -> dict[int, Match]:
    """Find each module's closest known set, by the Jaccard index, over all references."""
    matches: dict[int, Match] = {}
    for source, sets in references.items():
        found = closest(labels, sets.matrix, MIN_SHARED)
        for label, i, shared, jaccard in zip(*(column.tolist() for column in found), strict=True):
            if label not in matches or jaccard > matches[label][-1]:
                matches[label] = (source, sets.names[i] or sets.terms[i], shared, jaccard)
    return matches
