"""`--sdm conda` from a bare Snakemake. A stand-in for conda installs the environment file's
packages from a Python index, whose builds give known bytes. The solve has a test of its own."""

import json
import os
import re
import shutil
import subprocess
import sys
from importlib.metadata import version

import pytest
from project import (
    ROOT,
    command,
    configure,
    jobs,
    make_project,
    ranges_in_environment,
    results,
    run,
)

pytestmark = pytest.mark.system

CONDA = """#!/bin/sh
case "$1 $2" in
    "info --json") echo '{{"platform": "linux-64", "conda_prefix": "{base}"}}' ;;
    "--version ") echo conda 25.9.1 ;;
    "config --get") echo '{{"get": {{"channel_priority": "strict"}}}}' ;;
    "env create") while [ "$1" != --prefix ]; do shift; done; ln -s "{jobs}" "$2" ;;
    "clean -y") ;;
    *) echo "unexpected: conda $*" >&2; exit 1 ;;
esac
"""


def test_jobs_need_only_the_environment_file(environment, finished, mirror, tmp_path):
    bare = environment("bare", "snakemake", "-c", ROOT / "constraints.txt") / "python"
    assert not list(bare.parents[1].glob("lib/*/site-packages/numpy"))
    # Within the ranges, take the versions that made `finished`: others need not give its bytes.
    wanted = [f"{name}{span},=={version(name)}" for name, span in ranges_in_environment().items()]
    installed = environment("jobs", *wanted, "-c", ROOT / "constraints.txt").parent

    base = tmp_path / "conda"
    (base / "bin").mkdir(parents=True)
    (base / "bin/conda").write_text(CONDA.format(base=base, jobs=installed))
    (base / "bin/conda").chmod(0o755)
    (base / "bin/activate").write_text('export PATH="$1/bin:$PATH"\n')
    variables = os.environ | {"PATH": f"{base}/bin:/usr/bin:/bin"}

    # The example, a download and a slice of the study bring in the scripts that `mine` does not.
    study = {"datasets": ["mpd"], "methods": ["scml"], "draws": 1, "repeats": 1, "budget": 1}
    folder = make_project(tmp_path / "work", study=study | {"grids": {}}, mirror=str(mirror))
    conda = command("--sdm", "conda", python=bare)
    output = run(folder, conda, env=variables)
    example = ["--config", "datasets=[example]", "--", "results/example/annotations.npz"]
    output += run(folder, [*conda, *example, "results/example/mm/auto/modules.tsv"], env=variables)
    given = ROOT / "tests/promises/0.2.0/project"
    files = {"expression": "table.tsv", "samples": "samples.tsv", "lists": "lists.gmt"}
    configure(
        folder,
        datasets=["rna"],
        catalogue={"rna": {key: str(given / x) for key, x in files.items()}},
    )
    targets = ["results/rna/multiscale/auto/traits.pdf", "results/rna/lists.npz"]
    output += run(folder, [*conda, "--", *targets], env=variables)
    # The one that is left out imports nothing that the others do not.
    rules = "".join(path.read_text() for path in (ROOT / "workflow/rules").glob("*.smk"))
    with_script = re.findall(r"^(?:rule|checkpoint) (\w+):\n(?: .*\n)*? +script:", rules, re.M)
    assert set(with_script) - set(jobs(output)) == {"query"}
    assert sys.executable not in output and "Activating conda environment" in output
    assert results(finished, "modules.*").items() <= results(folder, "modules.*").items()


@pytest.mark.skipif(not shutil.which("micromamba"), reason="micromamba is not installed")
def test_the_environment_file_solves(tmp_path):
    solve = ["micromamba", "create", "--dry-run", "--json", "-qy", "-p", tmp_path / "env"]
    plan = json.loads(subprocess.check_output([*solve, "-f", ROOT / "envs/nfcce.yaml"]))
    assert {"goatools", "numba", "python-igraph"} <= {x["name"] for x in plan["actions"]["LINK"]}
