"""Threaded float32 products with a dense factor."""

import numpy as np
from scipy.sparse import csr_array

from nfcce.methods.kernels.jit import kernel
from nfcce.methods.kernels.parallel import parallel_map, row_blocks


def product(left: csr_array | np.ndarray, right: np.ndarray) -> np.ndarray:
    """Compute left @ right, for a tall `left` that is sparse or dense."""
    right = np.ascontiguousarray(right, np.float32)
    out = np.zeros((left.shape[0], right.shape[1]), np.float32)

    def fill(rows: slice) -> None:
        if isinstance(left, np.ndarray):
            np.matmul(left[rows], right, out=out[rows])
        else:
            starts = left.indptr[rows.start : rows.stop + 1]
            _add_product(starts, left.indices, left.data, right, out[rows])

    parallel_map(fill, row_blocks(len(out)))
    return out


def inner(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """Compute left.T @ right, for two tall matrices."""
    parts = parallel_map(lambda rows: left[rows].T @ right[rows], row_blocks(len(left)))
    return sum(parts[1:], parts[0])


# The same interface as `kernels.sparse`, whose versions convert from and to sparse matrices.
dense_inner = inner
from_array = np.asarray


@kernel
def _add_product(
    starts: np.ndarray, columns: np.ndarray, values: np.ndarray, right: np.ndarray, out: np.ndarray
) -> None:
    """Add the product of some rows of a CSR matrix and `right` to `out`."""
    for i in range(len(out)):
        target = out[i]
        for entry in range(starts[i], starts[i + 1]):
            value, source = values[entry], right[columns[entry]]
            for j in range(len(target)):
                target[j] += value * source[j]
