"""Add to a data set's entry the files that its keys `dataset` and `organism` stand for.

What the user gave always stays. The files come with their URLs, and the caller downloads them.
"""

import re
from functools import cache
from pathlib import PurePath
from typing import Any, NamedTuple

import yaml

from nfcce.errors import InputError, option, suggestion
from nfcce.io.bundled import ROOT
from nfcce.io.catalogue.organism import Organism, settings
from nfcce.io.dataset import Entry, analysis_options, files_under

GAF_NAME = re.compile(r"\.(gaf|goa)\b")


class Supplied(NamedTuple):
    """The keys that the catalogue adds, and the sources of GO terms to choose from, best first."""

    keys: Entry
    annotations: list[Entry]


@cache
def built_in() -> dict[str, Entry]:
    return yaml.safe_load((ROOT / "config/catalogue.yaml").read_text(encoding="utf-8"))["catalogue"]


def supplied_for(entry: Entry, mirror: str | None = None, fits: bool = True) -> Supplied:
    """Return what the entry's names supply. With no fit to come, it needs no networks."""
    keys = _of_dataset(entry) if entry.get("dataset") else {}
    both = keys | {key: value for key, value in entry.items() if value}
    if not entry.get("organism"):
        if asked := [key for key in ("string", "string_version") if entry.get(key)]:
            raise InputError(f"{option(asked[0])} needs {option('organism')} too.")
        return Supplied(keys, [])
    organism = Organism.named(entry["organism"], entry.get("string_version"), mirror)
    keys["aliases"] = [organism.string_file("info"), organism.string_file("aliases")]
    if entry.get("string") or (fits and not both.keys() & {"layers", "expression"}):
        keys["string_links"] = string_links(organism, entry.get("string"))
    if "annotations" not in both:
        return Supplied(keys, organism.annotations())
    (annotations,) = files_under(both, "annotations")
    name = PurePath(annotations if isinstance(annotations, str) else annotations["path"]).name
    lacks_names = GAF_NAME.search(name) and "ontology" not in both  # A GAF has only the terms' ids.
    return Supplied(keys, [{"ontology": organism.ontology}] if lacks_names else [])


def string_links(organism: Organism, asked: Any) -> dict[str, Any]:
    """Return STRING's network, as a name or a mapping with reading options asks for it."""
    options = dict(asked) if isinstance(asked, dict) else {"network": asked}
    network = options.pop("network", None)
    network = network if isinstance(network, str) else "functional"
    if network not in settings()["networks"]:
        raise InputError(f"{option('string')} must be functional or physical, not '{network}'.")
    return organism.links(network) | options


def _of_dataset(entry: Entry) -> Entry:
    """Return the keys of a built-in data set that the entry lacks, and its mappings."""
    if (name := entry["dataset"]) not in built_in():
        hint = suggestion(name, built_in())
        raise InputError(f"{option('dataset')} is '{name}', which the catalogue lacks. {hint}")
    replaced = {key for key, value in entry.items() if value} - {"mapping"}
    if "expression" in replaced:  # Its samples and design go with the table.
        replaced |= {"samples", "control", *(spec.name for spec in analysis_options())}
    if "annotations" in replaced:  # Its ontology is as old as its annotations.
        replaced.add("ontology")
    return {key: value for key, value in built_in()[name].items() if key not in replaced}
