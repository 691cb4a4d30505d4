"""pyproject.toml, constraints.txt and the conda environment tell one story."""

import re
import sys

from project import ROOT, command, lower_bounds, ranges_in_environment, run

FOR_THE_CONTROLLER = {"jsonschema", "pyyaml", "snakemake"}
LINES = (ROOT / "constraints.txt").read_text().lower().splitlines()
TESTED = dict(line.split("==") for line in LINES if not line.startswith("#"))


def test_the_environment_allows_the_tested_range_of_every_dependency_of_the_jobs():
    assert ranges_in_environment() == {
        name: f">={lowest},<={TESTED[name]}"
        for name, lowest in lower_bounds().items()
        if name not in FOR_THE_CONTROLLER
    }


def test_the_tools_bounds_are_the_versions_that_are_run():
    assert lower_bounds("test", "lint").items() <= TESTED.items()


def test_parsing_the_workflow_imports_no_scientific_package(tmp_path):
    """The Slurm plugin brings NumPy and pandas. The conda test parses without those too."""
    config = ["--configfile", ROOT / "config/study.yaml", "--config", "datasets=[example]"]
    output = run(
        tmp_path, [sys.executable, "-X", "importtime", *command("--list-rules", *config)[1:]]
    )
    imported = set(re.findall(r"\| +([a-z]\w*)[\w.]*$", output, re.M))
    assert "nfcce" in imported and not imported & {"scipy", "numba", "matplotlib"}


def test_every_rule_has_a_log_threads_memory_and_an_environment():
    text = "\n".join(path.read_text() for path in (ROOT / "workflow/rules").glob("*.smk"))
    rules = re.split(r"^ *(?:rule|checkpoint) \w+:$", text, flags=re.M)
    scripted = [rule for rule in rules if "script:" in rule]
    assert len(scripted) == len(list((ROOT / "scripts").glob("*.py")))
    for rule in scripted:
        assert all(key in rule for key in ("log:", "threads:", "mem_mb=", "runtime=", "conda:"))


def test_every_rule_says_what_it_does():
    for path in (ROOT / "workflow/rules").glob("*.smk"):
        text = path.read_text()
        assert not re.findall(r'^ *(?:rule|checkpoint) (\w+):\n(?! +""")', text, re.M)
        assert not re.findall(r"\n\nuse rule .*", text)


def test_snakemake_is_bounded_just_above_the_tested_version():
    major, minor, _ = TESTED["snakemake"].split(".")
    assert f",<{major}.{int(minor) + 1}" in (ROOT / "pyproject.toml").read_text()
