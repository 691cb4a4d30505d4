"""Every score of one partition. The names of the metrics are public: add, but never rename."""

from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from nfcce.data.gene_sets import GeneSets
from nfcce.data.multiplex import Multiplex
from nfcce.data.partition import Partition
from nfcce.errors import InputError
from nfcce.scores.agreement import reference_ami
from nfcce.scores.enrichment import TermRow, enrichment
from nfcce.scores.redundancy import Redundancy, redundancy
from nfcce.scores.similarity import semantic_similarity

Metrics = dict[str, float | None]

SIMILARITY_METRICS = ("similarity", "similarity_shuffled", "similarity_excess")


class Assessment(NamedTuple):
    """The metrics, and the results by module that they sum up."""

    metrics: Metrics
    redundancy: Redundancy
    enriched: list[TermRow]


def score_partition(
    modules: Partition,
    annotations: GeneSets | None,
    references: dict[str, GeneSets],
    seed: int = 0,
    background: np.ndarray | None = None,
) -> Assessment:
    """Compute the metrics of docs/scores.md, with None for those that the input cannot give.

    `background` marks the genes that could have been in a module. By default all could.
    """
    if any(sets and sets.genes != modules.genes for sets in (annotations, *references.values())):
        raise InputError(
            "the annotations were read for other genes than the modules' genes. "
            "If a modules.tsv was edited or cut short, delete it and run again."
        )
    labels, sizes = modules.labels, modules.sizes
    n_genes = max(len(modules.genes), 1)
    if annotations is None:
        scores, enriched = Redundancy.unscored(len(sizes)), []
    else:
        scores = redundancy(labels, annotations, seed)
        tested = annotations if background is None else annotations.within(background)
        enriched = enrichment(labels, tested)
    enriched_labels = list({row.module for row in enriched})
    from_annotations = {
        "redundancy": finite_or_none(scores.mean),
        "redundancy_shuffled": finite_or_none(scores.mean_shuffled),
        "redundancy_excess": finite_or_none(scores.mean - scores.mean_shuffled),
        "modules_unscored": int(np.isnan(scores.observed).sum()),
        "enriched_terms": len({row.term for row in enriched}),
        "enriched_modules": len(enriched_labels),
        "genes_in_enriched_modules": int(sizes[enriched_labels].sum()),
    }
    metrics: Metrics = {
        "modules": len(sizes),
        "share_in_modules_3_to_100": float(sizes[(sizes >= 3) & (sizes <= 100)].sum() / n_genes),
        "share_in_modules_3_or_more": float(sizes[sizes >= 3].sum() / n_genes),
        **(from_annotations if annotations else dict.fromkeys(from_annotations)),
    }
    for name, reference in references.items():
        metrics[f"ami_{name}"] = finite_or_none(reference_ami(labels, reference, seed))
    if annotations and annotations.information is not None:
        observed, shuffled = semantic_similarity(labels, annotations, seed)
        values = map(finite_or_none, (observed, shuffled, observed - shuffled))
        metrics |= zip(SIMILARITY_METRICS, values, strict=True)
    return Assessment(metrics, scores, enriched)


def background_genes(modules: Partition, multiplex: Multiplex, fit: dict[str, Any]) -> np.ndarray:
    """Mark the background for enrichment: the genes that could have been in a module.

    Those are the genes with an edge in a layer whose weight was above 0. Against a wider
    background, even random modules of a layer's genes would be enriched.
    """
    weights = fit.get("layer_weights") or dict.fromkeys(multiplex.layers, 1)
    counted = (name for name in multiplex.layers if weights.get(name))
    linked = set(compress(multiplex.genes, multiplex.linked(counted)))
    return np.array([gene in linked for gene in modules.genes]) | (modules.labels >= 0)


def finite_or_none(value: float) -> float | None:
    """Return a value as the output files hold it: a float, or None if it is not finite."""
    return float(value) if np.isfinite(value) else None
