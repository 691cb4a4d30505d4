"""Time, memory and quality of our methods, the dense baseline and the peers, in one table.

    python benchmarks/speed.py [GROUP...]
    python benchmarks/speed.py --against CHECKOUT

Every row is a fresh process. The first row of a block is what the block's ratios refer to.
The group `default` has rows for two more peers after `pip install networkit infomap`.
`--against` times this checkout and another by turns, on the same files, and prints the ratios.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import data
import numpy as np
import peers
from scipy.sparse import save_npz

Row = tuple[str, dict[str, Any]]

YEAST, MOUSE, HUMAN = data.REAL
SMALL = "simulated-16000x10-90000"
LARGE = "simulated-160000x10-900000"  # Repeated draws leave 7.4 million edges.
NFCCE = [sys.executable, "-m", "nfcce"]
FEW_LAYERS, MANY_LAYERS = (f"simulated-2000x{layers}-10000" for layers in (30, 300))
TURNS = 2
# It uses only public names, so any release can run it. The first fit loads the kernels.
TIMED_FIT = """
import json, sys, time, nfcce, numpy, scipy.sparse
layers = [scipy.sparse.load_npz(path) for path in sys.argv[1:]]
nfcce.Multiscale().fit([numpy.kron(numpy.eye(2), numpy.ones((12, 12)))] * 2)
start, cpu = time.perf_counter(), time.process_time()
nfcce.Multiscale().fit(layers)
print(json.dumps({"seconds": time.perf_counter() - start, "cpu": time.process_time() - cpu}))
"""
# These two make OpenBLAS pass over its fastest kernels, which would slow the baseline.
ENVIRONMENT = {
    k: v for k, v in os.environ.items() if k not in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")
}


def fit(name: str, method: str, k: int = 0, *solver: str) -> Row:
    command = [
        sys.executable,
        Path(__file__).with_name("measure.py"),
        name,
        method,
        str(k),
        *solver,
    ]
    found = json.loads(subprocess.check_output(list(map(str, command)), env=ENVIRONMENT))
    label = ", ".join(
        [name, method, *([f"k = {k}"] if k else []), *(f"{s} solver" for s in solver)]
    )
    return label, found


def process(label: str, command: list[str], **variables: str) -> Row:
    start = time.perf_counter()
    child = subprocess.Popen(command, env=ENVIRONMENT | variables, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"failed: {command}")
    seconds, cpu = time.perf_counter() - start, usage.ru_utime + usage.ru_stime
    return label, {"seconds": seconds, "cpu": cpu, "mib": usage.ru_maxrss / 1024}


def cluster(name: str, *flags: str) -> Row:
    with tempfile.TemporaryDirectory() as out:
        # In a process of its own, since a child's peak memory starts from its parent's.
        with ProcessPoolExecutor(1) as pool:
            layers = pool.submit(data.edge_lists, name, out).result()
        label = f"{name}, whole process of `{' '.join(['nfcce cluster', *flags])}`"
        return process(label, [*NFCCE, "cluster", *layers, "-q", "-o", out, *flags])


def start_up() -> Iterator[list[Row]]:
    tiny = "import numpy, nfcce; nfcce.Multiscale().fit([numpy.ones((24, 24))] * 2)"
    with tempfile.TemporaryDirectory() as cache:
        first, later = (
            process(label, [sys.executable, "-c", tiny], NUMBA_CACHE_DIR=cache)
            for label in ("start-up and compiling, once", "start-up: imports and cached kernels")
        )
    label, usage = process("`nfcce --help`", [*NFCCE, "--help"])
    yield [later, first, (label, {"seconds": usage["seconds"]})]  # Too small for its peak to show.


def default() -> Iterator[list[Row]]:
    """The default method's fit beside the fastest peers, and on ten times the genes."""
    installed = [name for name in peers.PEERS if find_spec(name.split("-")[0])]
    yield [fit(HUMAN, name) for name in (*installed, "multiscale")] + [fit(HUMAN, "csnmf", 300)]
    yield [fit(name, "multiscale") for name in (SMALL, LARGE)]


def yeast() -> Iterator[list[Row]]:
    ours = [fit(YEAST, method, 100) for method in ("csnmf", "cpnmf", "csnmtf", "cssnmtf")]
    others = [fit(YEAST, method) for method in ("multiscale", "infomap", "leiden")]
    yield [*ours, fit(YEAST, "baseline", 100), *others]


def human() -> Iterator[list[Row]]:
    yield [
        fit(HUMAN, "infomap"),
        fit(HUMAN, "leiden"),
        fit(HUMAN, "baseline", 300),
        cluster(HUMAN, "-k", "300"),
        cluster(HUMAN, "-k", "1000"),
        cluster(HUMAN),
    ]


def scaling() -> Iterator[list[Row]]:
    yield [cluster(name, "-k", "1000") for name in (HUMAN, LARGE)]
    yield [fit(HUMAN, "csnmf", 1000), fit(LARGE, "csnmf", 1000)]
    yield [fit(f"simulated-3904x{layers}-25000", "csnmf", 300) for layers in (11, 22, 44)]


