from dataclasses import replace

import numpy as np
import pytest
from samples import HTML_LAYER, annotated, awkward, gene_sets, network, refit

from nfcce.analysis.modules.resampling import some_edges
from nfcce.analysis.modules.stability import Stability
from nfcce.analysis.record import Analysis
from nfcce.data.multiplex import Multiplex
from nfcce.data.partition import Partition
from nfcce.errors import InputError
from nfcce.io.outputs import MODULE_SUMMARY, SUPPORT
from nfcce.io.report_tables import LAYER_SIZES, LINKS, OF_MODULES
from nfcce.methods import registry

FIT = {"method": "leiden"}


class Fixed:
    """A method that gives the same answer, or error, whatever the layers."""

    def __init__(self, answer):
        self.answer = answer

    def fit_predict(self, layers, weights):
        if isinstance(self.answer, Exception):
            raise self.answer
        return np.array(self.answer)


def test_a_module_is_named_matched_and_given_a_core():
    first, second, *_, last = annotated(FIT, *awkward()).rows(MODULE_SUMMARY)
    assert (first.module, first.name, first.genes, first.enriched_terms) == ("1", "process 0", 6, 1)
    assert first.best_q == pytest.approx(5 / 906192)  # Five terms, and 32 choose 6.
    assert first.core_genes[0] == "SEPT2"
    assert (first.reference, first.reference_jaccard) == ("complexes", pytest.approx(4 / 6))
    assert (first.supporting_layers, second.supporting_layers) == (1, 0)  # The triangle alone.
    assert (last.name, last.reference_set, last.stability) == (None, None, None)


def test_layers_may_have_other_genes_than_the_modules():
    modules = Partition.numbered(["a", "b", "c", "d", "e"], np.array([0, 0, 0, 1, 1]))
    layers = {"one": network(3, [(0, 1), (1, 2)]), "empty": network(3, [])}
    found = annotated(FIT, modules, Multiplex(["b", "c", "x"], layers, [1, 1]), None, {})
    assert [row[:4] for row in found.rows(SUPPORT)] == [("1", "one", 1, 2)]
    assert np.transpose(found.rows(OF_MODULES.edges)[0][1:3]).tolist() == [[1, 2]]
    assert [count.number for count in found.notes.counts] == [3, 1]
    assert "Only 2 of the modules' 5 genes" in found.notes.warnings[0]


def test_without_layers_the_core_follows_membership_if_there_is_any():
    modules = Partition.numbered(["a", "b", "c"], np.zeros(3, int))
    assert annotated(FIT, modules, None, None, {}).rows(MODULE_SUMMARY)[0].core_genes == []
    graded = replace(modules, membership=np.array([0.2, 0.9, 0.5]))
    assert annotated(FIT, graded, None, None, {}).rows(MODULE_SUMMARY)[0].core_genes == list("bca")


def test_an_analysis_survives_its_file(tmp_path):
    Stability(2, [0.5] * 5).save(tmp_path / "stability.npz")
    made = annotated(FIT, *awkward(), stability=Stability.load(tmp_path / "stability.npz"))
    made.save(tmp_path / "explanation.npz")
    loaded = Analysis.load(tmp_path / "explanation.npz")
    assert replace(loaded, tables={}) == replace(made, tables={})
    assert list(loaded.tables) == list(made.tables)
    for name, table in made.tables.items():
        np.testing.assert_equal(loaded.tables[name].rows, [list(row) for row in table.rows])
    assert [len(row.weights) for row in loaded.rows(OF_MODULES.edges)] == [25, 3]
    assert loaded.rows(MODULE_SUMMARY)[0].stability == 0.5
    assert loaded.rows(LAYER_SIZES)[1].layer == HTML_LAYER


def test_stability_is_the_jaccard_index_with_the_closest_refitted_module():
    modules, multiplex, *_ = awkward()
    labels = [0] * 6 + [1] * 4 + [2] * 8 + [-1] * 6 + [3] * 8
    found = refit(modules, multiplex, Fixed(labels), refits=2)
    assert found.values == pytest.approx([1, 4 / 6, 6 / 8, 0, 6 / 8])
    assert refit(modules, multiplex, Fixed(labels), refits=0).values is None


def test_cliques_are_stable():
    labels = np.arange(30) // 10
    layer = network(30, [(a, b) for a in range(30) for b in range(a) if labels[a] == labels[b]])
    genes = [str(i) for i in range(30)]
    multiplex = Multiplex(genes, {"cliques": layer}, [1])
    found = refit(Partition.numbered(genes, labels), multiplex, registry.create("mm"), refits=3)
    assert found.values == [1, 1, 1]


def test_resampling_keeps_most_edges_with_their_weights():
    layer = network(60, [(a, b, a + b) for a in range(60) for b in range(a)])
    thinned = some_edges(layer, np.random.default_rng(0))
    assert thinned.nnz / layer.nnz == pytest.approx(0.8, abs=0.03)
    assert (thinned != thinned.T).nnz == 0
    assert (thinned.data == layer[thinned.nonzero()]).all()


def test_a_refit_that_fails_becomes_a_warning():
    inputs = awkward()
    failed = refit(*inputs[:2], Fixed(InputError("too few genes.")), refits=2)
    (warning,) = annotated(FIT, *inputs, stability=failed).notes.warnings
    assert warning.endswith("too few genes.")


def test_the_map_links_modules_by_their_share_of_edges():
    modules, multiplex, *_ = awkward()
    links = annotated(FIT, modules, multiplex, None, {}).rows(LINKS)
    assert [link[:2] for link in links] == [("2", "3"), ("2", "4")] and links[0][2] > links[1][
        2
    ] > 0


def test_a_term_with_nearly_the_genes_of_a_better_one_is_folded_under_it():
    terms = gene_sets(200, [range(10), range(11), range(5), range(200)])
    modules = Partition.numbered(terms.genes, np.where(np.arange(200) < 10, 0, -1))
    assert annotated(FIT, modules, None, terms, {}).rows(OF_MODULES.similar_terms) == [
        ("1", "T1", "T0")
    ]
