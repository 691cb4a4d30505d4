"""The outcome of an analysis: named tables, metrics and notes."""

from dataclasses import asdict, dataclass, field, replace
from typing import Self

from nfcce.analysis.comparison.record import Run
from nfcce.analysis.migrations import from_version_1
from nfcce.data.levels import DEFAULT_LEVEL
from nfcce.data.notes import Notes
from nfcce.data.table import Table
from nfcce.io import store
from nfcce.io.files import StrPath
from nfcce.io.output_specs import Row, Tables, TableSpec
from nfcce.io.outputs import PROGRAMMES


@dataclass(frozen=True)
class Analysis:
    """All that is known of one fit's modules. The exports and the report read nothing else."""

    run: Run  # The fit's record and metrics.
    tables: Tables
    notes: Notes
    alarms: list[str] = field(default_factory=list)  # Reasons to doubt the whole result.
    refits: int = 0  # Those that stability was measured on.

    @property
    def level(self) -> str:
        """The level of the hierarchy that the modules are."""
        return self.run.fit.get("level", DEFAULT_LEVEL)

    @property
    def programmes(self) -> Self:
        """The same analysis, with the programmes' tables in place of the modules'."""
        own = {name.removeprefix(PROGRAMMES): x for name, x in self.tables.items() if "/" in name}
        return replace(self, tables=self.tables | own)

    def rows(self, spec: TableSpec[Row]) -> list[Row]:
        """Return a table's rows, or none if there is no such table."""
        return spec.rows(self.tables)

    def __contains__(self, spec: TableSpec[Row]) -> bool:
        return spec.name in self.tables

    def save(self, path: StrPath) -> None:
        fields = vars(self) | {"run": asdict(self.run), "notes": asdict(self.notes)}
        store.save(path, "explanation", [], **fields)

    @classmethod
    def load(cls, path: StrPath) -> Self:
        matrices, stored = store.load(path, "explanation")
        if stored["format_version"] == 1:
            stored = from_version_1(stored, matrices)
        return cls(
            Run(**stored["run"]),
            {name: Table(*table) for name, table in stored["tables"].items()},
            Notes.from_dict(stored["notes"]),
            stored["alarms"],
            stored["refits"],
        )
