"""A user's folder with a small simulated data set, and Snakemake run in it."""

import re
import subprocess
import sys
import tomllib
from collections import Counter
from pathlib import Path

import yaml
from planted import planted, write_layers, write_sets

ROOT = Path(__file__).parents[1]

CONFIG = {
    "datasets": ["mine"],
    "catalogue": {"mine": {"layers": ["layer0.tsv", "layer1.tsv"], "annotations": "sets.gmt"}},
    "methods": ["csnmf"],
    "k": [25],
    "layers_vs_fused": {"k": 25},
    "refits": 1,
}


def make_project(folder, **changes):
    (folder / "config").mkdir(parents=True, exist_ok=True)
    layers, truth = planted([8] * 25, layers=2)
    write_layers(folder, layers)
    write_sets(folder / "sets.gmt", truth)
    configure(folder, **changes)
    return folder


def configure(folder, **changes):
    (folder / "config/config.yaml").write_text(yaml.safe_dump(CONFIG | changes))


def command(*arguments, root=ROOT, python=sys.executable):
    return [python, "-m", "snakemake", "-s", root / "Snakefile", "--cores", "2", *arguments]


def run(folder, command, succeeds=True, **options):
    """Return all that was printed. No run may show a traceback."""
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    done = subprocess.run(command, cwd=folder, text=True, timeout=840, **streams, **options)
    assert (done.returncode == 0) == succeeds and "Traceback" not in done.stdout, done.stdout
    return done.stdout


def snakemake(folder, *arguments, root=ROOT, **options):
    return run(folder, command(*arguments, root=root), **options)


def jobs(output):
    """How many jobs of each rule a run started, or a dry run would."""
    return Counter(re.findall(r"^(?:local)?(?:rule|checkpoint) (?!all:)(\w+):$", output, re.M))


def lower_bounds(*extras):
    """The lowest version that pyproject.toml allows of each package, by default at run time."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    lists = [project["optional-dependencies"][x] for x in extras] or [project["dependencies"]]
    return dict(line.lower().split(",")[0].split(">=") for lines in lists for line in lines)


def ranges_in_environment():
    """The conda environment's packages and their ranges, under pip's names."""
    environment = yaml.safe_load((ROOT / "envs/nfcce.yaml").read_text())
    assert environment["channels"] == ["conda-forge", "nodefaults"]
    renamed = {"matplotlib-base": "matplotlib", "python-igraph": "igraph"}
    ranges = dict(re.match(r"([\w-]+)(.*)", line).groups() for line in environment["dependencies"])
    return {renamed.get(name, name): ranges[name] for name in ranges if name != "python"}


def results(folder, pattern="*"):
    found = (path for path in (folder / "results").rglob(pattern) if path.is_file())
    return {str(path.relative_to(folder)): path.read_bytes() for path in found}


def differences(found, expected):
    return sorted(name for name in found | expected if found.get(name) != expected.get(name))
