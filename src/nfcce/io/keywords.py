"""Turn Python's keywords, and so the commands' arguments, into a data set.

A file is a path, an object in memory, or a dict of `path` and that file's own reading options.
A reading option that is given by itself goes to the first group of files that it suits.
"""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from nfcce.errors import InputError, option
from nfcce.io.dataset import (
    FILE_KEYS,
    NAMING_KEYS,
    Dataset,
    Entry,
    files_under,
    map_files,
    with_supplied,
)
from nfcce.io.sources import InMemory, options_of, specs_of

File = dict[str, Any]
Order = Sequence[Sequence[str]]

_NETWORKS, _ANNOTATIONS = ("layers", "expression"), ("annotations",)
_OTHERS = [(key,) for key in ("references", "samples", "modules", "lists", "mapping", "ontology")]
_OTHERS += [("string_links",)]
NETWORKS_FIRST: Order = [_NETWORKS, _ANNOTATIONS, *_OTHERS]
ANNOTATIONS_FIRST: Order = [_ANNOTATIONS, _NETWORKS, *_OTHERS]

READING_OPTIONS = {spec.name: spec for kind in FILE_KEYS.values() for spec in specs_of(kind)}
PER_FILE = ("name", "weight")  # These make sense for one file only.
ARCHIVES = (b"PK", b"\xd0\xcf\x11\xe0")  # The first bytes of a zip or a workbook.


@dataclass(frozen=True)
class Keywords:
    """A data set as it was given: its files, and the reading options given for them all."""

    entry: Entry
    options: dict[str, Any]
    order: Order
    supplied: Entry = field(default_factory=dict)  # By the entry's `dataset` and `organism`.

    @classmethod
    def of(cls, keys: Entry, options: dict[str, Any], order: Order = NETWORKS_FIRST) -> "Keywords":
        """Take the keys of a `Dataset`, and reading options. None means that one is not given."""
        _check_names(options, [name for name in READING_OPTIONS if name not in PER_FILE])
        entry = {name: value for name, value in keys.items() if value is not None}
        for key in FILE_KEYS.keys() & entry.keys():
            entry[key] = _CONVERTERS.get(key, _file)(entry[key], key)
        if not entry.get("samples"):  # An AnnData object brings its own.
            tables: Any = (
                getattr(file["path"], "value", None) for file in entry.get("expression", [])
            )
            own = [table.obs for table in tables if hasattr(table, "obs")]
            entry["samples"] = [_file(obs, "obs") for obs in own if len(obs.columns)]
        if isinstance(weights := entry.get("weights"), Mapping):
            entry["weights"] = {name: float(weight) for name, weight in weights.items()}
        elif weights is not None:
            entry["weights"] = [float(weight) for weight in weights]
        for key in FILE_KEYS:
            for file in files_under(entry, key):
                known = [spec.name for spec in specs_of(FILE_KEYS[key])]
                _check_names(file.keys() - {"path"}, known, file["path"])
        options = {name: x for name, x in options.items() if _is_set(x)}
        if not any(map(entry.get, NAMING_KEYS)):
            return cls(entry, options, order)
        from nfcce.io.catalogue.supply import supply

        return cls(entry, options, order, supply(entry))

    def dataset(self, unused: str = "Leave it out.") -> Dataset:
        """Return the data set, with each reading option handed to the files that it is for.

        An option that no file takes is refused, with `unused` as the advice.
        """
        entry = map_files(self.entry, lambda _, file: dict(file))
        supplied = map_files(self.supplied, lambda _, file: dict(file))
        for name, value in self.options.items():
            suited = self._suited(entry, name, value)
            if not suited and (of_catalogue := self._suited(supplied, name, value)):
                for file in of_catalogue:
                    file |= {name: value, "shared": file.get("shared", frozenset()) | {name}}
                continue
            # If none suits, the first file that has such an option will say what is wrong.
            files = suited or self._takers(entry, name, lambda *_: True)
            if not files and value is not False:
                keys = [key for key, kind in FILE_KEYS.items() if name in options_of(kind)]
                raise InputError(
                    f"{option(name)} is for reading {' or '.join(keys[:2])}, and there is no "
                    f"such file to read. {unused}"
                )
            for file in files:
                if name not in file and len(suited) > 1:
                    file["shared"] = file.get("shared", frozenset()) | {name}
                file.setdefault(name, value)
        dataset = Dataset.from_config(with_supplied(entry, supplied))
        dataset.check()
        return dataset

    @contextmanager
    def advising(self, example: Callable[[str, str], str]) -> Iterator[None]:
        """Add to an error that advises an option which would not reach its file alone.

        `example(path, name)` shows how to give one file an option by the caller's route.
        """
        try:
            yield
        except InputError as error:
            message, path = str(error), str(error.path)
            # Lists and modules have flags of their own, which the readers name.
            keys = FILE_KEYS.keys() - {"lists", "modules"}
            paths = {str(file["path"]) for key in keys for file in files_under(self.entry, key)}
            names = [x for x in re.findall(r"[Ss]et `(\w+)`", message) if x in READING_OPTIONS]
            if path in paths and names:
                reached = [str(file["path"]) for file in self._suited(self.entry, names[0], None)]
                if path not in reached or (len(reached) > 1 and names[0] in self.options):
                    message = re.sub(r" \([^()]*--[a-z][^()]*\)", "", message)
                if reached != [path]:
                    hint = f"To set it for this file alone, write {example(path, names[0])}"
                    error.args = (f"{message}\n{hint}",)
            raise

    def _suited(self, entry: Entry, name: str, value: Any) -> list[File]:
        def suits(key: str, file: File) -> bool:
            if name == "sheet":
                return _may_have_sheets(file["path"])
            spec = next(spec for spec in specs_of(FILE_KEYS[key]) if spec.name == name)
            return name != "format" or value in (None, *spec.metadata["choices"])

        return self._takers(entry, name, suits)

    def _takers(self, entry: Entry, name: str, suits: Callable[[str, File], bool]) -> list[File]:
        """Find the first group with files that take this option. All but lists take the taxon."""
        order = [[key for key in FILE_KEYS if key != "lists"]] if name == "taxon" else self.order
        for group in order:
            keys = [key for key in group if name in options_of(FILE_KEYS[key])]
            if files := [x for key in keys for x in files_under(entry, key) if suits(key, x)]:
                return files
        return []


