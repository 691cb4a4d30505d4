"""Run config/paper.yaml on simulated files of the three real sizes, served on loopback.

    python benchmarks/paper_sizes.py FOLDER [SCALE] [SNAKEMAKE ARGS]

The real files' numbers of edges are not known here; these have 12 for each gene and layer.
"""

import json
import os
import resource
import subprocess
import sys
import threading
import time
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import numpy as np
from data import ROOT
from scipy.io import savemat
from scipy.sparse import csc_matrix, hstack, random_array

from nfcce.data.partition import indicator
from nfcce.io.checksums import git_blob
from nfcce.study.example import plant_modules, simulate_layer

SIZES = {"human": (13_251, 8), "yeast": (3_904, 44), "mouse": (21_603, 10)}


def write_mat(path: Path, genes: int, layers: int) -> None:
    rng = np.random.default_rng(0)
    truth = plant_modules(genes, rng, largest=200)
    networks = np.empty((1, layers), object)
    for i in range(layers):
        networks[0, i] = {"data": csc_matrix(simulate_layer(truth, 12 * genes, rng, noise=0.6))}
    strays = random_array((genes, genes // 10), density=20 / genes, rng=rng) > 0
    terms = csc_matrix(hstack([indicator(truth), strays]), dtype=float)
    labels = {
        "rowlabels": np.array([f"SIM{i}" for i in range(genes)], object),
        "collabels": np.arange(terms.shape[1]) + 9_000_000.0,
    }
    savemat(path, {"networks": networks, "GO": {"data": terms, **labels}}, do_compression=True)


def main(folder: Path, scale: float, arguments: list[str]) -> int:
    served = folder / "served"
    served.mkdir(parents=True, exist_ok=True)
    handler = partial(SimpleHTTPRequestHandler, directory=served)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        catalogue = {}  # In place of the built-in entries, whose checksums are the real files'.
        for species, (genes, layers) in SIZES.items():
            path = served / f"{species}_and_go.mat"
            if not path.exists():
                write_mat(path, round(genes * scale), layers)
            url = f"http://127.0.0.1:{server.server_port}/{path.name}"
            file = {"path": f"simulated/{path.name}", "url": url, "git_blob": git_blob(path)}
            title = f"{species.title()} (simulated)"
            catalogue[f"mostafavi-{species}"] = {
                "title": title,
                "layers": [file],
                "annotations": file,
            }
        (folder / "simulated.json").write_text(json.dumps({"catalogue": catalogue}))

        configs = ["--configfile", str(ROOT / "config/paper.yaml"), "simulated.json"]
        command = [sys.executable, "-m", "nfcce", "run", *arguments, *configs]
        start = time.perf_counter()
        done = subprocess.run(command, cwd=folder, env=os.environ | {"no_proxy": "127.0.0.1"})
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    print(f"{time.perf_counter() - start:.0f} s; the largest job took {peak:.0f} MiB")
    return done.returncode


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), float(sys.argv[2]) if sys.argv[2:] else 1, sys.argv[3:]))
