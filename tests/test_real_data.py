"""The quality that the docs claim, on the real yeast and mouse networks."""

from functools import cache
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from project import ROOT

import nfcce
from nfcce.analysis.modules.resampling import some_edges
from nfcce.data.partition import Partition
from nfcce.io.gene_sets.annotations import read_annotations
from nfcce.io.networks.build import build_multiplex
from nfcce.io.sources import LayerSource, SetSource, Source
from nfcce.methods.adjacency import as_layer
from nfcce.methods.multiscale.layer_weights import learn_weights
from nfcce.methods.registry import create
from nfcce.methods.rewiring import rewired
from nfcce.scores.agreement import reference_ami
from nfcce.scores.metrics import background_genes, score_partition
from nfcce.scores.support import support
from nfcce.workflow.catalogue import Catalogue
from nfcce.workflow.config import complete


@cache
def load(mirror, name):
    config = complete({"datasets": [name], "downloads": str(mirror)}, ROOT)
    dataset = Catalogue(config, ROOT).datasets[name]
    multiplex = build_multiplex(dataset.layers, dataset.mapping)
    sources = list(dataset.references.values())
    if name == "worm":  # A derived file, which has no URL for the catalogue.
        sources.append(SetSource(mirror / "worm/go-complexes.gmt"))
    return list(multiplex.layers.values()), [read_annotations(x, multiplex.genes) for x in sources]


def ami(method, layers, references):
    labels = method.fit_predict(layers)
    return np.mean([[reference_ami(labels, x, seed) for x in references] for seed in range(3)], 0)


def test_csnmf_finds_yeast_complexes(mirror):
    assert ami(create("csnmf", n_modules=300), *load(mirror, "yeast-bionic"))[0] >= 0.54


@pytest.mark.parametrize("name", ["yeast-bionic", "mouse-tissues"])
def test_multiscale_keeps_up_with_the_better_peer_on_every_reference(mirror, name):
    ours, *peers = (
        ami(create(m), *load(mirror, name)) for m in ("multiscale", "infomap", "leiden")
    )
    assert (ours >= np.max(peers, axis=0) - 0.01).all()


def test_multiscale_keeps_up_with_the_better_peer_on_the_sparse_worm(mirror):
    ours, *peers = (
        ami(create(m), *load(mirror, "worm")) for m in ("multiscale", "infomap", "leiden")
    )
    assert (ours >= np.max(peers, axis=0) - 0.015).all()


def test_multiscale_keeps_up_on_thinned_layers(mirror):
    layers, references = load(mirror, "yeast-bionic")
    rng = np.random.default_rng(0)
    for _ in range(5):  # A third of the edges stay.
        layers = [some_edges(layer, rng) for layer in layers]
    ours, peer = (ami(create(m), layers, references) for m in ("multiscale", "infomap"))
    assert ours.mean() > peer.mean()


def test_rewired_layers_cost_multiscale_under_4_percent(mirror):
    layers, references = load(mirror, "yeast-bionic")
    model, rng = create("multiscale"), np.random.default_rng(0)
    clean = ami(model, layers, references)[0]
    assert (
        ami(model, layers + [rewired(layer, rng) for layer in layers], references)[0] > 0.96 * clean
    )
    assert model.layer_weights_[:3].min() > 0.9 and model.layer_weights_[3:].max() < 0.1


def test_layers_with_shuffled_ids_cost_multiscale_under_3_percent(mirror):
    layers, references = load(mirror, "yeast-bionic")
    model, rng = create("multiscale"), np.random.default_rng(0)
    clean = ami(model, layers, references)[0]
    orders = [rng.permutation(layer.shape[0]) for layer in layers]
    shuffled = [layer[order][:, order] for layer, order in zip(layers, orders, strict=True)]
    assert ami(model, layers + shuffled, references)[0] > 0.97 * clean
    assert model._unconfirmed.tolist() == [False] * 3 + [True] * 3


