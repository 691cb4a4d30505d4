"""Recognise a table of gene sets by an entry in `signatures.toml`, or as nfcce's own."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from nfcce.io.gene_sets.pairs import TERM_ID
from nfcce.io.tables import signatures
from nfcce.io.tables.clues import has_known_name
from nfcce.io.tables.columns import profile
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.numbers import is_number
from nfcce.io.tables.sniff import Hints
from nfcce.io.tables.table import InputTable


@dataclass(frozen=True)
class KnownTable:
    """A table, and what is known before its cells are seen. `signatures.toml` has the details."""

    table: InputTable
    label: str = "a table"
    roles: Mapping[str, int] = field(default_factory=dict)
    sets: Sequence[Mapping[str, Any]] = ()
    separator: Mapping[str, str] = field(default_factory=dict)
    trim: Mapping[str, str] = field(default_factory=dict)
    not_genes: str = ""
    unassigned: Sequence[str] = ()
    from_nfcce: bool = False


def identify_table(file: InputFile) -> KnownTable | None:
    """Return the table, laid out as its kind is, or None if it is of no known kind."""
    table = guessed_table(file)
    if found := signatures.identify(file, Path(__file__).with_name("signatures.toml"), table):
        line = table.hints.header_line if found.header_line is None else found.header_line
        hints = Hints(header_line=line, row_names=bool(line), until=found.entry.get("until", ""))
        table = file.table_with(hints)
        marks = ("names", "text", "shape", "cells", "roles", "until")
        rest = {key: value for key, value in found.entry.items() if key not in marks}
        return KnownTable(table, found.label, found.roles(table), **rest)

    gene, module, membership = (table.find(name) for name in ("gene", "module", "membership"))
    if gene is None or module is None or (membership is None and table.width > 2):
        return None
    label, roles = "a table", {"gene": gene}
    if membership is not None:
        label, roles = "nfcce's modules", roles | {"membership": membership}
        table = file.table_with(replace(table.hints, comments=False))  # A gene may start with #.
    return KnownTable(table, label, roles, [{"term": "module"}], unassigned=["0"], from_nfcce=True)


def guessed_table(file: InputFile) -> InputTable:
    """Return the table, with the headers that only a table of sets shows to be such.

    One is R's, above row names of any kind: it may be just "x". Another has words above term ids.
    """
    table = file.table
    first, *below = table.top
    names = first.cells
    named = table.header == names or names == ["x"] or has_known_name(names) or file.head[0] == '"'
    named = named and table.header in ([], names) and not any(map(is_number, names))
    fits = all(len(row.cells) <= len(names) + 1 for row in below)
    if named and fits and table.is_short_header(first, below):
        return file.table_with(Hints(header_line=first.line, row_names=True))
    if not table.header and _tops_terms([row.cells for row in table.sample[:50]]):
        return file.table_with(Hints(header_line=table.sample[0].line))
    return table


def _tops_terms(rows: list[list[str]]) -> bool:
    """Tell whether the first row names every column, and one such as GO_process has term ids."""
    columns = profile(rows[0], rows[1:])
    worded = all(x.name and not (is_number(x.name) or TERM_ID.search(x.name)) for x in columns)
    return worded and any(x.is_called("set", "id") and x.mostly(TERM_ID.search) for x in columns)
