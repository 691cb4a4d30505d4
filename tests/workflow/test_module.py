"""The workflow as a module of another: local or remote, with or without a prefix."""

import fcntl
import os
import shutil
import subprocess

import pytest
from project import ROOT, command, differences, jobs, make_project, results, run

from nfcce import __version__

LOCAL = f'"{ROOT}/workflow/Snakefile"'
GITHUB = 'github("lab/nfcce", path="workflow/Snakefile", tag="v1")'

# Newer Snakemakes clone from GitHub, which git's own settings divert. Older ones read single files.
NO_GITHUB = """
import smart_open
def open_here(uri, *arguments, opener=smart_open.open, **options):
    uri = str(uri).replace("https://raw.githubusercontent.com/lab/nfcce/v1", "{repository}")
    assert "://" not in uri
    return opener(uri, *arguments, **options)
smart_open.open = open_here
"""


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The tag v1 is this checkout, v2 another release, and `edited` has another Snakefile."""
    folder = tmp_path_factory.mktemp("hosted") / "lab/nfcce"
    for name in ("config", "envs", "scripts", "src", "workflow"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    git = ["git", "-C", folder, "-c", "user.name=test", "-c", "user.email=test@example.org"]
    subprocess.run([*git, "init", "-q"], check=True)

    def tag(name, path, old="", new=""):
        original = (folder / path).read_text()
        (folder / path).write_text(original.replace(old, new))
        for step in (["add", "."], ["commit", "-qm", name], ["tag", name]):
            subprocess.run([*git, *step], check=True)
        (folder / path).write_text(original)

    tag("v1", "workflow/Snakefile")
    tag("v2", "src/nfcce/__init__.py", __version__, "99.0")
    tag("edited", "workflow/Snakefile", "STUDY_RESULTS", "[]")
    return folder


def gitfile(repository, tag="v1"):
    return f'gitfile("{repository}", path="workflow/Snakefile", tag="{tag}")'


def module(snakefile, prefix=None, name="nfcce", config="config"):
    return (
        f"module {name}:\n    snakefile: {snakefile}\n    config: {config}\n"
        f"    prefix: {prefix!r}\nuse rule * from {name} as {name}_*\n"
    )


def parent(folder, text, *arguments, succeeds=True, **variables):
    """Run a workflow of this text, with a source cache of its own, and git kept off the network."""
    (folder / "Snakefile").write_text(text)
    variables |= {"GITHUB_TOKEN": ""}
    variables |= {"XDG_CACHE_HOME": str(folder / ".cache"), "GIT_ALLOW_PROTOCOL": "file"}
    return run(folder, command(*arguments, root=folder), succeeds, env=os.environ | variables)


def test_a_remote_module_under_a_prefix(finished, repository, tmp_path):
    """One layer is the user's own file, and the other a download."""
    layer = {"path": "layer0.tsv", "url": (finished / "layer0.tsv").as_uri()}
    entry = {"layers": [layer, "layer1.tsv"], "annotations": "sets.gmt"}
    make_project(tmp_path, catalogue={"mine": entry})
    before = set(tmp_path.iterdir())
    text = 'configfile: "config/config.yaml"\nonsuccess:\n    print("The parent is done")\n'
    text += module(gitfile(repository), "my modules")
    text += "use rule fit from nfcce as nfcce_fit with:\n    threads: 1\n"
    output = parent(tmp_path, text)
    assert output.count("The report is my modules/results/report.html") == 1
    assert "The parent is done" in output

    inside = tmp_path / "my modules"
    added = {path.name for path in set(tmp_path.iterdir()) - before}
    assert added == {inside.name, "Snakefile", ".snakemake", ".cache"}
    assert (inside / "resources/downloads/layer0.tsv").exists()
    assert (inside / "logs/mine/score.log").exists()
    assert results(inside).keys() == results(finished).keys()
    assert not differences(results(inside, "*y.tsv"), results(finished, "*y.tsv"))
    assert results(inside, "modules.tsv") == results(finished, "modules.tsv")
    assert "Nothing to be done" in parent(tmp_path, text)

    (inside / "results/summary.tsv").unlink()
    with (inside / ".snakemake/nfcce.lock").open() as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        assert "another run is at work" in parent(tmp_path, text, succeeds=False)


def test_two_local_modules_each_have_their_own_example(tmp_path):
    text = "".join(module(LOCAL, name, name, "{}") for name in ("a", "b"))
    output = parent(tmp_path, text, "-n", "a_all", "b_all")
    assert jobs(output)["a_simulate_example"] == jobs(output)["b_simulate_example"] == 1
    assert "input: b/resources/example/binding.tsv" in output


def test_a_module_from_github(repository, tmp_path):
    diverted = {
        "GIT_CONFIG_COUNT": "1",
        "GIT_CONFIG_KEY_0": f"url.{repository.parents[1].as_uri()}/.insteadOf",
        "GIT_CONFIG_VALUE_0": "https://github.com/",
    }
    text = NO_GITHUB.format(repository=repository) + module(GITHUB, config="{}")
    assert "output: results/report.html" in parent(tmp_path, text, "-n", **diverted)


@pytest.mark.parametrize(("tag", "version"), [("v2", "99.0"), ("edited", __version__)])
def test_another_version_of_the_library(repository, tmp_path, tag, version):
    output = parent(tmp_path, module(gitfile(repository, tag)), "-n", succeeds=False)
    assert f"nfcce {version} at {tag}, but another one is installed ({__version__})" in output
    assert output.strip().endswith(f"pip install git+{repository.as_uri()}@{tag}")


def test_no_library(repository, tmp_path):
    text = 'import sys\nsys.modules["nfcce"] = None\n' + module(gitfile(repository))
    (message,) = parent(tmp_path, text, "-n", succeeds=False).strip().splitlines()
    assert "it is not installed" in message
    assert message.endswith(f"pip install git+{repository.as_uri()}@v1")
