"""Similarity network fusion (Wang and others, 2014), by the rules of SNFtool 2.3.1."""

import os
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array, vstack

from nfcce.errors import TooLargeError
from nfcce.methods.adjacency import normalise, to_csr32
from nfcce.methods.comparators.base import Comparator
from nfcce.methods.costs import snf_memory_mb
from nfcce.methods.kernels.dense import product
from nfcce.methods.kernels.parallel import parallel_map, row_blocks
from nfcce.methods.solvers.spectral import leading_eigenpairs
from nfcce.progress import progress

STRIP = 64  # Rows or columns worked on at once: few enough to stay in the processor's cache.


@dataclass(eq=False, kw_only=True)
class SNF(Comparator):
    """Diffuse each layer's similarities along the other layers' nearest neighbours.

    It holds a dense genes x genes matrix for every layer.

    Parameters
    ----------
    diffusion : the time of the diffusion kernel that turns a layer into similarities.
    neighbours : how many nearest genes, the gene itself included, pass on their similarities.
    max_iter : the number of rounds.
    memory_mb : refuse to start if more is needed than this, or than the machine has.
    """

    diffusion: float = 1.0
    neighbours: int = 20
    max_iter: int = 20
    memory_mb: int | None = None

    def _embed(
        self, layers: list[csr_array], weights: np.ndarray, rng: np.random.Generator
    ) -> np.ndarray:
        """Fuse the layers' diffusion kernels, and return the spectral embedding of the result."""
        self._check_memory(layers[0].shape[0], len(layers))
        kernels = [diffusion_kernel(layer, self.diffusion) for layer in layers]
        self.n_iter_ = self.max_iter if len(layers) > 1 else 0
        fused = fuse(kernels, weights, self.neighbours, self.n_iter_)

        degree = fused.sum(axis=1)
        scale = degree[:, None] ** -0.5
        lower_bound = (1 / degree - 1).min()  # Gershgorin's bound, as the diagonal is 1/2.
        return leading_eigenpairs(
            lambda x: scale * product(fused, scale * x),
            len(fused),
            self.n_modules,
            lower_bound,
            rng,
        )[1]

    def _check_memory(self, genes: int, layers: int) -> None:
        """Raise a TooLargeError if the dense matrices would not fit in the memory allowed."""
        machine_mb = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 10**6
        limit = min(self.memory_mb or machine_mb, machine_mb)
        if (needed_mb := snf_memory_mb(genes, layers)) > limit:
            raise TooLargeError(
                f"SNF needs about {needed_mb:,} MB for {genes:,} genes in {layers} dense layers, "
                f"and its job has {limit:,} MB. Raise max_memory_mb if the machine has more, "
                "or choose a sparse method."
            )


def diffusion_kernel(layer: csr_array, time: float) -> np.ndarray:
    """Compute exp(-time L) of the normalised Laplacian L, up to a factor, by its Taylor series."""
    step, n = normalise(layer), layer.shape[0]

    def columns(strip: slice) -> np.ndarray:
        term = np.eye(n, strip.stop - strip.start, -strip.start, np.float32)
        total = term.copy()
        for power in range(1, int(2 * time) + 8):
            term = product(step, term * np.float32(time / power))
            total += term
        return total

    return _fill_transposed(np.empty((n, n), np.float32), columns)


def fuse(
    similarities: list[np.ndarray], weights: np.ndarray, neighbours: int, rounds: int
) -> np.ndarray:
    """Fuse the similarity matrices into one. The input is overwritten.

    Each round sets every P_i at once to S_i (mean of the other P_j) S_i', and normalises it. S_i
    holds each gene's nearest neighbours in layer i.
    """
    nearest = [_nearest_neighbours(_normalise_similarities(p), neighbours) for p in similarities]
    total, scratch = np.empty_like(similarities[0]), np.empty_like(similarities[0])

    def add_up(rows: slice) -> None:
        total[rows] = sum(w * p[rows] for w, p in zip(weights, similarities, strict=True))

    def update(p: np.ndarray, s: csr_array, weight: np.float32) -> None:
        # Normalising removes any factor, so the others' sum serves as their mean.
        _fill_transposed(scratch, lambda strip: product(s, total[:, strip] - weight * p[:, strip]))
        _normalise_similarities(_fill_transposed(p, lambda strip: product(s, scratch[:, strip])))

    with progress("snf", rounds, "rounds") as advance:
        for _ in range(rounds):
            parallel_map(add_up, row_blocks(len(total), STRIP))
            for p, s, weight in zip(similarities, nearest, weights, strict=True):
                update(p, s, weight)
            advance(1)
    parallel_map(add_up, row_blocks(len(total), STRIP))
    return _normalise_similarities(total)


def _normalise_similarities(p: np.ndarray) -> np.ndarray:
    """Give each row of a symmetric matrix 1/2 on the diagonal and 1/2 off it, and symmetrise."""
    np.fill_diagonal(p, 0)
    sums = p.sum(axis=1)
    scale = np.divide(0.25, sums, out=np.zeros_like(sums), where=sums > 1e-30)

    def rescale(rows: slice) -> None:
        p[rows] *= scale[rows, None] + scale

    parallel_map(rescale, row_blocks(len(p), STRIP))
    np.fill_diagonal(p, 0.5)
    return p


def _nearest_neighbours(p: np.ndarray, count: int) -> csr_array:
    """Keep the `count` largest entries of each row, scaled to sum to 1."""
    count = min(count, len(p))

    def keep(rows: slice) -> csr_array:
        columns = np.argpartition(-p[rows], count - 1, axis=1)[:, :count]
        values = np.take_along_axis(p[rows], columns, axis=1)
        values /= values.sum(axis=1, keepdims=True)
        starts = np.arange(0, values.size + 1, count)
        return csr_array((values.ravel(), columns.ravel(), starts), shape=p[rows].shape)

    kept = to_csr32(vstack(parallel_map(keep, row_blocks(len(p), STRIP))))
    kept.eliminate_zeros()
    return kept


def _fill_transposed(out: np.ndarray, columns: Callable[[slice], np.ndarray]) -> np.ndarray:
    """Fill `out` with the transpose of a matrix that is computed a strip of columns at a time."""

    def fill(strip: slice) -> None:
        out[strip] = columns(strip).T

    parallel_map(fill, row_blocks(len(out), STRIP))
    return out
