"""The log of a job, which every script opens first."""

import atexit
import gc
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from nfcce.errors import plain_errors
from nfcce.io.files import StrPath
from nfcce.progress import show_messages


def collect_garbage_rarely() -> None:
    """Make the garbage collector run rarely, in a process that is ours alone.

    numba and matplotlib make many objects that live to the end. Searching those for cycles, again
    and again and then at exit, takes a quarter of a short job's time.
    """
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)


@contextmanager
def logged(path: StrPath, terminal: bool = False) -> Iterator[None]:
    """Write messages to a log. Warnings and the cause of a failure also reach standard error.

    With `terminal`, so do progress and all other messages.
    """
    collect_garbage_rarely()
    with plain_errors():
        log = Path(path).open("w", buffering=1, encoding="utf-8")  # noqa: SIM115
    try:
        with show_messages(quiet=not terminal, log_file=log), plain_errors():
            yield
    except BaseException as error:
        with suppress(OSError):  # The disk may be full.
            print(error if isinstance(error, SystemExit) else traceback.format_exc(), file=log)
        raise
    finally:
        with suppress(OSError):
            log.close()
