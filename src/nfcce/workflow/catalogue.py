"""Turn catalogue entries into the files that a run reads, and those that it downloads."""

import csv
import re
from collections.abc import Callable
from pathlib import Path, PurePosixPath
from typing import Any

from nfcce.errors import InputError, in_python
from nfcce.io.checksums import DIGESTS, without_checksums
from nfcce.io.dataset import Dataset, Entry, map_files
from nfcce.workflow.config import Config, bad_key, read_yaml, suggestion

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
        self._built_in = read_yaml(root / "config/catalogue.yaml")
        self._known = self._built_in["catalogue"] | config["catalogue"]
        self.entries = {name: self._entry(name) for name in config["datasets"]}
        self.datasets = {name: self._dataset(name) for name in self.entries}

    def locate(self, entry: str | File) -> File:
        """Return the file as a job finds it. One with a `url` is noted as a download."""
        file = {"path": entry} if isinstance(entry, str) else dict(entry)
        if re.search(r"\{.*\}", file["path"]):
            raise InputError(
                "Snakemake reads braces in a path as a wildcard. Rename it.", file["path"]
            )
        if not (urls := file.pop("url", None)):
            path = Path(file["path"]).expanduser().as_posix()
            return file | {"path": self._prefixed(path) if path.startswith(EXAMPLE) else path}
        name = PurePosixPath(file["path"])
        if name.is_absolute() or ".." in name.parts:
            raise InputError(f"'{name}' has a url, so it must be a path in the download folder.")
        origin = {"urls": [urls] if isinstance(urls, str) else urls}
        origin |= {key: file[key] for key in DIGESTS if key in file}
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
        if name in self._known:
            entry = self._known[name]
        elif match := re.fullmatch(r"string-(\d+)", name):
            entry = {"taxon": int(match[1]), "title": f"STRING, taxon {match[1]}"}
        else:
            hint = suggestion(name, self._known)
            raise bad_key("datasets", f"the catalogue has no data set '{name}'. {hint}")
        if "taxon" in entry:
            entry = self._with_string(entry)
        elif "string" in entry or not {"layers", "expression"} & set(entry):
            hint = "give it `layers`, `expression`, or a `taxon` for STRING's."
            raise bad_key(f"catalogue.{name}", hint)
        try:
            return map_files({"title": name} | entry, lambda _, file: self.locate(file))
        except InputError as error:
            raise bad_key(f"catalogue.{name}", str(error)) from error

    def _with_string(self, entry: Config) -> Config:
        """Add the organism's STRING layers with gene names, and the current GO if none is given."""
        template = self._built_in["taxon"]
        taxon = template["same_as"].get(entry["taxon"], entry["taxon"])
        links, names = (
            template[part]
            | {key: template[part][key].format(taxon=taxon) for key in ("path", "url")}
            for part in ("string", "names")
        )
        entry = {key: value for key, value in entry.items() if key != "taxon"}
        entry |= {
            "layers": [links | entry.pop("string", {}), *entry.get("layers", [])],
            "mapping": [names, *entry.get("mapping", [])],
        }
        if taxon in template["annotations"]:
            entry.setdefault("annotations", template["annotations"][taxon])
        if "annotations" in entry:
            entry.setdefault("ontology", template["ontology"])
        return entry
