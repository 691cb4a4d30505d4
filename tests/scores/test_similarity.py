"""Semantic similarity against goatools' own, and the scores of modules on simulated noise."""

from itertools import combinations, product

import numpy as np
import pytest
from goatools.obo_parser import GODag
from goatools.semantic import TermCounts, resnik_sim
from samples import gene_sets
from scipy.sparse import csr_array

from nfcce.analysis.comparison.information import with_information
from nfcce.data.notes import Notes
from nfcce.io.gene_sets.annotations import read_annotations
from nfcce.io.gene_sets.ontology import read_ontology
from nfcce.io.sources import SetSource, Source
from nfcce.scores.redundancy import redundancy
from nfcce.scores.similarity import pair_similarity, semantic_similarity

ROOTS = {"GO:0008150": "biological_process", "GO:0003674": "molecular_function"}


@pytest.mark.parametrize("seed", range(3))
def test_two_genes_are_as_similar_as_goatools_finds_their_best_terms(tmp_path, seed):
    rng, branch_of = np.random.default_rng(seed), dict(ROOTS)
    stanzas = [f"[Term]\nid: {x}\nname: {y}\nnamespace: {y}\n" for x, y in ROOTS.items()]
    for number in range(40):
        branch = rng.choice(list(ROOTS.values()))
        parents = set(rng.choice([x for x in branch_of if branch_of[x] == branch], 2))
        branch_of[term := f"GO:9{number:06}"] = branch
        links = "".join(f"is_a: {parent}\n" for parent in sorted(parents))
        stanzas.append(f"[Term]\nid: {term}\nname: t{number}\nnamespace: {branch}\n{links}")
    (obo := tmp_path / "go.obo").write_text("format-version: 1.2\n\n" + "\n".join(stanzas))
    terms_of = {f"g{n:02}": set(map(str, rng.choice(list(branch_of), 3))) for n in range(30)}
    rows = (f"{gene}\t{term}\n" for gene, terms in terms_of.items() for term in terms)
    (table := tmp_path / "go.tsv").write_text("gene\tterm\n" + "".join(rows))

    sets = read_annotations(SetSource(table), list(terms_of), Source(obo))
    sets = with_information(sets, read_ontology(Source(obo), Notes()))
    a, b = np.transpose(list(combinations(range(30), 2)))
    found = pair_similarity(csr_array(sets.matrix.multiply(sets.information)), a, b)

    dag = GODag(str(obo), prt=None)
    counts = TermCounts(dag, terms_of)
    expected = [
        max(resnik_sim(x, y, dag, counts) or 0 for x, y in product(first, second))
        for first, second in combinations(terms_of.values(), 2)
    ]
    assert max(expected) > 1 and found == pytest.approx(expected, abs=1e-5)


def test_with_no_ontology_a_term_is_as_informative_as_it_is_rare():
    sets = with_information(gene_sets(10, [range(2), range(2, 8)]), None)
    assert sets.information == pytest.approx(-np.log([2 / 8, 6 / 8]))
    observed, _ = semantic_similarity(np.array([0, 0, 1, 1, 1, -1, -1, -1, 0, 0]), sets)
    assert observed == pytest.approx(sets.information.mean())


@pytest.fixture(scope="module")
def uneven():
    """Some genes are studied far more than others, and the terms differ in size."""
    rng = np.random.default_rng(0)
    studied = rng.pareto(2, 3000) + 0.1
    sizes = rng.integers(3, 100, 600)
    terms = [rng.choice(3000, size, False, studied / studied.sum()) for size in sizes]
    return with_information(gene_sets(3000, terms), None)


@pytest.mark.parametrize("size", [3, 10, 50])
def test_random_modules_of_any_size_are_at_chance(uneven, size):
    labels = np.random.default_rng(1).permutation(3000) // size
    observed, shuffled = semantic_similarity(labels, uneven)
    assert observed == pytest.approx(shuffled, abs=0.1)


def test_hardly_a_random_module_is_above_chance_and_a_term_is(uneven):
    labels = np.random.default_rng(2).geometric(0.01, 3000)
    labels = np.unique(labels, return_inverse=True)[1]
    assert redundancy(labels, uneven).above_chance(np.bincount(labels)).sum() <= 2
    planted = gene_sets(300, [range(n, n + 10) for n in range(0, 300, 10)] * 2)
    assert redundancy(np.arange(300) // 10, planted).above_chance(np.full(30, 10)).all()