def solvers() -> Iterator[list[Row]]:
    for name in data.REAL:
        for k in (100, 300):
            yield [fit(name, "csnmf", k, solver) for solver in ("paper", "sparse")]


GROUPS: dict[str, Callable[[], Iterator[list[Row]]]] = {
    group.__name__: group for group in (start_up, default, yeast, human, scaling, solvers)
}


def line(label: str, row: dict[str, Any], first: dict[str, Any]) -> str:
    objective = f"{row['objective']:.1f}" if row.get("objective") else ""
    if objective and first.get("objective") and "solver" in label and row is not first:
        objective += f" ({row['objective'] / first['objective']:.1%})"
    cells = [
        f"**{label}**" if row is first else label,
        f"{row['seconds']:.2f}" + " (extrapolated)" * row.get("extrapolated", False),
        f"{row['cpu']:.2f}" if "cpu" in row else "",
        f"{row['seconds'] / first['seconds']:.3g}",
        f"{row['mib']:.0f}" if "mib" in row else "",
        objective,
        " / ".join(f"{value:.3f}" for value in row.get("ami", [])),
    ]
    return f"| {' | '.join(cells)} |"


def report_command(name: str, out: str) -> list[str]:
    """Return the `nfcce cluster` that goes from a data set's files to its report."""
    dataset = data.files(name)
    assert dataset.annotations and dataset.ontology

    flags = ["--annotations", dataset.annotations.path, "--ontology", dataset.ontology.path]
    for key in ("term", "name", "gene"):  # As flags, which older releases take too.
        if column := getattr(dataset.annotations, f"{key}_column"):
            flags += [f"--{key}-column", column]
    for reference in dataset.references.values():
        flags += ["--reference", reference.path]
    return [*NFCCE, "cluster", *(file.path for file in dataset.layers), *flags, "-q", "-o", out]


def saved_layers(name: str, folder: str) -> list[str]:
    """Save a data set's layers as matrices, and return their paths."""
    paths = []
    for number, layer in enumerate(data.load(name)[0]):
        paths.append(f"{folder}/{name}-{number}.npz")
        save_npz(paths[-1], layer, compressed=False)
    return paths


def against(other: Path, folder: str) -> None:
    """Print the mean times of another checkout and of this one, and their ratios."""
    sources = [str(checkout.resolve() / "src") for checkout in (other, data.ROOT)]
    layers = {name: saved_layers(name, folder) for name in (HUMAN, FEW_LAYERS, MANY_LAYERS)}

    def report(name: str, source: str) -> dict[str, float]:
        with tempfile.TemporaryDirectory() as out:
            return process(name, report_command(name, out), PYTHONPATH=source)[1]

    def fit_alone(name: str, source: str) -> dict[str, float]:
        command = [sys.executable, "-c", TIMED_FIT, *layers[name]]
        return json.loads(
            subprocess.check_output(command, env=ENVIRONMENT | {"PYTHONPATH": source})
        )

    def compare(label: str, work: Callable[[str, str], dict[str, float]], name: str) -> np.ndarray:
        turns = [[work(name, source) for source in sources] for _ in range(TURNS)]
        times = np.mean([[[x["seconds"], x["cpu"]] for x in turn] for turn in turns], axis=0)
        show(f"{name}, {label}", times)
        return times

    def show(label: str, times: np.ndarray) -> None:
        cells = (f"{wall:.3g} ({cpu:.3g})" for wall, cpu in (*times, times[1] / times[0]))
        print(f"| {label} | {' | '.join(cells)} |", flush=True)

    for source in sources:
        report(YEAST, source)  # Compiles the kernels.
    print("| seconds (CPU seconds) | the other checkout | this one | ratio |\n|---|--:|--:|--:|")
    compare("from the files to the report", report, HUMAN)
    _, few, many = (compare("`Multiscale().fit`", fit_alone, name) for name in layers)
    show("300 layers over 30", many / few)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=", ".join(GROUPS))
    parser.add_argument("--against", type=Path, metavar="CHECKOUT")
    arguments = parser.parse_args()
    if unknown := set(arguments.groups) - set(GROUPS):
        sys.exit(f"There is no group {unknown.pop()}. Choose from: {', '.join(GROUPS)}.")
    if arguments.against:
        if not (arguments.against / "src/nfcce").is_dir():
            sys.exit(f"{arguments.against} is not a checkout of nfcce.")
        with tempfile.TemporaryDirectory() as scratch:
            against(arguments.against, scratch)
        sys.exit()
    print("| work | seconds | CPU seconds | time ratio | peak MiB | objective | AMI |")
    print("|---|--:|--:|--:|--:|--:|---|")
    for group in arguments.groups or GROUPS:
        for block in GROUPS[group]():
            print(*(line(*row, block[0][1]) for row in block), sep="\n", flush=True)
