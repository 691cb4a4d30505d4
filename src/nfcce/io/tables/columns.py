"""The profile of a column: what its name means, and what its cells are like.

Each kind of input chooses its columns from these facts, which are worked out when first asked for:

    columns = profile(table.header, [row.cells for row in table.sample])
    weights = [x for x in columns if x.is_numeric and not x.is_called("not_weight")]
    genes = max(columns, key=lambda x: len(x.distinct & network))

The meanings of names are in `vocabulary.toml`.
"""

import re
import tomllib
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from itertools import islice, zip_longest
from pathlib import Path

from nfcce.data.gene_ids import examples
from nfcce.io.tables.numbers import MISSING, is_number

MAX_INSPECTED = 1000  # Cells.
MAX_NAME = 200  # Characters. What is longer is prose or data.
WHOLE_NUMBER = re.compile(r"[-+]?\d+(\.0)?")  # pandas writes 2.0 if any value is missing.
FRACTION = re.compile(r"[-+]?(\d*[.,]\d+|\d+(?=e[-+]))(e[-+]?\d+)?", re.IGNORECASE)

VOCABULARY: dict[str, dict[str, str]] = tomllib.loads(
    Path(__file__).with_name("vocabulary.toml").read_text("utf-8")
)


def words(name: str) -> list[str]:
    """Split a column name into lower-case words and numbers: geneA, Gene_A and GENEA are alike."""
    name = re.sub(r"(?i)^(gene|protein|node|symbol)([ab]|id)$", r"\1 \2", name)
    return [word.lower() for word in re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+", name)]


@lru_cache(1024)
def name_key(name: str) -> str:
    """Return a key that is the same for all the ways to write one column name."""
    return "".join(words(name))


def is_called(name: str, *meanings: str) -> bool:
    """Tell whether a column name has any of these meanings, which `vocabulary.toml` defines."""
    return any(_pattern(meaning).search(_spellings(name[:MAX_NAME])) for meaning in meanings)


@lru_cache(4096)
def _spellings(name: str) -> str:
    """Return a name as spaced words, and on a second line as its letters and digits alone."""
    return " ".join(words(name)) + "\n" + re.sub(r"[\W_]", "", name.lower())


@cache
def _pattern(meaning: str) -> re.Pattern[str]:
    """Compile a meaning's patterns into one, which searches a name's `_spellings`."""
    forms = {"words": r"\b({})\b.*\n", "parts": r"({}).*\n", "whole": r"\n({})$"}
    found = (forms[form].format("|".join(x.split())) for form, x in VOCABULARY[meaning].items())
    return re.compile("|".join(found).replace("_", " "))


def is_mostly(test: Callable[[str], object], cells: Collection[str]) -> bool:
    return 2 * sum(map(bool, map(test, cells))) > len(cells)


def are_row_numbers(cells: Sequence[str]) -> bool:
    """Tell whether the cells count up from 0 or from 1."""
    return any(all(cell == str(at) for at, cell in enumerate(cells, first)) for first in (0, 1))


@dataclass(frozen=True, eq=False)
class Column:
    """A column's name, and its cells in the first rows. Missing values count for nothing."""

    at: int  # The position, from 0.
    name: str  # Empty if there is no header, or above R's row names.
    cells: Sequence[str]  # One for each row, even if empty.

    def __str__(self) -> str:
        return f"'{self.name}'" if self.name else f"column {self.at + 1}"

    def show(self) -> str:
        """Name the column for a message, with a few of its values."""
        return f"{self} ({examples(self.values)})"

    def is_called(self, *meanings: str) -> bool:
        return is_called(self.name, *meanings)

    @cached_property
    def values(self) -> list[str]:
        """The cells that are not missing."""
        return [cell for cell in self.cells if cell.lower() not in MISSING]

    @cached_property
    def distinct(self) -> set[str]:
        return set(self.values)

    @property
    def distinct_share(self) -> float:
        """1 if no value repeats, and near 0 for a few labels."""
        return len(self.distinct) / max(len(self.values), 1)

    def mostly(self, test: Callable[[str], object]) -> bool:
        """Tell whether over half of the values pass, judging by some from all over the column."""
        return is_mostly(test, self.values[:: len(self.values) // MAX_INSPECTED + 1])

    def all(self, test: Callable[[str], object]) -> bool:
        return all(map(test, self.distinct))

    @cached_property
    def is_numeric(self) -> bool:
        return self.mostly(is_number)

    @cached_property
    def is_fractional(self) -> bool:
        """Whether it holds numbers and not all are whole, so that they are no ids or labels."""
        numbers = self.all(lambda x: FRACTION.fullmatch(x) or WHOLE_NUMBER.fullmatch(x))
        return numbers and not self.all(WHOLE_NUMBER.fullmatch)

    @property
    def is_row_index(self) -> bool:
        return are_row_numbers(self.cells)

    def overlap(self, other: "Column") -> float:
        """Return the share of the smaller column's distinct values that are in the other."""
        fewer = min(len(self.distinct), len(other.distinct))
        return len(self.distinct & other.distinct) / max(fewer, 1)


def profile(
    header: Sequence[str], rows: Iterable[Sequence[str]], most: int | None = None
) -> list[Column]:
    """Return the columns of some rows, or the first `most` of them. Short rows are padded."""
    columns = islice(zip_longest(header, *rows, fillvalue=""), most)
    return [Column(at, cells[0], cells[1:]) for at, cells in enumerate(columns)]
