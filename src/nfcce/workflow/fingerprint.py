"""Digest the code that a rule runs, so that an edit reruns just the jobs that it bears on.

The imports are found by a pattern. Importing the code would need NumPy, and parsing it would add a
second to every start of Snakemake.
"""

import hashlib
import re
from functools import cache
from pathlib import Path

from nfcce.io.bundled import PACKAGE
from nfcce.methods.registry import Entry

# These count only for a rule that names them, so that a new method or output reruns no fit.
DECLARATIONS = [
    PACKAGE / f"{name}.py"
    for name in ("methods/registry", "methods/costs", "io/outputs", "io/report_tables")
]
IMPORT = re.compile(r"^ *from (nfcce[\w.]*) import (\([^)]*\)|[\w, ]*)", re.MULTILINE)
ONLY_FOR_TYPES = re.compile(r"^if TYPE_CHECKING:\n( .*\n|\n)*", re.MULTILINE)


@cache
def fingerprint(*starts: Path) -> str:
    """Digest these files and folders, and every library module that they import."""
    pending = [path for start in starts for path in _files(start)]
    seen: set[Path] = set()
    while pending:
        if (path := pending.pop()) not in seen:
            seen.add(path)
            pending += [found for found in imports(path) if found not in DECLARATIONS]
    digests = sorted(map(_digest, seen))
    return hashlib.sha256(b"".join(digests)).hexdigest()[:16]


def method_file(entry: Entry) -> Path:
    """Return the module of a method, which the registry loads by name."""
    path = _module_file(f"nfcce.methods.{entry.module}")
    assert path
    return path


def _files(start: Path) -> list[Path]:
    if not start.is_dir():
        return [start]
    hidden = (".", "__pycache__")
    return [x for path in start.iterdir() if not path.name.startswith(hidden) for x in _files(path)]


@cache
def _digest(path: Path) -> bytes:
    return hashlib.sha256(path.read_bytes()).digest()


@cache
def imports(path: Path) -> list[Path]:
    """List the library's modules that a file imports when it runs."""
    text = ONLY_FOR_TYPES.sub("", path.read_text("utf-8")) if path.suffix == ".py" else ""
    names = [
        name
        for module, listed in IMPORT.findall(text)
        for name in (module, *(f"{module}.{x}" for x in re.findall(r"\b[a-z_]+\b", listed)))
    ]
    return list(filter(None, map(_module_file, names)))


@cache
def _module_file(name: str) -> Path | None:
    stem = PACKAGE.parent.joinpath(*name.split("."))
    return next(filter(Path.is_file, (stem.with_suffix(".py"), stem / "__init__.py")), None)
