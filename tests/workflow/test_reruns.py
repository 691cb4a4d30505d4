"""A change reruns what depends on it, and nothing else."""

import shutil

import pandas as pd
import pytest
from project import ROOT, configure, differences, jobs, results, snakemake

FITS = {"factorise_layer", "fit", "fuse", "stability"}
SCORES = {
    "score",
    "layer_redundancy",
    "explain",
    "export",
    "tabulate",
    "draw",
    "report_page",
}


@pytest.fixture
def project(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "project")


def planned(project, root=ROOT):
    return jobs(snakemake(project, "-n", root=root))


def fits(found):
    return {rule: count for rule, count in found.items() if rule in FITS}


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"alpha": 2}, {"fit": 1, "stability": 1}),
        ({"methods": ["csnmf", "leiden"]}, {"fit": 1}),
        ({"methods": ["csnmf", "cpnmf"]}, {"fit": 1, "factorise_layer": 1}),
        ({"layers_vs_fused": {"k": 25, "alpha": 3}}, {"fuse": 1}),
        ({"seed": 1}, {"factorise_layer": 1, "fit": 1, "fuse": 1, "stability": 1}),
    ],
    ids=str,
)
def test_a_changed_parameter(project, change, expected):
    configure(project, **change)
    found = planned(project)
    assert fits(found) == expected and "build_multiplex" not in found and "report_page" in found


def test_where_and_how_a_run_works_changes_nothing(project):
    configure(project, mirror="elsewhere", threads=1)
    assert not planned(project)


def test_changed_annotations_refit_nothing(project):
    with (project / "sets.gmt").open("a") as file:
        file.write("new\tna\tg001\tg002\tg003\n")
    found = planned(project)
    assert not fits(found) and {"build_annotations", "score", "explain"} <= set(found)


def test_a_layers_deleted_redundancy_comes_back_in_one_job(project, finished):
    table = project / "results/mine/layers/2-layer1/snmf/k25/redundancy.tsv"
    table.unlink()
    assert jobs(snakemake(project)) == {"layer_redundancy": 1}
    assert not differences(results(project), results(finished))
    sizes = pd.read_csv(table.with_name("modules.tsv"), sep="\t").module.value_counts()
    listed = pd.read_csv(table, sep="\t", index_col="module").genes
    assert listed.to_dict() == sizes.drop(0, errors="ignore").to_dict()


@pytest.mark.parametrize("folder", ["csnmf/k25", "fused/k25"])
def test_a_deleted_redundancy_refits_nothing(project, folder):
    (project / "results/mine" / folder / "redundancy.tsv").unlink()
    found = planned(project)
    assert found["score"] == 1 and not fits(found)


def test_a_hierarchy_is_a_target_for_the_methods_that_have_one(project):
    target = "results/mine/{}/auto/hierarchy.tsv"
    assert jobs(snakemake(project, "-n", target.format("multiscale"))) == {"fit_hierarchy": 1}
    assert "No rule to produce" in snakemake(project, "-n", target.format("mm"), succeeds=False)


def test_a_changed_layer_refits(project):
    with (project / "layer0.tsv").open("a") as file:
        file.write("g001\tnew\n")
    snakemake(project, "results/summary.tsv")
    assert "\nnew\t" in (project / "results/mine/csnmf/k25/modules.tsv").read_text()


@pytest.mark.parametrize(
    ("module", "expected"),
    [
        ("report/figures/bars.py", {"draw", "report_page"}),
        ("report/assets/report.css", {"report_page"}),
        ("methods/registry.py", {"draw", "report_page"}),
        ("methods/comparators/lmf.py", set()),
        ("io/exports/cytoscape.py", {"export"}),
        ("io/outputs.py", {"explain", "export", "report_page"}),
        ("analysis/expression/tables.py", {"explain", "export", "report_page"}),
        ("methods/kernels/sparse.py", FITS | SCORES | {"place_layer"}),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_changed_library_code(project, tmp_path, module, expected):
    root = tmp_path / "checkout"
    for folder in ("config", "envs", "profiles", "scripts", "src", "workflow"):
        shutil.copytree(ROOT / folder, root / folder)
    shutil.copy(ROOT / "Snakefile", root)
    with (root / "src/nfcce" / module).open("a") as file:
        file.write("\n")
    assert set(planned(project, root)) == expected
