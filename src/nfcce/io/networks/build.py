"""Build a multiplex from network files."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import compress
from pathlib import Path

import numpy as np
from scipy.sparse import csr_array

from nfcce.data.gene_ids import (
    examples,
    likely_cause,
    natural_order,
    respell,
    unique_name,
    warn_of_dates,
)
from nfcce.data.multiplex import Multiplex
from nfcce.data.notes import Notes
from nfcce.data.organism_genes import OrganismGenes
from nfcce.errors import InputError, option
from nfcce.io.mapping import Renaming
from nfcce.io.networks.edges import Edges, GeneIndex
from nfcce.io.networks.formats import open_network
from nfcce.io.sources import InMemory, LayerSource, Source
from nfcce.io.tables.decoding import short_name
from nfcce.io.tables.input_file import Input

NO_NETWORK = (
    f"no network was given. Name a file, or set {option('organism')} for STRING's networks, or "
    f"{option('dataset')} for those of the catalogue."
)
MAX_LAYERS = 1000
MAX_WEIGHT = 1e100  # Sums and squares of weights must stay finite.
MIN_OVERLAP = 0.1


@dataclass
class _RawLayer:
    """A layer's edges as they were read, with counts of those that were dropped."""

    name: str = ""
    weight: float = 1.0
    parts: list[Edges] = field(default_factory=list)
    dropped: Counter[str] = field(default_factory=Counter)


@dataclass
class _NetworkFile:
    """The layers of one file, and the genes that their edges index."""

    source: LayerSource
    genes: list[str]
    layers: list[_RawLayer]


def build_multiplex(
    sources: Sequence[LayerSource],
    mapping: Sequence[Source] = (),
    organism: OrganismGenes | None = None,
) -> Multiplex:
    """Read every layer, rename the genes by the `mapping` files, and line the layers up.

    With an `organism`, a gene goes by the id that the first file to have it gave it.
    """
    if not sources:
        raise InputError(NO_NETWORK)
    notes = Notes()
    networks = [_read_file(source, notes) for source in sources]
    if mapping:
        renamed = Renaming(mapping, notes).apply(
            {gene for network in networks for gene in network.genes}
        )
        for network in networks:
            network.genes = [renamed[gene] for gene in network.genes]
    if organism:
        _match_by_aliases(networks, organism, notes)
    files = [(str(network.source.path), network.genes) for network in networks]
    for network, respelt in zip(networks, respell(files, notes), strict=True):
        network.genes = respelt
    genes = sorted({gene for network in networks for gene in network.genes})
    warn_of_dates(genes, "the networks", notes)

    row_of = {gene: row for row, gene in enumerate(genes)}
    matrices: dict[str, csr_array] = {}
    weights, empty = [], []
    for network in networks:
        rows = np.array([row_of[gene] for gene in network.genes], np.int32)
        for layer in network.layers:
            name, matrix = unique_name(layer.name, matrices), _assemble(layer, rows, len(genes))
            for what, number in layer.dropped.items():
                notes.count(name, what, number)
            if matrix.nnz:
                matrices[name] = matrix
                weights.append(layer.weight)
            else:
                dropped = ", ".join(f"{what}: {n:,}" for what, n in layer.dropped.items() if n)
                why = f" ({dropped})" if dropped else ""
                empty.append(f"{network.source.path}: the layer '{name}' has no edges{why}")
    if not matrices:
        raise InputError(f"{empty[0]}. Give a network with edges between different genes.")
    if not any(weights):
        raise InputError("every layer has the `weight` (--weights) 0. Give one more.")
    for message in empty:
        notes.warn(f"{message}, and is left out.")
    warn_of_low_overlap(matrices, genes, notes)
    return Multiplex(genes, matrices, weights, notes)


def _match_by_aliases(networks: list[_NetworkFile], organism: OrganismGenes, notes: Notes) -> None:
    known: set[str] = set()
    for network in networks:
        renamed = organism.onto(known, set(network.genes), network.layers[0].name, notes)
        network.genes = [renamed.get(gene, gene) for gene in network.genes]
        known.update(network.genes)


