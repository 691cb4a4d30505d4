"""One run at a time in a folder, by a lock that dies with its process."""

import errno
import fcntl
import os
from functools import cache
from pathlib import Path

from nfcce.errors import InputError


@cache  # Two modules of one run may ask for the same lock.
def hold(path: Path) -> None:
    """Lock `path` until this process ends, however it ends, so that no stale lock remains."""
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        fcntl.flock(os.open(path, os.O_RDWR | os.O_CREAT, 0o666), fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise InputError("another run is at work in this folder. Wait for it to end.") from None
    except OSError as error:
        if error.errno not in (errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP):
            raise  # Those three come from cluster file systems that have no locks.
