"""A projected update on a row-sparse factor, started by merging genes into k columns.

With T = H'G, the paper's update stands still where G = HT on the support of H. So does

    H <- max(0, H + (G - HT) / rowsum(T)),

which needs far fewer rounds, lets a zero entry return, and is made of sparse products alone.
"""

import numpy as np
from scipy.sparse import csr_array, triu

from nfcce.methods.adjacency import compact, entry_rows
from nfcce.methods.kernels import sparse
from nfcce.methods.kernels.jit import kernel
from nfcce.methods.solvers.problem import Problem, Solution
from nfcce.progress import progress

MAX_ROUNDS = 100
TOLERANCE = 3e-4  # On the relative change of the trace term.
WIDTH = 8  # Entries kept in each row of H,
MERGING_WIDTH = 4  # and while there are still too many columns.
CANDIDATES = 4  # Entries of G kept in each row, beyond those where H is not zero.
LINKS = 3  # Entries kept in each row of T, for each one in a row of H.


def solve(
    problem: Problem, k: int, rng: np.random.Generator, max_rounds: int | None, tol: float | None
) -> Solution:
    guide = Problem("snmf", [problem.total], np.ones(1))
    h = pairs(problem.total, rng)
    if problem.rule != "snmf":
        # The other rules square each layer, and so favour other modules. The last merges choose.
        h = merge_down(guide, h, 2 * k)
        guide = Problem("pnmf", problem.layers, problem.weights)
    start = merge_down(guide, h, k)
    return refine(problem, start, max_rounds or MAX_ROUNDS, TOLERANCE if tol is None else tol)


def refine(problem: Problem, h: csr_array, max_rounds: int, tol: float) -> Solution:
    rounds, converged, objective = 0, False, 0.0
    with progress(problem.rule, None, "rounds") as advance:
        while rounds < max_rounds and not converged:
            h, links = update(problem, h, WIDTH)
            previous, objective = objective, float(links.trace())
            converged = abs(objective - previous) < tol * objective
            rounds += 1
            advance(1)
    return Solution(h, objective, rounds, converged)


def update(problem: Problem, h: csr_array, width: int) -> tuple[csr_array, csr_array]:
    """One round. Returns the new H, with unit columns, and the T of the old one."""
    g = None
    for left, right in problem.terms(h, sparse):
        g = sparse.product(left, right, CANDIDATES, plus=g, keep=h)
    links = sparse.inner(h, g, LINKS * width)
    alive = links.diagonal() > 1e-9
    # T's row sums bound its curvature, so the step is stable where strong and weak columns meet.
    bound = np.bincount(entry_rows(links), abs(links.data), len(alive))
    rate = alive / np.maximum(bound, 1e-9)
    kept = sparse.diagonal(alive) - sparse.scale_columns(links, rate)
    moved = sparse.product(h, kept, width, plus=sparse.scale_columns(g, rate), positive=True)
    return sparse.unit_columns(moved), links


def pairs(graph: csr_array, rng: np.random.Generator) -> csr_array:
    """A first factor, with a column for each of the heaviest edges that share no gene."""
    # Ties fall by the seed and not by gene order, in which paralogues would sit side by side.
    edges = triu(graph, format="coo")
    order = _ascending(-edges.data * (1 + 1e-3 * rng.random(edges.nnz)))
    a, b = np.array(edges.coords, np.int64)
    chosen = _disjoint_pairs(a, b, order, graph.shape[0], graph.shape[0])
    entries = np.concatenate([a[chosen], b[chosen]]), np.tile(np.arange(len(chosen)), 2)
    shape = graph.shape[0], len(chosen)
    return compact(csr_array((np.full(2 * len(chosen), 0.5**0.5), entries), shape=shape))


def merge_down(problem: Problem, h: csr_array, k: int) -> csr_array:
    """Let genes move and columns merge, in turn, until k columns are left."""
    while h.shape[1] > k:
        h, links = update(problem, h, MERGING_WIDTH)
        shrink = 0.6 if h.shape[1] > 4 * k else 0.8  # Only the last merges are hard to undo.
        merger = _merger(links, max(k, int(shrink * h.shape[1])))
        h = sparse.unit_columns(sparse.product(h, merger, MERGING_WIDTH))
    return h


def _merger(links: csr_array, target: int) -> csr_array:
    """The map from columns to about `target` columns that loses the least of the trace.

    Two columns merge into the leading eigenvector of their 2 x 2 block of T, and lose the other
    eigenvalue. A column can also be dropped, shown here as a merge with itself.
    """
    k, strength = links.shape[0], links.diagonal().astype(np.float64)
    rows = entry_rows(links)
    linked = (rows != links.indices) & (links.data > 0)
    a, b, link = rows[linked], links.indices[linked], links.data[linked]
    half_gap = (strength[a] - strength[b]) / 2
    loss = np.concatenate([strength[b] + half_gap - np.hypot(half_gap, link), strength])
    angle = np.concatenate([np.arctan2(link, half_gap) / 2, np.zeros(k)])
    a, b = (np.concatenate([side, np.arange(k)]) for side in (a, b))

    chosen = _disjoint_pairs(a, b, _ascending(loss), k, k - target)
    a, b, angle = a[chosen], b[chosen], angle[chosen]
    into, share = np.arange(k), np.ones(k)
    into[b], share[a], share[b] = a, np.cos(angle), np.sin(angle)
    kept = np.flatnonzero(share)
    survivors, column = np.unique(into[kept], return_inverse=True)
    return compact(csr_array((share[kept], (kept, column)), shape=(k, len(survivors))))


def _ascending(values: np.ndarray) -> np.ndarray:
    """A stable argsort in float32, by the far quicker sort of integers that carry their index."""
    bits = values.astype(np.float32).view(np.int32).astype(np.int64)
    keys = np.where(bits < 0, -(bits & 0x7FFFFFFF), bits) << 32 | np.arange(len(values))
    return np.sort(keys) & 0xFFFFFFFF


@kernel
def _disjoint_pairs(
    a: np.ndarray, b: np.ndarray, order: np.ndarray, items: int, most: int
) -> np.ndarray:
    """Go through the pairs (a, b) in order, and take up to `most` that share no item."""
    used = np.zeros(items, np.bool_)
    chosen, count = np.empty(most, np.int64), 0
    for pair in order:
        if count < most and not (used[a[pair]] or used[b[pair]]):
            used[a[pair]] = used[b[pair]] = True
            chosen[count] = pair
            count += 1
    return chosen[:count]
