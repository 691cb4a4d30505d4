"""Fit one method in this process, and print what was measured as JSON.

python benchmarks/measure.py DATA METHOD K [SOLVER]
"""

import json
import resource
import sys
import time
from typing import Any

import baseline
import data
import numpy as np
import peers
from scipy.sparse import csr_array

from nfcce.methods.adjacency import as_layer, normalise
from nfcce.methods.registry import create
from nfcce.scores.agreement import reference_ami

DENSE_LIMIT = 6000  # Genes, above which the baseline is extrapolated.
SEEDS = range(5)  # Of 10 draws each. One seed alone moves the AMI with human CORUM by .01.


def orthonormal_trace(h: Any, normalised: list[csr_array]) -> float:
    """tr(Q' (sum A_i) Q) for Q = H (H'H)^-1/2. It leaves out P, which differs between solvers."""
    h = csr_array(h, dtype=np.float64)
    links = sum((h.T @ (layer @ h)).toarray() for layer in normalised)
    return float(np.sum(np.linalg.pinv((h.T @ h).toarray(), 1e-9, hermitian=True) * links))


def measure(name: str, method: str, k: int, solver: str | None = None) -> dict[str, Any]:
    layers, references = data.load(name)

    def normalised() -> list[csr_array]:
        return [normalise(as_layer(layer, name)) for layer in layers]

    if method == "baseline" and layers[0].shape[0] > DENSE_LIMIT:
        return {"seconds": baseline.extrapolated_seconds(normalised(), k), "extrapolated": True}
    if method in peers.PEERS:
        cluster, h = peers.PEERS[method](), None
        start, cpu = time.perf_counter(), time.process_time()
        labels = cluster(peers.edges(layers))
    elif method == "baseline":
        start, cpu = time.perf_counter(), time.process_time()
        h = baseline.csnmf(normalised(), k)
        labels = h.argmax(axis=1)
    else:
        model = create(method, n_modules=2, solver=solver or "sparse")
        model.fit([np.kron(np.eye(2), np.ones((12, 12)))] * 2)  # Loads the kernels.
        model = create(method, n_modules=k, solver=solver)
        start, cpu = time.perf_counter(), time.process_time()
        labels = model.fit_predict(layers)
        h = getattr(model, "factor_", None) if k else None
    seconds = time.perf_counter() - start
    seeds = SEEDS[:1] if name.startswith("simulated") else SEEDS  # Planted sets do not overlap.
    return {
        "seconds": seconds,
        "cpu": time.process_time() - cpu,
        "mib": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
        "objective": None if h is None else orthonormal_trace(h, normalised()),
        "ami": [np.mean([reference_ami(labels, x, s) for s in seeds]) for x in references.values()],
    }


if __name__ == "__main__":
    print(json.dumps(measure(sys.argv[1], sys.argv[2], int(sys.argv[3]), *sys.argv[4:])))
