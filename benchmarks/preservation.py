"""The female liver's modules in the male liver, against WGCNA's modulePreservation.

NFCCE_MIRROR=FOLDER python benchmarks/preservation.py

FOLDER/mouse-liver holds the tables of WGCNA's tutorial. WGCNA comes from Debian: apt-get install
r-cran-wgcna libopenblas0-pthread. Its seconds leave out starting R and reading; ours are the whole
command's.
"""

import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

import nfcce

PERMUTATIONS = 30  # WGCNA's tutorial takes 200.
SHUFFLES = 20
LIVER = Path(os.environ.get("NFCCE_MIRROR", ""), "mouse-liver")
MODULES, MALE = LIVER / "wgcna-female-modules.tsv", LIVER / "male.tsv.gz"


def score(modules: Path, folder: Path) -> tuple[pd.DataFrame, float]:
    """Return the command's table of preservation, and its seconds."""
    tables = ["--expression", MALE, "--samples", LIVER / "traits-male.tsv"]
    start = time.perf_counter()
    command = [sys.executable, "-m", "nfcce", "score", modules, *tables, "-o", folder]
    subprocess.run(command, check=True, capture_output=True)
    seconds = time.perf_counter() - start
    return nfcce.load(folder).preservation.set_index("module"), seconds


def wgcna(output: Path) -> tuple[pd.Series, float]:
    """Return each module's Zsummary, and the seconds."""
    files = [Path(__file__).with_suffix(".R"), MODULES, LIVER / "female.tsv.gz", MALE]
    seconds = subprocess.check_output(["Rscript", *files, str(PERMUTATIONS), output])
    return pd.read_csv(output, sep=" ", header=None, index_col=0)[1], float(seconds.split()[-1])


def shuffled_verdicts(folder: Path) -> pd.Series:
    """Count the verdicts of modules whose genes were shuffled."""
    modules, rng, verdicts = pd.read_csv(MODULES, sep="\t"), np.random.default_rng(0), []
    for _ in range(SHUFFLES):
        modules["gene"] = rng.permutation(modules.gene)
        modules.to_csv(folder / "shuffled.tsv", sep="\t", index=False)
        verdicts += score(folder / "shuffled.tsv", folder / "shuffled")[0].verdict.tolist()
    return pd.Series(verdicts).value_counts()


def main(folder: Path) -> None:
    table, seconds = score(MODULES, folder / "ours")
    table["Zsummary"], theirs = wgcna(folder / "wgcna.txt")
    table["WGCNA"] = pd.cut(
        table.Zsummary, [-np.inf, 2, 10, np.inf], labels=["not preserved", "weak", "preserved"]
    )
    print(table[["genes", "z", "verdict", "Zsummary", "WGCNA"]].round(1).to_string())
    print(f"The same verdict: {(table.verdict == table.WGCNA).sum()} of {len(table)}")
    print(f"Rank correlation of z and Zsummary: {table.z.corr(table.Zsummary, 'spearman'):.2f}")
    print(f"Seconds: nfcce {seconds:.1f}, WGCNA {theirs:.1f}", flush=True)
    print(f"In {SHUFFLES} shuffles: {shuffled_verdicts(folder).to_dict()}")


if __name__ == "__main__":
    if not MODULES.exists():
        sys.exit("Set NFCCE_MIRROR to a folder that holds mouse-liver.")
    with TemporaryDirectory() as scratch:
        main(Path(scratch))
