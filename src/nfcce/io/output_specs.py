"""How an output is declared. The declarations themselves are in `outputs`."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, NamedTuple, TypeVar

from nfcce.data.table import Table

Row = TypeVar("Row", bound=NamedTuple)

# The part of the analysis that makes an output.
Feature = Literal[
    "input",
    "fit",
    "modules",
    "expression",
    "programmes",
    "preservation",
    "lists",
    "report",
    "workflow",
]

SIGNATURE_COLUMNS = 5  # Columns are only ever added at the end, so older files have these too.


@dataclass(frozen=True, kw_only=True)
class FileSpec:
    """An output file."""

    name: str = field(kw_only=False)
    feature: Feature
    needs: str = ""  # A key of the data set, "network", "hierarchy" or "complexes".
    signature: bytes = b""  # A pattern in the file that tells it from a user's of the same name.

    @property
    def is_file(self) -> bool:
        return "." in self.name

    @property
    def pattern(self) -> bytes:
        return self.signature


@dataclass(frozen=True)
class TableSpec(FileSpec, Generic[Row]):
    """An output table. If its name has no suffix, only the report or the workbook shows it.

    Its rows may go on beyond the fields of `row`, with a number for each layer or sample.
    """

    row: type[Row]
    about: str = field(default="", kw_only=True)  # The docstring of its attribute.
    attribute: str = field(default="", kw_only=True)  # Its name as a data frame in Python.
    tab: str = field(default="", kw_only=True)  # Its sheet in the workbook.

    @property
    def columns(self) -> tuple[str, ...]:
        return self.row._fields

    @property
    def pattern(self) -> bytes:
        start = re.escape("\t".join(self.columns[:SIGNATURE_COLUMNS]))
        return self.signature or rf"\A{start}\s".encode()

    def table(self, rows: Iterable[Sequence[Any]], more_columns: Iterable[str] = ()) -> "Tables":
        """Return these rows as this table, by its name."""
        return {self.name: Table((*self.columns, *more_columns), list(rows))}

    def rows(self, tables: "Tables") -> list[Row]:
        """Return this table's rows with named fields, or none if it is absent."""
        rows = tables[self.name].rows if self.name in tables else []
        kind, width = self.row, len(self.columns)
        return [row if isinstance(row, kind) else kind._make(row[:width]) for row in rows]

    def more_cells(self, tables: "Tables") -> list[Sequence[Any]]:
        """Return what each row has beyond the named fields."""
        rows = tables[self.name].rows if self.name in tables else []
        return [row[len(self.columns) :] for row in rows]


Tables = dict[str, Table]  # By the names of their specs.
