"""Parse the command line and run a command."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Any

from nfcce import __version__
from nfcce.cli.arguments import (
    add_flags,
    assignment,
    at_least,
    file,
    pair,
    parameter,
    reading_options,
    weights,
)
from nfcce.cli.launch import init, run
from nfcce.data.levels import DEFAULT_LEVEL, LEVELS
from nfcce.errors import plain_errors
from nfcce.io.dataset import analysis_options
from nfcce.io.sources import (
    SELECTION_OPTIONS,
    ExpressionSource,
    LayerSource,
    ListSource,
    SetSource,
    Source,
    options_of,
)
from nfcce.methods.registry import METHODS
from nfcce.progress import show_messages
from nfcce.workflow.job import collect_garbage_rarely

FILE: dict[str, Any] = {"type": file, "metavar": "FILE"}
FILES = {LayerSource: "the layers", ExpressionSource: "expression tables", SetSource: "annotations"}
OWN_OPTIONS = "To give one file a reading option of its own, write it as in go.xlsx::sheet=BP."
LIST_FLAGS: tuple[str, ...] = (*options_of(Source), "format", "gene_column", "term_column")
LIST_FLAGS += (*SELECTION_OPTIONS, "all_rows")


def main(argv: Sequence[str] | None = None) -> None:
    if argv is None:  # Run as a program, and not called from someone else's.
        collect_garbage_rarely()
    argv = sys.argv[1:] if argv is None else list(argv)
    try:
        with plain_errors():
            if argv[:1] == ["run"]:  # All that follows is Snakemake's.
                return run(argv[1:])
            args = parser().parse_args(argv)
            if args.command == "init":
                return init()
            with show_messages(args.quiet):
                getattr(import_module("nfcce.cli.commands"), args.command)(args)
    except KeyboardInterrupt:
        sys.exit(130)


def parser() -> argparse.ArgumentParser:
    """Build the parser of every command."""
    top = argparse.ArgumentParser(
        prog="nfcce", description="Find gene modules in multi-layer gene networks."
    )
    top.add_argument("--version", action="version", version=f"nfcce {__version__}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")
    commands.add_parser(
        "run", help="run the workflow in this folder; takes Snakemake's arguments, and --full-log"
    )
    commands.add_parser("init", help="write config/config.yaml, a commented config to start from")

    def command(name: str, purpose: str) -> argparse.ArgumentParser:
        # No abbreviations: a later flag could make today's one ambiguous.
        sub = commands.add_parser(
            name, help=purpose, description=purpose, epilog=OWN_OPTIONS, allow_abbrev=False
        )
        sub.add_argument("-q", "--quiet", action="store_true", help="show only warnings and errors")
        sub.add_argument(
            "--mapping",
            action="append",
            default=[],
            **FILE,
            help="a table that renames genes",
        )
        return sub

    layer: dict[str, Any] = {
        "type": file,
        "metavar": "LAYER",
        "help": "a file of one layer or of several",
    }
    output: dict[str, Any] = {"required": True, "metavar": "DIR", "help": "the folder to write"}
    seed: dict[str, Any] = {"type": at_least(0), "default": 0, "metavar": "S", "help": "default: 0"}

    inspect = command("inspect", "show how files are read: each layer's genes, edges and weight")
    inspect.add_argument("files", nargs="*", **layer)
    inspect.add_argument(
        "--expression",
        action="extend",
        nargs="+",
        default=[],
        **FILE,
        help="expression tables: print their genes, samples and scale instead",
    )
    inspect.add_argument(
        "--sets",
        action="extend",
        nargs="+",
        default=[],
        **FILE,
        help="annotations, references or modules: print their sets, genes and memberships instead",
    )
    add_flags(
        inspect.add_argument_group("reading the files"),
        reading_options(LayerSource, ExpressionSource, SetSource),
    )

    cluster = command(
        "cluster", "find modules; with anything to name or score them by, write a report too"
    )
    add = cluster.add_argument
    add("files", nargs="*", **layer)
    add("-o", "--output", **output)
    _add_expression(cluster)
    _add_annotations(cluster)
    add("--report", action="store_true", help="write the report even with nothing to score against")
    add(
        "--method",
        choices=METHODS,
        metavar="M",
        help=f"one of {', '.join(METHODS)}; default: multiscale, or csnmf if -k is given",
    )
    add(
        "-k",
        type=at_least(1),
        help="the number of modules, for a method that needs one; default: 100",
    )
    add("--alpha", type=float, metavar="A", help="NF-CCE's pull towards each layer; default: 0.5")
    add(
        "--level",
        choices=LEVELS,
        default=DEFAULT_LEVEL,
        help=f"the level of multiscale's hierarchy that is the result; default: {DEFAULT_LEVEL}",
    )
    add("--seed", **seed)
    add(
        "--refits",
        type=at_least(0),
        default=5,
        metavar="N",
        help="for the report's stability; default: 5",
    )
    _add_fitting(cluster)
    add(
        "--option",
        action="append",
        default=[],
        type=parameter,
        metavar="NAME=VALUE",
        help="another parameter of the method, such as solver=paper; may be repeated",
    )
    _add_reading(cluster, LayerSource, ExpressionSource, SetSource)

    query = command("query", "find the genes that belong with a list, and write DIR/report.html")
    add = query.add_argument
    add(
        "lists",
        type=file,
        metavar="LISTS",
        help="genes on lines, pasted or in a table, a GMT of lists, or a table of results",
    )
    add("--network", action="extend", nargs="+", default=[], **layer)
    add("-o", "--output", **output)
    add(
        "--top",
        type=at_least(1),
        default=100,
        metavar="N",
        help="candidates for a list; default: 100",
    )
    _add_expression(query)
    _add_annotations(query)
    add("--seed", **seed)
    _add_fitting(query)
    list_options = [spec for spec in reading_options(ListSource) if spec.name in LIST_FLAGS]
    add_flags(query.add_argument_group("reading the lists"), list_options, prefix="list_")
    _add_reading(query, LayerSource, ExpressionSource, SetSource)

    score = command("score", "score and explain modules from any tool, and write DIR/report.html")
    add = score.add_argument
    add("modules", type=file, metavar="MODULES", help="a table of gene and module, or a GMT")
    add("-o", "--output", **output)
    _add_expression(score, "to test the modules in")
    _add_annotations(score)
    add(
        "--module-columns",
        type=pair,
        default=(None, None),
        metavar="GENE,MODULE",
        help="the columns of MODULES that hold the genes and the modules",
    )
    add(
        "--network",
        nargs="+",
        default=[],
        type=file,
        metavar="LAYER",
        help="layers, to show their support",
    )
    add("--seed", **seed)
    _add_reading(score, SetSource, LayerSource, ExpressionSource)
    return top


def _add_fitting(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--threads", type=at_least(1), metavar="T", help="default: all cores")
    add(
        "--weights",
        type=weights,
        metavar="W,...",
        help="how much each layer counts: a number for each LAYER, or NAME=NUMBER for some layers",
    )


def _add_expression(parser: argparse.ArgumentParser, use: str = "to become a layer") -> None:
    add = parser.add_argument
    purpose = f"a table of genes and samples, {use}; may be repeated"
    add("--expression", action="append", default=[], **FILE, help=purpose)
    add("--samples", action="append", **FILE, help="the samples' traits; may be repeated")
    add_flags(parser, analysis_options())
    purpose = "the group that a trait's other groups are compared with; may be repeated"
    add("--control", action="append", type=assignment, metavar="TRAIT=GROUP", help=purpose)


def _add_annotations(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("data by name, downloaded once").add_argument
    purpose = "such as human, 'E. coli' or 9606: supplies gene ids, GO terms and STRING's networks"
    add("--organism", metavar="NAME", help=purpose)
    purpose = "add this network of STRING's to your own; by default the functional one"
    add("--string", nargs="?", const="functional", choices=("functional", "physical"), help=purpose)
    add("--string-version", metavar="V", help="the release of STRING, such as 12.5")
    add("--dataset", metavar="NAME", help="a data set of the catalogue, such as human-multiome")
    add = parser.add_argument
    add("--annotations", **FILE, help="GO annotations: a GAF, gene2go, GMT or table")
    add("--ontology", type=file, metavar="OBO", help="the ontology to propagate them over")
    purpose = "known complexes or pathways; may be repeated"
    add("--reference", action="append", default=[], **FILE, help=purpose)


def _add_reading(parser: argparse.ArgumentParser, *kinds: type[Source]) -> None:
    for kind in kinds:
        add_flags(parser.add_argument_group(f"reading {FILES[kind]}"), reading_options(kind))
