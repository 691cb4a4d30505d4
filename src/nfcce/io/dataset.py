"""A data set: its input files, each with its own reading options.

Python's keywords, the commands' flags and the config's entries all become a `Dataset`.
The Snakefile reads this module, so it imports nothing numerical.
"""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, Self

from nfcce.errors import InputError, option
from nfcce.io.files import StrPath
from nfcce.io.sources import ExpressionSource, LayerSource, ListSource, SetSource, Source, declare

log = logging.getLogger(__name__)

Entry = dict[str, Any]  # A data set as the config has it. Each file is a dict with a `path`.

# The keys that hold files, and how each is read.
FILE_KEYS: dict[str, type[Source]] = {
    "layers": LayerSource,
    "expression": ExpressionSource,
    "samples": Source,
    "mapping": Source,
    "annotations": SetSource,
    "ontology": Source,
    "references": SetSource,
    "lists": ListSource,
    "modules": SetSource,
    "aliases": Source,
    "string_links": LayerSource,
}
# The keys that stand for files of the catalogue. They are gone once those have been filled in.
NAMING_KEYS = ("dataset", "organism", "string", "string_version")


@dataclass(frozen=True)
class Dataset:
    """The inputs of one analysis. Each field is a key of the config, and a keyword in Python.

    A field that is made by `declare` also becomes a flag.
    """

    title: str | None = None
    layers: list[LayerSource] = field(default_factory=list)
    expression: list[ExpressionSource] = field(default_factory=list)
    samples: list[Source] = field(default_factory=list)
    mapping: list[Source] = field(default_factory=list)
    annotations: SetSource | None = None
    ontology: Source | None = None
    references: dict[str, SetSource] = field(default_factory=dict)
    lists: ListSource | None = None
    modules: SetSource | None = None  # Fixed ones, ours or another tool's, to be scored.
    aliases: list[Source] = field(default_factory=list)  # The organism's, from STRING.
    string_links: LayerSource | None = None
    weights: list[float] | dict[str, float] | None = None  # By file, or by layer.
    split_by: str | None = declare("make a layer for each condition of this trait", needs="samples")
    adjust: Sequence[str] = declare(
        "take these traits, such as a batch, out of the values", (), needs="samples"
    )
    block: str | None = declare("the trait that names each sample's subject", needs="samples")
    traits: Sequence[str] = declare("test only these traits", (), needs="samples")
    drop_samples: Sequence[str] = declare("leave these samples out", (), needs="expression")
    control: dict[str, str] = field(default_factory=dict)  # By trait, the group to compare with.

    def __post_init__(self) -> None:
        for name in ("adjust", "traits", "drop_samples"):  # One name may stand for a list.
            given = getattr(self, name)
            object.__setattr__(
                self, name, [given] if isinstance(given, str) else list(map(str, given))
            )
        object.__setattr__(self, "control", {name: str(x) for name, x in self.control.items()})

    @classmethod
    def from_config(cls, entry: Entry) -> Self:
        """Make the data set of an entry, whose files hold only paths and reading options."""
        entry = entry | {"samples": files_under(entry, "samples")}  # One file, or several.
        return cls(**map_files(entry, lambda key, file: FILE_KEYS[key](**file)))

    def check(self) -> None:
        """Refuse a key that is of no use without another."""
        needs = {"samples": "expression", "control": "samples"} | {
            x.name: x.metadata["needs"] for x in analysis_options()
        }
        for key, needed in needs.items():
            if getattr(self, key) and not getattr(self, needed):
                raise InputError(f"{option(key)} needs {option(needed)} too.")
        if self.ontology and not self.annotations:
            log.warning(
                f"{option('ontology')} is not used, since no {option('annotations')} were given"
            )

    @property
    def paths(self) -> list[StrPath]:
        return [file.path for key in FILE_KEYS for file in files_under(vars(self), key)]

    @property
    def samples_shape_layers(self) -> bool:
        """Whether the samples' traits are needed to make the layers, and not only to test them."""
        return bool(self.split_by or self.adjust)

    @property
    def named_traits(self) -> dict[str, list[str]]:
        """The traits that each option names."""
        single = {"split_by": self.split_by, "block": self.block}
        several = {"adjust": self.adjust, "traits": self.traits, "control": self.control}
        return {key: [x] for key, x in single.items() if x} | {
            key: list(x) for key, x in several.items()
        }

    @property
    def given(self) -> set[str]:
        """The keys that are set, and "network" if there will be layers. Outputs go by these."""
        keys = {key for key, value in vars(self).items() if value}
        keys |= {"layers"} if self.string_links else set()
        return keys | {"network"} if keys & {"layers", "expression"} else keys


def analysis_options() -> list[Any]:
    """Return the fields of `Dataset` that are settings, and so flags of their own."""
    return [spec for spec in fields(Dataset) if spec.metadata]


def files_under(entry: Entry, key: str) -> list[Any]:
    """Return the files under one key as a list, whether it holds none, one or several."""
    value = entry.get(key) or []
    if key == "references":
        return list(dict(value).values())
    return value if isinstance(value, list) else [value]


def map_files(entry: Entry, change: Callable[[str, Any], Any]) -> Entry:
    """Return the entry with each file replaced by `change(key, file)`."""
    changed = dict(entry)
    for key in filter(entry.get, FILE_KEYS):
        files = [change(key, file) for file in files_under(entry, key)]
        if key == "references":
            changed[key] = dict(zip(entry[key], files, strict=True))
        else:
            changed[key] = files if isinstance(entry[key], list) else files[0]
    return changed


def with_supplied(entry: Entry, supplied: Entry) -> Entry:
    """Add what the catalogue supplies. Its mappings come after the user's."""
    both = {key: value for key, value in entry.items() if key not in NAMING_KEYS} | supplied
    if mapping := [*entry.get("mapping", []), *supplied.get("mapping", [])]:
        both["mapping"] = mapping
    return both
