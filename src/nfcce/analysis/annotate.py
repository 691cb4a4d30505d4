"""Gather all that can be said of a fit: its modules, its complexes, and how far to trust them."""

import logging
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from nfcce.analysis.comparison.record import Run
from nfcce.analysis.diagnostics import is_noise
from nfcce.analysis.modules.links import folded_terms, module_map
from nfcce.analysis.modules.stability import Stability
from nfcce.analysis.modules.tables import Evidence, describe, describe_overlapping
from nfcce.analysis.record import NOISE, Description, Explanation
from nfcce.data.gene_sets import GeneSets
from nfcce.data.multiplex import Multiplex
from nfcce.data.notes import Notes
from nfcce.data.partition import Partition, indicator
from nfcce.data.table import Table
from nfcce.report.findings import instability
from nfcce.scores.matching import match
from nfcce.scores.metrics import Metrics, assess, eligible

if TYPE_CHECKING:
    from nfcce.analysis.expression.tables import Expressed

log = logging.getLogger(__name__)

COMPLEX_SIZES = (3, 100)


def explain(
    fit: dict[str, Any],
    modules: Partition | None,
    multiplex: Multiplex | None,
    annotations: GeneSets | None,
    references: dict[str, GeneSets],
    *,
    stability: Stability | None = None,
    hierarchy: Table | None = None,
    complexes: GeneSets | None = None,
    expressed: "Expressed | None" = None,
    names: Sequence[str] | None = None,
    overlapping: GeneSets | None = None,
    seed: int = 0,
) -> Explanation:
    """The result also gathers the notes of all its inputs.

    Another tool's modules come with their `names`. If they are `overlapping`, they are described
    as they are, and their cut to a partition serves only the mutual information.
    """
    inputs = (multiplex, expressed, annotations, *references.values())
    notes = sum((each.notes for each in inputs if each), Notes())
    sizes = multiplex.sizes() if multiplex else []
    if modules is None:
        return Explanation([], [], [], [], [], Run(fit), sizes, 0, notes)
    stability = stability or Stability()
    if stability.failure:
        notes.warn(f"Stability was not measured. On resampled edges, {stability.failure}")

    background = (
        eligible(modules, multiplex, fit) if multiplex else np.ones(len(modules.genes), bool)
    )
    weights, tests = fit.get("layer_weights") or {}, expressed.tests if expressed else {}
    evidence = Evidence(
        modules.genes, multiplex, weights, annotations, background, references, seed, tests
    )
    metrics = assess(modules, annotations, references, seed, background).metrics
    if multiplex:
        _count_strangers(evidence, multiplex, notes)
    names = names or [str(label + 1) for label in range(len(modules.sizes))]
    if overlapping:
        found = describe_overlapping(overlapping, evidence)
        metrics |= _overlapping_metrics(found, len(modules.genes), bool(annotations))
    else:
        found = describe(modules, names, evidence)
    for place, value in enumerate(stability.values or []):
        found.modules[place] = found.modules[place]._replace(stability=value)
    metrics |= _matching(
        overlapping.matrix if overlapping else indicator(modules.labels), references
    )
    if complexes:
        matching = _matching(complexes.matrix, references)
        metrics |= {"complexes": len(complexes.terms)}
        metrics |= {f"complexes_{name}": value for name, value in matching.items()}

    noise = bool(multiplex and is_noise(modules, multiplex, expressed.assays if expressed else ()))
    if noise and NOISE not in fit.get("warnings", []):
        log.warning(NOISE)
    described = describe_overlapping(complexes, evidence) if complexes else None
    views: dict[str, Any] = {"symbols": {}}
    for sets in filter(None, (*references.values(), annotations)):
        views["symbols"] |= sets.symbols
    if multiplex:
        labels = np.where(evidence.positions >= 0, modules.labels[evidence.positions], -1)
        views["map"] = module_map(labels, names, multiplex, hierarchy)
    if annotations:
        kinds = {"modules": found, "complexes": described}
        views["folded"] = {kind: folded_terms(x, annotations) for kind, x in kinds.items() if x}
    if expressed:
        views["expression"] = expressed.views
    explanation = Explanation(
        **vars(found),
        run=Run(fit, metrics),
        layers=sizes,
        refits=stability.refits,
        notes=notes,
        noise=noise,
        complexes=described,
        tables=dict(expressed.sheets) if expressed else {},
        views=views,
    )
    if unstable := instability(explanation):
        log.warning(unstable)
    return explanation


def _count_strangers(evidence: Evidence, multiplex: Multiplex, notes: Notes) -> None:
    ours, theirs, shared = evidence.genes, multiplex.genes, int((evidence.positions >= 0).sum())
    notes.count("modules", "genes in no layer", len(ours) - shared)
    notes.count("layers", "genes that the modules' file does not list", len(theirs) - shared)
    if shared < len(ours) / 2:
        notes.warn(
            f"Only {shared:,} of the modules' {len(ours):,} genes are in the layers. "
            f"The modules have ids like {', '.join(ours[:3])}, and the layers "
            f"{', '.join(theirs[:3])}. Use one kind of id in both."
        )


def _matching(sets: Any, references: dict[str, GeneSets]) -> Metrics:
    members = (sets != 0).tocsc()
    members = members[:, np.flatnonzero(np.diff(members.indptr) >= COMPLEX_SIZES[0])]
    metrics: Metrics = {}
    for name, reference in references.items():
        found = match(members, reference.sized(*COMPLEX_SIZES).matrix)
        metrics |= {f"composite_{name}": found.composite, f"precision_{name}": found.precision}
    return metrics


def _overlapping_metrics(found: Description, genes: int, annotated: bool) -> Metrics:
    """Those of `assess`, with every set counted whole, and every gene once."""

    def held(modules: Any) -> int:
        names = {row.module for row in modules}
        return len({row.gene for row in found.genes if row.module in names})

    rows = found.modules
    metrics: Metrics = {
        "modules": len(rows),
        "share_in_modules_3_to_100": held(x for x in rows if 3 <= x.genes <= 100) / genes,
        "share_in_modules_3_or_more": held(x for x in rows if x.genes >= 3) / genes,
    }
    if annotated:
        scored = [
            (x.redundancy, x.redundancy_shuffled or 0) for x in rows if x.redundancy is not None
        ]
        if scored:
            observed, shuffled = np.mean(scored, axis=0).tolist()
            metrics |= {"redundancy": observed, "redundancy_shuffled": shuffled}
            metrics |= {"redundancy_excess": observed - shuffled}
        metrics |= {
            "modules_unscored": len(rows) - len(scored),
            "enriched_terms": len({row.term for row in found.terms}),
            "enriched_modules": sum(bool(row.enriched_terms) for row in rows),
            "genes_in_enriched_modules": held(row for row in rows if row.enriched_terms),
        }
    return metrics
