"""Leading eigenvectors of symmetric matrices that are applied but never formed."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import linalg

from nfcce.methods.kernels.dense import inner, product

Operator = Callable[[np.ndarray], np.ndarray]

MAX_ROWS_DIRECT = 300  # Up to this many rows a direct solver is the quicker.
MAX_ROUNDS = 25
MAX_DEGREE = 16
MAX_GAIN = 1e4  # A steeper filter would lose the weaker vectors to float32's rounding.
TOLERANCE = 1e-4  # On the residuals, relative to the largest eigenvalue.


class Subspace(NamedTuple):
    """Orthonormal vectors, stored for the genes of one layer only."""

    genes: np.ndarray
    vectors: np.ndarray


def project(subspaces: Sequence[Subspace], weights: np.ndarray, x: np.ndarray) -> np.ndarray:
    """Compute sum w_i U_i U_i' x, the weighted projections of x on the subspaces U_i."""
    out = np.zeros_like(x)
    for (genes, vectors), weight in zip(subspaces, weights, strict=True):
        out[genes] += product(vectors, weight * inner(vectors, x[genes]))
    return out


def leading_eigenpairs(
    apply: Operator, n: int, k: int, lower_bound: float, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Return the k algebraically largest eigenvalues, in ascending order, and their vectors.

    `apply` multiplies by a symmetric n x n matrix that has no eigenvalue below `lower_bound`.

    This is Chebyshev-filtered subspace iteration. Each small component of a network repeats an
    eigenvalue, which stalls Lanczos methods such as ARPACK but not a block method.
    """
    width = k + max(8, k // 5)
    if n <= max(MAX_ROWS_DIRECT, 2 * width):
        values, vectors = np.linalg.eigh(apply(np.eye(n, dtype=np.float32)))
        return values[-k:], np.ascontiguousarray(vectors[:, -k:])

    basis = rng.standard_normal((n, width), np.float32)
    for iteration in range(1, MAX_ROUNDS + 1):
        basis = np.ascontiguousarray(linalg.qr(basis, mode="economic", check_finite=False)[0])
        image = apply(basis)
        values, rotation = np.linalg.eigh(inner(basis, image))
        basis = product(basis, rotation)
        residuals = product(image, rotation[:, -k:]) - basis[:, -k:] * values[-k:]
        worst = np.linalg.norm(residuals, axis=0).max()
        if worst <= TOLERANCE * abs(values[-1]) or iteration == MAX_ROUNDS:
            break
        # The margin keeps a gap under the wanted values even when the whole block shares one.
        margin = 0.002 * (values[-1] - lower_bound)
        cut = max(min(values[0], values[-k] - margin), lower_bound + margin)
        # Early rounds underrate the largest eigenvalue, and so the filter's gain.
        max_degree = min(2 * iteration, MAX_DEGREE)
        basis = _chebyshev_filter(apply, basis, lower_bound, cut, values[-1], max_degree)
    return values[-k:], np.ascontiguousarray(basis[:, -k:])


def _chebyshev_filter(
    apply: Operator, x: np.ndarray, low: float, high: float, top: float, max_degree: int
) -> np.ndarray:
    """Apply a Chebyshev polynomial that damps the eigenvalues from `low` to `high`.

    It grows fast above them. Its degree is limited so that its gain at `top` stays within MAX_GAIN.
    """
    centre, radius = float(high + low) / 2, float(high - low) / 2
    degree = min(int(np.arccosh(MAX_GAIN) / np.arccosh((top - centre) / radius)), max_degree)
    previous, current = x, (apply(x) - centre * x) / radius
    for _ in range(degree - 1):
        previous, current = current, (apply(current) - centre * current) * (2 / radius) - previous
    return current
