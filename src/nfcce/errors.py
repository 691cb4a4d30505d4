"""Errors that the user can fix, and how they are shown."""

import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from os import PathLike


def option(name: str) -> str:
    """Name an option in a message: as in Python and the config, and as a flag."""
    return f"`{name}` (--{name.replace('_', '-')})"


def suggestion(name: str, known: Iterable[str]) -> str:
    """Suggest the closest known name, or else list them all."""
    close = get_close_matches(str(name), known, 1)
    return f"Did you mean '{close[0]}'?" if close else f"Choose from: {', '.join(known)}."


def in_python(message: str) -> str:
    """Reword a message for Python: drop its flags, and count a frame's rows as pandas does."""
    message = re.sub(r" \(--?[a-z][^()]*\)", "", message)
    return re.sub(r"^(<[^>]*>), line (\d+)", lambda x: f"{x[1]}, row {int(x[2]) - 2}", message)


class InputError(ValueError):
    """Raised for bad input. The message says what is wrong, and how to fix it.

    Parameters
    ----------
    message : str
        The cause, and what to do about it.
    path : path, optional
        The file at fault, with which the message then starts.
    line : int, optional
        The line at fault.

    Examples
    --------
    >>> try:
    ...     nfcce.read_networks("absent.tsv")
    ... except nfcce.InputError as error:
    ...     print(error)
    absent.tsv: No such file or directory. Check the path.
    """

    def __init__(
        self, message: str, path: str | PathLike[str] | None = None, line: int | None = None
    ) -> None:
        self.path = path
        place = f"{path}, line {line}" if line else path
        super().__init__(f"{place}: {message}" if path else message)


class TooLargeError(InputError):
    """A method needs more memory or genes than there are. The workflow shows it as not run."""


@contextmanager
def plain_errors() -> Iterator[None]:
    """End the process with one message, and no traceback, unless the error is a bug."""
    try:
        yield
    except InputError as error:
        sys.exit(f"error: {error}")
    except BrokenPipeError:  # The reader, such as `head`, has seen enough.
        sys.exit(141)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        sys.exit(f"error: {place}{error.strerror or error}")
    except MemoryError:
        sys.exit("error: out of memory. Give the job more, or use fewer edges or a smaller k.")
