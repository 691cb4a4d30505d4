"""For each module: what it does, which genes carry it, and which layers hold it together."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain

import numpy as np
from scipy.sparse import block_diag, csr_array, triu

from nfcce.analysis.record import Description, GeneRow, ModuleRow, SupportRow
from nfcce.data.gene_sets import GeneSets
from nfcce.data.multiplex import Multiplex
from nfcce.data.partition import Partition
from nfcce.scores.enrichment import LEAST_SHARED, enrichment
from nfcce.scores.metrics import number
from nfcce.scores.overlap import closest
from nfcce.scores.redundancy import Redundancy, redundancy
from nfcce.scores.support import inside, support

CORE_GENES = 5

Match = tuple[str, str, int, float]


@dataclass(frozen=True)
class Evidence:
    """All that modules of these genes are held against. The layers may have other genes."""

    genes: list[str]
    multiplex: Multiplex | None
    layer_weights: dict[str, float]
    annotations: GeneSets | None
    background: np.ndarray
    references: dict[str, GeneSets]
    seed: int
    # For layers whose wiring cannot tell: a function from labels to each module's E-value.
    own_tests: dict[str, Callable[[np.ndarray], np.ndarray]] = field(default_factory=dict)

    @cached_property
    def positions(self) -> np.ndarray:
        """Where each gene of the layers is among `genes`, or -1."""
        index = {gene: position for position, gene in enumerate(self.genes)}
        return np.array([index.get(x, -1) for x in self.multiplex.genes] if self.multiplex else [])


def describe(
    modules: Partition, names: Sequence[str], evidence: Evidence, pool: np.ndarray | None = None
) -> Description:
    """`pool` marks further genes that redundancy shuffles with the modules' own."""
    labels, annotations = modules.labels, evidence.annotations
    terms, scores = [], Redundancy.unscored(len(names))
    if annotations:
        enriched = enrichment(labels, annotations.within(evidence.background))
        terms = [row._replace(module=names[row.module]) for row in enriched]
        pooled = labels if pool is None else np.where(pool & (labels < 0), len(names), labels)
        scores = redundancy(pooled, annotations, evidence.seed)
    edges, supports = _in_layers(modules, names, evidence)
    genes, cores = _ranked(modules, names, _centrality(modules, edges, evidence))

    best_terms = {row.module: row for row in reversed(terms)}
    term_counts = Counter(row.module for row in terms)
    layer_counts = Counter(row.module for row in supports if row.supports)
    matches, shuffled = _best_matches(labels, evidence.references), scores.shuffled
    rows = []
    for label, (name, size) in enumerate(zip(names, modules.sizes.tolist(), strict=True)):
        best = best_terms.get(name)
        source, closest_set, shared, jaccard = matches.get(label, (None, None, None, None))
        rows.append(
            ModuleRow(
                module=name,
                name=(best.name or best.term) if best else None,
                genes=size,
                core_genes=", ".join(cores[label]) or None,
                best_term=best.term if best else None,
                best_q=best.q if best else None,
                enriched_terms=term_counts[name],
                reference=source,
                reference_set=closest_set,
                reference_shared=shared,
                reference_jaccard=jaccard,
                stability=None,
                redundancy=number(scores.observed[label]),
                redundancy_shuffled=number(shuffled[label]),
                supporting_layers=layer_counts[name] if evidence.multiplex else None,
            )
        )
    return Description(rows, genes, terms, supports, edges)


