"""The format of the files that pass between jobs: a NumPy zip with a JSON header, and no pickle."""

import json
import zipfile
from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from nfcce.data.expression import Expression, ExpressionData, Samples
from nfcce.data.gene_lists import GeneList, GeneLists
from nfcce.data.gene_sets import GeneSets
from nfcce.data.multiplex import Multiplex
from nfcce.data.notes import Notes
from nfcce.errors import InputError
from nfcce.io.files import DAMAGED, FORMAT_VERSION, StrPath, atomic, check_version

CSR_PARTS = ("data", "indices", "indptr")
VERSIONS = {"explanation": 2}  # The kinds whose layout has changed. The others are at version 1.
ARRAY = "npy"  # In the header, {"npy": 3} stands for the zip's array of that number.


def save(path: StrPath, kind: str, matrices: Sequence[csr_array] = (), **fields: Any) -> None:
    """Store sparse matrices, and fields of plain data with NumPy arrays anywhere among them."""
    arrays = {f"{i}.{x}": getattr(m, x) for i, m in enumerate(matrices) for x in CSR_PARTS}

    def set_aside(array: np.ndarray) -> dict[str, int]:
        arrays[str(number := len(arrays))] = array
        return {ARRAY: number}

    shapes = [[int(size) for size in matrix.shape] for matrix in matrices]
    version = VERSIONS.get(kind, FORMAT_VERSION)
    header = {"format_version": version, "kind": kind, "shapes": shapes, **fields}
    arrays["header"] = np.frombuffer(json.dumps(header, default=set_aside).encode(), np.uint8)
    with atomic(path) as scratch, zipfile.ZipFile(scratch, "w") as archive:
        for name, array in arrays.items():
            # A bare ZipInfo has a fixed date, so equal content gives equal bytes.
            with archive.open(zipfile.ZipInfo(f"{name}.npy"), "w", force_zip64=True) as member:
                np.lib.format.write_array(member, array, allow_pickle=False)


def load(
    path: StrPath, kind: str, only: int | None = None
) -> tuple[list[csr_array], dict[str, Any]]:
    """Return the matrices, or just the one numbered `only`, and the fields."""

    def put_back(item: dict[str, Any]) -> Any:
        is_array = list(item) == [ARRAY] and type(item[ARRAY]) is int
        return archive[str(item[ARRAY])] if is_array else item

    with Path(path).open("rb") as file:
        try:
            archive = np.load(file, allow_pickle=False)
            header = json.loads(archive["header"].tobytes(), object_hook=put_back)
            check_version(header["format_version"], path, VERSIONS.get(kind, FORMAT_VERSION))
            if (found := header["kind"]) != kind:
                raise InputError(f"the file holds '{found}', where '{kind}' is needed.", path)
            matrices = [
                csr_array(tuple(archive[f"{i}.{part}"] for part in CSR_PARTS), shape=tuple(shape))
                for i, shape in enumerate(header["shapes"])
                if only in (None, i)
            ]
        except (MemoryError, InputError):
            raise
        except Exception as error:  # Damage surfaces as nearly any exception of zipfile or NumPy.
            raise InputError(DAMAGED, path) from error
    return matrices, header


def save_multiplex(path: StrPath, multiplex: Multiplex) -> None:
    save(
        path,
        "multiplex",
        list(multiplex.layers.values()),
        genes=multiplex.genes,
        names=list(multiplex.layers),
        weights=multiplex.weights,
        notes=asdict(multiplex.notes),
        coexpression=multiplex.coexpression,
    )


def load_multiplex(path: StrPath, only: int | None = None) -> Multiplex:
    """Load every layer, or just the one numbered `only`, from 0."""
    matrices, header = load(path, "multiplex", only)
    chosen = slice(None) if only is None else slice(only, only + 1)
    layers = dict(zip(header["names"][chosen], matrices, strict=True))
    notes = Notes.from_dict(header["notes"])
    return Multiplex(
        header["genes"], layers, header["weights"][chosen], notes, header.get("coexpression", [])
    )


def save_expression(path: StrPath, expression: ExpressionData) -> None:
    tables, samples, notes = expression
    save(
        path,
        "expression",
        tables=list(map(vars, tables)),
        samples=asdict(samples),
        notes=asdict(notes),
    )


def load_expression(path: StrPath) -> ExpressionData:
    header = load(path, "expression")[1]
    tables = [Expression(**table) for table in header["tables"]]
    return ExpressionData(tables, _samples(header["samples"]), Notes.from_dict(header["notes"]))


def save_samples(path: StrPath, samples: Samples) -> None:
    save(path, "samples", samples=asdict(samples))


def load_samples(path: StrPath) -> Samples:
    return _samples(load(path, "samples")[1]["samples"])


def _samples(stored: dict[str, Any]) -> Samples:
    return replace(Samples(**stored), notes=Notes.from_dict(stored["notes"]))


def save_sets(path: StrPath, sets: GeneSets) -> None:
    labels = {"genes": sets.genes, "terms": sets.terms, "names": sets.names}
    more = {"notes": asdict(sets.notes), "symbols": sets.symbols, "information": sets.information}
    save(path, "annotations", [sets.matrix], **labels, **more, synonyms=sets.synonyms)


def load_sets(path: StrPath) -> GeneSets:
    (matrix,), header = load(path, "annotations")
    notes = Notes.from_dict(header["notes"])
    labels = header["genes"], header["terms"], header["names"]
    symbols, synonyms = header.get("symbols", {}), header.get("synonyms", {})
    return GeneSets(*labels, matrix, notes, symbols, header.get("information"), synonyms)


def save_lists(path: StrPath, lists: GeneLists) -> None:
    rows = [(each.name, each.members.tolist(), each.unmatched) for each in lists.lists]
    selections = {x.name: (x.background, x.direction, x.rule) for x in lists.lists if x.rule}
    save(path, "lists", lists=rows, selections=list(selections.items()), notes=asdict(lists.notes))


def load_lists(path: StrPath) -> GeneLists:
    header = load(path, "lists")[1]
    selections = dict(header.get("selections", []))
    lists = [
        GeneList(name, np.array(at, int), lost, *selections.get(name, ()))
        for name, at, lost in header["lists"]
    ]
    return GeneLists(lists, Notes.from_dict(header["notes"]))
