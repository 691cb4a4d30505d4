"""The format of stored matrices: a NumPy zip with a JSON header, a version and no pickle."""

import json
import zipfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from nfcce.errors import InputError
from nfcce.io.files import DAMAGED, FORMAT_VERSION, StrPath, atomic, check_version

PARTS = ("data", "indices", "indptr")


def save(path: StrPath, kind: str, matrices: Sequence[csr_array], **fields: Any) -> None:
    shapes = [[int(size) for size in matrix.shape] for matrix in matrices]
    header = {"format_version": FORMAT_VERSION, "kind": kind, "shapes": shapes, **fields}
    arrays = {f"{i}.{part}": getattr(m, part) for i, m in enumerate(matrices) for part in PARTS}
    arrays["header"] = np.frombuffer(json.dumps(header).encode(), np.uint8)
    with atomic(path) as scratch, zipfile.ZipFile(scratch, "w") as archive:
        for name, array in arrays.items():
            # A bare ZipInfo has a fixed date, so equal content gives equal bytes.
            with archive.open(zipfile.ZipInfo(f"{name}.npy"), "w", force_zip64=True) as member:
                np.lib.format.write_array(member, array, allow_pickle=False)


def load(
    path: StrPath, kind: str, only: int | None = None
) -> tuple[list[csr_array], dict[str, Any]]:
    """Return the matrices (or just the one numbered `only`) and the header."""
    with Path(path).open("rb") as file:
        try:
            archive = np.load(file, allow_pickle=False)
            header = json.loads(archive["header"].tobytes())
            version, found = header["format_version"], header["kind"]
            matrices = [
                csr_array(tuple(archive[f"{i}.{part}"] for part in PARTS), shape=tuple(shape))
                for i, shape in enumerate(header["shapes"])
                if version <= FORMAT_VERSION and only in (None, i)
            ]
        except MemoryError:
            raise
        except Exception as error:  # Damage surfaces as nearly any exception of zipfile or NumPy.
            raise InputError(DAMAGED, path) from error
    check_version(version, path)
    if found != kind:
        raise InputError(f"the file holds '{found}', where '{kind}' is needed.", path)
    return matrices, header
