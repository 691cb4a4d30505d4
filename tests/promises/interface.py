"""All that a program can rely on, as one fact a line. A release's facts stay true for ever."""

import csv
import inspect
import json
import re

import openpyxl
import yaml

import nfcce
from nfcce.cli.main import parser
from nfcce.methods.registry import METHODS, create


def python_facts():
    for name in nfcce.__all__:
        offered = getattr(nfcce, name)
        yield from _signature(name, offered)
        for member, value in inspect.getmembers(offered) if inspect.isclass(offered) else []:
            if not member.startswith("_") and inspect.isfunction(value):
                yield from _signature(f"{name}.{member}", value)
    for method in METHODS:
        for name, default in create(method).get_params().items():
            yield f"method {method}: {name}={default!r}"


def _signature(name, function):
    for place, given in enumerate(inspect.signature(function).parameters.values()):
        where = "keyword" if given.kind is given.KEYWORD_ONLY else place
        default = "" if given.default is given.empty else f"={given.default!r}"
        yield f"nfcce.{name}: {where} {given.name}{default}"


def command_facts():
    (commands,) = (action.choices for action in parser()._actions if action.dest == "command")
    for name, command in commands.items():
        for action in command._actions:
            for flag in action.option_strings:
                yield f"nfcce {name} {flag}"
                listed = re.search(r": (\w+(?:, \w+)+)$", action.help or "")
                for choice in action.choices or (listed[1].split(", ") if listed else []):
                    yield f"nfcce {name} {flag} {choice}"


def config_facts(root):
    schema, defaults, catalogue = (
        yaml.safe_load((root / path).read_text())
        for path in (
            "workflow/schemas/config.schema.yaml",
            "config/config.yaml",
            "config/catalogue.yaml",
        )
    )

    def keys(node, path):
        node = schema["$defs"][node["$ref"].split("/")[-1]] if "$ref" in node else node
        for kind in [node["type"]] if isinstance(node["type"], str) else node["type"]:
            yield f"config {path}: {kind}"
        below = node.get("items") or node.get("additionalProperties")
        for key, child in (node.get("properties", {}) | ({"*": below} if below else {})).items():
            yield from keys(child, f"{path}.{key}".lstrip("."))

    yield from keys(schema, "")
    yield from (f"config {key} = {value}" for key, value in defaults.items())
    yield from (f"data set {name}" for name in catalogue["catalogue"])


def output_facts(folder):
    """The files under a folder, with their columns, keys and metrics."""
    for path in sorted(folder.rglob("[!.]*.*")):
        name = path.relative_to(folder)
        yield f"{name}"
        yield from (f"{name}: {fact}" for fact in _contents(path))


def _contents(path):
    if path.suffix == ".tsv":
        with path.open(newline="") as file:
            table = csv.DictReader(file, delimiter="\t")
            yield from (f"column {n} {name}" for n, name in enumerate(table.fieldnames, 1))
            yield from (f"metric {row['metric']}" for row in table if "metric" in row)
    elif path.suffix == ".json":
        yield from (f"key {key}" for key in json.loads(path.read_text()))
    elif path.suffix == ".graphml":
        yield from re.findall(r'attr.name="\w+" attr.type="\w+"', path.read_text())
    elif path.suffix == ".xlsx":
        for sheet in openpyxl.load_workbook(path):
            yield from (f"sheet {sheet.title} has {cell.value}" for cell in sheet[1])
