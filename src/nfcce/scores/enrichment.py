"""Over-representation analysis: the terms that a module holds more often than by chance."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Self

import numpy as np

from nfcce.data.gene_sets import GeneSets
from nfcce.io.outputs import TermRow
from nfcce.scores.hypergeometric import log_p_value, log_pmf
from nfcce.scores.overlap import overlaps
from nfcce.scores.ranks import benjamini_hochberg

TERM_SIZES = (3, 500)
FALSE_DISCOVERY_RATE = 0.05
MIN_SHARED = 2


class TestedTerms(NamedTuple):
    """The terms of TERM_SIZES, and the genes that they are tested against."""

    sets: GeneSets
    sizes: np.ndarray
    annotated: np.ndarray  # Whether each gene has any term, of whatever size.

    @classmethod
    def of(cls, annotations: GeneSets) -> Self:
        sets = annotations.sized(*TERM_SIZES)
        return cls(sets, np.bincount(sets.matrix.indices), np.diff(annotations.matrix.indptr) > 0)


def enrichment(labels: np.ndarray, annotations: GeneSets) -> list[TermRow]:
    """Return the enriched terms of each module in turn, best first. A module goes by its label.

    Fisher's one-sided test against the genes that have any term, corrected within each module
    by Benjamini and Hochberg's method over all the terms of TERM_SIZES.
    """
    return enriched_terms(labels, range(labels.max(initial=-1) + 1), TestedTerms.of(annotations))


def enriched_terms(labels: np.ndarray, names: Sequence[Any], terms: TestedTerms) -> list[TermRow]:
    """Test as `enrichment` does, with terms that are chosen already and a name for each label."""
    tested, sizes, annotated = terms
    n_genes = int(annotated.sum())
    counts = overlaps(labels, tested.matrix).tocoo()
    label, term, shared = counts.row, counts.col, counts.data.astype(np.int64)
    module_size = np.bincount(labels[annotated & (labels >= 0)])[label]
    size = sizes[term]

    # Most pairs could not pass even at their module's last rank, and need no exact p-value.
    max_p = FALSE_DISCOVERY_RATE * np.bincount(label)[label] / len(tested.terms)
    candidate = shared * n_genes > module_size * size
    candidate &= log_pmf(shared, module_size, size, n_genes) <= np.log(max_p)
    pairs = np.array([label, term, shared, module_size, size])[:, candidate]
    log_p = log_p_value(pairs[2], pairs[3], pairs[4], n_genes)

    order = np.lexsort((pairs[1], log_p, pairs[0]))
    pairs, p = pairs[:, order], np.exp(log_p[order])
    by_module = np.split(p, np.flatnonzero(np.diff(pairs[0])) + 1)
    q = np.concatenate([benjamini_hochberg(module_p, len(tested.terms)) for module_p in by_module])
    kept = (q <= FALSE_DISCOVERY_RATE) & (pairs[2] >= MIN_SHARED)
    columns = zip(*pairs[:, kept].tolist(), p[kept].tolist(), q[kept].tolist(), strict=True)
    rows = []
    for module, index, hits, n_annotated, term_size, p_value, q_value in columns:
        fold = hits * n_genes / (n_annotated * term_size)
        counted = hits, n_annotated, term_size, fold, p_value, q_value
        rows.append(TermRow(names[module], tested.terms[index], tested.names[index], *counted))
    return rows
