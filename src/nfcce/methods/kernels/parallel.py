"""A thread pool whose size never changes a result.

BLAS rounds differently as it splits work differently, so it is held to one thread. Our own
threads take pieces whose borders depend on the data alone.
"""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from threadpoolctl import threadpool_limits

Item = TypeVar("Item")
Result = TypeVar("Result")

# Workers do not inherit this, so nested work runs in the worker that asks for it.
_pool: ContextVar[ThreadPoolExecutor | None] = ContextVar("pool", default=None)


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def threads(count: int | None) -> Iterator[None]:
    """Let `parallel_map` use this many threads. None or -1 means every available core."""
    count = available_cores() if count is None or count < 0 else count
    pool = ThreadPoolExecutor(count) if count > 1 else None
    token = _pool.set(pool)
    try:
        with threadpool_limits(1):
            yield
    finally:
        _pool.reset(token)
        if pool:
            pool.shutdown(cancel_futures=True)


def parallel_map(work: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    """Map `work` over the items, on the pool of the enclosing `threads` if there is one."""
    pool, items = _pool.get(), list(items)
    return list(pool.map(work, items) if pool and len(items) > 1 else map(work, items))


def row_blocks(rows: int, size: int = 2048) -> list[slice]:
    """Split the rows into slices of `size`. There is always at least one slice."""
    return [slice(start, min(start + size, rows)) for start in range(0, max(rows, 1), size)]
