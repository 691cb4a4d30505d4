import tracemalloc

import numpy as np
import pytest
from methods.networks import assert_same_span, dense, dense_normalised, planted
from scipy.linalg import expm
from scipy.sparse import eye_array
from scipy.sparse.csgraph import laplacian

from nfcce.errors import TooLargeError
from nfcce.methods.comparators.snf import SNF, diffusion_kernel, fuse
from nfcce.methods.costs import SNF_BASE_MB, snf_memory_mb


def plain_fusion(kernels, neighbours=20, rounds=20):
    def balance(w):
        w = w - np.diag(np.diag(w))
        w = w / (2 * w.sum(axis=1, keepdims=True)) + np.eye(len(w)) / 2
        return (w + w.T) / 2

    def nearest(p):
        kept = p * (p >= np.sort(p)[:, [-neighbours]])
        return kept / kept.sum(axis=1, keepdims=True)

    ps = [balance(w) for w in kernels]
    ss = [nearest(p) for p in ps]
    for _ in range(rounds):
        means = [(sum(ps) - p) / (len(ps) - 1) for p in ps]
        ps = [balance(s @ mean @ s.T) for s, mean in zip(ss, means, strict=True)]
    return balance(sum(ps) / len(ps))


def exact_kernels(layers, time=1):
    return [expm(-time * laplacian(a, normed=True)) for a in dense(layers)]


@pytest.mark.parametrize("time", [0.3, 1, 10, 50])
def test_the_kernel_is_the_matrix_exponential(time):
    layers, _ = planted(layers=1)
    found, (expected,) = diffusion_kernel(layers[0], time), exact_kernels(layers, time)
    assert found * np.exp(-time) == pytest.approx(expected, rel=1e-3, abs=1e-7)


@pytest.mark.parametrize("rounds", [1, 20])
def test_fusion_matches_the_plain_rule(rounds):
    kernels = exact_kernels(planted()[0])
    found = fuse([k.astype(np.float32) for k in kernels], np.ones(3, np.float32), 20, rounds)
    assert found == pytest.approx(plain_fusion(kernels, rounds=rounds), rel=1e-3)


def test_the_embedding_is_the_fused_networks_spectral_one():
    layers, _ = planted(400, within=0.2)
    fused = dense_normalised(plain_fusion(exact_kernels(layers)))
    assert_same_span(SNF(n_modules=4).fit(layers).embedding_, np.linalg.eigh(fused)[1][:, -4:])


@pytest.mark.parametrize(
    ("genes", "memory_mb", "figures"),
    [(20_000, 4000, "7,000 MB for 20,000 genes in 2 .* 4,000 MB"), (10**6, None, "16,000,600 MB")],
)
def test_too_large_a_network_is_refused_with_the_figures(genes, memory_mb, figures):
    with pytest.raises(TooLargeError, match=figures):
        SNF(memory_mb=memory_mb).fit([eye_array(genes, k=1), eye_array(genes, k=2)])


def test_the_estimate_of_memory_is_close_to_the_peak():
    layers, _ = planted(1500, within=0.02, between=0.001)
    model = SNF(n_modules=4, max_iter=1, n_jobs=1)
    model.fit(planted()[0])  # Compiles.
    tracemalloc.start()
    model.fit(layers)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak / 1e6 == pytest.approx(snf_memory_mb(1500, 3) - SNF_BASE_MB, rel=0.15)
