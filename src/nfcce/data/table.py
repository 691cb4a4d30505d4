"""A table of results, on its way to a file, a workbook, a data frame or the report."""

from collections.abc import Sequence
from typing import Any, NamedTuple


class Table(NamedTuple):
    """A header and its rows. A cell holds text, a number, None or a list of names."""

    header: Sequence[str]
    rows: Sequence[Sequence[Any]]

    def flat(self) -> "Table":
        """Return the table with each list of names joined by commas, as files show it."""
        return Table(self.header, [[_joined(cell) for cell in row] for row in self.rows])


def _joined(cell: Any) -> Any:
    return (", ".join(cell) or None) if isinstance(cell, list) else cell
