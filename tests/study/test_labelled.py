"""A slice of the study on the real labelled networks."""

from pathlib import Path

import pytest
import yaml

from nfcce.study import labelled, protocols, standings
from nfcce.study.network import NO_CLASS, LabelledNetwork

CATALOGUE = yaml.safe_load((Path(__file__).parents[2] / "config/labelled.yaml").read_text())
LEAST_NMI = {
    "cora": 0.52,
    "citeseer": 0.29,
    "mpd": 0.47,
    "snd-office": 0.66,
    "wbn": 0.39,
    "wtn": 0.24,
}


@pytest.fixture(scope="module")
def networks(mirror):
    return {
        name: labelled.build(name, {role: mirror / file["path"] for role, file in files.items()})
        for name, files in CATALOGUE["labelled"].items()
    }


def test_the_catalogue_and_the_builders_agree():
    assert CATALOGUE["labelled"].keys() == labelled.BUILDERS.keys()


def test_the_networks_have_the_papers_sizes(networks):
    sizes = standings.network_sizes(networks).set_index("dataset")
    assert sizes[["nodes", "layers", "classes", "k"]].T.to_dict("list") == {
        "citeseer": [3312, 2, 3, 3],
        "cora": [1662, 2, 3, 3],
        "mpd": [87, 3, 6, 6],
        "snd-office": [71, 3, 3, 3],
        "snd-status": [71, 3, 2, 3],
        "wbn": [279, 5, 10, 10],
        "wtn": [183, 14, 5, 5],
    }
    assert "not a node: 17" in sizes.notes["citeseer"]
    assert "not a node" not in sizes.notes["wbn"]
    assert (networks["wtn"].classes == NO_CLASS).sum() == 1


def test_a_network_survives_saving(networks, tmp_path):
    networks["wtn"].save(tmp_path / "wtn.npz")
    before, after = networks["wtn"], LabelledNetwork.load(tmp_path / "wtn.npz")
    assert (after.k, after.notes, list(after.classes)) == (5, before.notes, list(before.classes))
    assert not any((a != b).nnz for a, b in zip(after.layers, before.layers, strict=True))


@pytest.mark.parametrize(("name", "least"), LEAST_NMI.items())
def test_default_csnmf_finds_the_classes(networks, name, least):
    scores = [protocols.score("csnmf", networks[name], {}, seed).nmi for seed in range(5)]
    assert sum(scores) / len(scores) >= least
