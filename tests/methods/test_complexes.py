import json

import numpy as np
import pytest
from scipy.cluster.hierarchy import linkage
from scipy.sparse import csr_array, triu

from nfcce.io.networks.build import build_multiplex
from nfcce.io.sources import LayerSource
from nfcce.methods.adjacency import as_layer
from nfcce.methods.complexes import candidates, find_complexes, find_complexes_in_layers
from nfcce.methods.complexes.decoys import false_discovery_rates, rewired_copies
from nfcce.methods.complexes.search import cohesive_sets
from nfcce.methods.multiscale import Multiscale
from nfcce.methods.rewiring import rewired


def cliques(sets, genes):
    members = np.array([np.isin(range(genes), list(found)) for found in sets], float)
    return as_layer(csr_array(members.T @ members).sign(), "layer")


def simulated(seed=0, genes=600):
    """Two layers that each see 80% of the pairs in 40 complexes. Twins share two genes."""
    rng = np.random.default_rng(seed)
    truth = [set(range(i + j, i + j + 8)) for i in range(0, 280, 14) for j in (0, 6)]
    pairs, layers = np.array(triu(cliques(truth, genes)).coords), []
    for _ in range(2):
        seen = pairs[:, rng.random(pairs.shape[1]) < 0.8]
        a, b = np.hstack([seen, rng.integers(genes, size=(2, 2 * genes))])
        weights = rng.uniform(0.5, 1, len(a))
        layers.append(as_layer(csr_array((weights, (a, b)), shape=(genes, genes)), "layer"))
    return layers, truth


def listed(sets, scores):
    return [set(genes.tolist()) for genes in sets], scores.tolist()


def complexes(layers):
    checked = [as_layer(layer, "layer") for layer in layers]
    return listed(
        *find_complexes_in_layers(checked, np.ones(len(layers)), np.random.default_rng(0))
    )


def after_a_fit(layers, threads=1, weights=None):
    model = Multiscale(n_jobs=1).fit(layers, weights=weights)
    return listed(*find_complexes(model, layers, threads))


def as_sets(matrix):
    return [set(genes) for genes in matrix.tolil().rows]


def jaccard(a, b):
    return len(a & b) / len(a | b)


def test_overlapping_complexes_are_recovered_with_their_shared_genes():
    layers, truth = simulated()
    sets, scores = complexes(layers)
    assert np.mean([max(jaccard(known, found) for found in sets) for known in truth]) > 0.9
    assert scores == sorted(scores, reverse=True)
    assert 2 / 3 <= scores[-1] <= scores[0] <= 1
    assert min(map(len, sets)) >= 3


@pytest.mark.parametrize("threshold", [0.95, 0.8, 2 / 3])
def test_the_score_bounds_the_share_of_sets_that_are_noise(threshold):
    false = []
    for seed in range(3):
        layers, truth = simulated(seed)
        sets = [
            genes for genes, score in zip(*complexes(layers), strict=True) if score >= threshold
        ]
        false += [max(len(genes & known) for known in truth) < 2 for genes in sets]
    assert len(false) > 100
    assert np.mean(false) <= 1 - threshold + 0.03


def test_rewired_layers_hold_next_to_none():
    found = []
    for seed in range(10):
        rng = np.random.default_rng(seed)
        noise = [rewired(layer, rng) for layer in simulated(seed)[0]]
        found += complexes(noise)[0]
    assert len(found) <= 2


def test_threads_order_and_units_do_not_matter():
    first, second = simulated()[0]
    expected = after_a_fit([first, second])
    assert expected[0]
    assert after_a_fit([second * 1024, first], threads=3) == expected


def test_a_layer_without_weight_or_edges_is_ignored():
    layers = simulated()[0]
    others = [cliques([range(400, 420)], 600), csr_array((600, 600))]
    assert after_a_fit(layers + others, weights=[1, 1, 0, 1]) == after_a_fit(layers)


def test_neither_parts_nor_unions_of_plain_complexes_are_listed():
    truth = [set(range(start, start + 12)) for start in range(0, 60, 12)]
    bridges = [(start, start + 13) for start in range(0, 48, 12)]
    assert sorted(complexes([cliques(truth + bridges, 60)])[0], key=min) == truth


def test_large_complexes_of_equal_weights_are_found_whole():
    truth = [
        set(range(start, end)) for start, end in ((0, 100), (100, 190), (190, 250), (250, 290))
    ]
    assert sorted(complexes([cliques(truth, 290)])[0], key=min) == truth


def test_a_denser_subcomplex_is_listed_beside_the_whole():
    whole, core = set(range(16)), set(range(5))
    others = [range(start, start + 6) for start in range(16, 76, 6)]
    sets = complexes([cliques([whole, *others], 76) + 2 * cliques([core], 76)])[0]
    assert whole in sets
    assert core in sets


@pytest.mark.parametrize(
    "layer",
    [
        cliques([(0, 1)], 2),
        cliques([(0, 1, 2)], 3),
        cliques([(i, i + 1) for i in range(0, 40, 2)], 50),
        cliques([(0, leaf) for leaf in range(1, 300)], 300),
        cliques([range(150)], 150),
        csr_array(np.random.default_rng(0).random((150, 150))),
    ],
    ids=["edge", "triangle", "pairs", "star", "complete", "full of noise"],
)
def test_a_network_that_chance_explains_has_none(layer):
    assert after_a_fit([layer]) == ([], [])


