"""Recognise a table of gene sets by an entry in `signatures.toml`, or as nfcce's own."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from nfcce.io.tables import signatures
from nfcce.io.tables.cells import COMMENT, Row, is_number
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.sniff import MAX_TITLE_ROWS, has_known_name


@dataclass(frozen=True)
class KnownTable:
    """What is known of a table before its cells are seen. `signatures.toml` explains the fields."""

    label: str = "a table"
    roles: Mapping[str, int] = field(default_factory=dict)
    sets: Sequence[Mapping[str, Any]] = ()
    separator: Mapping[str, str] = field(default_factory=dict)
    trim: Mapping[str, str] = field(default_factory=dict)
    not_genes: str = ""
    unassigned: Sequence[str] = ()
    until: str = ""
    from_nfcce: bool = False


def identify_table(file: InputFile) -> KnownTable | None:
    """Return what is known of this kind of table, or None. This may change the table's header."""
    _mend_r_header(file)
    _find_comment_below_title(file)
    if match := signatures.match(file, Path(__file__).with_name("signatures.toml")):
        marks = ("names", "text", "shape", "cells", "roles")
        rest = {key: value for key, value in match.entry.items() if key not in marks}
        return KnownTable(match.label, match.roles, **rest)

    table = file.table
    gene, module, membership = (table.find(name) for name in ("gene", "module", "membership"))
    if gene is None or module is None or (membership is None and table.width > 2):
        return None
    known = KnownTable(
        roles={"gene": gene}, sets=[{"term": "module"}], unassigned=["0"], from_nfcce=True
    )
    if membership is None:
        return known
    return replace(known, label="nfcce's modules", roles={"gene": gene, "membership": membership})


def _find_comment_below_title(file: InputFile) -> None:
    """Add a commented header that stands below a title to the table's first rows.

    STRING and eggNOG-mapper write their header as a comment, and people add titles above it.
    """
    table = file.table
    for line, text in enumerate(file.head.split("\n", MAX_TITLE_ROWS)[:-1], 1):
        names = [name.strip(' "#') for name in text.split(table.delimiter)]
        above = sum(row.line <= line for row in table.top)
        titled = above and table.top[above - 1].line < line and table.comment is None
        if titled and COMMENT.match(text) and len(names) > 3 and table.delimiter != " ":
            table.top.insert(above, Row(line, names))
            table.comment = Row(line, names)


def _mend_r_header(file: InputFile) -> None:
    """Add the blank name that R's write.table omits above row names. The header may be just "x"."""
    table = file.table
    (line, names), *below = table.top
    if file.source.header is False or table.header not in ([], names):
        return
    named = table.header or names == ["x"] or has_known_name(names) or file.head[0] == '"'
    short = {len(row.cells) for row in below} == {len(names) + 1}
    short = short or table.hides_row_names(table.top[0], below)
    if short and named and not any(map(is_number, names)):
        table.top[0] = Row(line, ["", *names])
        table.set_header(table.top[0])
