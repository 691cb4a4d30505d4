"""The paper's multiplicative update, on a dense float32 factor."""

import numpy as np
from scipy import linalg

from nfcce.methods.kernels import dense, sparse
from nfcce.methods.solvers.problem import TINY, Problem, Solution
from nfcce.methods.solvers.spectral import leading_eigenpairs
from nfcce.progress import progress

MAX_ROUNDS = 300
TOLERANCE = 1e-4  # On the relative change of H.
FLOOR = np.float32(1e-12)  # Zeros never move under the update, and denormals are slow.
CEILING = np.float32(10)  # Entries of unit columns stay under 1, unless H'H is singular.
STORED_WIDTH = 16  # Entries kept in each row of the result, so that step 2 stays sparse.


def solve(
    problem: Problem, k: int, rng: np.random.Generator, max_rounds: int | None, tol: float | None
) -> Solution:
    h, limit = spectral_start(problem.linear(), k, rng), max_rounds or MAX_ROUNDS
    tol = TOLERANCE if tol is None else tol
    rounds, converged, objective = 0, False, 0.0
    with progress(problem.rule, limit, "rounds") as advance:
        while rounds < limit and not converged:
            previous = h
            h, objective = update(problem, h)
            converged = bool(np.linalg.norm(h - previous) < tol * np.linalg.norm(h))
            rounds += 1
            advance(1)
    return Solution(sparse.strongest(h, STORED_WIDTH), objective, rounds, converged)


def update(problem: Problem, h: np.ndarray) -> tuple[np.ndarray, float]:
    """One round of H <- H * sqrt((G+ + HH'G-) / (G- + HH'G+)), and tr(H'G) before it.

    The paper has no square root, and without it the scale of H swings for ever.
    """
    signed = problem.rule == "ssnmtf"
    up, down = np.zeros_like(h), np.zeros_like(h)
    for left, right in problem.terms(h, dense):
        term = dense.product(left, right)
        if signed:
            down -= np.minimum(term, 0)
            np.maximum(term, 0, out=term)
        up += term
    links = dense.inner(h, up)
    objective = np.trace(links)
    below = dense.product(h, links)
    if signed:
        against = dense.inner(h, down)
        objective -= np.trace(against)
        up += dense.product(h, against)
        below += down
    up /= np.maximum(below, TINY, out=below)
    np.sqrt(up, out=up)
    up *= h
    return np.clip(up, FLOOR, CEILING, out=up), float(objective)


def spectral_start(problem: Problem, k: int, rng: np.random.Generator) -> np.ndarray:
    """The leading eigenvectors, rotated towards indicators by a column-pivoted QR."""

    def apply(x: np.ndarray) -> np.ndarray:
        first, *others = (dense.product(*term) for term in problem.terms(x, dense))
        return sum(others, first)

    n = problem.layers[0].shape[0]
    # The matrix has no negative entry, so the row sums of its square bound its eigenvalues.
    radius = np.sqrt(apply(apply(np.ones((n, 1), np.float32))).max())
    vectors = leading_eigenpairs(apply, n, k, -radius, rng)[1]
    pivots = linalg.qr(vectors.T, mode="r", pivoting=True)[1][:k]
    left, _, right = np.linalg.svd(vectors[pivots].T)
    h = np.maximum(dense.product(vectors, left @ right), 0)
    h += 0.01 * h.mean()
    return h / np.linalg.norm(h, axis=0)