@pytest.mark.parametrize("partners", [3, 10, 50])
def test_one_perfect_clique_stands_out_from_a_random_network(partners):
    pairs = np.random.default_rng(0).integers(3000, size=(2, 1500 * partners))
    noise = csr_array((np.ones(pairs.shape[1]), tuple(pairs)), shape=(3000, 3000))
    sets, scores = complexes([(noise + cliques([range(12)], 3000)).sign()])
    assert sets[0] == set(range(12)) and scores[0] > 0.99
    assert complexes([noise.sign()]) == ([], [])


def test_two_hubs_do_not_hide_the_complexes():
    truth = [set(range(start, start + 6)) for start in range(0, 60, 6)]
    spokes = [(60 + leaf % 2, leaf) for leaf in range(62, 12_000)]
    layer = cliques(truth, 60)
    layer.resize((12_000, 12_000))
    hubs = csr_array((np.ones(len(spokes)), np.transpose(spokes)), shape=layer.shape)
    sets = complexes([layer + hubs])[0]
    assert all(known in sets for known in truth)


@pytest.mark.filterwarnings("error")  # Dividing by weights of 0 would find no sets either.
def test_no_layer_is_left_after_weighting():
    layers = simulated()[0]
    model = Multiscale().fit(layers)
    model.layer_weights_[:] = 0
    sets, scores = find_complexes(model, layers)
    assert len(sets) == len(scores) == 0


def test_cohesion_worked_out_on_paper():
    # In a lone clique every cosine is 1. Each of 4 genes has 3 inside, and 2 more unseen.
    sets, cohesion = cohesive_sets(cliques([range(4), range(4, 7)], 8))
    assert as_sets(sets) == [{0, 1, 2, 3}, {4, 5, 6}]
    assert cohesion == pytest.approx([12 / 3 * 12 / 20, 6 / 2 * 6 / 12])


def test_rates_worked_out_on_paper():
    real, decoys = np.array([8.0, 4, 2, 2, 1]), np.array([2.0, 1, 1, 1, 1, 0.5])
    raw = np.array([(0 + 2 / 8) / 1, (0 + 2 / 4) / 2, (1 + 1) / 4, (1 + 1) / 4, (5 + 1) / 5])
    assert false_discovery_rates(real, decoys, 2) == pytest.approx(raw / 2)
    # A cut further down would keep the first set at a lower rate.
    assert false_discovery_rates(np.array([3.0, 2]), np.array([4.0]), 1) == pytest.approx([1, 1])


def test_a_decoy_that_ties_but_for_rounding_counts():
    assert false_discovery_rates(np.full(50, 1 + 1e-6), np.ones(50), 1).min() >= 1


def test_each_rewired_copy_keeps_the_degrees_but_for_loops():
    layer = cliques(simulated()[1], 300)
    decoy, copies = rewired_copies([layer], np.array([2.0]), np.random.default_rng(0))
    lost = 2 * np.tile(layer.sum(axis=1), copies) - decoy.sum(axis=1)
    assert copies > 1
    assert lost.min() == 0
    assert np.mean(lost > 0) < 0.05
    assert np.array_equal(*(ends // 300 for ends in decoy.nonzero()))
    assert decoy[:300, :300].multiply(layer).nnz < 0.1 * layer.nnz


@pytest.mark.parametrize("seed", range(5))
def test_the_tree_is_that_of_average_linkage(seed):
    rng = np.random.default_rng(seed)
    graph = as_layer(rng.random((60, 60)) * (rng.random((60, 60)) < 0.06), "layer")
    clusters, expected = [{gene} for gene in range(60)], []
    distances = 1 - graph.toarray().astype(float)[np.triu_indices(60, 1)]
    for a, b, distance, _ in linkage(distances, "average"):
        clusters.append(clusters[int(a)] | clusters[int(b)])
        expected += [clusters[-1]] if distance < 1 - 1e-12 else []
    assert sorted(map(sorted, as_sets(candidates.linkage_sets(graph)))) == sorted(
        map(sorted, expected)
    )


def test_no_single_gene_improves_a_grown_set():
    graph = simulated()[0][0][:70, :70]
    weights, strength = graph.toarray(), graph.sum(axis=1).astype(float) + 2

    def quality(genes):
        genes = list(genes)
        inside = weights[np.ix_(genes, genes)].sum() / 2
        return inside / (strength[genes].sum() - inside) / len(genes) ** candidates.SIZE_POWER

    for genes in as_sets(candidates.greedy_sets(graph, strength)):
        assert max(quality(genes ^ {gene}) for gene in range(70)) <= quality(genes) * 1.00001


def test_intact_complexes_are_captured_in_yeast(mirror):
    folder = mirror / "yeast-bionic"
    names = ("Costanzo-2016.txt", "Hu-2007.txt", "Krogan-2006.txt")
    multiplex = build_multiplex([LayerSource(folder / name) for name in names])
    numbers = {gene: number for number, gene in enumerate(multiplex.genes)}
    listed = json.loads((folder / "yeast-IntAct-complex-modules.json").read_text()).values()
    known = {frozenset(numbers[gene] for gene in genes if gene in numbers) for genes in listed}
    sets = complexes(list(multiplex.layers.values()))[0]
    best = [max(jaccard(genes, found) for found in sets) for genes in known if len(genes) >= 3]
    assert len(sets) < 1500
    assert sum(value >= 0.5 for value in best) >= 135
