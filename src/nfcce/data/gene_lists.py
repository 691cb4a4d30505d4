"""Lists of genes that a user asks about."""

from typing import NamedTuple

import numpy as np

from nfcce.data.notes import Notes

TOP = 100  # Candidates for each list, unless more or fewer are asked for.


class GeneList(NamedTuple):
    name: str
    members: np.ndarray  # Rising positions among the multiplex's genes.
    unmatched: list[str]
    # Only a list from a table of results has these.
    background: np.ndarray | None = None  # The genes that were tested, as `members` and with them.
    direction: str = ""  # "up" or "down".
    rule: str = ""  # How the genes were chosen, in words.

    @property
    def given(self) -> int:
        return len(self.members) + len(self.unmatched)


class GeneLists(NamedTuple):
    """The lists of one file, and how it was read."""

    lists: list[GeneList]
    notes: Notes
