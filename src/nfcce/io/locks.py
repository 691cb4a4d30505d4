"""Locks on files. They die with their process, so no stale lock ever remains."""

import errno
import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import IO, Any

from nfcce.errors import InputError

NO_LOCKS = (errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP)  # On some clusters' file systems.


def acquire(file: IO[Any], path: Path, wait: bool = False) -> bool:
    """Lock the open file at `path` until it is closed, and return whether that succeeded."""
    try:
        fcntl.flock(file, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
        # Its last holder may have just moved or deleted it.
        return os.path.samestat(os.fstat(file.fileno()), path.stat())
    except (BlockingIOError, FileNotFoundError):
        return False
    except OSError as error:
        if error.errno in NO_LOCKS:
            return True
        raise


@contextmanager
def exclusive(path: Path) -> Iterator[None]:
    """Wait for the lock at `path`, hold it for the block, and leave no file behind."""
    while True:
        with path.open("a") as file:
            if acquire(file, path, wait=True):
                try:
                    yield
                finally:
                    path.unlink(missing_ok=True)
                return


@cache  # This keeps the file open. Two modules of one run may also ask for the same lock.
def hold(path: Path) -> IO[Any]:
    """Lock `path` until this process ends, or refuse if another run has it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    if not acquire(file := path.open("a"), path):
        raise InputError("another run is at work in this folder. Wait for it to end.")
    return file
