"""An open input file, as the readers of every format see it."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from importlib import import_module
from itertools import chain
from pathlib import Path
from types import ModuleType

from nfcce.data.notes import Notes
from nfcce.errors import InputError, option
from nfcce.io.sources import InMemory, Source
from nfcce.io.tables import dataframes, decoding, sniff
from nfcce.io.tables.table import InputTable

WORKBOOK = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # Other zip archives are unpacked by now.
MAX_IN_MEMORY = 2 * 2**30
MAX_JSON = 2**29
HEAD_SIZE = 2**19


class Input:
    """A file or a Python object that is being read. Its notes and errors carry its name."""

    def __init__(self, source: Source, notes: Notes) -> None:
        self.source, self.path, self.notes = source, Path(source.path), notes
        given = source.path
        self.name = given.label if isinstance(given, InMemory) else decoding.short_name(self.path)

    def read_as(self, how: str) -> None:
        self.notes.read_as(self.name, how)

    def count(self, what: str, number: int) -> None:
        self.notes.count(self.name, what, number)

    def warn(self, message: str) -> None:
        self.notes.warn(f"{self.path}: {message}")

    def error(self, message: str, line: int | None = None) -> InputError:
        return InputError(message, self.path, line)


class InputFile(Input):
    """An open file, or a data frame or dict that is read as the text of one.

    `start`, `head` and the first rows of `table` may be looked at any number of times. The whole
    content can be read only once, since the file may be a pipe.
    """

    def __init__(self, source: Source, notes: Notes) -> None:
        super().__init__(source, notes)
        if isinstance(source.path, InMemory):
            self._chunks = dataframes.as_text(source.path)
            self.source = replace(source, **dataframes.implied_options(source.path))
            self.name = decoding.short_name(self.path)
        else:
            self._chunks = decoding.unpack(source)
        self.start = next(self._chunks, b"")  # The first bytes.
        self.is_workbook = self.start.startswith(WORKBOOK)
        decoding.refuse_unsupported(self.start, source)
        self._blocks = self._decode()

    def chunks(self) -> Iterator[bytes]:
        return chain([self.start], self._chunks)

    def content(self) -> bytes:
        """Every byte, for a format that cannot be streamed."""
        content = bytearray()
        for chunk in self.chunks():
            content += chunk
            decoding.check_size(len(content), MAX_IN_MEMORY, self.source)
        return bytes(content)

    def _decode(self) -> Iterator[str]:
        if self.is_workbook:
            from nfcce.io.tables.workbook import sheet_text

            yield sheet_text(self.content(), self.source)
        elif self.start:
            yield from decoding.decode(self.chunks(), self.start, self.source, self.notes)

    @cached_property
    def head(self) -> str:
        """The first lines: enough to tell the format."""
        head = ""
        for block in self._blocks:
            head += block
            lines = len(sniff.data_lines(head))
            if lines == sniff.SAMPLE_ROWS or len(head) > HEAD_SIZE * (1 if lines > 2 else 4):
                break
        if not head.strip():
            raise self.error("the file is empty.")
        return head

    def blocks(self) -> Iterator[str]:
        return chain([self.head], self._blocks)

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line that is not blank, trimmed, after its number."""
        lines = (line.strip() for block in self.blocks() for line in block.split("\n")[:-1])
        return ((number, line) for number, line in enumerate(lines, 1) if line)

    @cached_property
    def table(self) -> InputTable:
        return self._table(quoting=True)

    @cached_property
    def plain_table(self) -> InputTable:
        """For the formats that have no quoting: each line is a row, and each tab ends a cell."""
        return self._table(quoting=False)

    def _table(self, quoting: bool) -> InputTable:
        tabbed = self.is_workbook
        return InputTable(self.head, self._blocks, self.source, self.notes, tabbed, quoting)

    @property
    def is_json(self) -> bool:
        return bool(re.match(r'\s*(\{\s*["}]|\[\s*[\[{"\]])', self.head))

    def json(self) -> object:
        """Numbers stay as they are spelt, since they are ids. An object is a tuple of pairs."""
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

    def reader(self, package: str, formats: dict[str, str], chosen: str | None) -> ModuleType:
        """The module of the chosen format, or else of the first that fits."""
        for name in [chosen] if chosen else formats:
            module = import_module(f"nfcce.io.{package}.{formats[name]}")
            if chosen or module.recognises(self):
                return module
        raise self.error(f"the format is not recognised. Set {option('format')}.")
