"""Parse the command line and run a command."""

import argparse
import sys
from collections.abc import Collection, Sequence
from dataclasses import fields
from importlib import import_module
from typing import Any

from nfcce import __version__
from nfcce.cli.launch import init, run
from nfcce.errors import plain_errors
from nfcce.io.sources import ExpressionSource, LayerSource, SetSource, Source, options_of
from nfcce.methods.registry import METHODS
from nfcce.progress import show_messages
from nfcce.workflow.job import collect_garbage_rarely

NUMBERS: dict[Any, type] = {int | None: int, float | None: float}
LIST_FLAGS = (*options_of(Source), "format", "gene_column", "term_column")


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
        sub = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        sub.add_argument("-q", "--quiet", action="store_true", help="show only warnings and errors")
        sub.add_argument(
            "--mapping",
            action="append",
            default=[],
            metavar="FILE",
            help="a table that renames genes",
        )
        return sub

    layer: dict[str, Any] = {
        "metavar": "LAYER",
        "help": "a file of one layer or of several",
    }
    output: dict[str, Any] = {"required": True, "metavar": "DIR", "help": "the folder to write"}
    seed: dict[str, Any] = {"type": _natural, "default": 0, "metavar": "S", "help": "default: 0"}

    inspect = command("inspect", "print the genes, edges and total weight of each layer")
    inspect.add_argument("files", nargs="*", **layer)
    inspect.add_argument(
        "--sets",
        action="extend",
        nargs="+",
        metavar="FILE",
        help="annotations, references or modules: print their sets, genes and memberships instead",
    )
    _add_source_flags(inspect, "reading the files", LayerSource, SetSource)

    cluster = command("cluster", "find modules; with annotations or references, write a report too")
    add = cluster.add_argument
    add("files", nargs="*", **layer)
    add("-o", "--output", **output)
    _add_expression(cluster)
    _add_knowledge(cluster)
    add("--report", action="store_true", help="write the report even with nothing to score against")
    add(
        "--method",
        choices=METHODS,
        metavar="M",
        help=f"one of {', '.join(METHODS)}; default: multiscale, or csnmf if -k is given",
    )
    add("-k", type=_count, help="the number of modules, for a method that needs one; default: 100")
    add("--alpha", type=float, metavar="A", help="NF-CCE's pull towards each layer; default: 0.5")
    add("--seed", **seed)
    add(
        "--refits",
        type=_natural,
        default=5,
        metavar="N",
        help="for the report's stability; default: 5",
    )
    _add_fitting(cluster)
    add(
        "--option",
        action="append",
        default=[],
        type=_option,
        metavar="NAME=VALUE",
        help="another parameter of the method, such as solver=paper; may be repeated",
    )
    _add_source_flags(cluster, "reading the layers", LayerSource)
    _add_source_flags(cluster, "reading expression tables", ExpressionSource)
    _add_source_flags(cluster, "reading the annotations", SetSource)

    query = command("query", "find the genes that belong with a list, and write DIR/report.html")
    add = query.add_argument
    add("lists", metavar="LISTS", help="genes on lines, pasted or in a table, or a GMT of lists")
    add("--network", action="extend", nargs="+", default=[], **layer)
    add("-o", "--output", **output)
    add("--top", type=_count, default=100, metavar="N", help="candidates for a list; default: 100")
    _add_expression(query)
    _add_knowledge(query)
    add("--seed", **seed)
    _add_fitting(query)
    _add_source_flags(query, "reading the lists", SetSource, only=LIST_FLAGS, prefix="list_")
    _add_source_flags(query, "reading the layers", LayerSource)
    _add_source_flags(query, "reading expression tables", ExpressionSource)
    _add_source_flags(query, "reading the annotations", SetSource)

    score = command("score", "score and explain modules from any tool, and write DIR/report.html")
    add = score.add_argument
    add("modules", metavar="MODULES", help="a table of gene and module, or a GMT")
    add("-o", "--output", **output)
    _add_knowledge(score)
    add(
        "--module-columns",
        type=_pair,
        default=(None, None),
        metavar="GENE,MODULE",
        help="the columns of MODULES that hold the genes and the modules",
    )
    add("--network", nargs="+", default=[], metavar="LAYER", help="layers, to show their support")
    add("--seed", **seed)
    _add_source_flags(score, "reading the annotations", SetSource)
    _add_source_flags(score, "reading the layers", LayerSource)
    return top


def _add_fitting(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--threads", type=_count, metavar="T", help="default: all cores")
    add(
        "--weights",
        type=_weights,
        metavar="W,...",
        help="each layer's say: a number for each LAYER, or NAME=NUMBER for some layers",
    )


def _add_expression(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    purpose = "a table of genes and samples, to become a layer; may be repeated"
    add("--expression", action="append", default=[], metavar="FILE", help=purpose)
    add("--samples", metavar="FILE", help="a table of the samples' traits")
    add("--split-by", metavar="TRAIT", help="make a layer for each condition of this trait")


def _add_knowledge(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--annotations", metavar="FILE", help="GO annotations: a GAF, gene2go, GMT or table")
    add("--ontology", metavar="OBO", help="the ontology to propagate them over")
    purpose = "known complexes or pathways; may be repeated"
    add("--reference", action="append", default=[], metavar="FILE", help=purpose)


def _add_source_flags(
    parser: argparse.ArgumentParser,
    title: str,
    *kinds: type[Source],
    only: Collection[str] = (),
    prefix: str = "",
) -> None:
    """A flag for each reading option, so that the config and the command line cannot drift."""
    group = parser.add_argument_group(title)
    specs = [spec for kind in kinds for spec in fields(kind) if spec.name in options_of(kind)]
    for field in specs:
        taken = any(action.dest == prefix + field.name for action in parser._actions)
        if taken or (only and field.name not in only):
            continue
        how: dict[str, Any] = {"type": NUMBERS.get(field.type, str)}
        if field.type == bool | None:
            how = {"action": argparse.BooleanOptionalAction}
        elif field.default == ():
            how = {"type": _items, "metavar": "A,B"}
        alike = (spec.metadata["choices"] or () for spec in specs if spec.name == field.name)
        choices = dict.fromkeys(choice for each in alike for choice in each)
        text = field.metadata["help"] + (f": {', '.join(choices)}" if choices else "")
        group.add_argument(f"--{prefix}{field.name}".replace("_", "-"), help=text, **how)


def _items(text: str) -> list[str]:
    return [item.strip() for item in text.split(",")]


def _pair(text: str) -> list[str]:
    if len(items := _items(text)) != 2:
        raise argparse.ArgumentTypeError(f"give two columns with a comma between, not '{text}'")
    return items


def _whole(text: str, least: int) -> int:
    if not text.isdecimal() or int(text) < least:
        raise argparse.ArgumentTypeError(f"give a whole number of {least} or more, not '{text}'")
    return int(text)


def _count(text: str) -> int:
    return _whole(text, 1)


def _natural(text: str) -> int:
    return _whole(text, 0)


def _weights(text: str) -> list[float] | dict[str, float]:
    try:
        if "=" not in text:
            return [float(item) for item in _items(text)]
        return {name: float(value) for name, value in (x.rsplit("=", 1) for x in _items(text))}
    except ValueError:
        raise argparse.ArgumentTypeError(f"write 1,0.5 or ppi=2, not '{text}'") from None


def _option(text: str) -> tuple[str, Any]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"write NAME=VALUE, not '{text}'")
    for number in (int, float):
        try:
            return name, number(value)
        except ValueError:
            continue
    return name, {"true": True, "false": False}.get(value.lower(), value)
