import csv
import re
from dataclasses import fields

import pytest
from project import ROOT

from nfcce.errors import InputError
from nfcce.io.sources import ExpressionSource, LayerSource, ListSource, SetSource
from nfcce.methods.registry import METHODS, create
from nfcce.workflow import resources
from nfcce.workflow.catalogue import Catalogue
from nfcce.workflow.config import complete, read_yaml

SCHEMA = read_yaml(ROOT / "workflow/schemas/config.schema.yaml")


def plan(**given):
    return Catalogue(complete(given, ROOT), ROOT)


def mine(**entry):
    return {"datasets": ["mine"], "catalogue": {"mine": entry}}


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"alhpa": 1}, "'alhpa': there is no such key. Did you mean 'alpha'?"),
        ({"alpha": -1}, "'alpha': -1 is less than the minimum of 0"),
        ({"alpha": float("nan")}, "'alpha': it must be a number"),
        ({"k": [10, "many"]}, "'k[1]': it must be a whole number, not 'many'"),
        ({"seed": True}, "'seed': it must be a whole number"),
        ({"methods": ["csmnf"]}, "'methods': there is no method 'csmnf'. Did you mean 'csnmf'?"),
        ({"datasets": ["yeast"]}, "'datasets': the catalogue has no data set 'yeast'"),
        ({"datasets": ["a/b"]}, "'datasets[0]': 'a/b' is not a name of letters"),
        ({"datasets": ["figures"]}, "results/figures is taken"),
        ({"layers_vs_fused": {"K": 3}}, "'layers_vs_fused.K': there is no such key"),
        ({"options": {"leiden": {"resolutoin": 2}}}, "Did you mean 'resolution'?"),
        ({"options": {"csnmf": {"n_modules": 2}}}, "top-level key 'k'"),
        ({"options": {"csnmf": {"solver": "fast"}}}, "solver': it must be one of auto, sparse"),
        ({"options": {"multiscale": {"similarity": 1.5}}}, "a number between 0 and 1, not 1.5"),
        ({"options": {"multiscale": {"learn_weights": "never"}}}, "true or false, not 'never'"),
        ({"options": {"leiden": {"max_iter": 2.5}}}, "'options.leiden.max_iter': it must be a"),
        ({"options": {"snf": {"diffusion": 99}}}, "at most 50"),
        (mine(layers=[{"path": "a", "encoding": "latin-99"}]), "latin-99"),
        (mine(layers=[{"path": "a", "wieght": 2}]), "'catalogue.mine.layers[0].wieght'"),
        (mine(layers=[{"path": "a", "negative": "keep"}]), "Choose from drop, absolute"),
        (mine(layers=[{"path": "../a", "url": "http://127.0.0.1/a"}]), "in the download folder"),
        (mine(layers="a{1}.tsv"), "a{1}.tsv: Snakemake reads braces"),
        (mine(annotations="a.gaf"), "give it `layers`"),
    ],
)
def test_a_bad_key_or_value_is_named(given, message):
    with pytest.raises(InputError, match=re.escape(message)):
        plan(**given)


def test_values_from_the_command_line_are_read_as_meant():
    options = {"multiscale": {"learn_weights": "False", "similarity": "0.5"}}
    given = {"k": ["7"], "methods": "mm", "layers_vs_fused": {"alpha": "1e-3"}, "options": options}
    config = complete(given | {"pathvars": {"results": "x"}}, ROOT)
    assert (config["k"], config["methods"]) == ([7], ["mm"])
    assert config["layers_vs_fused"] == {"k": 300, "alpha": 0.001}
    assert config["options"] == {"multiscale": {"learn_weights": False, "similarity": 0.5}}


@pytest.mark.parametrize("name", ["config", "paper", "study"])
def test_the_shipped_configs_are_valid(name):
    given = read_yaml(ROOT / f"config/{name}.yaml")
    assert list(plan(**given).datasets) == given["datasets"]


