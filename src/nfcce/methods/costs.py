"""Estimate the memory, time and threads of a fit. The registry names each method's formula.

The coefficients bound the runs of `benchmarks/sizing.py`. No numerical library is imported.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

EDGES_PER_THREAD = 3_000_000  # Below this, two jobs side by side use two cores better than one job.
SNF_BASE_MB = 600  # The interpreter, its libraries and the sparse layers.


class Size(NamedTuple):
    """The size of a multiplex."""

    genes: int
    layers: int
    edges: int


class Cost(NamedTuple):
    """The resources that a fit is expected to need."""

    memory_mb: float
    seconds: float  # On one thread.
    threads: float  # The most that it puts to good use.
    exact: bool = False  # The memory is counted and not measured, so it needs no margin.

    def plus(self, memory_mb: float, seconds: float) -> "Cost":
        return self._replace(memory_mb=self.memory_mb + memory_mb, seconds=self.seconds + seconds)


Options = dict[str, Any]
Formula = Callable[[Size, Options], Cost]


def multiscale(size: Size, options: Options) -> Cost:
    return _loading_cost(size).plus(size.genes / 50, size.genes / 2000)


def factorisation(size: Size, options: Options, core_entries: float = 0) -> Cost:
    """Estimate the cost of an NF-CCE factorisation or of its baseline.

    `core_entries` is the number of entries in the dense matrices S_i, in millions.
    """
    if options.get("solver") == "paper":
        return dense(size, options)
    loading = _loading_cost(size)
    seconds = 2 * loading.seconds + core_entries * options["n_modules"] / 100
    return loading.plus(30 * core_entries, seconds)


def tri_factorisation(size: Size, options: Options) -> Cost:
    return factorisation(size, options, core_entries=size.layers * options["n_modules"] ** 2 / 1e6)


def dense(size: Size, options: Options) -> Cost:
    """Estimate the cost of a method that works on dense genes x k matrices."""
    genes, layers, edges = size
    k = options["n_modules"]
    cells = genes * min(k, genes) / 1e6
    seconds = k * edges / 1e6 + cells * layers * (5 + k / 20)
    return _loading_cost(size).plus(cells * (400 + 25 * layers), seconds)


def igraph(size: Size, options: Options) -> Cost:
    cost = _loading_cost(size).plus(600 * size.edges / 1e6, 60 * size.edges / 1e6)
    return cost._replace(threads=1)


def snf(size: Size, options: Options) -> Cost:
    """Estimate the cost of SNF, or of its refusal to run if it would exceed `memory_mb`."""
    if (memory_mb := snf_memory_mb(size.genes, size.layers)) > options["memory_mb"]:
        return _loading_cost(size)
    return Cost(memory_mb, 10 + size.genes**2 * size.layers * 7e-7, math.inf, exact=True)


def snf_memory_mb(genes: int, layers: int) -> int:
    """Compute the memory that SNF needs.

    It holds a float32 genes x genes matrix for each layer, one for their sum and one to work in.
    """
    return SNF_BASE_MB + (layers + 2) * genes**2 * 4 // 10**6


def _loading_cost(size: Size) -> Cost:
    """Estimate the cost of loading and checking the layers, which every method does."""
    millions = size.edges / 1e6
    memory_mb = 300 + 200 * millions + size.genes * size.layers / 2000
    return Cost(memory_mb, 5 + 20 * millions, 1 + size.edges // EDGES_PER_THREAD)
