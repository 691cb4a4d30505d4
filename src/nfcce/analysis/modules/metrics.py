"""The metrics of summary.json."""

from collections.abc import Iterable

import numpy as np
from scipy.sparse import csr_array

from nfcce.analysis.fit import Fit
from nfcce.data.gene_sets import GeneSets
from nfcce.data.loaded import Data
from nfcce.data.partition import indicator
from nfcce.io.output_specs import Tables
from nfcce.io.outputs import ENRICHMENT, GENES, MODULE_SUMMARY, ModuleRow
from nfcce.scores.matching import match
from nfcce.scores.metrics import Metrics, score_partition

COMPLEX_SIZES = (3, 100)


def all_metrics(data: Data, fit: Fit, tables: Tables, seed: int) -> Metrics:
    """Score the modules and the complexes against the annotations and the references."""
    modules = fit.partition
    assert modules
    background = fit.background(data.multiplex)
    metrics = score_partition(modules, data.annotations, data.references, seed, background).metrics
    if fit.overlapping:
        metrics |= _of_overlapping(tables, len(modules.genes), bool(data.annotations))
    whole = fit.overlapping.matrix if fit.overlapping else indicator(modules.labels)
    metrics |= _matching(whole, data.references)
    if fit.complexes:
        matching = _matching(fit.complexes.matrix, data.references)
        metrics["complexes"] = len(fit.complexes.terms)
        metrics |= {f"complexes_{name}": value for name, value in matching.items()}
    return metrics


def _matching(sets: csr_array, references: dict[str, GeneSets]) -> Metrics:
    """Score how well the sets match each reference's known complexes."""
    members = (sets != 0).tocsc()
    members = members[:, np.flatnonzero(np.diff(members.indptr) >= COMPLEX_SIZES[0])]
    metrics: Metrics = {}
    for name, reference in references.items():
        found = match(members, reference.sized(*COMPLEX_SIZES).matrix)
        metrics |= {f"composite_{name}": found.composite, f"precision_{name}": found.precision}
    return metrics


def _of_overlapping(tables: Tables, genes: int, annotated: bool) -> Metrics:
    """Redo the metrics of `score_partition` with modules counted whole, and genes once."""
    rows, members = MODULE_SUMMARY.rows(tables), GENES.rows(tables)

    def genes_in(modules: Iterable[ModuleRow]) -> int:
        names = {row.module for row in modules}
        return len({row.gene for row in members if row.module in names})

    metrics: Metrics = {
        "modules": len(rows),
        "share_in_modules_3_to_100": genes_in(x for x in rows if 3 <= x.genes <= 100) / genes,
        "share_in_modules_3_or_more": genes_in(x for x in rows if x.genes >= 3) / genes,
    }
    if not annotated:
        return metrics
    scored = [(x.redundancy, x.redundancy_shuffled or 0) for x in rows if x.redundancy is not None]
    if scored:
        observed, shuffled = np.mean(scored, axis=0).tolist()
        metrics |= {"redundancy": observed, "redundancy_shuffled": shuffled}
        metrics["redundancy_excess"] = observed - shuffled
    return metrics | {
        "modules_unscored": len(rows) - len(scored),
        "enriched_terms": len({row.term for row in ENRICHMENT.rows(tables)}),
        "enriched_modules": sum(bool(row.enriched_terms) for row in rows),
        "genes_in_enriched_modules": genes_in(row for row in rows if row.enriched_terms),
    }
