"""Tell which releases of STRING and GO are among a run's files."""

import re
from collections.abc import Iterable
from pathlib import Path

STRING_FILE = re.compile(r"\d+\.protein\.[a-z.]+\.v(\d+\.\d+)\.txt")
GO_RELEASE = re.compile(rb"data-version: (?:go/)?releases/([\d-]+)")


def data_releases(paths: Iterable[str]) -> dict[str, str]:
    """Return STRING's version by its files' names, and GO's by the head of the ontology."""
    releases = {}
    for path in map(Path, paths):
        if found := STRING_FILE.match(path.name):
            releases["STRING"] = found[1]
        elif path.suffix == ".obo" and path.is_file():
            with path.open("rb") as file:
                if date := GO_RELEASE.search(file.read(1000)):
                    releases["GO"] = date[1].decode()
    return releases
