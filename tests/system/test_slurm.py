import os
import re
import sys
from pathlib import Path

import pytest
from project import differences, make_project, results, run

pytestmark = pytest.mark.system


@pytest.mark.skipif("NFCCE_TEST_SLURM" not in os.environ, reason="needs `.ci/slurm start`")
def test_slurm_gives_the_results_of_a_local_run(finished, tmp_path):
    quick = [
        "--slurm-init-seconds-before-status-checks",
        "2",
        "--seconds-between-status-checks",
        "1",
    ]
    no_accounting = ["--slurm-status-command", "squeue", "--slurm-no-account"]
    nfcce = [sys.executable, "-m", "nfcce", "run", "--profile", "slurm", "--retries", "0"]
    nfcce += ["--full-log"]
    path = f"{Path(sys.executable).parent}:{os.environ['PATH']}"
    output = run(
        make_project(tmp_path), [*nfcce, *quick, *no_accounting], env=os.environ | {"PATH": path}
    )

    submitted = re.findall(r"submitted with SLURM jobid .*/rule_(\w+)/", output)
    assert submitted.count("factorise_layer") == 1 and {"fit", "fuse"} <= set(submitted)
    assert not {"draw", "tabulate", "report_page"} & set(submitted)
    assert not differences(results(tmp_path), results(finished))
