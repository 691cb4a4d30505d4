"""Spectral clustering on multi-layer graphs (Dong, Frossard, Vandergheynst and Nefedov, 2014)."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.sparse import csr_array

from nfcce.methods.adjacency import has_edges, normalise, to_csr32, weighted_sum
from nfcce.methods.comparators.base import Comparator
from nfcce.methods.kernels.dense import product
from nfcce.methods.solvers.spectral import Subspace, leading_eigenpairs, project


@dataclass(eq=False, kw_only=True)
class SCML(Comparator):
    """Run k-means on the lowest eigenvectors of sum w_i (L_i - coupling U_i U_i').

    U_i holds the lowest eigenvectors of the normalised Laplacian L_i. As L_i is the identity less
    the normalised layer, all of these are found as the leading eigenvectors of the latter.

    Parameters
    ----------
    coupling : how strongly the embedding is drawn towards the subspaces of the single layers.
    """

    coupling: float = 0.5

    def _embed(
        self, layers: list[csr_array], weights: np.ndarray, rng: np.random.Generator
    ) -> np.ndarray:
        """Return the lowest eigenvectors of the modified Laplacian."""
        layers = [normalise(layer) for layer in layers]
        subspaces = [self._subspace(layer, rng) for layer in layers]
        total = weighted_sum(layers, weights)

        def merged(x: np.ndarray) -> np.ndarray:
            return product(total, x) + project(subspaces, self.coupling * weights, x)

        return leading_eigenpairs(merged, total.shape[0], self.n_modules, -weights.sum(), rng)[1]

    def _subspace(self, layer: csr_array, rng: np.random.Generator) -> Subspace:
        """Return U_i, the leading eigenvectors of a normalised layer that have positive values."""
        genes = np.flatnonzero(has_edges(layer))
        apply = partial(product, to_csr32(layer[genes][:, genes]))
        values, vectors = leading_eigenpairs(apply, len(genes), self.n_modules, -1, rng)
        # A small layer runs out of vectors that group neighbours. The rest separate them.
        return Subspace(genes, np.ascontiguousarray(vectors[:, values > 1e-5]))
