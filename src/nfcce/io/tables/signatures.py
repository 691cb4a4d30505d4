"""Recognise the tables that other tools export by their signatures, which are kept as data.

A TOML file holds an entry for each export, and the first that fits is taken. Its title is the label
that the user sees. All of its conditions must hold:

    ["a table of clusters"]
    names = ["cluster number", "gene|protein name"]   # In the header. A bar separates choices.
    text = '^# written by'                            # Found in the first lines.
    shape = ['\\d+', '.*', 'GO:\\d+']                   # The first cells of a table with no header.
    roles = { set = "cluster number", gene = 3 }      # By name, or by position from 1.
    cells = { set = '\\d+' }                           # What a named role's column must hold.

Names match however they are spelt. A role whose column is absent is left out. Any other key is for
the reader, in `Signature.entry`.
"""

import re
import tomllib
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from nfcce.io.tables.cells import Row
from nfcce.io.tables.clues import MAX_TITLE_ROWS, column, name_key
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.table import InputTable

TEXT_SEARCHED = 20_000
MIN_SHAPE_SHARE = 0.9  # The rest may be malformed, which is for the reader to report.


@cache
def _load(toml: Path) -> dict[str, dict[str, Any]]:
    return tomllib.loads(toml.read_text("utf-8"))


class Signature(NamedTuple):
    """The entry that fits a table, and what it says of the table's header.

    A reader passes that on as a hint, and asks for the roles in the table that results:

        table = file.table_with(Hints(header_line=found.header_line))
        gene = found.roles(table)["gene"]
    """

    label: str
    entry: dict[str, Any]
    header_line: int | None  # As in `Hints`: 0 if there is no header, and None if it is not known.

    def roles(self, table: InputTable) -> dict[str, int]:
        """Return the position, from 0, of the column in each role."""
        found = {role: _find(table, name) for role, name in self.entry.get("roles", {}).items()}
        return {role: at for role, at in found.items() if at is not None}


def identify(file: InputFile, toml: Path, table: InputTable | None = None) -> Signature | None:
    """Return the first entry of the TOML file that fits the table. Nothing is changed."""
    table = table or file.table
    rows = table.top[:MAX_TITLE_ROWS] + table.layout.comments[-MAX_TITLE_ROWS:]
    headers = [(row, set(map(name_key, row.cells))) for row in rows]
    for label, entry in _load(toml).items():
        if "shape" in entry and not _has_shape(table, entry["shape"]):
            continue
        if not re.search(entry.get("text", ""), file.head[:TEXT_SEARCHED], re.MULTILINE):
            continue
        if "names" not in entry:
            headerless = "shape" in entry and _row_has_shape(table.top[0], entry["shape"])
            return Signature(label, entry, 0 if headerless else None)
        wanted = [set(map(name_key, name.split("|"))) for name in entry["names"]]
        if header := next((row for row, has in headers if all(has & x for x in wanted)), None):
            checked = {
                role: _name_with_matching_cells(table, header, entry, role)
                for role in entry.get("cells", {})
            }
            if None not in checked.values():
                roles = entry.get("roles", {}) | checked
                return Signature(label, entry | {"roles": roles}, header.line)
    return None


def _has_shape(table: InputTable, shape: list[str]) -> bool:
    """Tell whether nearly all the first rows match the patterns of `shape`."""
    if not any(_row_has_shape(row, shape) for row in table.sample[:5]):  # Most tables end here.
        return False
    return sum(_row_has_shape(row, shape) for row in table.sample) >= MIN_SHAPE_SHARE * len(
        table.sample
    )


def _row_has_shape(row: Row, shape: list[str]) -> bool:
    cells = row.cells + [""] * (len(shape) - len(row.cells))
    return all(map(re.fullmatch, shape, cells))


def _name_with_matching_cells(
    table: InputTable, header: Row, entry: dict[str, Any], role: str
) -> str | None:
    """Return the first of a role's names whose column mostly matches the role's pattern."""
    names, below = list(map(name_key, header.cells)), [r for r in table.top if r.line > header.line]
    offset = bool(below) and all(len(row.cells) > len(names) for row in below)  # R's row names.
    for name in entry["roles"][role].split("|"):
        if name_key(name) in names:
            cells = column(below, names.index(name_key(name)) + offset)
            fitting = sum(bool(re.fullmatch(entry["cells"][role], cell[:500])) for cell in cells)
            if fitting and 2 * fitting > len(below):
                return str(name)
    return None


def _find(table: InputTable, name: str | int) -> int | None:
    if isinstance(name, str):
        return table.find(*name.split("|"))
    return name - 1 if name <= table.width else None
