"""Modules from expression tables against WGCNA, and the time and memory of large tables.

python benchmarks/expression.py [quality] [size]

WGCNA comes from Debian: apt-get install r-cran-wgcna libopenblas0-pthread. It gets the table as
nfcce prepared it. Its seconds leave out starting R and reading; ours are the whole command's.
"""

import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import data
import numpy as np

import nfcce
from nfcce.analysis.fit import Fit
from nfcce.io.gene_sets.annotations import read_annotations
from nfcce.io.sources import SetSource
from nfcce.scores.agreement import reference_ami

SEEDS = range(4)  # Of 10 draws each.
PLANTED = (400, 300, 200, 100, 50)


def cluster(table: Path | str, folder: Path) -> tuple[float, float]:
    """The seconds and peak MiB of the command."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "nfcce", "cluster", "-q", "--expression", table, "-o", folder]
    _, status, usage = os.wait4(subprocess.Popen(command).pid, 0)
    if status:
        sys.exit("nfcce failed.")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def wgcna(values: np.ndarray, setting: str, folder: Path) -> tuple[np.ndarray, float]:
    np.savetxt(folder / "values", values, "%.6g", "\t")
    script = Path(__file__).with_name("wgcna.R")
    seconds = subprocess.check_output(
        ["Rscript", script, folder / "values", setting, folder / "labels"]
    )
    return np.loadtxt(folder / "labels", int) - 1, float(seconds.split()[-1])


def simulate(path: Path, sizes: tuple[int, ...], genes: int, samples: int) -> np.ndarray:
    """Write a table in which each module follows one factor. Returns each gene's module, or -1."""
    rng = np.random.default_rng(0)
    truth = np.r_[np.repeat(np.arange(len(sizes)), sizes), np.full(genes - sum(sizes), -1)]
    factors, shares = rng.normal(size=(len(sizes), samples)), rng.uniform(0.5, 0.9, genes)
    with path.open("w") as file:
        print("gene", *(f"S{i}" for i in range(samples)), sep="\t", file=file)
        for gene, (module, share) in enumerate(zip(truth, shares * (truth >= 0), strict=True)):
            row = 8 + share * factors[module] + np.sqrt(1 - share**2) * rng.normal(size=samples)
            file.write(f"G{gene:05}" + "\t%.4f" * samples % tuple(row) + "\n")
    return truth


def quality(folder: Path) -> None:
    truth = simulate(folder / "simulated.tsv", PLANTED, 2000, 60)
    planted = [
        " ".join(f"G{g:05}" for g in np.flatnonzero(truth == m)) for m in range(len(PLANTED))
    ]
    (folder / "planted.txt").write_text("\n".join(planted))
    tables = {"simulated, five large modules": (folder / "simulated.tsv", folder / "planted.txt")}
    for name in ("bsubtilis", "lapek"):
        files = data.files(name)
        tables[name] = files.expression[0].path, next(iter(files.references.values())).path
    print(
        "| table | method | AMI | modules | genes in modules | seconds |\n|---|---|--:|--:|--:|--:|"
    )
    for name, (path, sets) in tables.items():
        table = nfcce.read_networks(expression=path).data.expression[0]
        reference = read_annotations(SetSource(sets), table.genes)
        seconds = cluster(path, folder / "out")[0]
        fit = Fit.read(folder / "out")
        coarser = np.array([row.coarser for row in fit.hierarchy], int) - 1
        found = {
            "nfcce": (fit.partition.labels, seconds),
            "nfcce, coarser level": (coarser, seconds),
        }
        found |= {f"WGCNA, {x}": wgcna(table.values, x, folder) for x in ("defaults", "tuned")}
        for method, (labels, seconds) in found.items():
            ami = np.mean([reference_ami(labels, reference, seed) for seed in SEEDS])
            cells = f"{ami:.3f} | {labels.max() + 1} | {np.mean(labels >= 0):.0%} | {seconds:.1f}"
            print(f"| {name} | {method} | {cells} |", flush=True)


def size(folder: Path) -> None:
    print("\n| simulated table | seconds | peak MiB |\n|---|--:|--:|")
    for genes in (20_000, 60_000):
        simulate(folder / "large.tsv", (50,) * (genes // 100), genes, 1000)
        seconds, memory = cluster(folder / "large.tsv", folder / "out")
        print(f"| {genes:,} genes x 1,000 samples | {seconds:.0f} | {memory:.0f} |", flush=True)


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        for part in sys.argv[1:] or ("quality", "size"):
            {"quality": quality, "size": size}[part](Path(scratch))
