"""Messages and progress: a bar on a terminal, plain lines in a log, warnings in Python."""

import logging
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import wraps
from logging.handlers import BufferingHandler
from typing import ParamSpec, TextIO, TypeVar

from nfcce.errors import InputError, in_python

log = logging.getLogger(__name__)

SECONDS_BETWEEN_LINES = 5.0

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")

_bars = False
_handled = False  # Whether a command, a job or a call from Python is showing the messages.


class _Formatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return ("warning: " if record.levelno >= logging.WARNING else "") + record.getMessage()


@contextmanager
def _handled_by(handlers: list[logging.Handler], level: int, bars: bool) -> Iterator[None]:
    global _bars, _handled
    library = logging.getLogger("nfcce")
    before = library.handlers, library.level, _bars, _handled
    library.handlers, _bars, _handled = handlers, bars, True
    library.setLevel(level)
    try:
        yield
    finally:
        library.handlers, level, _bars, _handled = before
        library.setLevel(level)


def show_messages(
    quiet: bool = False, log_file: TextIO | None = None
) -> AbstractContextManager[None]:
    """Send the library's messages to standard error, for a command or a job.

    `quiet` keeps standard error to warnings. A `log_file` gets everything.
    """
    logging.raiseExceptions = False  # A log on a full disk must not bury the real message.
    handlers: list[logging.Handler] = []
    for stream in filter(None, (sys.stderr, log_file)):
        handlers.append(handler := logging.StreamHandler(stream))
        handler.setFormatter(_Formatter())
        handler.setLevel(logging.WARNING if quiet and stream is sys.stderr else logging.INFO)
    return _handled_by(handlers, logging.INFO, bars=not quiet and sys.stderr.isatty())


def for_python(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Make a function raise its warnings as Python's, and leave flags out of its messages.

    Inside a command or a job it does neither.
    """

    @wraps(function)
    def called(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Returned:
        if _handled:
            return function(*args, **kwargs)
        kept = BufferingHandler(sys.maxsize)
        kept.setLevel(logging.WARNING)
        try:
            with _handled_by([kept], logging.getLogger("nfcce").level, sys.stderr.isatty()):
                return function(*args, **kwargs)
        except InputError as error:
            error.args = (in_python(str(error)),)
            raise
        finally:
            for record in kept.buffer:
                warnings.warn(in_python(record.getMessage()), stacklevel=2)

    return called


@contextmanager
def progress(title: str, total: int | None, unit: str) -> Iterator[Callable[[int], object]]:
    """Yield a function to call with each amount of work done. Quick work shows nothing."""
    if _bars and threading.current_thread() is threading.main_thread():
        from tqdm import tqdm

        with tqdm(
            desc=title, total=total, unit=f" {unit}", unit_scale=unit == "B", leave=False, delay=0.5
        ) as bar:
            yield bar.update
        return

    done, last_line = 0, time.monotonic()

    def advance(amount: int) -> None:
        nonlocal done, last_line
        done += amount
        if time.monotonic() - last_line >= SECONDS_BETWEEN_LINES:
            last_line = time.monotonic()
            log.info("%s: %s%s %s", title, f"{done:,}", f" of {total:,}" if total else "", unit)

    yield advance
