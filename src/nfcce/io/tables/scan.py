"""Parse the body of a large table as arrays of bytes, without making a string of every cell.

This is only a fast path. It takes text so regular that it can hold no error, and leaves the rest to
`cells`, so results and messages do not depend on it.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from nfcce.io.tables.cells import COMMENT_MARKS

SIZE = 2**20  # Characters at a time. Fewer would not repay the calls to NumPy.
MAX_DIGITS = 15  # A float holds these exactly, so one division rounds as `float` does.
MAX_NUMBER = 1e30
MAX_WORDS = 8  # Of 8 bytes each, in a name.
SLOT_BITS = 20

_POINT = (ord(".") - ord("0")) % 256
_POWERS = np.array([1, *(10**places for places in range(MAX_DIGITS))], np.float64)
_FIRST_BYTES = np.array([256**size - 1 for size in range(9)], np.uint64)
_MIXERS = [np.uint64(pow(0x9E3779B97F4A7C15, at + 1, 2**64)) for at in range(MAX_WORDS)]


class ScannedColumn(Sequence[str]):
    """A column, held as the positions of its cells in the text. No cell is empty."""

    numbers: np.ndarray | None = None  # The parsed values, for a numeric column.

    def __init__(self, text: str, codes: np.ndarray, ends: np.ndarray, sizes: np.ndarray) -> None:
        self.text, self.codes, self.ends, self.sizes = text, codes, ends, sizes

    def __len__(self) -> int:
        return len(self.ends)

    def __getitem__(self, at: Any) -> Any:
        return self._strings[at]

    def __iter__(self) -> Iterator[str]:
        return iter(self._strings)

    def __contains__(self, cell: object) -> bool:
        return len(str(cell)) >= self.sizes.min() and cell in self._strings

    @cached_property
    def _strings(self) -> list[str]:
        return self.strings(slice(None))

    def strings(self, rows: np.ndarray | slice) -> list[str]:
        text, ends = self.text, self.ends[rows]
        places = zip((ends - self.sizes[rows]).tolist(), ends.tolist(), strict=True)
        return [text[start:end] for start, end in places]


def columns(
    text: str, delimiter: str, width: int, numeric: Collection[int]
) -> list[ScannedColumn] | None:
    """Split text into columns, and parse those at the positions `numeric`.

    Returns None unless each line is `width` unquoted ASCII words, and the numbers have no sign.
    """
    if not text.isascii() or '"' in text:
        return None
    codes = np.frombuffer(text.encode() + b"~" * 8 * MAX_WORDS, np.uint8)  # Room to read past it.
    between = codes <= ord(" ")
    if not delimiter.isspace():
        between |= codes == ord(delimiter)
    ends = np.flatnonzero(between)
    row = (delimiter * (width - 1) + "\n").encode()
    if not len(ends) or codes.take(ends).tobytes() != row * (len(ends) // width):
        return None
    ends = np.ascontiguousarray(ends.reshape(-1, width).T)
    starts = np.r_[0, ends[-1, :-1] + 1]
    if any(map(codes.take(starts).tobytes().__contains__, COMMENT_MARKS.encode())):
        return None
    found = []
    for position in range(width):
        cells = ScannedColumn(text, codes, ends[position], ends[position] - starts)
        starts = cells.ends + 1
        if position in numeric:
            cells.numbers = _numbers(cells)
        if not cells.sizes.min() or (position in numeric and cells.numbers is None):
            return None
        found.append(cells)
    return found


def _numbers(cells: ScannedColumn) -> np.ndarray | None:
    """Parse a column of numbers, or return None if any is negative, huge or not a number."""
    if (numbers := _decimals(cells)) is not None:
        return numbers
    if (cells.codes.take(cells.ends - cells.sizes) == ord("-")).any():
        return None
    try:
        numbers = np.array(list(cells), np.float64)
    except ValueError:
        return None
    return numbers if (numbers < MAX_NUMBER).all() else None


def _decimals(cells: ScannedColumn) -> np.ndarray | None:
    """Parse a column digit by digit, if each cell is a few digits with at most one point."""
    if (longest := int(cells.sizes.max())) > MAX_DIGITS:
        return None
    sizes = cells.sizes.astype(np.uint8)
    values, points = np.zeros(len(cells), np.min_scalar_type(10**longest)), np.zeros_like(sizes)
    for back in range(longest, 0, -1):
        digits = (cells.codes.take(cells.ends - back) - np.uint8(ord("0"))) * (sizes >= back)
        if digits.max() <= 9:
            values = 10 * values + digits
            continue
        point = digits > 9
        if (point & ((digits != _POINT) | (points > 0) | (sizes == 1))).any():
            return None
        points[point] = back
        values = np.where(point, values, 10 * values + digits)
    return values / _POWERS.take(points) if points.any() else values.astype(np.float64)


class NameCache:
    """A hash table from the bytes of names to their indices. New names go to `look_up`."""

    def __init__(self, look_up: Callable[[list[str]], np.ndarray]) -> None:
        self._look_up = look_up
        self._slots = np.zeros(2**SLOT_BITS, np.int32)  # The last index seen with each hash.
        self._stored = np.zeros((1 + MAX_WORDS, 1), np.uint64)  # Each index's size and bytes.

    def __call__(self, cells: ScannedColumn) -> np.ndarray:
        """Return the index of each cell's name."""
        if (longest := int(cells.sizes.max())) > 8 * MAX_WORDS:
            return self._look_up(list(cells))
        # The eight bytes from each position on.
        windows = np.ndarray(len(cells.codes) - 7, "<u8", cells.codes, strides=(1,))
        starts = cells.ends - cells.sizes
        words = [
            windows[starts + at] & _FIRST_BYTES.take(cells.sizes - at, mode="clip")
            for at in range(0, longest, 8)
        ]
        hashes = np.sum(list(map(np.multiply, words, _MIXERS)), axis=0)
        slots = (hashes >> np.uint64(64 - SLOT_BITS)).astype(np.intp)
        numbers, encoded = self._slots.take(slots), [cells.sizes.astype(np.uint64), *words]

        unknown, at = np.zeros(len(cells), bool), numbers.astype(np.intp)
        for known, part in zip(self._stored, encoded, strict=False):
            unknown |= known.take(at) != part
        if len(rows := np.flatnonzero(unknown)):
            self._slots[slots[rows]] = numbers[rows] = self._look_up(cells.strings(rows))
            if (largest := int(numbers.max())) >= self._stored.shape[1]:
                self._stored = np.pad(self._stored, [(0, 0), (0, largest)])
            self._stored[: len(encoded), numbers[rows]] = [part[rows] for part in encoded]
        return numbers
