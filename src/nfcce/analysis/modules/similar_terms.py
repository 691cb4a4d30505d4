"""Find the enriched terms that say nearly the same, so that the report can fold them."""

from collections import defaultdict
from collections.abc import Iterator

from nfcce.data.gene_sets import GeneSets
from nfcce.io.outputs import TermRow
from nfcce.io.report_tables import SimilarTermRow

TERMS_COMPARED = 40  # The best of each module.
NEARLY_IDENTICAL = 0.7  # The Jaccard index of two terms' genes.


def similar_terms(enriched: list[TermRow], annotations: GeneSets) -> Iterator[SimilarTermRow]:
    """Yield each term that has nearly the genes of a better term of the same module."""
    column = {term: i for i, term in enumerate(annotations.terms)}
    genes_by_term, terms_by_module = annotations.matrix.T.tocsr(), defaultdict(list)
    for row in enriched:
        terms_by_module[row.module].append(row.term)
    for module, terms in terms_by_module.items():
        genes = genes_by_term[[column[term] for term in terms[:TERMS_COMPARED]]]
        shared = (genes @ genes.T).toarray()
        sizes = shared.diagonal()
        alike = shared >= NEARLY_IDENTICAL * (sizes + sizes[:, None] - shared)
        kept: list[int] = []
        for i in range(len(alike)):
            if (better := next((j for j in kept if alike[i, j]), None)) is None:
                kept.append(i)
            else:
                yield SimilarTermRow(module, terms[i], terms[better])
