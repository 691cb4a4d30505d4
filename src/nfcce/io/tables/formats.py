"""Choose a file's format from a registry, and check the user's options against it.

Each kind of input lists its formats in the order that they are tried, a line for each:

    FORMATS = [
        Format("gaf", "a GAF", is_gaf, read_gaf, ["delimiter"], {"term_column": [5]}),
        Format("table", "a table", any_file, read_table, ["header", "delimiter", "gene_column"]),
    ]
    pairs = choose_format(file, FORMATS, source.format).read(file, source)
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from nfcce.errors import option
from nfcce.io.tables.input_file import InputFile

Result = TypeVar("Result")


@dataclass(frozen=True)
class Format(Generic[Result]):
    """One format of file.

    `detect` looks only at the file's first bytes and rows. It changes nothing and notes nothing,
    so no reader depends on which formats were tried before it. `read` takes the file, and whatever
    else the readers of that kind of input take.
    """

    name: str  # As the option `format` has it.
    label: str  # As in "this is a GAF".
    detect: Callable[[InputFile], object]
    read: Callable[..., Result]
    # Which of FORMAT_OPTIONS it takes. None if that depends on the file, and `read` declares them.
    options: Sequence[str] | None = ()
    # Values of other options that agree with what the format does anyway.
    fixed: Mapping[str, Sequence[object]] = field(default_factory=dict)


def any_file(file: InputFile) -> bool:
    """Accept every file, as the format that is tried last does."""
    return True


def choose_format(
    file: InputFile, formats: Sequence[Format[Result]], name: str | None = None
) -> Format[Result]:
    """Return the format of this name, or else the first that detects the file.

    Options that were given and that the format does not take are rejected.
    """
    for format in formats:
        if format.name == name if name else format.detect(file):
            if format.options is not None:
                file.takes_options(format.label, *format.options, **format.fixed)
            return format
    raise file.error(f"the format is not recognised. Set {option('format')}.")
