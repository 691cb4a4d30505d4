"""The format of stored matrices: a NumPy zip with a JSON header, a version and no pickle."""

import json
import zipfile
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from nfcce.data.gene_sets import GeneSets
from nfcce.data.multiplex import Multiplex
from nfcce.data.notes import Notes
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


def save_multiplex(path: StrPath, multiplex: Multiplex) -> None:
    labels = {"genes": multiplex.genes, "names": list(multiplex.layers)}
    rest = {"weights": multiplex.weights, "notes": asdict(multiplex.notes)}
    rest["coexpression"] = multiplex.coexpression
    save(path, "multiplex", list(multiplex.layers.values()), **labels, **rest)


def load_multiplex(path: StrPath, only: int | None = None) -> Multiplex:
    """Load every layer, or just the one numbered `only`, from 0."""
    matrices, header = load(path, "multiplex", only)
    chosen = slice(None) if only is None else slice(only, only + 1)
    layers = dict(zip(header["names"][chosen], matrices, strict=True))
    notes = Notes.from_dict(header["notes"])
    return Multiplex(
        header["genes"], layers, header["weights"][chosen], notes, header.get("coexpression", [])
    )


def save_sets(path: StrPath, sets: GeneSets) -> None:
    labels = {"genes": sets.genes, "terms": sets.terms, "names": sets.names}
    rest = {"notes": asdict(sets.notes), "symbols": sets.symbols}
    save(path, "annotations", [sets.matrix], **labels, **rest)


def load_sets(path: StrPath) -> GeneSets:
    (matrix,), header = load(path, "annotations")
    notes = Notes.from_dict(header["notes"])
    labels = header["genes"], header["terms"], header["names"]
    return GeneSets(*labels, matrix, notes, header.get("symbols", {}))
