"""Average-linkage clustering by cosine similarity, without a matrix of all pairs."""

import numpy as np
from scipy.sparse import coo_array, csr_array

from nfcce.data.partition import indicator
from nfcce.methods.adjacency import to_csr32
from nfcce.methods.kernels import sparse
from nfcce.methods.kernels.jit import kernel

N_BUCKETS = 10_000  # Cosines are told apart to one part in this many.


def average_linkage(
    embedding: csr_array, cosines: coo_array, labels: np.ndarray, thresholds: np.ndarray
) -> list[np.ndarray]:
    """Merge clusters that share an edge, most similar first. Return the labels at each threshold.

    Merging starts from `labels`, and `thresholds` must descend. `cosines` has an entry for each
    edge. The mean cosine of two clusters is the dot product of the means of their unit rows in
    `embedding`. All labels run from 0 with no gaps.
    """
    close = np.flatnonzero(cosines.data > thresholds[-1])
    a, b = labels[cosines.row[close]], labels[cosines.col[close]]
    buckets = np.minimum(cosines.data[close] * N_BUCKETS, N_BUCKETS).astype(np.int64)
    sums, sizes = to_csr32(indicator(labels).T) @ embedding, np.bincount(labels)
    merges = np.empty((len(sizes), 3), np.int64)
    last_bucket = int(np.ceil(thresholds[-1] * N_BUCKETS))
    count = _merge(sparse.arrays(sums), sums.shape[1], sizes, a, b, buckets, last_bucket, merges)
    return [_cut_tree(merges[:count], len(sizes), threshold)[labels] for threshold in thresholds]


def _cut_tree(merges: np.ndarray, n_clusters: int, threshold: float) -> np.ndarray:
    """Label the starting clusters after the merges that reach a cosine of `threshold`."""
    parent = np.arange(n_clusters)
    kept, absorbed, _ = merges[merges[:, 2] >= threshold * N_BUCKETS].T
    parent[absorbed] = kept
    while (parent != parent[parent]).any():
        parent = parent[parent]
    return np.unique(parent, return_inverse=True)[1]


@kernel
def _merge(
    sums: sparse.Arrays,
    width: int,
    sizes: np.ndarray,
    a: np.ndarray,
    b: np.ndarray,
    buckets: np.ndarray,
    last_bucket: int,
    merges: np.ndarray,
) -> int:
    """Run the merges, write them to `merges`, and return their number.

    A row of `merges` is the cluster kept, the cluster absorbed and the bucket of their cosine.
    `sums` holds the sum of each cluster's embedding, and `width` is its number of columns.

    Each pair (a, b) waits in a bucket queue, by its cosine. A merged cluster is no closer to a
    third than its closer half was, so a cosine need not be recomputed until the pair's turn has
    come.
    """
    starts, indices, data = sums
    n = len(sizes)
    columns = [indices[starts[i] : starts[i + 1]] for i in range(n)]
    values = [data[starts[i] : starts[i + 1]] for i in range(n)]
    bucket_head, next_in_bucket = np.full(N_BUCKETS + 1, -1, np.int32), np.empty(len(a), np.int32)
    for pair in range(len(a)):
        next_in_bucket[pair], bucket_head[buckets[pair]] = bucket_head[buckets[pair]], pair
    # A cluster gets a new version whenever it grows. `cached_keys` holds the pairs of versions
    # whose cosine is known. For each, only one `representative` pair of (a, b) stays in the queue.
    parent, version = np.empty(n, np.int32), np.empty(n, np.int32)
    for i in range(n):
        parent[i] = version[i] = i
    cached_keys, representative = np.zeros(len(a) | 1, np.int64), np.empty(len(a) | 1, np.int32)
    dense_sum = np.zeros(width, np.float32)  # The sum of cluster `loaded`, as a dense vector.
    loaded = -1
    union = np.empty(width + 1, np.uint32)
    count, bucket = 0, N_BUCKETS
    while bucket >= last_bucket:
        pair = bucket_head[bucket]
        if pair < 0:
            bucket -= 1
            continue
        bucket_head[bucket] = next_in_bucket[pair]
        x, y = a[pair], b[pair]
        while parent[x] != x or parent[y] != y:  # The larger is always kept, so paths are short.
            x, y = parent[x], parent[y]
        if sizes[x] < sizes[y] or (sizes[x] == sizes[y] and x < y):
            x, y = y, x
        key = 2 * n * version[x] + version[y]
        slot = key % len(cached_keys)
        if x == y or (cached_keys[slot] == key and representative[slot] != pair):
            continue
        cached_keys[slot], representative[slot] = key, pair

        x_columns, x_values, y_columns, y_values = columns[x], values[x], columns[y], values[y]
        if loaded != x:
            for column in columns[loaded]:
                dense_sum[column] = 0
            for i in range(len(x_columns)):
                dense_sum[x_columns[i]] = x_values[i]
            loaded = x
        dot = 0.0
        for i in range(len(y_columns)):
            dot += dense_sum[y_columns[i]] * y_values[i]
        true_bucket = int(N_BUCKETS * dot / (sizes[x] * sizes[y]))
        if true_bucket < bucket:
            next_in_bucket[pair], bucket_head[true_bucket] = bucket_head[true_bucket], pair
            continue

        size = len(x_columns)
        for i in range(size):
            union[i] = x_columns[i]
        for i in range(len(y_columns)):
            union[size] = y_columns[i]  # Kept only if new.
            size += dense_sum[y_columns[i]] == 0
            dense_sum[y_columns[i]] += y_values[i]
        x_columns, x_values = np.empty(size, np.uint32), np.empty(size, np.float32)
        for i in range(size):
            x_columns[i], x_values[i] = union[i], dense_sum[union[i]]
        columns[x], values[x] = x_columns, x_values
        columns[y], values[y] = indices[:0], data[:0]
        parent[y] = x
        version[x] = n + count
        sizes[x] += sizes[y]
        merges[count, 0], merges[count, 1], merges[count, 2] = x, y, bucket
        count += 1
    return count
