"""Write reference.md from the commands' help and the docstrings: python docs/make_reference.py

It reads the parser's arguments and not argparse's formatted help, whose layout changes with the
terminal's width and with Python's version.
"""

import argparse
import inspect
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nfcce
from nfcce.cli.main import OWN_OPTIONS, parser

PAGE = Path(__file__).with_name("reference.md")
OPENING = f"""\
# Reference

<!-- Do not edit. Change the help or the docstring, then run: python docs/make_reference.py -->

The [commands](#commands) and the [Python interface](#python), as `--help` and `help()` give them. \
[Configuration](../config/README.md) has the workflow's keys. {OWN_OPTIONS}"""
ESTIMATOR_METHODS = ("fit", "fit_predict")
SECTION = re.compile(r"^(\w[\w ]*)\n-{3,}\n", re.MULTILINE)
LISTS = ("Parameters", "Attributes", "Returns", "Raises")


def escaped(text: str) -> str:
    """Return text on one line, with Markdown's special characters escaped outside code."""
    parts = " ".join(text.replace("``", "`").split()).split("`")
    parts[::2] = [re.sub(r"([*<])", r"\\\1", part) for part in parts[::2]]
    return "`".join(parts)


def usage(action: argparse.Action) -> str:
    choices = action.choices and "{" + ",".join(action.choices) + "}"
    value = str(action.metavar or choices or action.dest.upper())
    shapes = {0: "", "?": f"[{value}]", "*": f"[{value} ...]", "+": f"{value} ..."}
    shape = shapes.get(action.nargs, value)
    return f"{', '.join(action.option_strings)} {shape}".strip()


def argument_table(actions: list[argparse.Action]) -> str:
    rows = (f"| `{usage(x)}` | {escaped(x.help or '')} |" for x in actions)
    return "\n".join(["| argument | meaning |", "|---|---|", *rows])


def commands() -> Iterator[str]:
    """Describe each command. A group of arguments that recurs is given once, and then linked."""
    (chooser,) = (x for x in parser()._actions if x.dest == "command")
    first_seen: dict[str, str] = {}
    for listed in chooser._choices_actions:
        name, command = listed.dest, chooser.choices[listed.dest]
        yield f"### nfcce {name}"
        yield escaped(listed.help[0].upper() + listed.help[1:]) + "."
        positional, optional, *groups = command._action_groups
        own = [x for x in positional._group_actions + optional._group_actions if x.dest != "help"]
        if not own:
            continue
        needed = [usage(x).split(", ")[-1] for x in own if x.required or not x.option_strings]
        yield f"```\nnfcce {name} {' '.join(needed)} [options]\n```"
        yield argument_table(own)
        for group in groups:
            title, table = group.title, argument_table(group._group_actions)
            title = f"**{title[0].upper()}{title[1:]}:**"
            if (first := first_seen.setdefault(table, name)) == name:
                yield from (title, table)
            else:
                yield f"{title} as for [nfcce {first}](#nfcce-{first})."


def section(title: str, body: str) -> str:
    """Turn one numpydoc section into Markdown."""
    if title in LISTS:
        items = []
        for entry in re.split(r"\n(?=\S)", body):
            head, _, text = entry.partition("\n")
            name, _, kind = head.partition(" : ")
            kind, text = kind and f" ({escaped(kind)})", text and f": {escaped(text)}"
            items.append(f"- `{name}`{kind}{text}")
        return "\n".join(items)
    blocks = body.split("\n\n")
    return "\n\n".join(f"```pycon\n{x}\n```" if x.startswith(">>>") else escaped(x) for x in blocks)


def call(name: str, offered: Any) -> str:
    """Show a call without its types, whose spelling changes with Python's version."""
    signature = inspect.signature(offered)
    kept = (x for x in signature.parameters.values() if x.name != "self")
    plain = inspect.Signature([x.replace(annotation=x.empty) for x in kept])
    return escaped(f"`{name}{plain}`")


def documented(name: str, offered: Any, first_seen: dict[str, str]) -> Iterator[str]:
    """Describe a function or a class. A long section that recurs is given once, and then linked."""
    yield f"### {name}"
    if inspect.isfunction(offered) or hasattr(offered, "fit"):
        yield call(name, offered)
    opening, *sections = SECTION.split(inspect.getdoc(offered) or "")
    yield section("", opening.strip())
    for title, body in zip(sections[::2], sections[1::2], strict=True):
        if len(body) < 200 or (first := first_seen.setdefault(body, name)) == name:
            yield from (f"**{title}:**", section(title, body.strip()))
        else:
            yield f"**{title}:** as for [{first}](#{first.lower().replace('.', '')})."


def python() -> Iterator[str]:
    yield "These are all that `nfcce` exports. Its submodules are internal, and may change."
    exported = {name: getattr(nfcce, name) for name in nfcce.__all__}
    estimators = {name: x for name, x in exported.items() if hasattr(x, "fit")}
    offered = {name: x for name, x in exported.items() if inspect.isfunction(x)}
    offered["Result"] = nfcce.Result
    for name, method in sorted(vars(nfcce.Result).items()):
        if inspect.isfunction(method) and not name.startswith("_"):
            offered[f"Result.{name}"] = method
    offered |= {name: x for name, x in exported.items() if name not in estimators} | estimators
    first_seen: dict[str, str] = {}
    for name, item in offered.items():
        yield from documented(name, item, first_seen)
    for name in ESTIMATOR_METHODS:  # Every estimator inherits these.
        yield from documented(f"estimator.{name}", getattr(nfcce.Multiscale, name), first_seen)


def reference() -> str:
    return "\n\n".join([OPENING, "## Commands", *commands(), "## Python", *python()]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8")
