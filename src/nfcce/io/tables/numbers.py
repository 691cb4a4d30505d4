"""Parse numbers, whatever their decimal mark, and recognise missing values."""

import math
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress

import numpy as np

from nfcce.errors import InputError, option
from nfcce.io.files import StrPath

# What stands for a missing value. Each list adds to the one before it.
# In place of a gene, and just as they are spelt, since the fly has the genes na and nan:
MISSING_NAMES = {"", "-", "--", "---", ".", "?", "NA", "N/A", "#N/A", "<NA>", "NaN", "None"}
MISSING_NAMES |= {"NULL", "null"}
# In any other cell, in lower case:
MISSING = {mark.lower() for mark in MISSING_NAMES}
# Among numbers, where no word can be a value:
MISSING_NUMBERS = MISSING | {"n.a.", "nd", "n.d.", "missing", "filtered", "-nan"}
MISSING_NUMBERS |= {"#div/0!", "#num!", "#value!", "#ref!", "#nv", "\u2013", "\u2014"}

NUMBER = re.compile(
    r"[-+\u2212]?(\d[\d.,]*|\d+([ '\u202f]\d{3})+[\d.,]*|[.,]\d+)(e[-+]?\d+)?|[-+]?inf(inity)?",
    re.IGNORECASE,
)

# By decimal mark: what may stand between thousands, and numbers that are so grouped.
THOUSANDS = {"point": ", '\u202f", "comma": ". '\u202f"}
_GROUPED = {
    mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}([{THOUSANDS[mark]}]\d{{3}})+([{sign}]\d*)?")
    for mark, sign in (("point", "."), ("comma", ","))
}


class NumberParser:
    """Parses the numbers of one file. The first cells with a comma settle its decimal mark.

    values, texts = NumberParser(source.path, source.decimal)(["1,5", "NA", "high"])
    # values is [1.5, nan, nan], and texts is [2]: the caller says what is wrong with "high".
    """

    def __init__(self, path: StrPath, decimal: str | None = None) -> None:
        self.path, self.decimal = path, decimal

    def __call__(self, cells: Sequence[str]) -> tuple[np.ndarray, list[int]]:
        """Return the values, with NaN for gaps and for text, and the positions of the text."""
        if self.decimal != "comma":
            if (scanned := getattr(cells, "numbers", None)) is not None:
                return scanned, []
            with suppress(ValueError):
                if "_" not in "".join(cells):  # Python takes 1_2 for 12.
                    return np.array(list(cells), np.float64), []
        self.decimal = self.decimal or find_decimal(list(cells), self.path)
        numbers = [to_number(cell, self.decimal) for cell in cells]
        return np.array(numbers, np.float64), [at for at, x in enumerate(numbers) if x is None]


def not_a_number(cell: str, column: str) -> str:
    """Return the error message for text in a column of numbers."""
    hint = f"Set {option('decimal')}, or mend it" if {*cell} & {*".,"} else "Mend it"
    return f"'{cell[:40]}' under {column} is not a number. {hint}, or write NA for a gap."


def holds_text(cells: Iterable[str]) -> bool:
    """Tell whether most of the cells that are not missing are no numbers."""
    filled = [cell for cell in cells if not is_missing(cell)]
    return 2 * sum(map(is_number, filled)) < len(filled)


def is_number(cell: str) -> bool:
    return bool(NUMBER.fullmatch(cell))


def is_missing(cell: str) -> bool:
    return cell.lower() in MISSING_NUMBERS


def is_text(cell: str) -> bool:
    return not is_number(cell) and not is_missing(cell)


def strip_thousands(cell: str, decimal: str) -> str:
    """Remove the marks between thousands, and replace a Unicode minus with a plain one."""
    cell = cell.replace("\u2212", "-")
    return (
        re.sub(f"[{THOUSANDS[decimal]}]", "", cell) if _GROUPED[decimal].fullmatch(cell) else cell
    )


def decimal_marks(cells: Iterable[str]) -> list[str]:
    """Return the decimal marks that fit the numbers with a comma, or none if no number has one."""
    numbers = [cell.replace("\u2212", "-") for cell in cells if "," in cell and is_number(cell)]
    if not numbers:
        return []
    if not all(map(_GROUPED["point"].fullmatch, numbers)):
        return ["comma"]
    return ["point"] if any("." in x or x.count(",") > 1 for x in numbers) else ["point", "comma"]


def find_decimal(cells: list[str], path: StrPath) -> str | None:
    """Return the cells' decimal mark, or None if none has a comma. Raise an error if both fit."""
    marks = decimal_marks(cells)
    if len(marks) > 1:
        example = next(cell for cell in cells if "," in cell and is_number(cell))
        cause = f"the comma in '{example}' may mark decimals or thousands."
        raise InputError(f"{cause} Set {option('decimal')} to comma or point.", path)
    return marks[0] if marks else None


def to_number(cell: str, decimal: str | None) -> float | None:
    """Parse a cell as a number. A missing value gives NaN, and any other text None."""
    if is_missing(cell):
        return math.nan
    cell = strip_thousands(cell, decimal or "point")
    if "_" in cell or (decimal == "comma" and "." in cell):  # Python takes 1_2 for 12.
        return None
    try:
        return float(cell.replace(",", ".") if decimal == "comma" else cell)
    except ValueError:
        return None
