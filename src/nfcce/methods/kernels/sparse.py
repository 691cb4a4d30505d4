"""Threaded products of sparse matrices that keep only the strongest entries of each row."""

import numpy as np
from scipy.sparse import csr_array

from nfcce.methods.adjacency import entry_rows, to_csr32
from nfcce.methods.kernels.jit import kernel, prefetch
from nfcce.methods.kernels.parallel import parallel_map, row_blocks

WIDTH = 12  # Entries kept in each row of a product, by default.


def product(
    left: csr_array,
    right: csr_array,
    width: int = WIDTH,
    plus: csr_array | None = None,
    positive: bool = False,
    keep: csr_array | None = None,
) -> csr_array:
    """Compute left @ right + plus, keeping only the `width` largest entries of each row.

    The positions that `keep` stores are kept as well. Entries are ranked by magnitude; with
    `positive`, negative ones are dropped. The time depends on the entries that are multiplied, and
    not on the number of columns.
    """
    rows, columns = left.shape[0], right.shape[1]
    max_per_row = width + (0 if keep is None else int(np.diff(keep.indptr).max()))
    indices = np.empty((rows, max_per_row), np.int32)
    values = np.empty((rows, max_per_row), np.float32)
    counts = np.zeros(rows + 1, np.int32)
    empty = np.zeros(rows + 1, np.uint32), np.zeros(0, np.uint32), np.zeros(0, np.float32)
    operands = [empty if m is None else arrays(m) for m in (left, right, plus, keep)]

    def fill(block: slice) -> int:
        out = indices[block].ravel(), values[block].ravel(), counts[1:][block]
        return _product(*operands, block.start, columns, width, positive, *out)

    blocks = row_blocks(rows, max(rows * 50_000 // max(left.nnz, 1), rows // 16, 1))
    filled = parallel_map(fill, blocks)
    data, column_indices = (
        np.concatenate([part[block].ravel()[:n] for block, n in zip(blocks, filled, strict=True)])
        for part in (values, indices)
    )
    starts = np.cumsum(counts, dtype=np.int32)
    return csr_array((data, column_indices, starts), shape=(rows, columns))


def inner(left: csr_array, right: csr_array, width: int) -> csr_array:
    """Compute left.T @ right, keeping the diagonal and the `width` largest other entries a row."""
    return product(left.T.tocsr(), right, width, keep=diagonal(np.ones(left.shape[1])))


def dense_inner(left: csr_array, right: csr_array) -> np.ndarray:
    """Compute left.T @ right in full, as a NumPy array."""
    return (left.T.tocsr() @ right).toarray()


def from_array(matrix: np.ndarray) -> csr_array:
    """Convert a NumPy array, keeping the WIDTH largest entries of each row."""
    return keep_largest(matrix, WIDTH)


def row_dots(matrix: csr_array, a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """Compute the dot product of rows a[i] and b[i], for each i. It is quickest with `a` sorted."""
    operand, a, b = arrays(matrix), a.astype(np.uint32), b.astype(np.uint32)
    blocks = row_blocks(len(a), 50_000)
    return np.concatenate(
        parallel_map(lambda block: _row_dots(operand, matrix.shape[1], a[block], b[block]), blocks)
    )


def scale_columns(matrix: csr_array, factors: np.ndarray) -> csr_array:
    data = matrix.data * factors.astype(np.float32)[matrix.indices]
    return csr_array((data, matrix.indices, matrix.indptr), shape=matrix.shape)


def unit_columns(matrix: csr_array) -> csr_array:
    """Scale each column to unit Euclidean length."""
    norms = np.sqrt(np.bincount(matrix.indices, matrix.data**2, matrix.shape[1]))
    return scale_columns(matrix, 1 / np.maximum(norms, 1e-20))


def unit_rows(matrix: csr_array) -> csr_array:
    """Scale each row to unit Euclidean length."""
    rows = entry_rows(matrix)
    norms = np.sqrt(np.bincount(rows, np.square(matrix.data, dtype=np.float64)))
    data = (matrix.data / norms[rows]).astype(np.float32)
    return csr_array((data, matrix.indices, matrix.indptr), shape=matrix.shape)


def diagonal(values: np.ndarray) -> csr_array:
    steps = np.arange(len(values) + 1, dtype=np.int32)
    return csr_array((values.astype(np.float32), steps[:-1], steps), shape=(len(values),) * 2)


def keep_largest(matrix: csr_array | np.ndarray, width: int) -> csr_array:
    """Keep the `width` entries of largest magnitude in each row."""
    return product(to_csr32(matrix), diagonal(np.ones(matrix.shape[1])), width)


Arrays = tuple[np.ndarray, np.ndarray, np.ndarray]


def arrays(matrix: csr_array) -> Arrays:
    """Return the row starts, columns and values of a matrix, in the types that the kernels take."""
    # Unsigned indices spare the kernel a test for negative ones at every access.
    starts, columns = (
        part.astype(np.int32, copy=False).view(np.uint32)
        for part in (matrix.indptr, matrix.indices)
    )
    return starts, columns, matrix.data.astype(np.float32, copy=False)


@kernel
def _product(
    left: Arrays,
    right: Arrays,
    plus: Arrays,
    keep: Arrays,
    first_row: int,
    columns: int,
    width: int,
    positive: bool,
    indices: np.ndarray,
    values: np.ndarray,
    counts: np.ndarray,
) -> int:
    """Compute one block of rows of `product`, and return the number of entries written.

    The block starts at `first_row`. Its entries go to `indices` and `values`, and the length of
    each row to `counts`.
    """
    left_starts, left_columns, left_values = left
    right_starts, right_columns, right_values = right
    plus_starts, plus_columns, plus_values = plus
    keep_starts, keep_columns, _ = keep
    sums = np.zeros(columns, np.float32)
    last_row = np.full(columns, -1, np.int32)
    touched = np.empty(columns + 1, np.uint32)
    filled = 0
    for i in range(len(counts)):
        row, n_touched = first_row + i, np.uint32(0)
        for entry in range(plus_starts[row], plus_starts[row + 1]):
            column = plus_columns[entry]
            sums[column] = plus_values[entry]
            last_row[column] = i
            touched[n_touched] = column
            n_touched += np.uint32(1)
        for entry in range(left_starts[row], left_starts[row + 1]):
            if entry + 16 < len(left_columns):  # On large networks the wait is for memory.
                prefetch(right_starts, left_columns[entry + 16])
                ahead = right_starts[left_columns[entry + 8]]
                prefetch(right_columns, ahead)
                prefetch(right_values, ahead)
            middle, factor = left_columns[entry], left_values[entry]
            for other in range(right_starts[middle], right_starts[middle + np.uint32(1)]):
                column = right_columns[other]
                sums[column] += factor * right_values[other]
                # The column is kept only if it is new. A branch here would be mispredicted.
                touched[n_touched] = column
                n_touched += np.uint32(last_row[column] != i)
                last_row[column] = i

        first = filled
        threshold = np.float32(1e-18)  # Above 0, to keep slow denormals out.
        for column in keep_columns[keep_starts[row] : keep_starts[row + 1]]:
            values[filled], indices[filled], sums[column] = sums[column], column, 0
            filled += abs(values[filled]) > threshold
        end = filled  # The other columns are insertion-sorted, largest first, from here on.
        for column in touched[:n_touched]:
            value, sums[column] = sums[column], 0
            size = value if positive else abs(value)
            if size > threshold:
                end = min(end + 1, filled + width)
                place = end - 1
                while place > filled and abs(values[place - 1]) < size:
                    values[place], indices[place] = values[place - 1], indices[place - 1]
                    place -= 1
                values[place], indices[place] = value, column
                if end == filled + width:
                    threshold = abs(values[end - 1])
        counts[i], filled = end - first, end
    return filled


@kernel
def _row_dots(matrix: Arrays, columns: int, a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """Compute one block of `row_dots`."""
    starts, indices, values = matrix
    dots = np.zeros(len(a), np.float32)
    dense_row = np.zeros(columns, np.float32)  # Row a[i].
    for i in range(len(a)):
        if i == 0 or a[i] != a[i - 1]:
            if i > 0:
                for entry in range(starts[a[i - 1]], starts[a[i - 1] + 1]):
                    dense_row[indices[entry]] = 0
            for entry in range(starts[a[i]], starts[a[i] + 1]):
                dense_row[indices[entry]] = values[entry]
        total = np.float32(0)
        for entry in range(starts[b[i]], starts[b[i] + 1]):
            total += dense_row[indices[entry]] * values[entry]
        dots[i] = total
    return dots
