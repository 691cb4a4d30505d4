"""Work out what each module does, which genes carry it, and how far to trust it."""

import logging
from collections import Counter
from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np
from scipy.sparse import csr_array, triu

from nfcce.data.gene_sets import GeneSets
from nfcce.data.multiplex import Multiplex
from nfcce.data.notes import Notes
from nfcce.data.partition import Partition
from nfcce.scores.enrichment import LEAST_SHARED
from nfcce.scores.explanation import NOISE, Explanation, GeneRow, ModuleRow, SupportRow
from nfcce.scores.metrics import assess, eligible, number
from nfcce.scores.overlap import closest
from nfcce.scores.scorecard import Run
from nfcce.scores.stability import Stability
from nfcce.scores.structure import has_structure
from nfcce.scores.support import inside, support

log = logging.getLogger(__name__)

CORE_GENES = 5

Match = tuple[str, str, int, float]


def explain(
    fit: dict[str, Any],
    modules: Partition | None,
    multiplex: Multiplex | None,
    annotations: GeneSets | None,
    references: dict[str, GeneSets],
    *,
    stability: Stability | None = None,
    names: Sequence[str] | None = None,
    seed: int = 0,
) -> Explanation:
    """Explain a partition. `names` replaces the modules' numbers; the layers may have other genes.

    The result also gathers the notes of all its inputs.
    """
    inputs = (multiplex, annotations, *references.values())
    notes = sum((each.notes for each in inputs if each), Notes())
    sizes = multiplex.sizes() if multiplex else []
    if modules is None:
        return Explanation(Run(fit), [], [], [], [], sizes, [], 0, notes)
    stability = stability or Stability()
    if stability.failure:
        notes.warn(f"Stability was not measured. On resampled edges, {stability.failure}")
    names = names or [str(label + 1) for label in range(len(modules.sizes))]

    background = eligible(modules, multiplex, fit) if multiplex else None
    metrics, redundancy, enriched = assess(modules, annotations, references, seed, background)
    terms = [row._replace(module=names[row.module]) for row in enriched]
    edges, supports = _in_layers(modules, names, multiplex, notes) if multiplex else ([], [])
    centrality = _centrality(modules, edges, multiplex, fit)
    genes, cores = _ranked(modules, names, centrality)

    best_terms = {row.module: row for row in reversed(terms)}
    term_counts = Counter(row.module for row in terms)
    layer_counts = Counter(row.module for row in supports if row.supports)
    matches = _best_matches(modules.labels, references)
    shuffled = redundancy.shuffled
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
                stability=stability.values[label] if stability.values else None,
                redundancy=number(redundancy.observed[label]),
                redundancy_shuffled=number(shuffled[label]),
                supporting_layers=layer_counts[name] if multiplex else None,
            )
        )
    if noise := bool(multiplex and _is_noise(multiplex, supports, seed)):
        log.warning(NOISE)
    run, refits = Run(fit, metrics), stability.refits
    return Explanation(run, rows, genes, terms, supports, sizes, edges, refits, notes, noise)


def _is_noise(multiplex: Multiplex, supports: list[SupportRow], seed: int) -> bool:
    """One module far beyond chance settles it, and spares the rewiring."""
    layers = list(multiplex.layers.values())
    settled = any((row.e_value or 0) * len(layers) < 0.01 for row in supports)
    return not (settled or has_structure(layers, seed))


def _in_layers(
    modules: Partition, names: Sequence[str], multiplex: Multiplex, notes: Notes
) -> tuple[list[csr_array], list[SupportRow]]:
    """Each layer's edges inside modules, over the modules' genes, and its support for each."""
    position = _positions(multiplex.genes, modules.genes, notes)
    labels = np.where(position >= 0, modules.labels[position], -1)
    edges = []
    rows: list[list[SupportRow]] = [[] for _ in names]
    for layer_name, layer in multiplex.layers.items():
        inner = triu(inside(layer, labels), format="coo")
        ends = (position[inner.row], position[inner.col])
        edges.append(csr_array((inner.data, ends), shape=(len(modules.genes),) * 2))
        found = support(layer, labels)
        for label in np.flatnonzero(found.edges).tolist():
            values = (column[label].item() for column in found)
            rows[label].append(SupportRow(names[label], layer_name, *values))
    return edges, list(chain.from_iterable(rows))


def _positions(layer_genes: list[str], module_genes: list[str], notes: Notes) -> np.ndarray:
    """Where each gene of the layers is among the modules' genes, or -1."""
    index = {gene: position for position, gene in enumerate(module_genes)}
    positions = np.array([index.get(gene, -1) for gene in layer_genes], int)
    shared = int((positions >= 0).sum())
    notes.count("modules", "genes in no layer", len(module_genes) - shared)
    notes.count("layers", "genes that the modules' file does not list", len(layer_genes) - shared)
    if shared < len(module_genes) / 2:
        notes.warn(
            f"Only {shared:,} of the modules' {len(module_genes):,} genes are in the layers. "
            f"The modules have ids like {', '.join(module_genes[:3])}, and the layers "
            f"{', '.join(layer_genes[:3])}. Use one kind of id in both."
        )
    return positions


def _centrality(
    modules: Partition, edges: list[csr_array], multiplex: Multiplex | None, fit: dict[str, Any]
) -> np.ndarray:
    """Weight of each gene's edges in its module, counting a layer's mean edge as that layer's say.

    With no layers it is the membership, unless the file gave none.
    """
    if multiplex is None:
        return modules.membership * (len(set(modules.membership[modules.labels >= 0])) > 1)
    learnt = fit.get("layer_weights") or {}
    total = np.zeros(len(modules.genes))
    for size, given, inner in zip(multiplex.sizes(), multiplex.weights, edges, strict=True):
        if size.edges:
            unit = learnt.get(size.layer, given) * size.edges / size.total_weight
            total += (inner + inner.T).astype(np.float64).sum(axis=1) * unit
    return total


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
