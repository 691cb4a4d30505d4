"""Two published ways to rank genes from a list. Each yields scores at several settings."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array, diags_array, eye_array, vstack
from scipy.sparse.linalg import cg

from nfcce.methods.adjacency import normalise, weighted_sum

Scores = Iterator[tuple[str, np.ndarray]]
RESTARTS = (0.1, 0.3, 0.5, 0.7, 0.9)
SMOOTHINGS = (0.1, 1, 10)


class Walk:
    """A random walk with restart (Köhler et al. 2008) on the summed normalised layers."""

    def __init__(self, layers: list[csr_array]) -> None:
        total = weighted_sum([normalise(layer) for layer in layers], np.ones(len(layers)))
        self.step = csr_array(total @ diags_array(1 / np.maximum(total.sum(axis=0), 1e-30)))

    def __call__(self, members: np.ndarray) -> Scores:
        places = [np.bincount(members, minlength=self.step.shape[0]).astype(np.float32)]
        for _ in range(40):
            places.append(self.step @ places[-1])
        for restart in RESTARTS:
            yield f"restart {restart}", (1 - restart) ** np.arange(len(places)) @ places


class GeneMania:
    """Mostafavi et al. 2008: weight the layers by regression, then propagate the labels."""

    def __init__(self, layers: list[csr_array]) -> None:
        self.layers = [normalise(layer) for layer in layers]

    def weights(self, members: np.ndarray) -> np.ndarray:
        """Fit the products of the centred labels, over the pairs that have a member."""
        genes, size = self.layers[0].shape[0], len(members)
        labels = np.bincount(members, minlength=genes) - size / genes
        counted = np.ones((size, genes), bool)
        counted[:, members] = np.tri(size, k=-1, dtype=bool)  # Each pair once.
        target = np.outer(labels[members], labels)[counted]
        rows = [layer[members].multiply(counted).reshape((1, -1)).tocsr() for layer in self.layers]
        edges = vstack(rows).astype(float)
        sums = edges.sum(axis=1)
        # Centring both sides stands for the intercept.
        gram = (edges @ edges.T).toarray() - np.outer(sums, sums) / len(target)
        moment = edges @ np.outer(labels[members], labels).ravel() - sums * target.mean()
        kept = sums > 0
        while kept.any():
            weights = np.zeros(len(kept))
            weights[kept] = np.linalg.lstsq(gram[kept][:, kept], moment[kept])[0]
            if (weights[kept] > 0).all():
                return weights
            kept &= weights > 0
        return np.ones(len(kept))

    def __call__(self, members: np.ndarray) -> Scores:
        total = weighted_sum(self.layers, self.weights(members))
        total.eliminate_zeros()
        graph, identity = normalise(total), eye_array(total.shape[0], dtype=np.float32)
        labels = np.bincount(members, minlength=total.shape[0]).astype(np.float32)
        labels -= labels.mean()
        laplacians = {"D - W": diags_array(graph.sum(axis=1)) - graph, "I - W": identity - graph}
        for name, laplacian in laplacians.items():
            for smoothing in SMOOTHINGS:
                system = csr_array(identity + smoothing * laplacian)
                yield f"L = {name}, times {smoothing}", cg(system, labels, rtol=1e-5)[0]
