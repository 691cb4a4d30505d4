"""What was dropped, merged or doubted while the input was read."""

import logging
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

from nfcce.data.sheet import Sheet

log = logging.getLogger(__name__)


class Count(NamedTuple):
    source: str
    what: str
    number: int


@dataclass
class Notes:
    counts: list[Count] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def count(self, source: str, what: str, number: int) -> None:
        """Record, say, ("Krogan", "self-loops dropped", 12). Zero is not worth a row."""
        if number:
            self.counts.append(Count(source, what, int(number)))
            log.info("%s: %s: %d", source, what, number)

    def warn(self, message: str) -> None:
        self.warnings.append(message)
        log.warning(message)

    def sheet(self) -> Sheet:
        warnings = [("warning", message, None) for message in self.warnings]
        return Sheet(Count._fields, [*self.counts, *warnings])

    def __add__(self, other: "Notes") -> "Notes":
        return Notes(self.counts + other.counts, self.warnings + other.warnings)

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> Self:
        return cls([Count(*row) for row in stored["counts"]], stored["warnings"])
