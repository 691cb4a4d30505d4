"""`nfcce inspect`, `cluster`, `query` and `score`. Each imports only what it needs."""

import csv
import sys
from argparse import Namespace
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path
from typing import Any

from nfcce.analysis.load import Network, read_networks
from nfcce.data.multiplex import LayerSize
from nfcce.errors import InputError
from nfcce.io import folder
from nfcce.io.sources import ExpressionSource, LayerSource, SetSource, Source, options_of
from nfcce.methods.registry import DEFAULT, DEFAULT_WITH_K, METHODS


def inspect(args: Namespace) -> None:
    if bool(args.files) == bool(args.sets):
        raise InputError("give either layers, or files of gene sets with --sets.")
    if args.files:
        sizes = read_networks(args.files, mapping=args.mapping, **_flags(args, LayerSource)).sizes()
        return _print(LayerSize._fields, [(*x[:3], f"{x.total_weight:.12g}") for x in sizes])
    from nfcce.io.gene_sets.annotations import read_sets

    read = {
        path: read_sets(SetSource(path, **_flags(args, SetSource))).matrix for path in args.sets
    }
    rows = [(path, x.shape[1], len(set(x.nonzero()[0])), x.nnz) for path, x in read.items()]
    _print(("file", "sets", "genes", "memberships"), rows)


def cluster(args: Namespace) -> None:
    from nfcce.api.functions import find_modules

    known = _knowledge(args)
    report = args.report or any(known.values())
    has_hierarchy = METHODS[args.method or (DEFAULT_WITH_K if args.k else DEFAULT)].has_hierarchy
    network, set_flags = _network(args, args.files, has_hierarchy, report)
    settings = {name: getattr(args, name) for name in ("method", "k", "alpha", "seed", "refits")}
    result = find_modules(
        network, **known, **settings, options=dict(args.option), threads=args.threads, **set_flags
    )
    result.write(args.output, report)


def query(args: Namespace) -> None:
    from nfcce.api.functions import query_lists

    if not (args.network or args.expression):
        raise InputError("there is nothing to search. Give --network or --expression.")
    outputs = [*folder.names(True, True), *folder.OF_THE_LISTS]
    folder.check_output_dir(args.output, outputs, [args.lists, *_inputs(args, args.network)])
    Path(args.lists).stat()  # A slip in its name should not wait for the layers.
    network, set_flags = _network(args, args.network, hierarchy=True, report=True)
    given = {name: getattr(args, f"list_{name}", None) for name in options_of(SetSource)}
    reading = {name: x for name, x in given.items() if x is not None}
    settings = _knowledge(args) | set_flags | {"seed": args.seed, "threads": args.threads}
    query_lists(Path(args.lists), args.top, reading, network, **settings).write(args.output)


def score(args: Namespace) -> None:
    from nfcce.api.functions import score_modules

    if not (args.annotations or args.reference):
        raise InputError("there is nothing to score against. Give --annotations or --reference.")
    folder.check_output_dir(
        args.output, folder.REPORTED, _inputs(args, [args.modules, *args.network])
    )
    set_flags, network = _flags(args, SetSource), None
    if args.network:
        layer_flags = _flags(args, LayerSource, without=set_flags.keys() - {"taxon"})
        network = read_networks(args.network, mapping=args.mapping, **layer_flags)
    gene, module = args.module_columns
    modules = SetSource(args.modules, gene_column=gene, term_column=module, taxon=args.taxon)
    known = _knowledge(args) | {"reading": set_flags}
    score_modules(modules, network, args.mapping, args.seed, **known).write(args.output)


def _network(
    args: Namespace, layers: list[str], hierarchy: bool, report: bool
) -> tuple[Network, dict[str, Any]]:
    """Claim the folder for a fit, and read. Also returns the flags left for the annotations."""
    tables = {name: getattr(args, name) for name in ("expression", "samples", "split_by")}
    outputs = folder.names(hierarchy, report, folder.of_samples(**tables))
    files = [*layers, *args.expression, *filter(None, [args.samples])]
    folder.check_output_dir(args.output, outputs, _inputs(args, files))
    layer_flags = _flags(args, LayerSource) | _flags(args, ExpressionSource)
    given = {"mapping": args.mapping, "weights": args.weights, "threads": args.threads}
    network = read_networks(layers, **tables, **given, **layer_flags)
    # Of the flags that both kinds of file have, only the taxon holds for both.
    return network, _flags(args, SetSource, without=layer_flags.keys() - {"taxon"})


def _knowledge(args: Namespace) -> dict[str, Any]:
    return {
        "annotations": args.annotations,
        "ontology": args.ontology,
        "references": args.reference,
    }


def _inputs(args: Namespace, files: list[str]) -> list[str]:
    return [
        *files,
        *args.mapping,
        *args.reference,
        *filter(None, [args.annotations, args.ontology]),
    ]


def _flags(args: Namespace, kind: type[Source], without: Collection[str] = ()) -> dict[str, Any]:
    given = {name: getattr(args, name, None) for name in options_of(kind)}
    return {name: x for name, x in given.items() if x is not None and name not in without}


def _print(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    csv.writer(sys.stdout, delimiter="\t", lineterminator="\n").writerows([header, *rows])