def describe_overlapping(sets: GeneSets, evidence: Evidence) -> Description:
    """Deal the sets into partitions, and describe each. A gene gets a row for each of its sets."""
    pool = np.diff(sets.matrix.indptr) > 0
    genes = [
        GeneRow(x, None, 0.0, None) for x, held in zip(sets.genes, pool, strict=True) if not held
    ]
    layers = evidence.multiplex.layers if evidence.multiplex else {}
    blocks, parts = [[csr_array((len(genes), len(genes)))] for _ in layers], []
    for partition, names in _disjoint(sets):
        parts.append(part := describe(partition, names, evidence, pool))
        members = np.flatnonzero(partition.labels >= 0)
        genes += [part.genes[i] for i in members]
        for layer, edges in zip(blocks, part.edges, strict=True):
            layer.append(edges[members][:, members])
    order = {name: place for place, name in enumerate(sets.terms)}
    modules, terms, supports = (
        sorted((row for x in parts for row in getattr(x, table)), key=lambda row: order[row.module])
        for table in ("modules", "terms", "support")
    )
    return Description(modules, genes, terms, supports, [block_diag(x, "csr") for x in blocks])


def _disjoint(sets: GeneSets) -> Iterator[tuple[Partition, list[str]]]:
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
    modules: Partition, names: Sequence[str], evidence: Evidence
) -> tuple[list[csr_array], list[SupportRow]]:
    """Each layer's edges inside modules, over the modules' genes, and its support for each."""
    if not evidence.multiplex:
        return [], []
    position = evidence.positions
    labels = np.where(position >= 0, modules.labels[position], -1)
    edges = []
    rows: list[list[SupportRow]] = [[] for _ in names]
    for layer_name, layer in evidence.multiplex.layers.items():
        inner = triu(inside(layer, labels), format="coo")
        ends = (position[inner.row], position[inner.col])
        edges.append(csr_array((inner.data, ends), shape=(len(modules.genes),) * 2))
        test = evidence.own_tests.get(layer_name)
        found = support(layer, labels, test(modules.labels) if test else None)
        for label in np.flatnonzero(found.edges).tolist():
            values = (column[label].item() for column in found)
            rows[label].append(SupportRow(names[label], layer_name, *values))
    return edges, list(chain.from_iterable(rows))


def _centrality(modules: Partition, edges: list[csr_array], evidence: Evidence) -> np.ndarray:
    """Weight of each gene's edges in its module, counting a layer's mean edge as that layer's say.

    With no layers it is the membership, unless the file gave none.
    """
    if (multiplex := evidence.multiplex) is None:
        return modules.membership * (len(set(modules.membership[modules.labels >= 0])) > 1)
    total = np.zeros(len(modules.genes))
    for size, given, inner in zip(multiplex.sizes(), multiplex.weights, edges, strict=True):
        if size.edges:
            unit = evidence.layer_weights.get(size.layer, given) * size.edges / size.total_weight
            total += (inner + inner.T).astype(np.float64).sum(axis=1) * unit
    return total.round(9)  # The order of the sum must break no tie.


def _ranked(
    modules: Partition, names: Sequence[str], centrality: np.ndarray
) -> tuple[list[GeneRow], list[list[str]]]:
    """A row for each gene, and the core genes of each module."""
    order = np.lexsort((-modules.membership, -centrality, modules.labels))
    _, *by_module = np.split(order, np.searchsorted(modules.labels[order], range(len(names))))
    rows = [GeneRow(gene, None, 0.0, None) for gene in modules.genes]
    for name, members in zip(names, by_module, strict=True):
        for rank, i in enumerate(members, start=1):
            rows[i] = GeneRow(modules.genes[i], name, float(modules.membership[i]), rank)
    cores = [[modules.genes[i] for i in top[:CORE_GENES] if centrality[i]] for top in by_module]
    return rows, cores


def _best_matches(labels: np.ndarray, references: dict[str, GeneSets]) -> dict[int, Match]:
    """The set with the highest Jaccard index, over all references, for each module that has one."""
    matches: dict[int, Match] = {}
    for source, reference in references.items():
        sets = reference.sized(2)
        found = closest(labels, sets.matrix, LEAST_SHARED)
        for label, i, shared, jaccard in zip(*(column.tolist() for column in found), strict=True):
            if label not in matches or jaccard > matches[label][-1]:
                matches[label] = (source, sets.names[i] or sets.terms[i], shared, jaccard)
    return matches
