"""The base classes of the comparators, which embed the genes and then cluster the embedding."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array
from sklearn.cluster import KMeans
from sklearn.exceptions import ConvergenceWarning
from sklearn.preprocessing import normalize

from nfcce.methods.adjacency import has_edges, normalise, to_csr32
from nfcce.methods.base import Method
from nfcce.methods.solvers.paper_solver import spectral_start
from nfcce.methods.solvers.problem import Problem

KMEANS_STARTS = 10

SCALINGS: dict[str, Callable[[csr_array], csr_array]] = {
    "padded": lambda layer: normalise(layer, padding=0.25),
    "normalised": normalise,
    "raw": lambda layer: to_csr32(layer * (has_edges(layer).sum() / layer.sum())),
}


@dataclass(eq=False, kw_only=True)
class Comparator(Method):
    """The base class of the comparators.

    A subclass writes `_embed`, and sees only the genes that have an edge in some layer.

    Parameters
    ----------
    n_modules : k, the number of modules.

    Attributes
    ----------
    embedding_ : (genes, about n_modules) the coordinates that the labels were read from.
    """

    n_modules: int = 100

    def _fit(self, layers: list[csr_array], weights: np.ndarray) -> np.ndarray:
        """Embed the genes that have an edge, and cluster the embedding."""
        connected = np.any([has_edges(layer) for layer in layers], axis=0)
        layers = [to_csr32(layer[connected][:, connected]) for layer in layers]
        rng = np.random.default_rng(self.random_state)
        embedding = self._embed(layers, weights.astype(np.float32), rng)

        self.embedding_ = np.zeros((len(connected), embedding.shape[1]), np.float32)
        self.embedding_[connected] = embedding
        labels = np.full(len(connected), -1)
        labels[connected], self.membership_[connected] = self._assign_labels(embedding, rng)
        return labels

    def _embed(
        self, layers: list[csr_array], weights: np.ndarray, rng: np.random.Generator
    ) -> np.ndarray:
        """Return the coordinates of the genes, with shape (genes, about n_modules)."""
        raise NotImplementedError

    def _assign_labels(
        self, embedding: np.ndarray, rng: np.random.Generator
    ) -> tuple[np.ndarray, np.ndarray]:
        """Cluster the unit rows by k-means. Return the labels, and each cosine to its centre."""
        rows = normalize(embedding)
        kmeans = KMeans(self.n_modules, n_init=KMEANS_STARTS, random_state=rng.integers(2**31))
        with warnings.catch_warnings():
            # Fewer distinct rows than k is not an error: the network yields fewer modules.
            warnings.simplefilter("ignore", ConvergenceWarning)
            labels = kmeans.fit_predict(rows)
        cosines = np.sum(rows * normalize(kmeans.cluster_centers_)[labels], axis=1)
        return labels, cosines.clip(0, 1)


@dataclass(eq=False, kw_only=True)
class LeastSquares(Comparator):
    """A comparator that fits the layers' entries. It starts from where NF-CCE does.

    Parameters
    ----------
    scaling : "raw" fits A over its mean degree, and the fit goes to the hubs. "normalised" fits
        D^-1/2 A D^-1/2, as NF-CCE does, and it goes to any tiny components. "padded" lies
        between them: it adds a quarter of the mean degree to D.
    max_iter : the most rounds.
    tol : stop when a round changes the objective by less than this share of what is explained.
    """

    scaling: str = "padded"
    max_iter: int = 100
    tol: float = 1e-5

    def _embed(
        self, layers: list[csr_array], weights: np.ndarray, rng: np.random.Generator
    ) -> np.ndarray:
        """Scale the layers, and factorise them from a spectral start."""
        layers = [SCALINGS[self.scaling](layer) for layer in layers]
        start = spectral_start(Problem("snmf", layers, weights), self.n_modules, rng)
        return self._factorise(layers, weights, start)

    def _factorise(
        self, layers: list[csr_array], weights: np.ndarray, start: np.ndarray
    ) -> np.ndarray:
        """Fit the scaled layers, and return the embedding.

        `start` has shape (genes, n_modules) and is positive, with columns of unit length.
        """
        raise NotImplementedError


def argmax_labels(factor: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return each row's largest column (-1 if all are zero), and that entry's share of the row."""
    share = normalize(factor, "l1").max(axis=1)
    return np.where(share > 0, factor.argmax(axis=1), -1), share


def squared_norm(layer: csr_array) -> float:
    return float(np.square(layer.data, dtype=np.float64).sum())
