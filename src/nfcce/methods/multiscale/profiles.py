"""Describe each gene by where it lies in factorisations of the graph at several k."""

import numpy as np
from scipy.sparse import csr_array, hstack, vstack

from nfcce.methods.adjacency import compact, entry_rows, has_edges
from nfcce.methods.kernels import sparse
from nfcce.methods.solvers import sparse_solver
from nfcce.methods.solvers.problem import Problem
from nfcce.progress import progress

GENES_PER_COLUMN = (5, 10, 20, 40, 80, 160)
FEWEST_COLUMNS = 8  # With fewer, unrelated genes share a column by force.
ROUNDS = 1  # Merging has all but settled the factor: ten rounds found no better modules.
WIDTH = 4  # Entries kept of each scale,
AROUND_WIDTH = 48  # and of the neighbours' places at all scales.
PULL = 6  # A gene and its neighbours have equal say where their cosine is 5/6.


def profiles(graph: csr_array, rng: np.random.Generator) -> csr_array:
    """Unit rows: each gene's own place, drawn towards its neighbours' as far as the two differ."""
    own = _places(graph, rng)
    around = sparse.unit_rows(sparse.product(graph, own, AROUND_WIDTH))
    genes = np.arange(graph.shape[0])
    doubt = 1 - sparse.row_dots(vstack([own, around]), genes, genes + len(genes))
    around.data *= PULL * np.maximum(doubt, 0)[entry_rows(around)]
    return sparse.unit_rows(compact(own + around))


def _places(graph: csr_array, rng: np.random.Generator) -> csr_array:
    """The unit rows of A H at each scale, side by side. Each scale starts from the last."""
    problem, genes = Problem("snmf", [graph], np.ones(1)), int(has_edges(graph).sum())
    h, parts = sparse_solver.pairs(graph, rng), []
    with progress("multiscale", len(GENES_PER_COLUMN), "scales") as advance:
        for size in GENES_PER_COLUMN:
            h = sparse_solver.merge_down(problem, h, max(genes // size, FEWEST_COLUMNS))
            factor = sparse_solver.refine(problem, h, ROUNDS, sparse_solver.TOLERANCE).factor
            parts.append(sparse.unit_rows(sparse.product(graph, factor, WIDTH)))
            advance(1)
    return sparse.unit_rows(compact(hstack(parts, format="csr")))
