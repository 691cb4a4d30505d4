"""The paper's multiplicative update, on a dense float32 factor."""

import numpy as np
from scipy import linalg

from nfcce.methods.kernels import dense, sparse
from nfcce.methods.solvers.problem import TINY, Problem, Solution
from nfcce.methods.solvers.spectral import leading_eigenpairs
from nfcce.progress import progress

MAX_ROUNDS = 300
TOLERANCE = 1e-4  # On the relative change of H.
MIN_ENTRY = np.float32(1e-12)  # Zeros never move under the update, and denormals are slow.
MAX_ENTRY = np.float32(10)  # Entries of unit columns stay under 1, unless H'H is singular.
STORED_WIDTH = 16  # Entries kept in each row of the result, so that step 2 stays sparse.


def solve(
    problem: Problem, k: int, rng: np.random.Generator, max_rounds: int | None, tol: float | None
) -> Solution:
    """Factorise from a spectral start. None selects the default of `max_rounds` or `tol`."""
    h = spectral_start(problem.linearised(), k, rng)
    limit = max_rounds or MAX_ROUNDS
    tol = TOLERANCE if tol is None else tol
    rounds, converged, objective = 0, False, 0.0
    with progress(problem.rule, limit, "rounds") as advance:
        while rounds < limit and not converged:
            previous = h
            h, objective = update(problem, h)
            converged = bool(np.linalg.norm(h - previous) < tol * np.linalg.norm(h))
            rounds += 1
            advance(1)
    return Solution(sparse.keep_largest(h, STORED_WIDTH), objective, rounds, converged)


def update(problem: Problem, h: np.ndarray) -> tuple[np.ndarray, float]:
    """Apply one round of the update. Return the new H, and tr(H'G) for the old one.

    The update is H <- H * sqrt((G+ + HH'G-) / (G- + HH'G+)). The paper has no square root, and
    without it the scale of H oscillates for ever.
    """
    signed = problem.rule == "ssnmtf"
    numerator, g_minus = np.zeros_like(h), np.zeros_like(h)
    for left, right in problem.gradient_terms(h, dense):
        term = dense.product(left, right)
        if signed:
            g_minus -= np.minimum(term, 0)
            np.maximum(term, 0, out=term)
        numerator += term
    t_plus = dense.inner(h, numerator)
    objective = np.trace(t_plus)
    denominator = dense.product(h, t_plus)
    if signed:
        t_minus = dense.inner(h, g_minus)
        objective -= np.trace(t_minus)
        numerator += dense.product(h, t_minus)
        denominator += g_minus
    numerator /= np.maximum(denominator, TINY, out=denominator)
    np.sqrt(numerator, out=numerator)
    numerator *= h
    return np.clip(numerator, MIN_ENTRY, MAX_ENTRY, out=numerator), float(objective)


def spectral_start(problem: Problem, k: int, rng: np.random.Generator) -> np.ndarray:
    """Compute a positive starting factor from the k leading eigenvectors.

    A column-pivoted QR rotates them towards indicator vectors.
    """

    def apply(x: np.ndarray) -> np.ndarray:
        first, *others = (dense.product(*term) for term in problem.gradient_terms(x, dense))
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
