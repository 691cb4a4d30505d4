"""Time reading simulated network files into a multiplex, against another checkout.

python benchmarks/reading.py OTHER/src [--rows 13000000] [--keep FOLDER]
"""

import argparse
import gzip
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

OURS = Path(__file__).parents[1] / "src"
GENES, SMALL_ROWS = 19_700, 5000
# The share of rows in which each of STRING's channels has a score, in the first 5,000 of human's.
CHANNELS = {
    "neighborhood": 0.03,
    "fusion": 0.013,
    "cooccurence": 0.014,
    "coexpression": 0.83,
    "experimental": 0.58,
    "database": 0.12,
    "textmining": 0.88,
}
# A process of its own, so that the peak of memory is that of one read.
MEASURE = """
import hashlib, json, sys, time
try:
    from nfcce.io.networks.build import LayerSource, build_multiplex
except ModuleNotFoundError:  # Where the first release has them.
    from nfcce.readers.networks import LayerSource, build_multiplex
cpu, wall = [], []
for _ in range(int(sys.argv[2])):
    start = time.process_time(), time.perf_counter()
    multiplex = build_multiplex([LayerSource(sys.argv[1])])
    cpu.append(time.process_time() - start[0])
    wall.append(time.perf_counter() - start[1])
peak = next(x for x in open("/proc/self/status") if x.startswith("VmHWM")).split()[1]
digest = hashlib.sha256(repr(list(multiplex.genes)).encode())
for layer in multiplex.layers.values():
    for part in (layer.indptr, layer.indices, layer.data):
        digest.update(part.astype(float))
print(json.dumps([min(cpu), min(wall), int(peak) / 1024, digest.hexdigest()]))
"""


def string_lines(rows: int) -> Iterator[str]:
    """As in protein.links.detailed: each pair both ways round, by its first protein."""
    random = np.random.default_rng(0)
    numbers = np.sort(random.choice(500_000, GENES, replace=False))
    names = np.array([f"9606.ENSP{number:011}" for number in numbers], object)
    pairs = np.unique(np.sort(random.integers(GENES, size=(rows // 2, 2))) @ [GENES, 1])
    a, b = np.divmod(pairs, GENES)
    scores = np.zeros((len(CHANNELS) + 1, len(pairs)), np.int16)
    for at, share in enumerate(CHANNELS.values()):
        drawn = np.minimum(40 + random.exponential(90, len(pairs)), 999)
        scores[at] = drawn * (random.random(len(pairs)) < share)
    scores[-1] = np.maximum(scores.max(axis=0), 150)
    a, b, spelt = np.r_[a, b], np.r_[b, a], np.arange(1000).astype(str).astype(object)
    order = np.lexsort((random.random(len(a)), a))
    yield f"protein1 protein2 {' '.join(CHANNELS)} combined_score\n"
    for some in np.array_split(order, 100):
        columns = [names[a[some]], names[b[some]], *spelt[scores[:, some % len(pairs)]]]
        yield "".join(" ".join(row) + "\n" for row in zip(*columns, strict=True))


def edge_lines(rows: int) -> Iterator[str]:
    random = np.random.default_rng(0)
    ends = random.integers(min(GENES, rows // 5), size=(2, rows)).tolist()
    for a, b, weight in zip(*ends, random.random(rows).tolist(), strict=True):
        yield f"GENE{a}\tGENE{b}\t{weight:.4f}\n"


def simulate(path: Path, lines: Callable[[int], Iterator[str]], rows: int) -> Path:
    if not path.exists():
        with gzip.open(path, "wt", 6) if path.suffix == ".gz" else path.open("w") as file:
            file.writelines(lines(rows))
    return path


def compare(file: Path, other: Path, turns: int, repeats: int) -> str:
    """The checkouts take turns, and the best of each counts."""
    runs: dict[Path, list[list]] = {other: [], OURS: []}
    for source in [other, OURS] * turns:
        command = [sys.executable, "-c", MEASURE, str(file), str(repeats)]
        printed = subprocess.check_output(command, env=os.environ | {"PYTHONPATH": str(source)})
        runs[source].append(json.loads(printed))
    (*theirs, digest), (*ours, our_digest) = (map(min, zip(*x, strict=True)) for x in runs.values())
    cells = [f"{x:.3g} / {y:.3g} = {x / y:.2f}" for x, y in zip(ours, theirs, strict=True)]
    return f"| {file.name} | {' | '.join(cells)} | {'yes' if digest == our_digest else 'NO'} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="the src folder of the checkout to compare with")
    parser.add_argument("--rows", type=int, default=13_000_000, help="of the STRING table")
    parser.add_argument("--keep", type=Path, help="a folder that keeps the files for the next run")
    arguments = parser.parse_args()
    print("| this checkout / the other | CPU, s | wall, s | peak, MiB | same multiplex |")
    print("|---" * 5 + "|")
    with tempfile.TemporaryDirectory() as scratch:
        for name, lines, rows, turns, repeats in [
            ("string_{}.txt.gz", string_lines, arguments.rows, 1, 1),
            ("edges_{}.tsv", edge_lines, min(arguments.rows, 1_000_000), 2, 1),
            ("edges_{}.tsv", edge_lines, SMALL_ROWS, 3, 20),
        ]:
            file = simulate(Path(arguments.keep or scratch, name.format(rows)), lines, rows)
            print(compare(file, arguments.other.resolve(), turns, repeats), flush=True)


if __name__ == "__main__":
    main()
