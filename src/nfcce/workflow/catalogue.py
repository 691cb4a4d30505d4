"""Turn catalogue entries into the files that a run reads, and those that it downloads."""

import csv
import re
from collections.abc import Callable
from pathlib import Path, PurePosixPath
from typing import Any

from nfcce.errors import InputError, in_python, suggestion
from nfcce.io.catalogue.cache import origin_of
from nfcce.io.catalogue.entries import built_in, string_links, supplied_for
from nfcce.io.catalogue.organism import Organism
from nfcce.io.checksums import without_checksums
from nfcce.io.dataset import Dataset, Entry, map_files, with_supplied
from nfcce.workflow.config import Config, bad_key

File = dict[str, Any]  # A local `path`, perhaps a checksum, and the options for reading it.

EXAMPLE = "resources/example/"  # The workflow simulates these files itself.
RESERVED = ("figures", "study")  # Folders of results/ that are no data set's.


class Catalogue:
    """The configured data sets, each as an entry of plain data for the jobs, and as a `Dataset`.

    `downloads` maps a path in the download folder to its origin.
    `prefixed` moves the files that the workflow makes. The user's own stay where they are.
    """

    def __init__(self, config: Config, root: Path, prefixed: Callable[[str], str] = str) -> None:
        self.folder = Path(prefixed(Path(config["downloads"]).expanduser().as_posix())).as_posix()
        self.downloads: dict[str, File] = {}
        self._root = root
        self._prefixed = prefixed
        self._own, self._mirror = config["catalogue"], config["mirror"]
        self.entries = {name: self._entry(name) for name in config["datasets"]}
        self.datasets = {name: self._dataset(name) for name in self.entries}

    def locate(self, entry: str | File) -> File:
        """Return the file as a job finds it. One with a `url` is noted as a download."""
        file = {"path": entry} if isinstance(entry, str) else dict(entry)
        if re.search(r"\{.*\}", file["path"]):
            raise InputError(
                "Snakemake reads braces in a path as a wildcard. Rename it.", file["path"]
            )
        if not file.get("url"):
            path = Path(file["path"]).expanduser().as_posix()
            return file | {"path": self._prefixed(path) if path.startswith(EXAMPLE) else path}
        name = PurePosixPath(file["path"])
        if name.is_absolute() or ".." in name.parts:
            raise InputError(f"'{name}' has a url, so it must be a path in the download folder.")
        origin = origin_of(file)
        del file["url"]
        if self.downloads.setdefault(str(name), origin) != origin:
            raise InputError(f"two different downloads have the path '{name}'. Rename one.")
        return file | {"path": Path(self.folder, name).as_posix()}

    def published(self, name: str) -> dict[str, float]:
        """Return the paper's mean redundancy for each method, if it reports on this data set."""
        with (self._root / "config/published.tsv").open(encoding="utf-8") as file:
            rows = csv.DictReader(file, delimiter="\t")
            wanted = (r for r in rows if (r["dataset"], r["metric"]) == (name, "redundancy"))
            return {row["method"]: float(row["value"]) for row in wanted}

    def _dataset(self, name: str) -> Dataset:
        try:
            dataset = Dataset.from_config(
                map_files(self.entries[name], lambda _, x: without_checksums(x))
            )
            dataset.check()
        except InputError as error:
            raise bad_key(f"catalogue.{name}", in_python(str(error))) from error
        return dataset

    def _entry(self, name: str) -> Entry:
        """Return the data set's entry, with every file where a job will find it."""
        if name in RESERVED:
            raise bad_key("datasets", f"results/{name} is taken. Give the data set another name.")
        if name in self._own:
            entry = self._own[name]
            if name in built_in() and _adds_to(entry, built_in()[name]):
                entry = {"dataset": name} | entry
        elif name in built_in():
            entry = built_in()[name]
        elif match := re.fullmatch(r"string-(\d+)", name):
            entry = {"taxon": int(match[1]), "title": f"STRING, taxon {match[1]}"}
        else:
            hint = suggestion(name, [*built_in(), *self._own])
            raise bad_key("datasets", f"the catalogue has no data set '{name}'. {hint}")
        try:
            entry = _with_taxon(entry) if "taxon" in entry else entry
            keys, annotations = supplied_for(entry, self._mirror)
            entry = (annotations or [{}])[0] | with_supplied(entry, keys)
            if not entry.keys() & {"layers", "expression", "string_links"}:
                raise InputError("give it `layers`, `expression`, an `organism` or a `dataset`.")
            return map_files({"title": name} | entry, lambda _, file: self.locate(file))
        except InputError as error:
            raise bad_key(f"catalogue.{name}", in_python(str(error))) from error


def _adds_to(entry: Entry, built: Entry) -> bool:
    """Tell whether an entry with a built-in name adds to that data set, or replaces it."""
    return not entry.keys() & ({"layers", "taxon"} | ({"expression"} & built.keys()))


def _with_taxon(entry: Entry) -> Entry:
    """Add STRING's layers and GO, and rename all genes to STRING's names. It needs no aliases."""
    if "organism" in entry:
        raise InputError("give `organism` or `taxon`, and not both.")
    entry = dict(entry)
    organism = Organism.with_id(entry.pop("taxon"), entry.pop("string_version", None))
    entry["layers"] = [string_links(organism, entry.pop("string", {})), *entry.get("layers", [])]
    entry["mapping"] = [organism.string_file("info"), *entry.get("mapping", [])]
    go = {"ontology": organism.ontology} if "annotations" in entry else organism.annotations()[0]
    return go | entry
