"""How the input was read, and what was dropped, merged or doubted on the way."""

import logging
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self, SupportsInt

from nfcce.data.table import Table

log = logging.getLogger(__name__)


class Count(NamedTuple):
    source: str
    what: str
    number: int


class Reading(NamedTuple):
    source: str
    how: str


@dataclass
class Notes:
    """What was dropped or merged (`counts`), what to doubt, and how each file was read."""

    counts: list[Count] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    readings: list[Reading] = field(default_factory=list)

    def count(self, source: str, what: str, number: SupportsInt) -> None:
        """Record, say, ("Krogan", "self-loops dropped", 12). Zero is not worth a row."""
        if number:
            self.counts.append(Count(source, what, int(number)))
            log.info("%s: %s: %d", source, what, number)

    def read_as(self, source: str, how: str) -> None:
        """Say how a file was read: its format, and which column played which part."""
        if (reading := Reading(source, f"read as {how}")) not in self.readings:
            self.readings.append(reading)
            log.info("%s: %s", *reading)

    def warn(self, message: str) -> None:
        self.warnings.append(message)
        log.warning(message)

    def table(self) -> Table:
        """Return the table of a notes.tsv."""
        warnings = [("warning", message, None) for message in self.warnings]
        readings = [(*reading, None) for reading in self.readings]
        return Table(Count._fields, [*self.counts, *warnings, *readings])

    def __add__(self, other: "Notes") -> "Notes":
        readings = list(dict.fromkeys(self.readings + other.readings))
        return Notes(self.counts + other.counts, self.warnings + other.warnings, readings)

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> Self:
        readings = [Reading(*row) for row in stored.get("readings", [])]
        return cls([Count(*row) for row in stored["counts"]], stored["warnings"], readings)
