"""Check files against their pinned checksums, and record those of all inputs."""

import hashlib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from nfcce.errors import InputError
from nfcce.io.files import StrPath, sha256, write_json


def git_blob(path: StrPath) -> str:
    header = f"blob {Path(path).stat().st_size}\0".encode()
    with Path(path).open("rb") as file:
        digest = hashlib.file_digest(file, lambda: hashlib.sha1(header, usedforsecurity=False))
    return digest.hexdigest()


DIGESTS = {"sha256": sha256, "git_blob": git_blob}


def mismatch(path: StrPath, pinned: dict[str, Any]) -> str | None:
    """How the file differs from the checksums among the keys of `pinned`, if it does."""
    for kind, digest in DIGESTS.items():
        if kind in pinned and (found := digest(path)) != pinned[kind].lower():
            return f"its {kind} is {found}, where {pinned[kind]} is expected"
    return None


def verified(file: dict[str, Any]) -> dict[str, Any]:
    """Check a catalogue's file, which may have been copied in by hand. Returns its other keys."""
    if fault := mismatch(file["path"], file):
        raise InputError(
            f"the file is damaged, or is not the one named: {fault}. Delete it and run again.",
            file["path"],
        )
    return {key: value for key, value in file.items() if key not in DIGESTS}


def record(path: StrPath, inputs: Iterable[StrPath]) -> None:
    write_json(path, {"sha256": {str(file): sha256(file) for file in inputs}})