def _read_file(source: LayerSource, notes: Notes) -> _NetworkFile:
    """Read and filter the layers of one file or Python object."""
    genes = GeneIndex()
    origin, format, parts = open_network(source, notes, genes)
    # Mostafavi and Morris drop negative weights themselves.
    negative = source.negative or ("drop" if format == "mat" else None)
    found: dict[str | None, _RawLayer] = {}
    for edges in parts:
        layer = found.setdefault(edges.layer, _RawLayer())
        if len(found) > MAX_LAYERS:
            cause = f"there are over {MAX_LAYERS} layers. Is {option('layer_column')} right?"
            raise InputError(cause, source.path)
        if edges.layer is None or not source.layers or edges.layer in map(str, source.layers):
            min_score = None if "min_score" in origin.unused_options else source.min_score
            layer.parts.append(_filter(edges, source, negative, min_score, layer.dropped))
    return _NetworkFile(
        source, genes.genes, _choose_layers(found or {None: _RawLayer()}, source, origin)
    )


def _filter(
    edges: Edges,
    source: LayerSource,
    negative: str | None,
    min_score: float | None,
    dropped: Counter[str],
) -> Edges:
    """Drop self-loops and unwanted weights. This is done while reading, since STRING is large."""

    def refuse(bad: np.ndarray, problem: str) -> None:
        if bad.any():
            at = int(bad.argmax())
            line = None if edges.lines is None else int(edges.lines[at])
            raise InputError(f"the weight {edges.weights[at]:g} is {problem}", source.path, line)

    def drop(unwanted: np.ndarray, what: str) -> Edges:
        dropped[what] += (number := int(np.count_nonzero(unwanted)))
        return edges.where(~unwanted) if number else edges

    edges = drop(edges.sources == edges.targets, "self-loops dropped")
    refuse(abs(edges.weights) > MAX_WEIGHT, f"over the limit of {MAX_WEIGHT:g}. Rescale them all.")
    if negative == "absolute":
        dropped["negative weights made positive"] += int((edges.weights < 0).sum())
        edges = edges._replace(weights=abs(edges.weights))
    elif negative == "drop":
        edges = drop(edges.weights < 0, "negative weights dropped")
    else:
        hint = f"Set {option('negative')} to drop such edges, or to absolute to keep their size."
        refuse(edges.weights < 0, f"negative. {hint}")
    edges = drop(edges.weights == 0, "zero weights dropped")
    if min_score is not None:
        edges = drop(edges.weights < min_score, "weights below min_score dropped")
    return Edges(
        edges.layer, _narrow(edges.sources), _narrow(edges.targets), _narrow(edges.weights)
    )


def _narrow(values: np.ndarray) -> np.ndarray:
    """Store values in two bytes each if they fit, as gene indices and STRING's scores do."""
    if values.max(initial=0) < 2**16 and (values == (narrow := values.astype(np.uint16))).all():
        return narrow
    return values


def _choose_layers(
    found: dict[str | None, _RawLayer], source: LayerSource, origin: Input
) -> list[_RawLayer]:
    """Keep the layers that the user wants from a file, and give each its name and weight."""
    path, notes = source.path, origin.notes
    stem = path.label if isinstance(path, InMemory) else short_name(Path(path))
    layers = {stem if key is None else key: layer for key, layer in found.items()}
    single = None in found
    if single and source.name:
        layers = {source.name: found[None]}
    chosen = [str(name) for name in source.layers]
    if single:
        if not set(chosen) <= {stem, *layers}:
            origin.reject_option("layers", "there is only one layer here")
        chosen = []
    weights = source.weight if isinstance(source.weight, Mapping) else {}
    weights = {str(name): weight for name, weight in weights.items()}
    for setting, names in (("layers", chosen), ("weight", weights)):
        if unknown := set(names) - set(layers):
            raise InputError(
                f"{option(setting)} names {examples(unknown)}, but the layers here are "
                f"{examples(layers, 50)}.",
                path,
            )
    if len({"".join(filter(str.isalnum, name.casefold())) for name in layers}) < len(layers):
        notes.warn(
            f"{path}: some layers' names differ only in case or punctuation "
            f"({examples(layers, 20)}). They are kept apart."
        )
    if chosen:
        notes.count(stem, "layers not chosen", len(layers) - len(set(chosen)))
    for name, layer in layers.items():
        layer.name = f"{source.name}_{name}" if source.name and not single else name
        layer.weight = float(
            weights.get(name, 1) if isinstance(source.weight, Mapping) else source.weight
        )
    # Sorted, so that the order of a file's rows does not decide the order of its layers.
    return [layers[name] for name in sorted(set(chosen) or layers, key=natural_order)]


