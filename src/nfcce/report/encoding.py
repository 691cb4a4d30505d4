"""Keep the page's data small. The JavaScript undoes these encodings."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

Item = dict[str, Any]  # A module, a complex or a list: a row of one of the page's tables.

LARGEST_SCORE = 3  # In standard deviations.


def encode_edges(edges: Iterable[Sequence[int]]) -> str:
    """Write each end of each edge as a character, counted from "?"."""
    return "".join(chr(ord("?") + end) for edge in edges for end in sorted(edge))


def encode_scores(scores: np.ndarray) -> str:
    """Write each standard score as a character, in tenths from "^"."""
    tenths = 10 * np.clip(scores, -LARGEST_SCORE, LARGEST_SCORE)
    return (ord("^") + tenths.round()).astype(np.uint8).tobytes().decode()


def compact(record: dict[str, Any], without: Iterable[str] = ()) -> Item:
    """Round the numbers, and drop the missing values and the keys `without`."""
    kept = {key: rounded(value) for key, value in record.items() if key not in without}
    return {key: value for key, value in kept.items() if value is not None}


def rounded(value: Any) -> Any:
    """Cut a float to four significant digits, and leave anything else as it is."""
    if not isinstance(value, float):
        return value
    return float(f"{value:.4g}") if math.isfinite(value) else None
