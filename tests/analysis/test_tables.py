"""The declared tables, from `Result` and back from their files."""

import doctest
import inspect
import itertools
import re

import pandas as pd
import pytest
from planted import planted, write_layers, write_sets
from project import ROOT

import nfcce
from nfcce.io import outputs

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

PROJECT = ROOT / "tests/promises/0.2.0/project"


def test_a_folder_gives_back_every_table(tmp_path):
    odd = {"g000": "NA", "g001": "007", "g002": "1e5"}
    tables = {"expression": PROJECT / "table.tsv", "samples": PROJECT / "samples.tsv"}
    result = nfcce.find_modules(
        PROJECT / "layer0.tsv",
        **tables,
        split_by="tissue",
        mapping=odd,
        annotations=PROJECT / "sets.gmt",
        refits=0,
    )
    found = result.query(PROJECT / "lists.gmt")
    found.write(tmp_path)
    loaded = nfcce.load(tmp_path)
    assert loaded.preservation is None  # Only given modules have it.
    for spec in (x for x in outputs.TABLES if x.attribute and x is not outputs.PRESERVATION):
        made = getattr(found if spec.feature == "lists" else result, spec.attribute)
        assert len(made) and made is getattr(
            found if spec.feature == "lists" else result, spec.attribute
        )
        pd.testing.assert_frame_equal(getattr(loaded, spec.attribute), made, rtol=1e-5)
    assert set(odd.values()) < set(loaded.genes.gene) and loaded.scores == result.scores
    assert set(loaded.notes.readings) < set(result.notes.readings)
    with pytest.raises(nfcce.InputError, match="needs the networks"):
        loaded.query(["g005"])


def test_load_names_what_is_wrong(finished, tmp_path):
    with pytest.raises(nfcce.InputError, match=r"no results here.*such as .*mine/csnmf/k25"):
        nfcce.load(finished / "results")
    (tmp_path / "modules.tsv").write_text("gene\tmodule\tmembership\na\t1\t1.0\nb\t1")
    with pytest.raises(nfcce.InputError, match=r"modules\.tsv, line 3: .* cut short"):
        nfcce.load(tmp_path)


def test_only_stability_starts_the_refits(tmp_path, monkeypatch):
    layers, truth = planted([10] * 6, layers=1)
    write_sets(tmp_path / "sets.gmt", truth)
    result = nfcce.find_modules(write_layers(tmp_path, layers), annotations=tmp_path / "sets.gmt")
    with monkeypatch.context() as patch:
        patch.setattr(nfcce.Multiscale, "fit_predict", None)
        assert "6 modules" in repr(result) and "stability" not in result._repr_html_()
        assert len(result.enrichment) == len(result.support) == result.scores["modules"] == 6
        with pytest.raises(TypeError):
            _ = result.modules
    assert result.modules.stability.min() > 0.5 and "stability" in result._repr_html_()


def test_the_manual_describes_every_output_and_column():
    manual = (ROOT / "docs/outputs.md").read_text()
    for spec in outputs.OUTPUTS.values():
        if spec.is_file and not spec.name.endswith(".npz"):
            assert spec.name in manual
            assert set(getattr(spec, "columns", ())) <= set(re.findall(r"\w+", manual)), spec.name


PUBLIC = [nfcce.read_networks, nfcce.find_modules, nfcce.load, nfcce.InputError, nfcce.Result]
PUBLIC += [nfcce.Result.draw, nfcce.Result.query, nfcce.Result.write]


@pytest.mark.parametrize("offered", PUBLIC, ids=lambda offered: offered.__name__)
def test_a_public_docstring_has_every_parameter_and_an_example_that_runs(
    offered, tmp_path, monkeypatch
):
    text = inspect.getdoc(offered)
    documented = re.findall(r"\w+", " ".join(re.findall(r"^([*\w, ]+?)(?: :.*)?$", text, re.M)))
    if offered is not nfcce.Result:
        assert set(inspect.signature(offered).parameters) - {"self"} <= set(documented)

    monkeypatch.chdir(tmp_path)
    names = {"nfcce": nfcce, "pd": pd, "itertools": itertools}
    # The methods' examples go on from the class's.
    before = inspect.getdoc(nfcce.Result) + "\n\n" if "." in offered.__qualname__ else ""
    examples = doctest.DocTestParser().get_doctest(before + text, names, offered.__name__, None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert not failed and attempted > before.count(">>>")