def _assemble(layer: _RawLayer, rows: np.ndarray, size: int) -> csr_array:
    """Build the symmetric matrix, with each pair's largest weight. This empties `layer.parts`."""
    pairs, weights = _sorted_pairs(layer, rows, size)
    if not len(pairs):
        return csr_array((size, size))
    new = pairs[1:] != pairs[:-1]
    starts = np.flatnonzero(np.r_[True, new])
    layer.dropped["repeated or reversed pairs merged"] = len(pairs) - len(starts)
    changes = np.flatnonzero(~new & (weights[1:] != weights[:-1]))
    differing = np.searchsorted(starts, changes, "right") - 1
    layer.dropped["pairs whose weights differed, given the largest"] = len(np.unique(differing))
    pairs, largest = pairs[starts], weights[starts]
    np.maximum.at(largest, differing, weights[changes + 1])
    del new, starts, weights
    bounds = np.searchsorted(pairs, size * np.arange(size + 1))
    pairs %= size
    upper = csr_array((largest, pairs.astype(np.int32), bounds.astype(np.int32)), (size, size))
    del pairs
    both = upper + upper.T
    return csr_array(
        (both.data.astype(np.float64, copy=False), both.indices, both.indptr), both.shape
    )


def _sorted_pairs(layer: _RawLayer, rows: np.ndarray, size: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the edges' flat indices in the upper triangle, sorted, and their weights."""
    pair_parts, weight_parts = [np.empty(0, np.int64)], [np.empty(0, np.uint16)]
    while layer.parts:
        edges = layer.parts.pop()
        a, b = rows.take(edges.sources), rows.take(edges.targets)
        apart = a != b
        layer.dropped["edges between ids of one gene dropped"] += int(np.count_nonzero(~apart))
        pair_parts.append((np.minimum(a, b).astype(np.int64) * size + np.maximum(a, b))[apart])
        weight_parts.append(edges.weights[apart])
    pairs, weights = np.concatenate(pair_parts), np.concatenate(weight_parts)
    del pair_parts, weight_parts
    if weights.dtype != np.uint16 or size > 2**23:
        order = np.argsort(pairs)
        return pairs[order], weights[order]
    # Pack small weights into the low bits, since sort is much faster than argsort.
    pairs <<= 16
    pairs |= weights
    pairs.sort()
    weights = pairs.astype(np.uint16)
    pairs >>= 16
    return pairs, weights


def warn_of_low_overlap(layers: Mapping[str, csr_array], genes: list[str], notes: Notes) -> None:
    """Warn of layers that share few genes with the rest, as when their ids are of another kind."""
    outside = {name: np.diff(layer.indptr) > 0 for name, layer in layers.items()}
    group = outside.pop(max(outside, key=lambda name: outside[name].sum()))
    while joining := [
        name
        for name, present in outside.items()
        if (present & group).sum() >= MIN_OVERLAP * present.sum()
    ]:
        for name in joining:
            group |= outside.pop(name)
    for name, present in outside.items():
        own, others = set(compress(genes, present)), set(compress(genes, group))
        notes.warn(
            f"the layer '{name}' barely overlaps the others: they share {len(own & others)} of "
            f"its {len(own):,} genes. It has {examples(own - others)}; they have "
            f"{examples(others - own)}. {likely_cause(own, others)}"
        )
