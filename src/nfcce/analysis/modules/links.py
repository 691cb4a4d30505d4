"""What the report shows beyond the tables: symbols, a map of the modules, and folded terms."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from nfcce.analysis.record import Description
from nfcce.data.gene_sets import GeneSets
from nfcce.data.multiplex import Multiplex
from nfcce.data.partition import indicator
from nfcce.data.table import Table
from nfcce.methods.adjacency import as_layer, average
from nfcce.methods.kernels.sparse import strongest

LINKS = 3  # Drawn from each module.
TERMS_FOLDED = 40  # The best of each module.
NEARLY_IDENTICAL = 0.7  # The Jaccard index of two terms' genes.


def module_map(
    labels: np.ndarray, names: Sequence[str], multiplex: Multiplex, hierarchy: Table | None
) -> dict[str, Any]:
    """`labels` are over the multiplex's genes. A link's strength is a share of both ends' edges."""
    members = indicator(labels)
    layers = [as_layer(layer, name) for name, layer in multiplex.layers.items()]
    between = (members.T @ average(layers, np.ones(len(layers))) @ members).tocoo()
    total, apart = between.sum(axis=1), between.row != between.col
    shares = between.data / np.sqrt(total[between.row] * total[between.col])
    links = csr_array((shares * apart, between.coords), between.shape)
    kept = strongest(links, LINKS).tocoo() if links.nnz else links.tocoo()
    pairs = {
        (min(a, b), max(a, b)): round(share, 3)
        for a, b, share in zip(
            kept.row.tolist(), kept.col.tolist(), kept.data.tolist(), strict=True
        )
    }
    rows: Sequence[Any] = hierarchy.rows if hierarchy else []
    return {
        "parents": {str(row[3]): [int(row[4]), int(row[5])] for row in rows if int(row[3])},
        "links": [[names[a], names[b], share] for (a, b), share in sorted(pairs.items())],
    }


def folded_terms(found: Description, annotations: GeneSets) -> dict[str, dict[str, str]]:
    """By module, the terms that have nearly the genes of a better one, each with that one."""
    column = {term: i for i, term in enumerate(annotations.terms)}
    by_term, listed = annotations.matrix.T.tocsr(), defaultdict(list)
    for row in found.terms:
        listed[row.module].append(row.term)
    folded: dict[str, dict[str, str]] = {}
    for module, terms in listed.items():
        genes = by_term[[column[term] for term in terms[:TERMS_FOLDED]]]
        shared = (genes @ genes.T).toarray()
        sizes = shared.diagonal()
        alike = shared >= NEARLY_IDENTICAL * (sizes + sizes[:, None] - shared)
        leaders: list[int] = []
        for i in range(len(alike)):
            if (leader := next((j for j in leaders if alike[i, j]), None)) is None:
                leaders.append(i)
            else:
                folded.setdefault(module, {})[terms[i]] = terms[leader]
    return folded
