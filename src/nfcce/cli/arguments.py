"""Turn the command line's arguments into a data set, and their text into values."""

import argparse
import os
import shlex
from collections.abc import Callable, Collection
from dataclasses import Field
from typing import Any

from nfcce.io.dataset import NAMING_KEYS, analysis_options
from nfcce.io.keywords import NETWORKS_FIRST, PER_FILE, READING_OPTIONS, File, Keywords, Order
from nfcce.io.sources import Source, specs_of

SEPARATOR = "::"  # As in go.xlsx::sheet=BP.


def keywords_of(args: argparse.Namespace, order: Order = NETWORKS_FIRST, **files: Any) -> Keywords:
    """Gather the data set of a command. `files` are the keys that each command names in its way."""
    given = vars(args)
    keys = ["expression", "samples", "mapping", "annotations", "ontology", "weights", *NAMING_KEYS]
    entry = {key: given.get(key) for key in (*keys, *(spec.name for spec in analysis_options()))}
    entry["control"] = dict(given["control"]) if given.get("control") else None
    options = {name: given.get(name) for name in READING_OPTIONS if name not in PER_FILE}
    return Keywords.of(entry | {"references": given.get("reference")} | files, options, order)


def with_options(file: File, **options: Any) -> File:
    return {name: value for name, value in options.items() if value is not None} | file


def example(path: str, option: str) -> str:
    """Show how to give one file an option of its own."""
    return shlex.quote(f"{path}{SEPARATOR}{option}=VALUE")


def file(text: str) -> File:
    """Parse a path, which may be followed by reading options of its own."""
    path, *options = [text] if os.path.lexists(text) else text.split(SEPARATOR)
    found: File = {"path": path}
    for option in options:
        name, _, value = option.partition("=")
        if (spec := READING_OPTIONS.get(name.replace("-", "_"))) is None or not value:
            known = ", ".join(READING_OPTIONS)
            raise argparse.ArgumentTypeError(
                f"after {SEPARATOR} write NAME=VALUE, not '{option}'. The names are: {known}"
            )
        found[spec.name] = _parser(spec)(value)
    return found


def add_flags(group: Any, specs: Collection[Field[Any]], prefix: str = "") -> None:
    """Add a flag for each declared option, so that the config and the commands cannot drift."""
    for name in dict.fromkeys(spec.name for spec in specs):
        if any(action.dest == prefix + name for action in group._actions):
            continue
        alike = [spec for spec in specs if spec.name == name]
        choices = dict.fromkeys(x for spec in alike for x in spec.metadata["choices"] or ())
        text = alike[0].metadata["help"] + (f": {', '.join(choices)}" if choices else "")
        how: dict[str, Any] = {"type": (parse := _parser(alike[0]))}
        if parse is _boolean:
            how = {"action": argparse.BooleanOptionalAction}
        elif parse is items:
            how["metavar"] = "A,B"
        elif alike[0].metadata["needs"] == "samples":
            how["metavar"] = "TRAIT"
        group.add_argument(f"--{prefix}{name}".replace("_", "-"), help=text, **how)


def reading_options(*kinds: type[Source]) -> list[Field[Any]]:
    return [spec for kind in kinds for spec in specs_of(kind) if spec.name not in PER_FILE]


def _parser(spec: Field[Any]) -> Callable[[str], Any]:
    parsers: dict[Any, Callable[[str], Any]] = {int | None: int, float | None: float}
    parsers |= {float: float, bool | None: _boolean}
    return items if spec.default == () else parsers.get(spec.type, str)


def _boolean(text: str) -> bool:
    if text.lower() not in ("true", "false"):
        raise argparse.ArgumentTypeError(f"write true or false, not '{text}'")
    return text.lower() == "true"


def items(text: str) -> list[str]:
    return [item.strip() for item in text.split(",")]


def pair(text: str) -> list[str]:
    if len(found := items(text)) != 2:
        raise argparse.ArgumentTypeError(f"give two columns with a comma between, not '{text}'")
    return found


def at_least(least: int) -> Callable[[str], int]:
    """Return a parser of whole numbers from `least` up."""

    def whole_number(text: str) -> int:
        if not text.isdecimal() or int(text) < least:
            raise argparse.ArgumentTypeError(
                f"give a whole number of {least} or more, not '{text}'"
            )
        return int(text)

    return whole_number


def weights(text: str) -> list[float] | dict[str, float]:
    try:
        if "=" not in text:
            return [float(item) for item in items(text)]
        return {name: float(value) for name, value in (x.rsplit("=", 1) for x in items(text))}
    except ValueError:
        raise argparse.ArgumentTypeError(f"write 1,0.5 or ppi=2, not '{text}'") from None


def assignment(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"write NAME=VALUE, not '{text}'")
    return name, value


def parameter(text: str) -> tuple[str, Any]:
    """Parse NAME=VALUE, where the value is a number, true, false or text."""
    name, value = assignment(text)
    for number in (int, float):
        try:
            return name, number(value)
        except ValueError:
            continue
    return name, {"true": True, "false": False}.get(value.lower(), value)
