"""Parse the rows of a matrix with NumPy, without making a string of every number.

Like `scan`, this is only a fast path of the table: it leaves all that is irregular to `cells`.
"""

from collections.abc import Collection
from contextlib import suppress
from itertools import chain, groupby

import numpy as np

from nfcce.io.tables.cells import COMMENT

COMMON_MISSING = ("NA", "null", "NULL", "#N/A", "")
# With a decimal comma, a point separates thousands, and NumPy must not take it for decimals.
COMMA_TO_POINT = str.maketrans(",.", ".x")


class Loader:
    """Parses lines of `width` cells, which are numbers at the positions `numeric`."""

    def __init__(self, delimiter: str, width: int, numeric: Collection[int]) -> None:
        self.delimiter, self.width = delimiter, width
        self.others = [at for at in range(width) if at not in numeric]
        runs = groupby(range(width), numeric.__contains__)
        self.record = np.dtype(
            [("", np.float32 if numbers else object, (len(list(run)),)) for numbers, run in runs]
        )

    def __call__(self, text: str, decimal: str | None) -> tuple[list[list[str]], np.ndarray] | None:
        """Return the other columns and the rows x numbers, or None if the text is irregular."""
        lines, commas = [line for line in text.split("\n") if line.strip()], decimal == "comma"
        if not lines or any(map(COMMENT.match, lines)) or (commas and self.delimiter == ","):
            return None
        for respell in (True,) if commas else (False, True):
            with suppress(ValueError):
                spelt = [self._respell(line, commas) for line in lines] if respell else lines
                records = self._load(spelt, self.record)
                fields = [records[name][:, 0] for name in self.record.names or ()]
                texts = [field for field in fields if field.dtype == object]
                # Text must not be respelt. The first column is changed only by decimal commas.
                if respell and texts and (any(self.others) or commas):
                    texts = [self._load(lines, np.dtype(object), self.others)]
                columns = [list(map(str.strip, cells)) for cells in chain(*(x.T for x in texts))]
                return columns, np.hstack([field for field in fields if field.dtype != object])
        return None

    def _load(self, lines: list[str], dtype: np.dtype, only: list[int] | None = None) -> np.ndarray:
        delimiter = None if self.delimiter == " " else self.delimiter
        table = np.loadtxt(lines, dtype, None, delimiter, usecols=only, ndmin=2, quotechar='"')
        if len(table) != len(lines):
            raise ValueError("a quote spans lines")
        return table

    def _respell(self, line: str, commas: bool) -> str:
        """Spell the usual missing values and the decimal mark as NumPy expects them."""
        mark = self.delimiter
        if not (line.endswith(mark) and line.count(mark) == self.width):
            line += mark
        for missing in COMMON_MISSING[: -1 if mark == " " else None]:
            if (cell := f"{mark}{missing}{mark}") in line:  # Twice, since neighbours share a mark.
                line = line.replace(cell, f"{mark}nan{mark}").replace(cell, f"{mark}nan{mark}")
        return line[:-1].translate(COMMA_TO_POINT) if commas else line[:-1]
