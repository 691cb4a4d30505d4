"""An input that is being read: its content, its notes, and the check of its options."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain
from pathlib import Path

from nfcce.data.notes import Notes
from nfcce.errors import InputError, option
from nfcce.io.sources import InMemory, Source
from nfcce.io.tables import clues, dataframes, decoding
from nfcce.io.tables.sniff import Hints
from nfcce.io.tables.table import InputTable

WORKBOOK = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # Other zip archives are unpacked by now.
MAX_IN_MEMORY = 2 * 2**30
MAX_JSON = 2**29
# The head of a file is longer if wide rows or long comments leave it with few rows.
HEAD_SIZE, MAX_HEAD, FEW_ROWS = 2**19, 2**24, 8

# The options that only some formats take. Each format names its own to `Input.takes_options`.
FORMAT_OPTIONS: tuple[str, ...] = ("header", "delimiter", "decimal", "columns", "layer_column")
FORMAT_OPTIONS += ("gene_column", "term_column", "name_column", "string_clusters")
# What a format does anyway if it does not take the option, unless it says otherwise.
USUAL_VALUES: dict[str, Sequence[object]] = {"header": [False], "decimal": ["point"]}
USUAL_VALUES |= {"string_clusters": [False]}


class Input:
    """A file or a Python object that is being read. Its notes and errors carry its name.

    It also holds the rule that an option is used or refused, and never ignored. For a Python
    object, the options that only a file takes are rejected at once.
    """

    def __init__(self, source: Source, notes: Notes) -> None:
        self.source, self.path, self.notes = source, Path(source.path), notes
        given = source.path
        self.name = given.label if isinstance(given, InMemory) else decoding.short_name(self.path)
        self.unused_options: set[str] = set()  # Those that were shared, and do not apply here.
        self.option_names: dict[str, str] = {}  # Where the user knows an option by another name.
        self._as_given = source
        if isinstance(given, InMemory):
            implied = dataframes.implied_options(given)
            for name in ("sheet", "header", "delimiter", "encoding"):
                self.reject_option(name, "this is a Python object, not a file", [implied.get(name)])

    def takes_options(self, format: str, *taken: str, **fixed: Sequence[object]) -> None:
        """Declare which of FORMAT_OPTIONS a format takes, and reject the others.

        `fixed` gives the values that agree with what the format does anyway, and so count as used.
        """
        hint = f", or set {option('format')}" if hasattr(self.source, "format") else ""
        for name in FORMAT_OPTIONS:
            if name not in taken:
                agreeing = fixed.get(name, USUAL_VALUES.get(name, ()))
                self.reject_option(name, f"this is {format}", agreeing, f"Leave it out{hint}.")

    def reject_option(
        self, name: str, why: str, agreeing: Sequence[object] = (), hint: str = "Leave it out."
    ) -> None:
        """Refuse an option that has no use here, if it was given and is none of `agreeing`.

        An option that was given for several files at once gets a note in place of the error.
        """
        value = getattr(self._as_given, name, None)
        if value in (None, ()) or str(value) in map(str, agreeing) or name in self.unused_options:
            return
        shown = self.option_names.get(name, name)
        if name not in self.source.shared:
            raise self.error(f"{option(shown)} does not apply, since {why}. {hint}")
        self.unused_options.add(name)
        self.read_as(f"if `{shown}` were not given: it does not apply, since {why}")

    def read_as(self, how: str) -> None:
        self.notes.read_as(self.name, how)

    def count(self, what: str, number: int) -> None:
        self.notes.count(self.name, what, number)

    def warn(self, message: str) -> None:
        self.notes.warn(f"{self.path}: {message}")

    def error(self, message: str, line: int | None = None) -> InputError:
        return InputError(message, self.path, line)

    def wrong_kind(self, kind: str, wanted: str, hint: str) -> InputError:
        """Return the error for a valid file of another kind: "this is a GAF, not a network"."""
        return self.error(f"this is {kind}, not {wanted}. {hint}")


class InputFile(Input):
    """An open file, or a data frame or dict that is read as the text of one.

    `start`, `head` and the first rows of `table` may be looked at any number of times. The whole
    content can be read only once, since the file may be a pipe.
    """

    def __init__(self, source: Source, notes: Notes) -> None:
        super().__init__(source, notes)
        members: list[str] = []
        if isinstance(source.path, InMemory):
            self._chunks = dataframes.as_text(source.path)
            self.source = replace(source, **dataframes.implied_options(source.path))
        else:
            self._chunks = decoding.unpack(source, members)
        self.start = next(self._chunks, b"")  # The first bytes.
        self.is_workbook = self.start.startswith(WORKBOOK)
        decoding.refuse_unsupported(self.start, source)
        if self.is_workbook:
            self.reject_option("encoding", "this is a workbook")
            self.reject_option("delimiter", "this is a workbook", ["tab"])
        elif not members:
            self.reject_option("sheet", "this is neither a workbook nor a zip archive")
        self._blocks = self._decode()
        self._tables: dict[Hints, InputTable] = {}

    def chunks(self) -> Iterator[bytes]:
        return chain([self.start], self._chunks)

    def content(self) -> bytes:
        """Return every byte, for a format that cannot be streamed."""
        content = bytearray()
        for chunk in self.chunks():
            content += chunk
            decoding.check_size(len(content), MAX_IN_MEMORY, self.source)
        return bytes(content)

    def _decode(self) -> Iterator[str]:
        """Yield the text in blocks of whole lines. A workbook's sheet comes as one block."""
        if self.is_workbook:
            from nfcce.io.tables.workbook import sheet_text

            yield sheet_text(self.content(), self.source)
        elif self.start:
            yield from decoding.decode(self.chunks(), self.start, self.source, self.notes)

    @cached_property
    def head(self) -> str:
        """The first lines of the text, which are enough to tell the format."""
        head, lines = "", 0
        for block in self._blocks:
            head, lines = head + block, lines + len(clues.data_lines(block))
            enough = HEAD_SIZE if lines >= FEW_ROWS else MAX_HEAD
            if lines >= clues.SAMPLE_ROWS or len(head) > enough:
                break
        if not head.strip():
            raise self.error("the file is empty.")
        return head

    def blocks(self) -> Iterator[str]:
        return chain([self.head], self._blocks)

    def lines(self) -> Iterator[tuple[int, str]]:
        """Yield the number and the trimmed text of each line that is not blank."""
        lines = (line.strip() for block in self.blocks() for line in block.split("\n")[:-1])
        return ((number, line) for number, line in enumerate(lines, 1) if line)

    def table_with(self, hints: Hints) -> InputTable:
        """Return the table as a format's hints lay it out. No other table of the file changes."""
        if hints not in self._tables:
            self._tables[hints] = InputTable(self, hints)
        return self._tables[hints]

    @property
    def table(self) -> InputTable:
        """The table whose layout is guessed."""
        return self.table_with(Hints())

    @property
    def plain_table(self) -> InputTable:
        """The table for formats with no quoting: each line is a row, and each tab ends a cell."""
        return self.table_with(Hints(quoting=False))

    @property
    def is_json(self) -> bool:
        return bool(re.match(r'\s*(\{\s*["}]|\[\s*[\[{"\]])', self.head))

    def json(self) -> object:
        """Parse the content as JSON.

        Numbers stay text, since they are ids. An object becomes a tuple of (key, value) pairs.
        """
        text = ""
        for block in self.blocks():
            text += block
            decoding.check_size(len(text), MAX_JSON, self.source)
        try:
            return json.loads(text, parse_int=str, parse_float=str, object_pairs_hook=tuple)
        except json.JSONDecodeError as error:
            raise self.error(f"this is not valid JSON: {error.msg}.", error.lineno) from None
        except RecursionError:
            raise self.error("the JSON is nested too deeply.") from None

    def has_suffix(self, suffix: str) -> bool:
        return suffix in self.path.name.lower().split(".")[1:]