@pytest.mark.parametrize("name", ["yeast-bionic", "mouse-tissues"])
def test_no_real_layer_is_taken_for_one_with_shuffled_ids(mirror, name):
    layers = [as_layer(layer, name) for layer in load(mirror, name)[0]]
    for chosen in (layers, *combinations(layers[:3], 2)):
        learnt = learn_weights(list(chosen))
        assert learnt.weights.min() == 1 and not learnt.unconfirmed.any()


@pytest.mark.parametrize("name", ["ecoli-screens", "worm"])
def test_learnt_weights_keep_real_layers_at_any_seed_and_cost_under_6_percent(mirror, name):
    layers, references = load(mirror, name)
    weights = []
    for seed in range(3):
        model = create("multiscale", random_state=seed)
        equal = create("multiscale", {"learn_weights": False}, random_state=seed)
        assert (ami(model, layers, references) > 0.94 * ami(equal, layers, references)).all()
        assert not (model._unconfirmed.any() or model._random.any())
        weights.append(model.layer_weights_.tolist())
    assert weights[0] == weights[1] == weights[2] and min(weights[0]) > 0


def test_among_sparse_screens_just_the_shuffled_copies_are_doubted(mirror):
    layers = [as_layer(layer, "") for layer in load(mirror, "ecoli-screens")[0]]
    orders = np.random.default_rng(0).permuted(np.indices((5, layers[0].shape[0]))[1], axis=1)
    shuffled = [as_layer(x[order][:, order], "") for x, order in zip(layers, orders, strict=True)]
    learnt = learn_weights(layers + shuffled)
    assert (learnt.unconfirmed | learnt.random).tolist() == [False] * 5 + [True] * 5


def test_yeast_layers_support_the_large_modules_and_coexpression_the_ribosome(mirror):
    (krogan, costanzo, hu), references = load(mirror, "yeast-bionic")
    labels = create("multiscale").fit_predict([krogan, costanzo, hu])
    verdicts = np.array([support(layer, labels).supports for layer in (krogan, costanzo, hu)])
    assert verdicts.any(axis=0)[np.bincount(labels[labels >= 0]) >= 10].mean() >= 0.7
    assert verdicts[2, labels[references[0].genes.index("YHL001W")]]  # RPL14B


def test_random_modules_of_one_layers_genes_are_not_enriched(mirror):
    folder = mirror / "yeast-bionic"
    multiplex = build_multiplex([LayerSource(path) for path in sorted(folder.glob("*-20*.txt"))])
    source = SetSource(next(folder.glob("*.goa.gz")))
    go = read_annotations(source, multiplex.genes, Source(mirror / "go/go-basic.obo.gz"))
    labels = np.random.default_rng(0).integers(20, size=len(multiplex.genes))
    modules = Partition.numbered(
        multiplex.genes, np.where(multiplex.linked(["Hu-2007"]), labels, -1)
    )
    own = background_genes(modules, multiplex, {"layer_weights": {"Hu-2007": 1}})
    flattered, fair = (score_partition(modules, go, {}, background=x).metrics for x in (None, own))
    assert fair["enriched_modules"] <= 1 and flattered["enriched_modules"] >= 4


@pytest.mark.filterwarnings("ignore")
def test_the_genes_that_interferon_raises(mirror):
    table = pd.read_csv(mirror / "interferon/deseq2.tsv.gz", sep="\t")
    result = nfcce.find_modules(dataset="human-multiome", refits=0)
    found = result.query(mirror / "interferon/deseq2.tsv.gz")
    names = " ".join(found.modules.query("list == 'up' and q <= 0.05").name.dropna())
    assert found.lists.set_index("list").coherent["up"] and "virus" in names and "MHC" in names
    shuffled = table.assign(SYMBOL=np.random.default_rng(0).permutation(table.SYMBOL))
    found = result.query(shuffled)
    assert not found.lists.coherent.any() and not (found.modules.q <= 0.05).any()
