"""Check files against their pinned checksums, and record those of all inputs."""

import hashlib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from nfcce.errors import InputError
from nfcce.io.files import StrPath, read_json, sha256, write_json


def git_blob(path: StrPath) -> str:
    """Return the id that Git would give the file."""
    header = f"blob {Path(path).stat().st_size}\0".encode()
    with Path(path).open("rb") as file:
        digest = hashlib.file_digest(file, lambda: hashlib.sha1(header, usedforsecurity=False))
    return digest.hexdigest()


DIGESTS = {"sha256": sha256, "git_blob": git_blob}


def mismatch(path: StrPath, pinned: dict[str, Any]) -> str | None:
    """Say how the file differs from the checksums among the keys of `pinned`, if it does."""
    for kind, digest in DIGESTS.items():
        if kind in pinned and (found := digest(path)) != pinned[kind].lower():
            return f"its {kind} is {found}, where {pinned[kind]} is expected"
    return None


def verified(file: dict[str, Any]) -> dict[str, Any]:
    """Check a file of the catalogue, which may have been copied in, and return its other keys."""
    if difference := mismatch(file["path"], file):
        raise InputError(
            f"the file is damaged, or is not the one named: {difference}. Delete it and run again.",
            file["path"],
        )
    return without_checksums(file)


def without_checksums(file: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in file.items() if key not in DIGESTS}


def write_checksums(
    path: StrPath, inputs: Iterable[StrPath], earlier: StrPath | None = None
) -> None:
    """Record the inputs' checksums, with those of an `earlier` record."""
    checksums = {str(file): sha256(file) for file in inputs}
    write_json(path, {"sha256": checksums | (read_json(earlier)["sha256"] if earlier else {})})
