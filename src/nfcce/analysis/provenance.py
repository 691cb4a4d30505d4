"""Record what a result was made from: its settings, the versions, and its inputs' checksums."""

import json
import platform
from dataclasses import dataclass, field
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

from nfcce import __version__
from nfcce.io.catalogue.releases import data_releases
from nfcce.io.dataset import FILE_KEYS, files_under
from nfcce.io.files import sha256
from nfcce.io.keywords import Keywords

PACKAGES = ("numpy", "scipy", "numba", "pandas", "igraph", "scikit-learn", "goatools", "matplotlib")


@dataclass(frozen=True)
class Provenance:
    settings: dict[str, Any] = field(default_factory=dict)
    checksums: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, given: Keywords, layers_as: str = "files", **settings: Any) -> "Provenance":
        """Record a data set as it was given, and further settings, under the names of the flags."""
        checksums: dict[str, str] = {}
        file_options: dict[str, dict[str, Any]] = {}
        for key, value in given.entry.items():
            if key not in FILE_KEYS:
                settings[key] = value
                continue
            files = files_under(given.entry, key)
            paths = [file["path"] for file in files]
            name = {"layers": layers_as, "references": "reference"}.get(key, key)
            is_list = key in ("layers", "expression", "mapping", "references") or len(paths) != 1
            settings[name] = paths if is_list else paths[0]
            for file, path in zip(files, paths, strict=True):
                if isinstance(path, Path) and path.is_file():  # A pipe cannot be read twice.
                    checksums[str(path)] = sha256(path)
                own = {option: x for option, x in file.items() if option not in ("path", "name")}
                if key == "lists":
                    settings |= {f"list_{option}": x for option, x in own.items()}
                elif own:
                    file_options.setdefault(name, {})[str(path)] = own
        for key in FILE_KEYS:
            checksums |= {
                str(x["path"]): sha256(x["path"]) for x in files_under(given.supplied, key)
            }
        for name, value in given.options.items():
            settings[name] = list(map(str, value)) if isinstance(value, list | tuple) else value
        plain = json.loads(json.dumps(settings | {"file_options": file_options}, default=_plain))
        return cls({key: x for key, x in plain.items() if x not in (None, [], {})}, checksums)

    def __add__(self, other: "Provenance") -> "Provenance":
        return Provenance(self.settings | other.settings, self.checksums | other.checksums)

    def record(self) -> dict[str, Any]:
        """Return the content of provenance.json."""
        return provenance(dict(sorted(self.settings.items())), dict(sorted(self.checksums.items())))


def provenance(config: dict[str, Any], checksums: dict[str, str]) -> dict[str, Any]:
    """Return the content of provenance.json, with the versions that are installed."""
    versions = {"nfcce": __version__, "python": platform.python_version()}
    versions |= {name: _version(name) for name in (*PACKAGES, "snakemake")}
    record = {"seed": config["seed"], "config": config, "versions": versions, "sha256": checksums}
    return record | ({"releases": releases} if (releases := data_releases(checksums)) else {})


def _plain(value: Any) -> Any:
    return value.item() if hasattr(value, "item") else str(value)


def _version(name: str) -> str:
    try:
        return version(name)
    except PackageNotFoundError:
        return "not found"
