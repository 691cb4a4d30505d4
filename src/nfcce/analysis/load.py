"""Read what a caller hands over, and remember where it came from."""

import logging
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from nfcce.analysis.provenance import Provenance
from nfcce.data.gene_sets import GeneSets
from nfcce.data.multiplex import Multiplex
from nfcce.data.notes import Notes
from nfcce.errors import InputError, option
from nfcce.io.files import StrPath
from nfcce.io.gene_sets.annotations import read_annotations
from nfcce.io.networks.build import build_multiplex
from nfcce.io.sources import ExpressionSource, InMemory, LayerSource, SetSource, Source, options_of
from nfcce.io.tables.dataframes import is_frame
from nfcce.progress import for_python

if TYPE_CHECKING:
    from nfcce.analysis.expression.layers import Assay

log = logging.getLogger(__name__)

Kind = TypeVar("Kind", LayerSource, ExpressionSource)


@dataclass(frozen=True, repr=False)
class Network(Multiplex):
    """A multiplex, with what it was read from."""

    mapping: Sequence[StrPath] = ()
    origin: Provenance = field(default_factory=Provenance)
    assays: "Sequence[Assay]" = ()


class Knowledge(NamedTuple):
    """What is known of the genes: it names and scores the modules, and never shapes them."""

    annotations: GeneSets | None
    references: dict[str, GeneSets]
    origin: Provenance
    source: SetSource | None  # Of the annotations, whose synonyms a gene list may use.


@for_python
def read_networks(
    layers: Any = (),
    *,
    expression: Any = (),
    samples: Any = None,
    split_by: str | None = None,
    mapping: Any = (),
    weights: Sequence[float] | Mapping[str, float] | None = None,
    threads: int | None = None,
    **reading: Any,
) -> Network:
    """Read layers, and line them up on one list of genes.

    Parameters
    ----------
    layers : a layer, a list of them, or a dict of them by name. Each is a path, a data frame of
        edges, a data frame with genes as its index and columns, or a networkx or igraph graph.
    expression : tables of genes and samples, as paths or data frames, in the same three forms.
        Each becomes a layer of co-expression.
    samples : a table of the samples' traits.
    split_by : the trait whose conditions each get a layer of their own.
    mapping : tables that rename genes: a path, a data frame or a dict, or a list of these.
    weights : how much each layer counts: a number for each item of `layers` and then of
        `expression`, or a dict by name.
    threads : for correlating genes. All cores by default.
    reading : how to read every layer, such as `negative="drop"`, `min_score` or `unsigned`.

    Returns the network, for `find_modules`. It has `genes`, `layers` (a SciPy sparse matrix by
    name) and `notes`: its `counts` of what was dropped, its `warnings` and its `readings`.
    """
    check_arguments(reading, LayerSource, ExpressionSource)
    networks = _sources(LayerSource, layers, "layer", reading)
    tables = _sources(ExpressionSource, expression, "expression", reading)
    if weights is not None and not isinstance(weights, Mapping):
        weights, files = [float(weight) for weight in weights], len(networks) + len(tables)
        if len(weights) != files:
            raise InputError(f"{option('weights')} has {len(weights)} numbers for {files} files.")
        each = iter(weights)
        networks = [replace(source, weight=next(each)) for source in networks]
        tables = [replace(source, weight=next(each)) for source in tables]
    renaming = as_paths(mapping, "mapping")
    traits = None if samples is None else as_path(samples, "samples")
    assays: list[Assay] = []
    if tables or traits or split_by:
        from nfcce.analysis.expression.layers import read_assays, with_layers

        others, notes = (
            build_multiplex(networks, list(map(Source, renaming))) if networks else None,
            Notes(),
        )
        assays = read_assays(
            tables, Source(traits) if traits else None, split_by, renaming, others, notes
        )
        multiplex = with_layers(others, assays, notes, threads)
    else:
        multiplex = build_multiplex(networks, list(map(Source, renaming)))
    if isinstance(weights, Mapping):
        weights = {name: float(weight) for name, weight in weights.items()}
        if unknown := [name for name in weights if name not in multiplex.layers]:
            cure = f"The layers are: {', '.join(multiplex.layers)}."
            raise InputError(f"{option('weights')} names '{unknown[0]}', which is no layer. {cure}")
        multiplex = replace(multiplex, weights=[weights.get(x, 1.0) for x in multiplex.layers])
    origin = Provenance.of(
        files=[source.path for source in networks],
        expression=[source.path for source in tables],
        samples=traits,
        split_by=split_by,
        mapping=renaming,
        weights=weights,
        **_stated(reading),
    )
    return Network(**vars(multiplex), mapping=renaming, origin=origin, assays=assays)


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
    check_arguments(reading, SetSource)
    described = SetSource(path or "", **reading)
    named = _references(references)
    if ontology and not path:
        log.warning(
            "%s is not used, since no %s were given", option("ontology"), option("annotations")
        )
    return Knowledge(
        read_annotations(
            described, genes, ontology and Source(ontology), list(map(Source, mapping))
        )
        if path
        else None,
        {
            name: read_annotations(
                SetSource(sets, taxon=described.taxon), genes, None, list(map(Source, mapping))
            )
            for name, sets in named.items()
        },
        Provenance.of(
            annotations=path,
            ontology=ontology and Path(ontology),
            reference=list(named.values()),
            **_stated(reading),
        ),
        described if path else None,
    )


def check_arguments(reading: dict[str, Any], *kinds: type[Source]) -> None:
    known = dict.fromkeys(name for kind in kinds for name in options_of(kind))
    if unknown := [name for name in reading if name not in known]:
        cure = f"Those for reading are: {', '.join(known)}."
        raise InputError(f"there is no argument `{unknown[0]}`. {cure}")


def _sources(kind: type[Kind], given: Any, label: str, reading: dict[str, Any]) -> list[Kind]:
    options: dict[str, Any] = {
        name: value for name, value in reading.items() if name in options_of(kind)
    }
    if isinstance(given, Mapping):
        named = {str(name): as_path(x, str(name)) for name, x in given.items()}
        return [replace(kind(path, **options), name=name) for name, path in named.items()]
    return [kind(path, **options) for path in as_paths(given, label)]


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


def _stated(reading: dict[str, Any]) -> dict[str, Any]:
    """The options that were given, in one spelling whether they came as flags or as arguments."""
    return {k: list(map(str, x)) if isinstance(x, list | tuple) else x for k, x in reading.items()}
