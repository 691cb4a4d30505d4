"""Fixed modules in a new table, by the command, in Python and in the workflow."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from project import configure, differences, jobs, snakemake

import nfcce
from nfcce.cli.main import main

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

COLOURS = ["blue", "red", "tan"]
TABLES = {"expression": "table.tsv", "samples": "samples.tsv"}
FLAGS = "--expression table.tsv --samples samples.tsv"


@pytest.fixture(autouse=True)
def cohort(tmp_path, monkeypatch):
    """Blue and red are in the table, tan is noise, and pink's genes were not measured."""
    monkeypatch.chdir(tmp_path)
    rng = np.random.default_rng(0)
    values = rng.normal(size=(200, 36))
    values[:40] += 1.5 * np.repeat(rng.normal(size=(2, 36)), 20, axis=0)
    table = pd.DataFrame(values).add_prefix("g", axis=0).add_prefix("s")
    table.to_csv("table.tsv", sep="\t", index_label="gene")
    traits = {"age": values[0], "batch": ["a", "b"] * 18, "donor": np.repeat([*"ABCDEFGHI"], 4)}
    pd.DataFrame(traits, table.columns).to_csv("samples.tsv", sep="\t", index_label="sample")
    colours = np.repeat([*COLOURS, "grey", "pink"], [20, 20, 20, 140, 3])
    modules = pd.DataFrame({"gene": [f"g{n}" for n in range(203)], "moduleColor": colours})
    modules.to_csv("wgcna.tsv", sep="\t", index=False)
    Path("edges.tsv").write_text("".join(f"g{n}\tg{n + 1}\n" for n in range(199)))


def score(words):
    main(["score", *words.split(), "-o", "out"])
    return nfcce.load("out")


def files(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


@pytest.mark.parametrize("layers", [[], ["edges.tsv"]])
def test_every_route_gives_the_same_bytes(layers, tmp_path):
    network = " --network edges.tsv" * len(layers)
    saved = score(f"wgcna.tsv {FLAGS} --adjust batch --block donor --seed 3{network}")
    design = TABLES | {"adjust": ["batch"], "block": "donor"}
    result = nfcce.find_modules(layers, modules="wgcna.tsv", seed=3, **design)
    result.write("python")
    read = nfcce.read_networks(layers, **design)
    nfcce.find_modules(read, modules="wgcna.tsv", seed=3).write("in_two_steps")
    (tmp_path / "config").mkdir()
    entry = design | {"modules": "wgcna.tsv"} | ({"layers": layers} if layers else {})
    configure(tmp_path, catalogue={"mine": entry}, seed=3)
    assert jobs(snakemake(tmp_path, "results/mine/given/preservation.tsv")).total() == 1
    for folder in ("python", "results/mine/given"):
        assert not differences(files(folder), files("out"))
    # `read_networks` records its layers under the name that `cluster` has for them.
    assert differences(files("in_two_steps"), files("out")) == ["report.html"] * len(layers)

    assert ("layer_support.tsv" in files("out")) == bool(layers)
    pd.testing.assert_frame_equal(saved.preservation, result.preservation, rtol=1e-4)
    assert saved.preservation.verdict.tolist() == ["preserved", "preserved", "not preserved"]
    for table in (saved.preservation, saved.hubs, saved.traits, saved.activity.dropna()):
        assert table.module.unique().tolist() == COLOURS
    assert set(result.genes.module) == {*COLOURS, "pink", "0"}
    counts = {x.what: x.number for x in result.notes.counts}
    assert counts["genes of the modules that it lacks"] == 3
    assert counts["modules not tested, with under two genes in it"] == 1
    page = Path("out/report.html").read_text()
    for words in ("2 of 3 modules", "effects of batch", "one subject (donor)", "fixed beforehand"):
        assert words in page
    assert "each gene chooses" not in page and "Support was tested between" not in page


def test_overlapping_modules_are_taken_whole_and_a_folder_never_mixes_runs():
    score(f"wgcna.tsv {FLAGS}")
    sets = {"all": range(20), "part": range(5, 15), "across": range(15, 30)}
    lines = ("\t".join([name, "-", *(f"g{n}" for n in rows)]) for name, rows in sets.items())
    Path("sets.gmt").write_text("\n".join(lines))
    saved = score("sets.gmt --expression table.tsv")
    assert saved.hubs.module.value_counts().to_dict() == {x: len(sets[x]) for x in sets}
    assert set(saved.activity.module) == set(sets) and saved.traits is None
    score("wgcna.tsv --reference sets.gmt")
    assert not {"activity.tsv", "hubs.tsv", "preservation.tsv"} & set(files("out"))


def test_the_mapping_renames_the_modules_once():
    expected = score(f"wgcna.tsv {FLAGS}").preservation
    modules = pd.read_csv("wgcna.tsv", sep="\t")
    old = modules.assign(gene="probe_" + modules.gene)
    with pytest.raises(nfcce.InputError, match=r"no module has two .* `mapping`"):
        nfcce.find_modules(modules=old, **TABLES)
    mapping = dict(zip(old.gene, modules.gene, strict=True))
    assert len(nfcce.find_modules(modules=old, mapping=mapping, **TABLES).hubs) == 60

    shifted = {f"g{n}": f"g{n + 100}" for n in range(203)}  # Some new names are old ones too.
    for given in (modules, modules.assign(gene=modules.gene.map(shifted))):
        found = nfcce.find_modules(modules=given, mapping=shifted, **TABLES).preservation
        assert found.correlation.tolist() == pytest.approx(expected.correlation.tolist())


def test_what_needs_a_fit_or_edges_is_refused():
    result = nfcce.find_modules(modules="wgcna.tsv", **TABLES)
    for call, message in (
        (lambda: nfcce.find_modules(modules="wgcna.tsv", k=3, **TABLES), "`k` is for finding"),
        (lambda: result.draw("blue"), "no edges"),
        (lambda: result.query(["g1", "g2"]), "found here"),
    ):
        with pytest.raises(nfcce.InputError, match=message):
            call()
    assert nfcce.find_modules("edges.tsv", modules="wgcna.tsv").draw("blue")
    assert nfcce.find_modules(refits=0, **TABLES).preservation is None
