"""`nfcce inspect`, `cluster` and `score`. Each imports only what it needs, to start quickly."""

import csv
import logging
import sys
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from nfcce.analysis.provenance import provenance
from nfcce.data.multiplex import LayerSize, Multiplex
from nfcce.errors import InputError
from nfcce.io.exports.names import EXPORTS
from nfcce.io.files import sha256, write_json, write_table
from nfcce.io.folder import OF_THE_FIT, claim
from nfcce.io.readers.networks import build_multiplex
from nfcce.io.sources import LayerSource, SetSource, Source
from nfcce.methods.registry import METHODS, create

log = logging.getLogger(__name__)

SCORED = (*EXPORTS, "summary.json", "report.html")


def inspect(args: Namespace) -> None:
    sizes = _read_layers(args).sizes()
    table = csv.writer(sys.stdout, delimiter="\t", lineterminator="\n")
    table.writerow(LayerSize._fields)
    table.writerows((*size[:3], f"{size.total_weight:.12g}") for size in sizes)


def cluster(args: Namespace) -> None:
    from nfcce.analysis.fit import fit

    name = args.method or ("csnmf" if args.k else "multiscale")
    shared = {"n_modules": args.k, "alpha": args.alpha, "random_state": args.seed}
    method = create(name, dict(args.option), n_jobs=args.threads, **shared)
    if args.k and not METHODS[name].takes_k:
        log.warning("%s chooses the number of modules itself, so -k is not used", name)
    if args.alpha is not None and not METHODS[name].step_one:
        log.warning("%s has no alpha, so --alpha is not used", name)

    inputs = [*args.files, *args.mapping]
    folder = Path(args.output)
    claim(
        folder,
        OF_THE_FIT if name == "multiscale" else set(OF_THE_FIT) - {"hierarchy.tsv"},
        inputs,
    )
    multiplex = _read_layers(args)
    fit(name, method, multiplex, folder)
    write_table(folder / "layers.tsv", *multiplex.sheet())
    write_table(folder / "multiplex.notes.tsv", *multiplex.notes.sheet())
    write_json(folder / "provenance.json", _provenance(args, inputs))
    log.info("Wrote %s", folder / "modules.tsv")


def score(args: Namespace) -> None:
    from nfcce.analysis.standalone import report_modules
    from nfcce.data.notes import Notes
    from nfcce.io.readers.given_modules import read_modules
    from nfcce.io.readers.sets import read_annotations

    if not (args.annotations or args.reference):
        raise InputError("there is nothing to score against. Give --annotations or --reference.")
    inputs = [*filter(None, [args.modules, args.annotations, args.ontology]), *args.reference]
    inputs += [*args.network, *args.mapping]
    folder, notes = Path(args.output), Notes()
    claim(folder, SCORED, inputs)
    modules, names = read_modules(args.modules, notes)
    annotations = multiplex = None
    if args.annotations:
        source = SetSource(args.annotations, **_options(args, SetSource))
        annotations = read_annotations(source, modules.genes, args.ontology, args.mapping)
    references = {
        name: read_annotations(SetSource(path), modules.genes, None, args.mapping)
        for name, path in _by_name(args.reference).items()
    }
    if args.network:
        shared = {"negative": args.negative, "min_score": args.min_score, "taxon": args.taxon}
        multiplex = build_multiplex([LayerSource(x, **shared) for x in args.network], args.mapping)

    report_modules(
        folder,
        modules,
        names,
        annotations,
        references,
        multiplex,
        title=Path(args.modules).name,
        notes=notes,
        provenance=_provenance(args, inputs),
        seed=args.seed,
    )
    log.info("Wrote %s and %s", folder / "summary.json", folder / "report.html")


def _read_layers(args: Namespace) -> Multiplex:
    sources = [LayerSource(path, **_options(args, LayerSource)) for path in args.files]
    weights = getattr(args, "weights", None)
    if isinstance(weights, list):
        if len(weights) != len(sources):
            raise InputError(f"--weights has {len(weights)} numbers for {len(sources)} files.")
        sources = [replace(source, weight=w) for source, w in zip(sources, weights, strict=True)]
    multiplex = build_multiplex(sources, args.mapping)
    if not isinstance(weights, dict):
        return multiplex
    if unknown := [name for name in weights if name not in multiplex.layers]:
        known = ", ".join(multiplex.layers)
        raise InputError(f"--weights names '{unknown[0]}', but the layers are: {known}.")
    return replace(multiplex, weights=[weights.get(name, 1.0) for name in multiplex.layers])


def _options(args: Namespace, kind: type[Source]) -> dict[str, Any]:
    given = {field.name: getattr(args, field.name, None) for field in fields(kind)}
    return {name: value for name, value in given.items() if value is not None}


def _by_name(paths: Sequence[str]) -> dict[str, str]:
    named = {Path(path.removesuffix(".gz")).stem: path for path in paths}
    if len(named) < len(paths):
        raise InputError("two --reference files have the same name. Rename one.")
    return named


def _provenance(args: Namespace, inputs: Sequence[str]) -> dict[str, Any]:
    settings = {key: value for key, value in vars(args).items() if value not in (None, [])}
    for key in ("output", "quiet", "threads"):  # None of them changes a result.
        settings.pop(key, None)
    # A pipe cannot be read twice.
    return provenance(settings, {path: sha256(path) for path in inputs if Path(path).is_file()})
