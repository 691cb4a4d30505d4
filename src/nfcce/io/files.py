"""Write files whole or not at all."""

import csv
import errno
import hashlib
import json
import os
import tarfile
import uuid
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from nfcce.errors import InputError

StrPath = str | os.PathLike[str]

FORMAT_VERSION = 1
SCRATCH = ".part-????????-*"
DAMAGED = "the file is damaged. Delete it and run again."


@contextmanager
def atomic(path: StrPath) -> Iterator[Path]:
    """Yield a scratch path with the same suffix, which becomes `path` if the block succeeds."""
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = path.with_name(scratch_name(path.name))
    try:
        with naming_full_disk(path):
            yield scratch
            with scratch.open("rb+") as written:
                os.fsync(written.fileno())
            scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)


def scratch_name(name: str) -> str:
    return f".part-{uuid.uuid4().hex[:8]}-{name}"


@contextmanager
def naming_full_disk(path: Path) -> Iterator[None]:
    """Name this path in the error, if the disk fills inside the block."""
    try:
        yield
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise
        hint = f"{os.strerror(error.errno)}. Free some space and run again."
        raise OSError(error.errno, hint, str(path)) from error


@contextmanager
def atomic_archive(path: StrPath) -> Iterator[Path]:
    """Yield a scratch folder, whose files become the tar archive `path` if the block succeeds.

    A folder cannot be written whole or not at all, and one file can.
    """
    with atomic(path) as scratch, TemporaryDirectory() as folder:
        yield Path(folder)
        with tarfile.open(scratch, "w") as archive:
            for file in sorted(filter(Path.is_file, Path(folder).rglob("*"))):
                # A bare TarInfo has no date or owner, so equal content gives equal bytes.
                entry = tarfile.TarInfo(file.relative_to(folder).as_posix())
                entry.size = file.stat().st_size
                with file.open("rb") as content:
                    archive.addfile(entry, content)


def write_text(path: StrPath, text: str) -> None:
    with atomic(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="\n")


def write_json(path: StrPath, fields: dict[str, Any]) -> None:
    """Write strict JSON, stamped with the format version. A missing number must be None."""
    stamped = {"format_version": FORMAT_VERSION, **fields}
    write_text(path, json.dumps(stamped, indent=2, ensure_ascii=False, allow_nan=False) + "\n")


def read_json(path: StrPath) -> dict[str, Any]:
    """Return the fields that `write_json` was given."""
    try:
        fields = json.loads(Path(path).read_bytes())
        check_version(fields.pop("format_version"), path)
    except (json.JSONDecodeError, UnicodeError, KeyError, AttributeError, TypeError) as error:
        raise InputError(DAMAGED, path) from error
    return fields


def check_version(version: int, path: StrPath, newest: int = FORMAT_VERSION) -> None:
    if version > newest:
        raise InputError(f"format version {version} is newer than this nfcce. Upgrade it.", path)


def write_table(path: StrPath, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Write a TSV. None becomes an empty cell, and floats keep six significant digits."""
    with atomic(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as out:
        writer = csv.writer(out, delimiter="\t", lineterminator="\n")
        writer.writerow(header)
        writer.writerows([f"{x:.6g}" if isinstance(x, float) else x for x in row] for row in rows)


def sha256(path: StrPath) -> str:
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def remove_scratch_files(*folders: StrPath) -> None:
    """Clear away what `atomic` left behind in processes that were killed."""
    for folder in folders:
        for scratch in Path(folder).rglob(SCRATCH):
            if scratch.is_file():
                scratch.unlink(missing_ok=True)