def python_example(path: str, option: str) -> str:
    """Show how to give one file an option of its own."""
    file = "table" if path.startswith("<") else repr(path)
    return f"{{'path': {file}, '{option}': ...}}"


def _check_names(names: Iterable[str], known: Sequence[str], path: Any = None) -> None:
    if unknown := [name for name in names if name not in known]:
        hint = f"Those for reading are: {', '.join(known)}."
        raise InputError(f"there is no argument `{unknown[0]}`. {hint}", path)


def _is_set(value: Any) -> bool:
    return bool(value) if isinstance(value, list | tuple) else value is not None


def _may_have_sheets(path: Any) -> bool:
    if isinstance(path, InMemory):
        return False
    with suppress(OSError):
        if path.is_file():  # A pipe cannot be read twice.
            with path.open("rb") as file:
                return file.read(4).startswith(ARCHIVES)
    return True


def is_file_with_options(given: Any) -> bool:
    """Tell a dict of `path` and reading options from a dict of layers, sets or gene names."""
    if not isinstance(given, Mapping) or _is_list_of_genes(given.get("path", [])):
        return False
    return len(given) == 1 or any(key in READING_OPTIONS for key in given)


def _file(given: Any, label: str) -> File:
    if is_file_with_options(given):
        return {**given, **_file(given["path"], label)}
    if isinstance(given, str | os.PathLike):
        return {"path": Path(given).expanduser()}
    return {"path": InMemory(label, given)}


def _files(given: Any, label: str) -> list[File]:
    """Take one file, or several in a list, a tuple or an iterator such as a glob."""
    if not isinstance(given, list | tuple | Iterator):
        return [_file(given, label)]
    return [_file(item, f"{label}_{number}") for number, item in enumerate(given, start=1)]


def _is_named(given: Any) -> bool:
    """Tell whether this is a dict of files by name. A lone key "path" is a name here."""
    return isinstance(given, Mapping) and (len(given) == 1 or not is_file_with_options(given))


def _layers(given: Any, key: str) -> list[File]:
    if _is_named(given):
        return [_file(file, str(name)) | {"name": str(name)} for name, file in given.items()]
    return _files(given, key.removesuffix("s"))


def _references(given: Any, _: str) -> dict[str, File]:
    if _is_named(given) and not any(map(_is_list_of_genes, given.values())):
        return {str(name): _file(sets, str(name)) for name, sets in given.items()}
    files = _files(given, "reference")
    named = {_stem(file["path"]): file for file in files}
    if len(named) < len(files):
        raise InputError("two references have the same file name. Rename one.")
    return named


def _stem(path: Any) -> str:
    return path.label if isinstance(path, InMemory) else Path(str(path).removesuffix(".gz")).stem


def _is_list_of_genes(value: Any) -> bool:
    is_file = isinstance(value, str | Mapping) or hasattr(value, "columns")
    return isinstance(value, Iterable) and not is_file


_CONVERTERS: dict[str, Callable[[Any, str], Any]] = {
    "layers": _layers,
    "expression": _layers,
    "samples": _files,
    "mapping": _files,
    "aliases": _files,
    "references": _references,
    "lists": lambda given, _: _file(given, "list"),
}
