"""Threads, memory and time for a job, from the size of its data.

The coefficients bound the runs of `benchmarks/sizing.py`, with room to spare.
"""

import csv
import math
from pathlib import Path
from typing import Any, NamedTuple, Self

from nfcce.io.files import StrPath
from nfcce.methods.comparators.snf_memory import snf_memory_mb
from nfcce.methods.registry import METHODS

HEADROOM = 1.5
EDGES_PER_THREAD = 3_000_000  # Below this, two jobs side by side use two cores better than one job.
COMPRESSION = 6  # How much larger than its file a compressed table is taken to be.


class Size(NamedTuple):
    genes: int
    layers: int
    edges: int

    @classmethod
    def read(cls, path: StrPath, only: int | None = None) -> Self:
        """From a data set's layers.tsv, for all layers or for the one numbered `only`."""
        rows = read_layers(path)
        chosen = rows if only is None else [rows[only]]
        genes = rows[0]["genes_in_multiplex"] if only is None else chosen[0]["genes"]
        return cls(int(genes), len(chosen), sum(int(row["edges"]) for row in chosen))


class Need(NamedTuple):
    memory_mb: float
    seconds: float  # On one thread.

    def mem_mb(self, attempt: int) -> int:
        return math.ceil(HEADROOM * self.memory_mb / 100) * 100 * 2 ** (attempt - 1)

    def runtime(self, attempt: int) -> int:
        """In minutes. A cluster's cores may be far slower than those measured."""
        return math.ceil(5 + 4 * self.seconds / 60) * 2 ** (attempt - 1)


SMALL = Need(600, 60)


def read_layers(path: StrPath) -> list[dict[str, str]]:
    with Path(path).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def threads(method: str, size: Size, most: int) -> int:
    if METHODS[method].module == "communities":  # igraph has one thread.
        return 1
    return most if method == "snf" else min(most, 1 + size.edges // EDGES_PER_THREAD)


def reading(paths: list[str]) -> Need:
    packed = (".gz", ".zip", ".xlsx", ".mat", ".bz2", ".xz")
    sizes = [Path(p).stat().st_size * (COMPRESSION if p.endswith(packed) else 1) for p in paths]
    megabytes = sum(sizes) / 1e6
    return Need(500 + 8 * min(megabytes, 100) + 2 * megabytes, 10 + 0.3 * megabytes)


def scoring(size: Size, partitions: int) -> Need:
    return Need(500 + size.genes / 50 + size.edges / 1e4, 10 + partitions * size.genes / 1e4)


def fitting(size: Size, method: str, options: dict[str, Any]) -> Need:
    (genes, layers, edges), k = size, options.get("n_modules", 0)
    entry, millions = METHODS[method], edges / 1e6
    held = Need(300 + 200 * millions + genes * layers / 2000, 5 + 20 * millions)
    if method == "snf":
        if (need := snf_memory_mb(genes, layers)) > options["memory_mb"]:
            return held  # The job only records why it was not run.
        return Need(need / HEADROOM, 10 + genes**2 * layers * 7e-7)  # That figure is a bound.
    if entry.module == "communities":
        return Need(held.memory_mb + 600 * millions, 5 + 80 * millions)
    if method == "multiscale":
        return Need(held.memory_mb + genes / 50, held.seconds + genes / 2000)
    cells = genes * min(k, genes) / 1e6  # Millions, in one dense factor.
    if entry.family == "comparator" or options.get("solver") == "paper":
        return Need(
            held.memory_mb + cells * (400 + 25 * layers),
            held.seconds + k * millions + cells * layers * (5 + k / 20),
        )
    cores = layers * k**2 / 1e6 if method.endswith("tf") else 0  # The dense S_i.
    return Need(held.memory_mb + 30 * cores, 3 * held.seconds + cores * k / 100)
