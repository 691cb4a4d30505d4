"""Digest the code that a rule runs, so that an edit reruns just the jobs that it bears on.

The imports are found by parsing the code, since importing it would need NumPy.
"""

import ast
import hashlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from nfcce.methods.registry import Entry

PACKAGE = Path(__file__).parents[1]
# The workflow that belongs to this library: a wheel carries it, and a checkout has it at the top.
ROOT = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parents[1]
# These count only for a rule that names them, so that a new method or output reruns no fit.
DECLARATIONS = [
    PACKAGE / f"{name}.py"
    for name in ("methods/registry", "methods/costs", "io/outputs", "io/report_tables")
]


@cache
def fingerprint(*starts: Path) -> str:
    """Digest these files and folders, and every library module that they import."""
    pending = [path for start in starts for path in _files(start)]
    seen: set[Path] = set()
    while pending:
        if (path := pending.pop()) not in seen:
            seen.add(path)
            pending += [found for found in _imports(path) if found not in DECLARATIONS]
    digests = sorted(hashlib.sha256(path.read_bytes()).digest() for path in seen)
    return hashlib.sha256(b"".join(digests)).hexdigest()[:16]


def method_file(entry: Entry) -> Path:
    """Return the module of a method, which the registry loads by name."""
    stem = PACKAGE.joinpath("methods", *entry.module.split("."))
    return stem / "__init__.py" if stem.is_dir() else stem.with_suffix(".py")


def _files(start: Path) -> list[Path]:
    if not start.is_dir():
        return [start]
    hidden = (".", "__pycache__")
    return [x for path in start.iterdir() if not path.name.startswith(hidden) for x in _files(path)]


@cache
def _tree(path: Path) -> ast.Module:
    return ast.parse(path.read_bytes())


@cache
def _imports(path: Path) -> list[Path]:
    names = _imported_names(_tree(path)) if path.suffix == ".py" else []
    stems = [PACKAGE.parent.joinpath(*name.split(".")) for name in names]
    files = [file for stem in stems for file in (stem.with_suffix(".py"), stem / "__init__.py")]
    return [file for file in files if file.is_relative_to(PACKAGE) and file.is_file()]


def _imported_names(node: ast.AST) -> Iterator[str]:
    if isinstance(node, ast.ImportFrom) and node.module:
        yield node.module
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    elif isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            if not isinstance(child, ast.expr):
                yield from _imported_names(child)
