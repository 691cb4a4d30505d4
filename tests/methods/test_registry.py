import re
import subprocess
import sys
from pathlib import Path

import pytest
from planted import planted

from nfcce.methods.costs import Size
from nfcce.methods.registry import METHODS, create
from nfcce.workflow import resources

ROOT = Path(__file__).parents[2]
FAMILIES = {entry.family for entry in METHODS.values()}


def quoted(words):
    return f"""["'](?:{"|".join(map(re.escape, words))})["']"""


WORD = quoted(word for name, x in METHODS.items() for word in (name, x.label, x.family, x.module))
SWITCH = re.compile(
    rf"(?:[=!]=|\bcase|\bif .* in [(\[{{]) ?{WORD}|{WORD} (?:[=!]=|(?:not )?in\b)"
    rf"|{quoted(METHODS.keys() - FAMILIES)}:"  # A table by method. The figures colour by family.
    r"|method\.(?:starts|ends)with"
)


@pytest.mark.parametrize(
    "line",
    [
        'if method == "snf":',
        'if entry.family != "comparator":',
        'if entry.module not in ("communities", other):',
        'SOURCES = {"mm": works}',
        'case "leiden":',
        'if "infomap" in methods:',
        'if method.endswith("tf"):',
    ],
)
def test_a_switch_is_recognised(line):
    assert SWITCH.search(line)


def test_no_file_outside_methods_tells_methods_apart_by_name():
    files = [*ROOT.glob("src/**/*.py"), *ROOT.glob("scripts/*.py"), *ROOT.glob("workflow/**/*.smk")]
    switches = [
        f"{path.relative_to(ROOT)}: {line.strip()}"
        for path in [ROOT / "Snakefile", *files]
        if not path.is_relative_to(ROOT / "src/nfcce/methods")
        for line in path.read_text().splitlines()
        if SWITCH.search(line)
    ]
    assert not switches


def test_the_registry_loads_no_numerical_library():
    code = "import sys, nfcce.methods.registry; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.mark.parametrize("name", METHODS)
def test_a_line_says_whether_its_method_has_a_hierarchy(name):
    model = create(name, n_modules=2, n_jobs=1, memory_mb=1000).fit(planted([15, 15])[0])
    assert hasattr(model, "hierarchy_") == METHODS[name].has_hierarchy


def test_a_job_gets_the_threads_that_its_method_can_use():
    size, options = Size(10_000, 3, 7_000_000), {"n_modules": 100, "memory_mb": 4000}
    threads = [
        resources.threads(size, name, options, most=8) for name in ("leiden", "csnmf", "snf")
    ]
    assert threads == [1, 3, 8]


def test_snf_asks_for_its_matrices_unless_it_will_refuse_to_run():
    size = Size(20_000, 2, 1000)  # Four matrices of 1,600 MB, and 600 MB beside them.
    assert resources.fitting(size, "snf", {"memory_mb": 8000}).mem_mb(1) == 7000
    assert resources.fitting(size, "snf", {"memory_mb": 4000}).mem_mb(1) < 1000
