"""What a result was made from: settings, versions and the checksums of its inputs."""

import platform
from importlib.metadata import PackageNotFoundError, version
from typing import Any

from nfcce import __version__

PACKAGES = ("numpy", "scipy", "numba", "pandas", "igraph", "scikit-learn", "goatools", "matplotlib")


def provenance(config: dict[str, Any], checksums: dict[str, str]) -> dict[str, Any]:
    versions = {"nfcce": __version__, "python": platform.python_version()}
    versions |= {name: _version(name) for name in (*PACKAGES, "snakemake")}
    return {"seed": config["seed"], "config": config, "versions": versions, "sha256": checksums}


def _version(name: str) -> str:
    try:
        return version(name)
    except PackageNotFoundError:
        return "not found"
