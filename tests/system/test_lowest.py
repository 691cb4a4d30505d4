"""The lower bounds of pyproject.toml are true."""

from importlib.metadata import distributions

import pandas as pd
import pytest
from packaging.version import Version
from project import ROOT, lower_bounds, run
from sklearn.metrics import adjusted_rand_score

pytestmark = pytest.mark.system


def test_the_example_runs_at_the_lowest_versions(environment, tmp_path):
    commands = environment("lowest", "--resolution", "lowest-direct", f"{ROOT}[slurm]")
    packages = distributions(path=list(commands.parent.glob("lib/*/site-packages")))
    installed = {x.name.lower().replace("_", "-"): Version(x.version) for x in packages}
    # A bound that cannot be installed beside the others would go untested.
    bounds = {name: Version(x) for name, x in (lower_bounds() | lower_bounds("slurm")).items()}
    assert {name: installed[name] for name in bounds} == bounds

    (folder := tmp_path / "work").mkdir()
    run(folder, [commands / "nfcce", "init"])
    run(folder, [commands / "nfcce", "run", "--cores", "2"])
    assert "Snakemake 9" in (folder / "results/report.html").read_text()

    planted = (folder / "resources/example/planted.gmt").read_text().splitlines()
    truth = {gene: n for n, line in enumerate(planted) for gene in line.split("\t")[2:]}
    found = pd.read_csv(folder / "results/example/multiscale/auto/modules.tsv", sep="\t")
    found = found[found.gene.isin(truth)].dropna()
    assert adjusted_rand_score(found.gene.map(truth), found.module) > 0.8

    slurm = ["--profile", "slurm", "--slurm-status-command", "squeue"]  # As docs/cluster.md has it.
    run(folder, [commands / "nfcce", "run", "--dry-run", *slurm])
