"""Find the enriched terms that say nearly the same, so that the report can fold them."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache

import numpy as np

from nfcce.data.gene_sets import GeneSets
from nfcce.io.outputs import TermRow
from nfcce.io.report_tables import SimilarTermRow

TERMS_COMPARED = 40  # The best of each module.
NEARLY_IDENTICAL = 0.7  # The Jaccard index of two terms' genes.


def similar_terms(enriched: list[TermRow], annotations: GeneSets) -> Iterator[SimilarTermRow]:
    """Yield each term that has nearly the genes of a better term of the same module."""
    column = {term: i for i, term in enumerate(annotations.terms)}
    by_term, terms_by_module = annotations.matrix.tocsc(), defaultdict(list)
    size = dict(zip(annotations.terms, np.diff(by_term.indptr).tolist(), strict=True))

    @cache
    def genes(term: str) -> set[int]:
        start = by_term.indptr[column[term]]
        return set(by_term.indices[start : start + size[term]].tolist())

    @cache  # The same pairs come up in many modules.
    def alike(a: str, b: str) -> bool:
        if min(size[a], size[b]) < NEARLY_IDENTICAL * max(size[a], size[b]):
            return False
        shared = len(genes(a) & genes(b))
        return shared >= NEARLY_IDENTICAL * (size[a] + size[b] - shared)

    for row in enriched:
        terms_by_module[row.module].append(row.term)
    for module, terms in terms_by_module.items():
        kept: list[str] = []
        for term in terms[:TERMS_COMPARED]:
            for better in kept:
                if alike(term, better):
                    yield SimilarTermRow(module, term, better)
                    break
            else:
                kept.append(term)
