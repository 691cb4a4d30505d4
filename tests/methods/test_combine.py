import numpy as np
from planted import planted

from nfcce.methods.adjacency import to_csr32
from nfcce.methods.multiscale.combine import sharpen


def test_sharpening_follows_its_dense_formula():
    links = planted([10] * 5, layers=1)[0][0]
    weights = np.random.default_rng(0).random(links.shape)
    layer, near = links * (weights + weights.T), links + np.eye(50)
    cosine = near @ near / np.sqrt(np.outer(near.sum(axis=0), near.sum(axis=0)))
    found = sharpen(to_csr32(layer), 1.5).toarray()
    np.testing.assert_allclose(found, layer * cosine**1.5, rtol=1e-5)
