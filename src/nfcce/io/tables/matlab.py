"""Load MATLAB files in the layout of Mostafavi and Morris.

`networks` is a cell or array of structs, each with a genes x genes `data`. `GO` is a struct with a
genes x terms `data`, `rowlabels` and `collabels`. Little else is known, so little else is assumed.
"""

import io
from typing import Any

import numpy as np
from scipy import sparse

from nfcce.io.tables.input_file import InputFile

Struct = dict[str, Any]

MAX_SIDE = 5_000_000


def recognises(file: InputFile) -> bool:
    return file.start.startswith(b"MATLAB") and file.start[126:128] in (b"IM", b"MI")


def load(file: InputFile, *names: str) -> dict[str, list[Struct]]:
    """Load each variable as a list of structs, which is empty if the file lacks it."""
    from scipy.io import loadmat

    file.takes_options("a MATLAB file")
    file.reject_option("encoding", "this is a MATLAB file")
    content = io.BytesIO(file.content())
    try:
        variables = loadmat(content, variable_names=names)
    except MemoryError:
        raise
    except Exception as error:  # Damage surfaces as nearly any exception.
        cause = f"this MATLAB file is damaged or cut short ({error}). Download or save it again."
        if b"Octave" in file.start[:116]:
            cause += " Octave writes sparse logical matrices wrongly: convert them with double()."
        raise file.error(cause) from error
    return {name: _structs(variables[name]) if name in variables else [] for name in names}


def _structs(value: object) -> list[Struct]:
    """Flatten a cell or a struct array into a list of structs.

    A bare matrix stands for a struct's `data`.
    """
    if isinstance(value, np.ndarray) and (fields := value.dtype.names):
        return [{field: item[field] for field in fields} for item in value.ravel("F")]
    if isinstance(value, np.ndarray) and value.dtype == object:
        return [struct for item in value.ravel("F") for struct in _structs(item)]
    return [{"data": value}]


def labels(value: object) -> list[str]:
    """Return the labels in a cell array, a padded matrix of characters, or an array of numbers."""
    if not isinstance(value, np.ndarray):
        return []
    if value.dtype == object:
        items = [labels(item) for item in value.ravel("F")]
        return items[0] if len(items) == 1 else [item[0] if item else "" for item in items]
    if value.dtype.kind == "U":
        return [text.strip() for text in value.ravel().tolist()]
    if value.dtype.kind in "iuf":
        return [str(number).removesuffix(".0") for number in value.ravel("F").tolist()]
    return []


def matrix(struct: Struct, what: str, file: InputFile) -> sparse.coo_array:
    """Return a struct's `data` as a sparse matrix, after checking its type, size and indices."""
    data = struct.get("data")
    try:
        if data is None or data.dtype.kind not in "biuf" or data.ndim != 2:
            raise ValueError("it has no matrix of real numbers called `data`")
        if max(data.shape) > MAX_SIDE:
            raise ValueError(f"its shape, {data.shape}, is over the limit of {MAX_SIDE:,}")
        if sparse.issparse(data):
            data = sparse.csc_array(data)
            data.check_format()  # SciPy trusts the file's indices, and would crash on bad ones.
        return sparse.coo_array(data.astype(np.float64, copy=False))
    except ValueError as error:
        raise file.error(f"{what} cannot be read: {error}.") from None


def genes(variables: dict[str, list[Struct]], size: int, file: InputFile) -> list[str]:
    """Return the row labels, which the networks and the GO matrix share, or else row numbers."""
    for struct in variables["GO"] + variables["networks"]:
        names = labels(struct.get("rowlabels"))
        if len(names) == size:
            return distinct(names, "row", file)
    file.notes.warn(f"{file.path} has no {size} `rowlabels`, so its genes are numbered.")
    return [str(row) for row in range(1, size + 1)]


def distinct(names: list[str], axis: str, file: InputFile) -> list[str]:
    """Make the labels of an axis unique, by numbering those that are blank or repeated."""
    seen, unique = set(), []
    for number, name in enumerate(names, 1):
        unique.append(name if name and name not in seen else f"{name}_{axis}{number}".lstrip("_"))
        seen.add(name)
    changed = sum(new != old for new, old in zip(unique, names, strict=True))
    file.count(f"blank or repeated {axis} labels numbered", changed)
    return unique
