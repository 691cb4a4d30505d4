"""Estimate a job's threads, memory and time from the size of its data.

The coefficients bound the runs of `benchmarks/sizing.py`, with room to spare.
"""

import csv
import math
from pathlib import Path
from typing import Any, NamedTuple

from nfcce.io.files import StrPath
from nfcce.methods.costs import Size
from nfcce.methods.registry import METHODS

HEADROOM = 1.5
BATCH_EDGES = 1_000_000
COMPRESSION = 6  # How much larger than its file a compressed table is taken to be.


class Resources(NamedTuple):
    memory_mb: float
    seconds: float  # On one thread.

    def plus(self, memory_mb: float, seconds: float) -> "Resources":
        return Resources(self.memory_mb + memory_mb, self.seconds + seconds)

    def mem_mb(self, attempt: int) -> int:
        return math.ceil(HEADROOM * self.memory_mb / 100) * 100 * 2 ** (attempt - 1)

    def runtime(self, attempt: int) -> int:
        """Return minutes, with room for cores that are far slower than those measured."""
        return math.ceil(5 + 4 * self.seconds / 60) * 2 ** (attempt - 1)


SMALL = Resources(600, 60)


def read_layers(path: StrPath) -> list[dict[str, str]]:
    with Path(path).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def read_size(path: StrPath, only: int | None = None) -> Size:
    """Read the size of all layers from a layers.tsv, or of the one numbered `only`."""
    rows = read_layers(path)
    chosen = rows if only is None else [rows[only]]
    genes = rows[0]["genes_in_multiplex"] if only is None else chosen[0]["genes"]
    return Size(int(genes), len(chosen), sum(int(row["edges"]) for row in chosen))


def batches(path: StrPath) -> list[list[int]]:
    """Group the layers into jobs. A small one takes less time to fit than a job to start."""
    found: list[list[int]] = []
    room = 0
    for number, row in enumerate(read_layers(path)):
        if (edges := int(row["edges"])) > room:
            found.append([])
            room = BATCH_EDGES
        found[-1].append(number)
        room -= edges
    return found


def reading(paths: list[str]) -> Resources:
    packed = (".gz", ".zip", ".xlsx", ".mat", ".bz2", ".xz")
    sizes = [Path(p).stat().st_size * (COMPRESSION if p.endswith(packed) else 1) for p in paths]
    megabytes = sum(sizes) / 1e6
    return Resources(500 + 8 * min(megabytes, 100) + 2 * megabytes, 10 + 0.3 * megabytes)


def scoring(size: Size, partitions: int) -> Resources:
    return Resources(500 + size.genes / 50 + size.edges / 1e4, 10 + partitions * size.genes / 1e4)


def fitting(size: Size, method: str, options: dict[str, Any]) -> Resources:
    cost = METHODS[method].cost(size, options)
    return Resources(cost.memory_mb / (HEADROOM if cost.exact else 1), cost.seconds)


def threads(size: Size, method: str, options: dict[str, Any], most: int) -> int:
    return int(min(most, METHODS[method].cost(size, options).threads))
