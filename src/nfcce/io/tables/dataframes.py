"""Write data frames and dicts as text, so that they go through the same readers as files."""

import json
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from nfcce.errors import InputError
from nfcce.io.sources import InMemory

if TYPE_CHECKING:
    import pandas as pd

ROWS_PER_CHUNK = 50_000


def is_frame(value: object) -> bool:
    return hasattr(value, "columns") and hasattr(value, "to_csv")


def as_text(given: InMemory) -> Iterator[bytes]:
    """Yield a data frame as a TSV with a header, or a dict as JSON."""
    if is_frame(value := given.value):
        named = any(name is not None for name in value.index.names)
        labelled = named or value.index.inferred_type == "string"
        for start in range(0, len(value) or 1, ROWS_PER_CHUNK):
            rows = _restore_integers(value.iloc[start : start + ROWS_PER_CHUNK])
            header = _has_column_names(value) and not start
            yield rows.to_csv(sep="\t", header=header, index=labelled).encode()
    elif isinstance(value, Mapping):
        yield json.dumps({str(key): _to_json_value(item) for key, item in value.items()}).encode()
    else:
        cause = f"a {type(value).__name__} cannot be read here"
        raise InputError(f"{cause}. Give a path, a pandas data frame or a dict.", given)


def implied_options(given: InMemory) -> dict[str, Any]:
    """Return the reading options that are known for an object's text, and need no guess."""
    if not is_frame(given.value):
        return {"encoding": "utf-8"}
    return {"header": _has_column_names(given.value), "delimiter": "tab", "encoding": "utf-8"}


def _has_column_names(frame: "pd.DataFrame") -> bool:
    return list(frame.columns) != list(range(frame.shape[1]))


def _restore_integers(frame: "pd.DataFrame") -> "pd.DataFrame":
    """Turn columns of whole floats back into integers.

    pandas makes 7157.0 of an Entrez id as soon as its column has a missing value.
    """
    floats = frame.select_dtypes("floating")
    is_whole = ((floats % 1 == 0) & (floats.abs() < 2**53) | floats.isna()).all()
    return frame.astype(dict.fromkeys(floats.columns[is_whole], "Int64"))


def _to_json_value(item: object) -> object:
    """Convert a dict's value to nested dicts, sorted lists and strings."""
    if isinstance(item, Mapping):
        return {str(key): _to_json_value(value) for key, value in item.items()}
    if isinstance(item, str) or not isinstance(item, Iterable):
        return None if item is None else str(item)
    return sorted(map(str, item))
