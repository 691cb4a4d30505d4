"""Time, memory and quality of our methods, the dense baseline and the peers, in one table.

    python benchmarks/speed.py [GROUP...]

Every row is a fresh process. The first row of a block is what the block's ratios refer to.
The group `default` has rows for two more peers after `pip install networkit infomap`.
"""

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
import peers

Row = tuple[str, dict[str, Any]]

YEAST, MOUSE, HUMAN = data.REAL
SMALL = "simulated-16000x10-90000"
LARGE = "simulated-160000x10-900000"  # Repeated draws leave 7.4 million edges.
NFCCE = [sys.executable, "-m", "nfcce"]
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
    return label, {"seconds": time.perf_counter() - start, "mib": usage.ru_maxrss / 1024}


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


if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(GROUPS):
        sys.exit(f"There is no group {unknown.pop()}. Choose from: {', '.join(GROUPS)}.")
    print("| work | seconds | CPU seconds | time ratio | peak MiB | objective | AMI |")
    print("|---|--:|--:|--:|--:|--:|---|")
    for group in sys.argv[1:] or GROUPS:
        for block in GROUPS[group]():
            print(*(line(*row, block[0][1]) for row in block), sep="\n", flush=True)
