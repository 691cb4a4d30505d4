"""Average linkage by cosine, with no matrix of all pairs."""

import numpy as np
from scipy.sparse import coo_array, csr_array

from nfcce.data.partition import indicator
from nfcce.methods.adjacency import compact
from nfcce.methods.kernels import sparse
from nfcce.methods.kernels.jit import kernel

STEPS = 10_000  # Cosines are told apart to one part in this many.


def link(
    points: csr_array, cosines: coo_array, labels: np.ndarray, floors: np.ndarray
) -> list[np.ndarray]:
    """Merge clusters that share an edge, closest first. Return the labels at each falling floor.

    `cosines` has an entry for each edge. The mean cosine of two clusters is the dot product of
    the means of their unit rows in `points`. All labels run from 0 with no gaps.
    """
    close = np.flatnonzero(cosines.data > floors[-1])
    a, b = labels[cosines.row[close]], labels[cosines.col[close]]
    due = np.minimum(cosines.data[close] * STEPS, STEPS).astype(np.int64)
    sums, sizes = compact(indicator(labels).T) @ points, np.bincount(labels)
    merges = np.empty((len(sizes), 3), np.int64)
    lowest = int(np.ceil(floors[-1] * STEPS))
    count = _merge(sparse.arrays(sums), sums.shape[1], sizes, a, b, due, lowest, merges)
    return [_cut(merges[:count], len(sizes), floor)[labels] for floor in floors]


def _cut(merges: np.ndarray, clusters: int, floor: float) -> np.ndarray:
    into = np.arange(clusters)
    kept, gone, _ = merges[merges[:, 2] >= floor * STEPS].T
    into[gone] = kept
    while (into != into[into]).any():
        into = into[into]
    return np.unique(into, return_inverse=True)[1]


@kernel
def _merge(
    sums: sparse.Arrays,
    width: int,
    sizes: np.ndarray,
    a: np.ndarray,
    b: np.ndarray,
    due: np.ndarray,
    lowest: int,
    merges: np.ndarray,
) -> int:
    """Fill `merges` with the cluster kept, the cluster gone and the step. Return their number.

    Each pair (a, b) waits in the queue of the step where it is due. A merged cluster is no closer
    to a third than its closer half was, so a cosine need not be renewed until its turn has come.
    """
    starts, indices, data = sums
    n = len(sizes)
    columns = [indices[starts[i] : starts[i + 1]] for i in range(n)]
    values = [data[starts[i] : starts[i + 1]] for i in range(n)]
    first, behind = np.full(STEPS + 1, -1, np.int32), np.empty(len(a), np.int32)
    for pair in range(len(a)):
        behind[pair], first[due[pair]] = first[due[pair]], pair
    # A cluster gets a new name whenever it grows. `seen` is a cache of the pairs of names whose
    # cosine is known, and `agent` is the one pair of (a, b) that goes on waiting for each.
    parent, name = np.empty(n, np.int32), np.empty(n, np.int32)
    for i in range(n):
        parent[i] = name[i] = i
    seen, agent = np.zeros(len(a) | 1, np.int64), np.empty(len(a) | 1, np.int32)
    spread, held = np.zeros(width, np.float32), -1  # The sum of cluster `held`, written out.
    union = np.empty(width + 1, np.uint32)
    count, step = 0, STEPS
    while step >= lowest:
        pair = first[step]
        if pair < 0:
            step -= 1
            continue
        first[step] = behind[pair]
        x, y = a[pair], b[pair]
        while parent[x] != x or parent[y] != y:  # The larger is always kept, so paths are short.
            x, y = parent[x], parent[y]
        if sizes[x] < sizes[y] or (sizes[x] == sizes[y] and x < y):
            x, y = y, x
        key = 2 * n * name[x] + name[y]
        slot = key % len(seen)
        if x == y or (seen[slot] == key and agent[slot] != pair):
            continue
        seen[slot], agent[slot] = key, pair

        x_columns, x_values, y_columns, y_values = columns[x], values[x], columns[y], values[y]
        if held != x:
            for column in columns[held]:
                spread[column] = 0
            for i in range(len(x_columns)):
                spread[x_columns[i]] = x_values[i]
            held = x
        dot = 0.0
        for i in range(len(y_columns)):
            dot += spread[y_columns[i]] * y_values[i]
        later = int(STEPS * dot / (sizes[x] * sizes[y]))
        if later < step:
            behind[pair], first[later] = first[later], pair
            continue

        size = len(x_columns)
        for i in range(size):
            union[i] = x_columns[i]
        for i in range(len(y_columns)):
            union[size] = y_columns[i]  # Kept only if new.
            size += spread[y_columns[i]] == 0
            spread[y_columns[i]] += y_values[i]
        x_columns, x_values = np.empty(size, np.uint32), np.empty(size, np.float32)
        for i in range(size):
            x_columns[i], x_values[i] = union[i], spread[union[i]]
        columns[x], values[x] = x_columns, x_values
        columns[y], values[y] = indices[:0], data[:0]
        parent[y], name[x], sizes[x] = x, n + count, sizes[x] + sizes[y]
        merges[count, 0], merges[count, 1], merges[count, 2] = x, y, step
        count += 1
    return count
