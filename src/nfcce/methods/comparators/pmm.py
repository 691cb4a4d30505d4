"""Principal modularity maximisation (Tang, Wang and Liu, 2009)."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.sparse import csr_array

from nfcce.methods.adjacency import has_edges, to_csr32
from nfcce.methods.comparators.base import Comparator
from nfcce.methods.kernels.dense import product
from nfcce.methods.solvers.spectral import Subspace, leading_eigenpairs, project


@dataclass(eq=False, kw_only=True)
class PMM(Comparator):
    """Run k-means on the principal components of all layers' leading modularity eigenvectors.

    Parameters
    ----------
    features_per_module : each layer gives up to this many times n_modules - 1 eigenvectors.
    """

    features_per_module: float = 1.0

    def _embed(
        self, layers: list[csr_array], weights: np.ndarray, rng: np.random.Generator
    ) -> np.ndarray:
        """Return the principal components of the layers' structural features."""
        components = max(self.n_modules - 1, 1)
        count = components  # One layer's features are all equally principal, so more cannot help.
        if len(layers) > 1:
            count = max(round(self.features_per_module * components), 1)
        features = [structural_features(layer, count, rng) for layer in layers]
        # The left singular vectors of the joined features X are the eigenvectors of XX'.
        joined = partial(project, features, weights)
        values, vectors = leading_eigenpairs(joined, layers[0].shape[0], components, 0, rng)
        return vectors * (values > 1e-4 * values[-1])  # Past X's rank they are arbitrary.


def structural_features(layer: csr_array, count: int, rng: np.random.Generator) -> Subspace:
    """Return those of the `count` leading eigenvectors of A - dd'/sum(d) that raise modularity."""
    genes = np.flatnonzero(has_edges(layer))
    layer = to_csr32(layer[genes][:, genes])
    degree = layer.sum(axis=1)
    share = degree / degree.sum()

    def modularity(x: np.ndarray) -> np.ndarray:
        return product(layer, x) - np.outer(degree, share @ x)

    radius = np.sqrt((layer @ degree).max()) + degree @ share  # Bounds the two terms' norms.
    values, vectors = leading_eigenpairs(modularity, len(genes), count, -radius, rng)
    return Subspace(genes, np.ascontiguousarray(vectors[:, values > 1e-6 * radius]))
