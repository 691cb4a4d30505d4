"""A projected update on a row-sparse factor, started by merging genes into k columns.

With T = H'G, the paper's update is stationary where G = HT on the non-zeros of H. So is

    H <- max(0, H + (G - HT) / rowsum(T)),

which needs far fewer rounds, lets a zero entry return, and is made of sparse products alone.
"""

import numpy as np
from scipy.sparse import csr_array, triu

from nfcce.methods.adjacency import entry_rows, to_csr32
from nfcce.methods.kernels import sparse
from nfcce.methods.kernels.jit import kernel
from nfcce.methods.solvers.problem import Problem, Solution
from nfcce.progress import progress

MAX_ROUNDS = 100
TOLERANCE = 3e-4  # On the relative change of the trace term.
WIDTH = 8  # Entries kept in each row of H.
MERGING_WIDTH = 4  # The same, while there are still too many columns.
EXTRA_ENTRIES = 4  # Entries of G kept in each row, beyond those where H is not zero.
T_WIDTH_RATIO = 3  # Entries kept in each row of T, for each one in a row of H.


def solve(
    problem: Problem, k: int, rng: np.random.Generator, max_rounds: int | None, tol: float | None
) -> Solution:
    """Merge pairs of genes down to k columns, and refine that factor.

    None selects the default of `max_rounds` or `tol`.
    """
    merging = Problem("snmf", [problem.layer_sum], np.ones(1))
    h = initial_factor(problem.layer_sum, rng)
    if problem.rule != "snmf":
        # The other rules square each layer, and so favour other modules. The last merges choose.
        h = merge_columns(merging, h, 2 * k)
        merging = Problem("pnmf", problem.layers, problem.weights)
    start = merge_columns(merging, h, k)
    return refine(problem, start, max_rounds or MAX_ROUNDS, TOLERANCE if tol is None else tol)


def refine(problem: Problem, h: csr_array, max_rounds: int, tol: float) -> Solution:
    """Update H until the trace term changes by less than `tol` of itself, or for `max_rounds`."""
    rounds, converged, objective = 0, False, 0.0
    with progress(problem.rule, None, "rounds") as advance:
        while rounds < max_rounds and not converged:
            h, t = update(problem, h, WIDTH)
            previous, objective = objective, float(t.trace())
            converged = abs(objective - previous) < tol * objective
            rounds += 1
            advance(1)
    return Solution(h, objective, rounds, converged)


def update(problem: Problem, h: csr_array, width: int) -> tuple[csr_array, csr_array]:
    """Apply one round of the update. Return the new H, with unit columns, and the old one's T.

    Each row of the new H keeps its `width` largest entries.
    """
    g = None
    for left, right in problem.gradient_terms(h, sparse):
        g = sparse.product(left, right, EXTRA_ENTRIES, plus=g, keep=h)
    t = sparse.inner(h, g, T_WIDTH_RATIO * width)
    nonzero = t.diagonal() > 1e-9
    # T's row sums bound its curvature, so the step is stable where strong and weak columns meet.
    bound = np.bincount(entry_rows(t), abs(t.data), len(nonzero))
    step_size = nonzero / np.maximum(bound, 1e-9)
    carry_over = sparse.diagonal(nonzero) - sparse.scale_columns(t, step_size)
    step = sparse.scale_columns(g, step_size)
    updated = sparse.product(h, carry_over, width, plus=step, positive=True)
    return sparse.unit_columns(updated), t


def initial_factor(graph: csr_array, rng: np.random.Generator) -> csr_array:
    """Return a factor with a column for each edge of a greedy matching, heaviest edges first."""
    # The seed breaks ties, not the gene order, in which paralogues would sit side by side.
    edges = triu(graph, format="coo")
    order = _fast_argsort(-edges.data * (1 + 1e-3 * rng.random(edges.nnz)))
    a, b = np.array(edges.coords, np.int64)
    chosen = _disjoint_pairs(a, b, order, graph.shape[0], graph.shape[0])
    entries = np.concatenate([a[chosen], b[chosen]]), np.tile(np.arange(len(chosen)), 2)
    shape = graph.shape[0], len(chosen)
    return to_csr32(csr_array((np.full(2 * len(chosen), 0.5**0.5), entries), shape=shape))


def merge_columns(problem: Problem, h: csr_array, k: int) -> csr_array:
    """Alternate updating H and merging its columns, until at most k columns are left."""
    while h.shape[1] > k:
        h, t = update(problem, h, MERGING_WIDTH)
        shrink = 0.6 if h.shape[1] > 4 * k else 0.8  # Only the last merges are hard to undo.
        merge_matrix = _merge_matrix(t, max(k, int(shrink * h.shape[1])))
        h = sparse.unit_columns(sparse.product(h, merge_matrix, MERGING_WIDTH))
    return h


def _merge_matrix(t: csr_array, target: int) -> csr_array:
    """Return the matrix that merges columns down to about `target`, at the least loss of trace.

    Two columns merge into the leading eigenvector of their 2 x 2 block of T, and lose the other
    eigenvalue. A column can also be dropped, shown here as a merge with itself.
    """
    k, diagonal = t.shape[0], t.diagonal().astype(np.float64)
    rows = entry_rows(t)
    linked = (rows != t.indices) & (t.data > 0)
    a, b, link = rows[linked], t.indices[linked], t.data[linked]
    half_gap = (diagonal[a] - diagonal[b]) / 2
    loss = np.concatenate([diagonal[b] + half_gap - np.hypot(half_gap, link), diagonal])
    angle = np.concatenate([np.arctan2(link, half_gap) / 2, np.zeros(k)])
    a, b = (np.concatenate([side, np.arange(k)]) for side in (a, b))

    chosen = _disjoint_pairs(a, b, _fast_argsort(loss), k, k - target)
    a, b, angle = a[chosen], b[chosen], angle[chosen]
    merged_into, coefficient = np.arange(k), np.ones(k)
    merged_into[b], coefficient[a], coefficient[b] = a, np.cos(angle), np.sin(angle)
    kept = np.flatnonzero(coefficient)
    survivors, column = np.unique(merged_into[kept], return_inverse=True)
    return to_csr32(csr_array((coefficient[kept], (kept, column)), shape=(k, len(survivors))))


def _fast_argsort(values: np.ndarray) -> np.ndarray:
    """Argsort stably at float32 precision.

    It sorts integers that carry their index in the low bits, which is far quicker than `argsort`.
    """
    bits = values.astype(np.float32).view(np.int32).astype(np.int64)
    keys = np.where(bits < 0, -(bits & 0x7FFFFFFF), bits) << 32 | np.arange(len(values))
    return np.sort(keys) & 0xFFFFFFFF


@kernel
def _disjoint_pairs(
    a: np.ndarray, b: np.ndarray, order: np.ndarray, n_items: int, max_pairs: int
) -> np.ndarray:
    """Go through the pairs (a, b) in order, and take up to `max_pairs` that share no item."""
    used = np.zeros(n_items, np.bool_)
    chosen, count = np.empty(max_pairs, np.int64), 0
    for pair in order:
        if count < max_pairs and not (used[a[pair]] or used[b[pair]]):
            used[a[pair]] = used[b[pair]] = True
            chosen[count] = pair
            count += 1
    return chosen[:count]
