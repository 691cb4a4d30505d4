import subprocess
import sys

import pytest
from planted import planted

from nfcce.methods.costs import Size
from nfcce.methods.registry import METHODS, create
from nfcce.workflow import sizing


def test_the_registry_loads_no_numerical_library():
    code = "import sys, nfcce.methods.registry; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.mark.parametrize("name", METHODS)
def test_a_line_says_whether_its_method_has_a_hierarchy(name):
    model = create(name, n_modules=2, n_jobs=1, memory_mb=1000).fit(planted([15, 15])[0])
    assert hasattr(model, "hierarchy_") == METHODS[name].has_hierarchy


def test_a_job_gets_the_threads_that_its_method_can_use():
    size, options = Size(10_000, 3, 7_000_000), {"n_modules": 100, "memory_mb": 4000}
    threads = [sizing.threads(size, name, options, most=8) for name in ("leiden", "csnmf", "snf")]
    assert threads == [1, 3, 8]


def test_snf_asks_for_its_matrices_unless_it_will_refuse_to_run():
    size = Size(20_000, 2, 1000)  # Four matrices of 1,600 MB, and 600 MB beside them.
    assert sizing.fitting(size, "snf", {"memory_mb": 8000}).mem_mb(1) == 7000
    assert sizing.fitting(size, "snf", {"memory_mb": 4000}).mem_mb(1) < 1000
