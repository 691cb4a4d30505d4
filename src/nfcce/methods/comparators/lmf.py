"""Linked matrix factorisation (Tang, Lu and Dhillon, 2009)."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize
from scipy.sparse import csr_array

from nfcce.errors import InputError
from nfcce.methods.comparators.base import LeastSquares, squared_norm
from nfcce.methods.kernels.dense import inner, product
from nfcce.progress import progress


@dataclass(eq=False, kw_only=True)
class LMF(LeastSquares):
    """Run k-means on the P that minimises, with symmetric M_i and no constraint on signs,

        1/2 sum w_i (|A_i - P M_i P'|^2 + ridge |M_i|^2) + ridge/2 |P|^2.

    Parameters
    ----------
    ridge : the penalty on large factors. Too much shrinks them to zero.
    """

    ridge: float = 0.01

    def _factorise(
        self, layers: list[csr_array], weights: np.ndarray, start: np.ndarray
    ) -> np.ndarray:
        """Minimise the loss by L-BFGS, and return P."""

        def flat_loss(x: np.ndarray) -> tuple[float, np.ndarray]:
            value, gradient = loss(x.reshape(start.shape), layers, weights, self.ridge)
            return value, gradient.ravel().astype(np.float64)

        with progress("lmf", self.max_iter, "rounds") as advance:
            result = minimize(
                flat_loss,
                start.ravel().astype(np.float64),
                method="L-BFGS-B",
                jac=True,
                callback=lambda _: advance(1),
                options={"maxiter": self.max_iter, "ftol": self.tol, "gtol": 0, "maxcor": 5},
            )
        if result.fun > -self.tol:
            raise InputError(f"a ridge of {self.ridge:g} shrinks LMF's factor to zero. Lower it.")
        self.objective_ = float(result.fun + weights @ [squared_norm(a) for a in layers] / 2)
        self.n_iter_, self.converged_ = int(result.nit), bool(result.nit < self.max_iter)
        return result.x.reshape(start.shape).astype(np.float32)


def loss(
    p: np.ndarray, layers: list[csr_array], weights: np.ndarray, ridge: float
) -> tuple[float, np.ndarray]:
    """Return the objective at the best M_i, less its value at P = 0, and its gradient in P."""
    p = p.astype(np.float32)
    # Rotated so that P'P is diagonal, each entry of M_i has a closed form of its own.
    eigenvalues, rotation = np.linalg.eigh(inner(p, p))
    p = product(p, rotation)
    curvature = np.maximum(np.outer(eigenvalues, eigenvalues) + ridge, 1e-12)

    value = ridge / 2 * eigenvalues.sum(dtype=np.float64)
    negative_part, positive_part = np.zeros_like(p), ridge * np.eye(len(eigenvalues))
    for layer, weight in zip(layers, weights, strict=True):
        a_p = product(layer, p)
        p_a_p = inner(p, a_p)
        core = p_a_p / curvature
        value -= weight / 2 * np.sum(p_a_p * core, dtype=np.float64)
        negative_part += product(a_p, 2 * weight * core)
        positive_part += 2 * weight * (core * eigenvalues) @ core
    return float(value), product(product(p, positive_part) - negative_part, rotation.T)
