"""What a result was made from: settings, versions and the checksums of its inputs."""

import json
import platform
from dataclasses import dataclass, field
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

from nfcce import __version__
from nfcce.io.files import sha256

PACKAGES = ("numpy", "scipy", "numba", "pandas", "igraph", "scikit-learn", "goatools", "matplotlib")


@dataclass(frozen=True)
class Provenance:
    """The arguments that a result was made with, and the checksums of the files among them."""

    settings: dict[str, Any] = field(default_factory=dict)
    checksums: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, **arguments: Any) -> "Provenance":
        checksums = {}

        def spelt(value: Any) -> Any:
            if isinstance(value, Path) and value.is_file():  # A pipe cannot be read twice.
                checksums[str(value)] = sha256(value)
            return value.item() if hasattr(value, "item") else str(value)

        settings = json.loads(json.dumps(arguments, default=spelt))
        return cls({key: x for key, x in settings.items() if x not in (None, [])}, checksums)

    def __add__(self, other: "Provenance") -> "Provenance":
        return Provenance(self.settings | other.settings, self.checksums | other.checksums)

    def record(self) -> dict[str, Any]:
        return provenance(*(dict(sorted(x.items())) for x in (self.settings, self.checksums)))


def provenance(config: dict[str, Any], checksums: dict[str, str]) -> dict[str, Any]:
    versions = {"nfcce": __version__, "python": platform.python_version()}
    versions |= {name: _version(name) for name in (*PACKAGES, "snakemake")}
    return {"seed": config["seed"], "config": config, "versions": versions, "sha256": checksums}


def _version(name: str) -> str:
    try:
        return version(name)
    except PackageNotFoundError:
        return "not found"
