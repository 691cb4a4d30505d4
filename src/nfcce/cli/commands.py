"""`nfcce inspect`, `cluster`, `query` and `score`. Each imports only what it needs."""

import csv
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from nfcce.analysis.provenance import Provenance
from nfcce.api.settings import Settings
from nfcce.cli.arguments import example, keywords_of, with_options
from nfcce.data.gene_lists import TOP
from nfcce.data.multiplex import LayerSize
from nfcce.data.notes import Notes
from nfcce.errors import InputError
from nfcce.io.dataset import Dataset
from nfcce.io.folder import check_output_dir
from nfcce.io.keywords import ANNOTATIONS_FIRST, READING_OPTIONS, Keywords
from nfcce.io.sources import ExpressionSource, SetSource


def inspect(args: Namespace) -> None:
    """Print how files of layers, of expression or of gene sets are read."""
    if sum(map(bool, (args.files, args.expression, args.sets))) != 1:
        raise InputError(
            "give either layers, or tables with --expression, or gene sets with --sets."
        )
    if args.mapping and not args.files:
        raise InputError("here --mapping renames only the genes of layers. Leave it out.")
    sets = {str(number): file for number, file in enumerate(args.sets)}
    with _dataset(keywords_of(args, layers=args.files, references=sets or None)) as dataset:
        if args.files:
            return _print(LayerSize._fields, _layer_sizes(dataset))
        if args.expression:
            header, rows = ("genes", "samples", "scale"), list(map(_table_size, dataset.expression))
        else:
            header, rows = (
                ("sets", "genes", "memberships"),
                list(map(_set_sizes, dataset.references.values())),
            )
    files = zip(args.expression or args.sets, rows, strict=True)
    _print(("file", *header), ((file["path"], *row) for file, row in files))


def _layer_sizes(dataset: Dataset) -> list[Sequence[Any]]:
    from nfcce.analysis.load import load_networks

    multiplex = load_networks(dataset).multiplex
    assert multiplex
    return [(*size[:3], f"{size.total_weight:.12g}") for size in multiplex.sizes()]


def _table_size(source: ExpressionSource) -> Sequence[Any]:
    from nfcce.analysis.expression.preparation import find_scale
    from nfcce.io.expression.read import read_expression

    table = read_expression(source, Notes())
    scale = source.scale or table.scale or find_scale(table.values)
    return len(table.genes), len(table.samples), scale


def _set_sizes(source: SetSource) -> Sequence[Any]:
    from nfcce.io.gene_sets.annotations import read_sets

    matrix = read_sets(source).matrix
    return matrix.shape[1], len(set(matrix.nonzero()[0])), matrix.nnz


def cluster(args: Namespace) -> None:
    """Find modules, and write them."""
    from nfcce.api.pipeline import Pipeline

    options = dict(args.option)
    settings = Settings(
        args.method, args.k, args.alpha, options, args.seed, args.refits, args.threads, args.level
    )
    given = keywords_of(args, layers=args.files)
    is_named = args.organism or args.dataset
    report = bool(args.report or args.annotations or args.ontology or args.reference or is_named)
    with _dataset(given) as dataset:
        _check_folder(args.output, dataset, settings.method_name, report)
        provenance = Provenance.of(given, command="cluster", **settings.record())
        pipeline = Pipeline.cluster(dataset, settings, provenance)
    pipeline.write(args.output, report)


def query(args: Namespace) -> None:
    """Find modules, rank the candidates of the gene lists, and write both."""
    from nfcce.api.pipeline import Pipeline

    if not (args.network or args.expression or args.organism or args.dataset):
        hint = "Give --network or --expression, or --organism or --dataset for public networks."
        raise InputError(f"there is nothing to search. {hint}")
    Path(args.lists["path"]).expanduser().stat()  # A slip here should not wait for the networks.
    settings = Settings(seed=args.seed, threads=args.threads)
    flags = {name: getattr(args, f"list_{name}", None) for name in READING_OPTIONS}
    given = keywords_of(args, layers=args.network, lists=with_options(args.lists, **flags))
    with _dataset(given) as dataset:
        _check_folder(args.output, dataset, settings.method_name, report=True)
        top = None if args.top == TOP else args.top
        provenance = Provenance.of(given, command="query", top=top, **settings.record())
        pipeline = Pipeline.cluster(dataset, settings, provenance)
    assert pipeline.data.lists
    pipeline.write_query(
        args.output, pipeline.with_lists(pipeline.data.lists, args.top), provenance
    )


def score(args: Namespace) -> None:
    """Describe and score the modules of a file."""
    from nfcce.api.pipeline import Pipeline

    if not (args.annotations or args.reference or args.expression or args.organism or args.dataset):
        hint = "Give --annotations, --reference, --expression, --organism or --dataset."
        raise InputError(f"there is nothing to score against. {hint}")
    gene, module = args.module_columns
    modules = with_options(args.modules, gene_column=gene, term_column=module)
    given = keywords_of(args, ANNOTATIONS_FIRST, layers=args.network, modules=modules)
    with _dataset(given) as dataset:
        _check_folder(args.output, dataset, None, report=True)
        provenance = Provenance.of(given, layers_as="network", command="score", seed=args.seed)
        pipeline = Pipeline.score(dataset, Settings(seed=args.seed), provenance)
    pipeline.write(args.output, report=True)


@contextmanager
def _dataset(given: Keywords) -> Iterator[Dataset]:
    """Yield the data set. An error in the block advises only options that would reach its file."""
    with given.advising(example):
        yield given.dataset()


def _check_folder(folder: str, dataset: Dataset, method: str | None, report: bool) -> None:
    from nfcce.api.pipeline import output_files

    check_output_dir(folder, output_files(dataset, method, report), dataset.paths)


def _print(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    csv.writer(sys.stdout, delimiter="\t", lineterminator="\n").writerows([header, *rows])
