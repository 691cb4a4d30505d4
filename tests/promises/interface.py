"""All that a program can rely on, as one fact a line. A release's facts stay true for ever."""

import csv
import inspect
import json
import re

import openpyxl
import yaml
from project import ROOT, snakemake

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
            elif not member.startswith("_"):
                yield f"nfcce.{name}.{member}"
    for method in METHODS:
        for name, default in create(method).get_params().items():
            yield f"method {method}: {name}={default!r}"


def _signature(name, function):
    for place, given in enumerate(inspect.signature(function).parameters.values()):
        where = "keyword" if given.kind is given.KEYWORD_ONLY else place
        default = "" if given.default is given.empty else f"={given.default!r}"
        yield f"nfcce.{name}: {where} {given.name}{default}"


def result_facts():
    """What the Python functions return, on the files of 0.2.0's project."""
    tables = {"expression": "table.tsv", "samples": "samples.tsv", "split_by": "tissue"}
    network = nfcce.read_networks(["layer0.tsv", "layer1.tsv"], **tables)
    result = nfcce.find_modules(network, annotations="sets.gmt", references="sets.gmt", refits=1)
    yield from (f"network.{name}" for name in ("genes", "layers", "notes") if vars(network)[name])
    yield from (f"notes.{name}" for name in vars(result.notes))
    yield from (f"result.scores: {name}" for name in result.scores)
    for label, returned in (("result", result), ("query", result.query("lists.gmt"))):
        for name in (name for name in dir(returned) if not name.startswith("_")):
            yield f"{label}.{name}"
            for column, kind in dict(getattr(getattr(returned, name), "dtypes", {})).items():
                yield f"{label}.{name}: {column} {'number' if kind.kind in 'if' else kind.kind}"
    for name in ("Multiscale", "CSNMF", "CPNMF", "CSNMTF", "CSsNMTF"):
        model = getattr(nfcce, name)()
        model.set_params(**{"n_modules": 4} if name != "Multiscale" else {})
        fitted = dir(model.fit(network.layers.values()))
        yield from (f"fitted {name}.{x}" for x in fitted if x.endswith("_") and x[0] != "_")


def rule_facts(folder):
    """The names that users can pass to Snakemake."""
    listed = snakemake(folder, "--list-rules", "--configfile", ROOT / "config/study.yaml")
    return [f"rule {name}" for name in re.findall(r"^(\w+)(?:$| \()", listed, re.MULTILINE)]


def command_facts():
    (commands,) = (action.choices for action in parser()._actions if action.dest == "command")
    for name, command in commands.items():
        for action in command._actions:
            for flag in action.option_strings:
                yield f"nfcce {name} {flag}"
                if action.default not in (None, [], False):
                    yield f"nfcce {name} {flag} is {action.default} by default"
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
        if any(part.startswith(".") for part in name.parts):  # The workflow's own scratch.
            continue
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
