"""A data set's entry in the config, as the readers take it."""

from typing import TYPE_CHECKING, Any

from nfcce.data.multiplex import Multiplex
from nfcce.data.notes import Notes
from nfcce.io.checksums import verified
from nfcce.io.networks.build import build_multiplex
from nfcce.io.sources import ExpressionSource, LayerSource, Source

if TYPE_CHECKING:
    from nfcce.analysis.expression.layers import Assay


def build(files: dict[str, Any], split_by: str | None, threads: int) -> Multiplex:
    layers = [LayerSource(**verified(file)) for file in files["layers"]]
    networks = build_multiplex(layers, _mapping(files)) if layers else None
    if networks and not files["expression"]:
        return networks
    from nfcce.analysis.expression.layers import with_layers

    notes = Notes()
    return with_layers(networks, assays(files, split_by, networks, notes), notes, threads)


def assays(
    files: dict[str, Any], split_by: str | None, networks: Multiplex | None, notes: Notes
) -> "list[Assay]":
    from nfcce.analysis.expression.layers import read_assays

    tables = [ExpressionSource(**verified(file)) for file in files["expression"]]
    samples = Source(**verified(files["samples"])) if files["samples"] else None
    return read_assays(tables, samples, split_by, _mapping(files), networks, notes)


def _mapping(files: dict[str, Any]) -> list[str]:
    return [verified(file)["path"] for file in files["mapping"]]
