"""Read what a caller hands over, and remember where it came from."""

import logging
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from nfcce.analysis.provenance import Origin
from nfcce.data.gene_sets import GeneSets
from nfcce.data.multiplex import Multiplex
from nfcce.errors import InputError, option
from nfcce.io.files import StrPath
from nfcce.io.readers.memory import is_frame
from nfcce.io.readers.networks import build_multiplex
from nfcce.io.readers.sets import read_annotations
from nfcce.io.sources import InMemory, LayerSource, SetSource, Source
from nfcce.progress import for_python

log = logging.getLogger(__name__)

Kind = TypeVar("Kind", bound=Source)


@dataclass(frozen=True, repr=False)
class Network(Multiplex):
    """A multiplex, with what it was read from."""

    mapping: Sequence[StrPath] = ()
    origin: Origin = field(default_factory=Origin)


class Knowledge(NamedTuple):
    """What is known of the genes: it names and scores the modules, and never shapes them."""

    annotations: GeneSets | None
    references: dict[str, GeneSets]
    origin: Origin


@for_python
def read_networks(
    layers: Any,
    *,
    mapping: Any = (),
    weights: Sequence[float] | Mapping[str, float] | None = None,
    **reading: Any,
) -> Network:
    """Read layers, and line them up on one list of genes.

    Parameters
    ----------
    layers : a layer, a list of them, or a dict of them by name. Each is a path, a data frame of
        edges, a data frame with genes as its index and columns, or a networkx or igraph graph.
    mapping : tables that rename genes: a path, a data frame or a dict, or a list of these.
    weights : how much each layer counts: a number for each item of `layers`, or a dict by name.
    reading : how to read every layer, such as `negative="drop"`, `columns` or `min_score`.

    Returns the network, for `find_modules`. It has `genes`, `layers` (a SciPy sparse matrix by
    name) and `notes`: its `counts` of what was dropped, its `warnings` and its `readings`.
    """
    named = layers if isinstance(layers, Mapping) else {}
    given = [as_path(x, str(name)) for name, x in named.items()] or as_paths(layers, "layer")
    sources = [source(LayerSource, path, reading) for path in given]
    if named:
        sources = [replace(x, name=str(name)) for x, name in zip(sources, named, strict=True)]
    if weights is not None and not isinstance(weights, Mapping):
        if len(weights := [float(weight) for weight in weights]) != len(sources):
            raise InputError(
                f"{option('weights')} has {len(weights)} numbers for {len(sources)} files."
            )
        sources = [replace(x, weight=weight) for x, weight in zip(sources, weights, strict=True)]
    renaming = as_paths(mapping, "mapping")
    multiplex = build_multiplex(sources, renaming)
    if isinstance(weights, Mapping):
        weights = {name: float(weight) for name, weight in weights.items()}
        if unknown := [name for name in weights if name not in multiplex.layers]:
            known = ", ".join(multiplex.layers)
            raise InputError(
                f"{option('weights')} names '{unknown[0]}', but the layers are: {known}."
            )
        multiplex = replace(multiplex, weights=[weights.get(x, 1.0) for x in multiplex.layers])
    origin = Origin.of(
        files=given, mapping=renaming, weights=weights, **_stated(sources[0], reading)
    )
    return Network(**vars(multiplex), mapping=renaming, origin=origin)


def read_knowledge(
    genes: list[str],
    mapping: Sequence[StrPath],
    annotations: Any,
    ontology: StrPath | None,
    references: Any,
    reading: dict[str, Any],
) -> Knowledge:
    """`reading` is for the annotations, but its taxon holds for the references too."""
    path = None if annotations is None else as_path(annotations, "annotations")
    described = source(SetSource, path or "", reading)
    named = _references(references)
    if ontology and not path:
        log.warning(
            "%s is not used, since no %s were given", option("ontology"), option("annotations")
        )
    return Knowledge(
        read_annotations(described, genes, ontology, mapping) if path else None,
        {
            name: read_annotations(SetSource(sets, taxon=described.taxon), genes, None, mapping)
            for name, sets in named.items()
        },
        Origin.of(
            annotations=path,
            ontology=ontology and Path(ontology),
            reference=list(named.values()),
            **_stated(described, reading),
        ),
    )


def source(kind: type[Kind], path: StrPath, reading: dict[str, Any]) -> Kind:
    known = [spec.name for spec in fields(kind) if spec.name not in ("path", "name", "weight")]
    if unknown := [name for name in reading if name not in known]:
        cure = f"Those for reading are: {', '.join(known)}."
        raise InputError(f"there is no argument `{unknown[0]}`. {cure}")
    return kind(path, **reading)


def as_path(given: Any, label: str) -> StrPath:
    if isinstance(given, InMemory):
        return given
    return (
        Path(given).expanduser() if isinstance(given, str | os.PathLike) else InMemory(label, given)
    )


def as_paths(given: Any, label: str) -> list[StrPath]:
    """One thing, or several in a list, a tuple or an iterator such as a glob."""
    if given is None:
        return []
    if not (isinstance(given, list | tuple) or hasattr(given, "__next__")):
        return [as_path(given, label)]
    return [as_path(item, f"{label}_{number}") for number, item in enumerate(given, start=1)]


def _references(given: Any) -> dict[str, StrPath]:
    if isinstance(given, Mapping) and not any(map(_is_list_of_genes, given.values())):
        return {str(name): as_path(sets, str(name)) for name, sets in given.items()}
    paths = as_paths(given, "reference")
    named = {
        x.label if isinstance(x, InMemory) else Path(str(x).removesuffix(".gz")).stem: x
        for x in paths
    }
    if len(named) < len(paths):
        raise InputError("two references have the same file name. Rename one.")
    return named


def _is_list_of_genes(value: Any) -> bool:
    return isinstance(value, Iterable) and not (isinstance(value, str | Mapping) or is_frame(value))


def _stated(described: Source, reading: dict[str, Any]) -> dict[str, Any]:
    """The options that were given, in one spelling whether they came as flags or as arguments."""
    values = {name: getattr(described, name) for name in reading}
    return {k: list(map(str, x)) if isinstance(x, tuple) else x for k, x in values.items()}
