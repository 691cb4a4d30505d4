"""Embed each gene by its loadings in factorisations of the graph at several k."""

import numpy as np
from scipy.sparse import csr_array, hstack, vstack

from nfcce.methods.adjacency import entry_rows, has_edges, to_csr32
from nfcce.methods.kernels import sparse
from nfcce.methods.solvers import sparse_solver
from nfcce.methods.solvers.problem import Problem
from nfcce.progress import progress

GENES_PER_COLUMN = (5, 10, 20, 40, 80, 160)
MIN_COLUMNS = 8  # With fewer, unrelated genes share a column by force.
ROUNDS = 1  # Merging has all but settled the factor: ten rounds found no better modules.
ENTRIES_PER_SCALE = 4  # A gene's loadings that are kept at each scale.
NEIGHBOUR_ENTRIES = 48  # The neighbours' summed loadings that are kept, over all scales.
SMOOTHING = 6  # A gene and its neighbours have equal weight where their cosine is 5/6.


def gene_profiles(graph: csr_array, rng: np.random.Generator) -> csr_array:
    """Embed each gene as a unit vector of its factor loadings.

    A gene that disagrees with its neighbours is smoothed towards them.
    """
    own = _factor_loadings(graph, rng)
    neighbours = sparse.unit_rows(sparse.product(graph, own, NEIGHBOUR_ENTRIES))
    genes = np.arange(graph.shape[0])
    dissimilarity = 1 - sparse.row_dots(vstack([own, neighbours]), genes, genes + len(genes))
    neighbours.data *= SMOOTHING * np.maximum(dissimilarity, 0)[entry_rows(neighbours)]
    return sparse.unit_rows(to_csr32(own + neighbours))


def _factor_loadings(graph: csr_array, rng: np.random.Generator) -> csr_array:
    """Factorise the graph at each scale, and return the unit rows of A H side by side.

    Each scale starts from the factor of the one before.
    """
    problem = Problem("snmf", [graph], np.ones(1))
    n_genes = int(has_edges(graph).sum())
    h, parts = sparse_solver.initial_factor(graph, rng), []
    with progress("multiscale", len(GENES_PER_COLUMN), "scales") as advance:
        for size in GENES_PER_COLUMN:
            h = sparse_solver.merge_columns(problem, h, max(n_genes // size, MIN_COLUMNS))
            factor = sparse_solver.refine(problem, h, ROUNDS, sparse_solver.TOLERANCE).factor
            parts.append(sparse.unit_rows(sparse.product(graph, factor, ENTRIES_PER_SCALE)))
            advance(1)
    return sparse.unit_rows(to_csr32(hstack(parts, format="csr")))