def test_every_built_in_data_set_could_be_a_users():
    entries = read_yaml(ROOT / "config/catalogue.yaml")["catalogue"]
    own = plan(datasets=list(entries), catalogue=entries)
    assert own.datasets == plan(datasets=list(entries)).datasets


def test_the_catalogue_agrees_with_the_mirrors_manifest(mirror):
    with (mirror / "MANIFEST.tsv").open() as file:
        rows = csv.DictReader(file, delimiter="\t")
        known = {row["path"]: {"urls": [row["url"]], "sha256": row["sha256"]} for row in rows}
    entries = read_yaml(ROOT / "config/catalogue.yaml")["catalogue"]
    downloads = plan(datasets=[name for name in entries if "mostafavi" not in name]).downloads
    assert len(downloads) == 65 and downloads == {name: known[name] for name in downloads}


def test_the_schema_and_its_manual_cover_every_key():
    manual = (ROOT / "config/README.md").read_text()
    assert all(f"`{key}`" in manual for key in SCHEMA["properties"])
    assert all(f"`{key}`" in manual for key in SCHEMA["$defs"]["dataset"]["properties"])
    for name, source in (
        ("layer", LayerSource),
        ("annotations", SetSource),
        ("lists", ListSource),
        ("expression", ExpressionSource),
    ):
        keys = set(SCHEMA["$defs"][name]["properties"]) - {"url", "sha256", "git_blob"}
        assert keys == {field.name for field in fields(source)} - {"shared"}


@pytest.mark.parametrize("name", METHODS)
def test_the_registry_lists_the_estimators_parameters(name):
    assert {*METHODS[name].parameters, "random_state", "n_jobs"} == set(create(name).get_params())


def test_a_taxon_brings_string_and_go():
    yeast = plan(datasets=["string-559292"]).datasets["string-559292"]
    assert yeast.layers[0].path.endswith("/4932.protein.links.detailed.v12.0.txt.gz")
    assert yeast.mapping[0].path.endswith("/4932.protein.info.v12.0.txt.gz")
    assert "YEAST" in yeast.annotations.path and yeast.ontology
    fly = plan(**mine(taxon=7227, string={"min_score": 700}, layers="own.tsv")).datasets["mine"]
    assert [layer.min_score for layer in fly.layers] == [700, None]
    assert fly.annotations.path.endswith("/DROME-uniprot.gaf.gz")


def test_needs_grow_with_the_data_with_k_and_with_each_retry():
    small, large = resources.Size(5000, 3, 50_000), resources.Size(160_000, 10, 7_500_000)
    need, more_data = (
        resources.fitting(size, "lmf", {"n_modules": 100}) for size in (small, large)
    )
    for more in (more_data, resources.fitting(small, "lmf", {"n_modules": 1000})):
        assert more.mem_mb(1) > need.mem_mb(1) and more.runtime(1) > need.runtime(1)
    assert (need.mem_mb(2), need.runtime(3)) == (2 * need.mem_mb(1), 4 * need.runtime(1))


def test_small_layers_share_a_job_and_large_ones_keep_their_own(tmp_path):
    edges = [10, 600_000, 600_000, 5_000_000, 20, 30]
    (tmp_path / "layers.tsv").write_text("edges\n" + "".join(f"{n}\n" for n in edges))
    assert resources.batches(tmp_path / "layers.tsv") == [[0, 1], [2], [3], [4, 5]]


def test_no_download_falls_back_to_gos_retired_addresses():
    config = complete({"datasets": ["string-9606", "string-10090", "string-4932"]}, ROOT)
    downloads = Catalogue(config, ROOT).downloads
    urls = {name: origin["urls"] for name, origin in downloads.items() if ".gaf" in name}
    assert len(urls) == 3
    for name, (url,) in urls.items():
        assert url.endswith("/gaf/" + name.split("/")[-1])
