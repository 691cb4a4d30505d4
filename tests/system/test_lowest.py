"""The lower bounds of pyproject.toml are true."""

from importlib.metadata import distributions

import pandas as pd
import pytest
from packaging.version import Version
from project import ROOT, lower_bounds, run
from sklearn.metrics import adjusted_rand_score

pytestmark = pytest.mark.system


@pytest.fixture
def lowest(environment, tmp_path):
    """Install nfcce at these bounds, and start a project. Returns the command and the folder."""

    def install(requirement, bounds):
        commands = environment("lowest", "--resolution", "lowest-direct", requirement)
        packages = distributions(path=list(commands.parent.glob("lib/*/site-packages")))
        installed = {x.name.lower().replace("_", "-"): Version(x.version) for x in packages}
        # A bound that cannot be installed beside the others would go untested.
        assert {x: installed[x] for x in bounds} == {x: Version(bounds[x]) for x in bounds}
        (folder := tmp_path / "work").mkdir()
        run(folder, [commands / "nfcce", "init"])
        return commands / "nfcce", folder

    return install


def test_the_example_runs_at_the_lowest_versions(lowest):
    nfcce, folder = lowest(ROOT, lower_bounds())
    run(folder, [nfcce, "run", "--cores", "2"])
    assert "Snakemake 9" in (folder / "results/report.html").read_text()

    planted = (folder / "resources/example/planted.gmt").read_text().splitlines()
    truth = {gene: n for n, line in enumerate(planted) for gene in line.split("\t")[2:]}
    found = pd.read_csv(folder / "results/example/multiscale/auto/modules.tsv", sep="\t")
    found = found[found.gene.isin(truth)].dropna()
    assert adjusted_rand_score(found.gene.map(truth), found.module) > 0.8


def test_the_lowest_slurm_plugin_takes_the_profile(lowest):
    """The plugin needs a newer NumPy and pandas than nfcce does, so it is installed apart."""
    nfcce, folder = lowest(f"{ROOT}[slurm]", lower_bounds("slurm"))
    slurm = ["--profile", "slurm", "--slurm-status-command", "squeue"]  # See docs/workflow.md.
    assert "simulate_example" in run(folder, [nfcce, "run", "--dry-run", *slurm])
