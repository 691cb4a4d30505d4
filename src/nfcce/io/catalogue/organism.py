"""The files that STRING and GO have for one organism. config/organisms.yaml has their addresses."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Self

import yaml

from nfcce.io.bundled import ROOT
from nfcce.io.catalogue.cache import File, cache_folder, fetch
from nfcce.io.catalogue.species import find_taxon
from nfcce.io.dataset import Entry


@cache
def settings() -> dict[str, Any]:
    return yaml.safe_load((ROOT / "config/organisms.yaml").read_text(encoding="utf-8"))


@dataclass(frozen=True)
class Organism:
    taxon: int  # STRING's.
    version: str  # Of STRING.

    @classmethod
    def named(cls, name: str | int, version: str | float | None, mirror: str | None = None) -> Self:
        """Find an organism by its name or its taxon id."""

        def species_file() -> Path:
            fetch([file := cls.with_id(0, version).file("species")], mirror)
            return cache_folder() / file["path"]

        return cls.with_id(find_taxon(name, settings()["models"], species_file), version)

    @classmethod
    def with_id(cls, taxon: int, version: str | float | None) -> Self:
        """Take a taxon id on trust, but lead those that people know to STRING's own."""
        own = next((x for x, names in settings()["models"].items() if taxon in names), taxon)
        release = str(version or settings()["string_version"])
        return cls(own, release if "." in release else f"{release}.0")

    def file(self, template: str, **fields: str) -> File:
        """Fill in a template of a path and its URLs."""
        file, values = settings()["files"][template], vars(self) | fields
        urls = [url.format(**values) for url in file["url"]]
        return {"path": file["path"].format(**values), "url": urls}

    def string_file(self, kind: str) -> File:
        return self.file("string", kind=f"protein.{kind}")

    def links(self, network: str) -> File:
        """Return the functional or the physical network, with the options for reading it."""
        options = dict(settings()["networks"][network])
        return self.string_file(options.pop("kind")) | options

    def annotations(self) -> list[Entry]:
        """List the sources of GO terms, best first: GO's own file if it has one, then STRING's."""
        branches = {"namespaces": settings()["namespaces"]}  # STRING's file has other terms too.
        of_string = {"annotations": self.string_file("enrichment.terms") | branches}
        if not (code := settings()["go_files"].get(self.taxon)):
            return [of_string]
        name = code if "-" in code else f"{code}-uniprot"
        return [{"annotations": self.file("gaf", name=name), "ontology": self.ontology}, of_string]

    @property
    def ontology(self) -> File:
        return self.file("ontology")
