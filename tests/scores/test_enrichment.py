import numpy as np
import pytest
from goatools.go_enrichment import GOEnrichmentStudy
from goatools.obo_parser import GODag
from samples import gene_sets
from scipy.stats import hypergeom

from nfcce.scores.enrichment import enrichment
from nfcce.scores.hypergeometric import log_p_value


def test_tail_agrees_with_scipy():
    rng = np.random.default_rng(0)
    a, b = rng.integers(1, 1999, (2, 200))
    shared = rng.integers(a * b // 2000 + 1, np.minimum(a, b) + 1)
    expected = hypergeom.logsf(shared - 1, 2000, a, b)
    np.testing.assert_allclose(log_p_value(shared, a, b, 2000), expected, atol=1e-8)


@pytest.mark.parametrize("seed", range(3))
def test_agrees_with_goatools(tmp_path, seed):
    rng = np.random.default_rng(seed)
    labels = rng.integers(-1, 6, 300)
    leaning = [1 + rng.uniform(0, 12) * (labels == rng.integers(6)) for _ in range(40)]
    sets = [rng.choice(300, rng.integers(3, 30), replace=False, p=w / w.sum()) for w in leaning]
    annotations = gene_sets(300, sets)
    ids = [f"GO:{i:07}" for i in range(40)]
    stanzas = (f"[Term]\nid: {i}\nname: {i}\nnamespace: biological_process\n\n" for i in ids)
    (tmp_path / "go.obo").write_text("format-version: 1.2\n\n" + "".join(stanzas))
    terms_of = {}
    for term, genes in zip(ids, sets, strict=True):
        for gene in genes.tolist():
            terms_of.setdefault(gene, set()).add(term)
    assert len(terms_of) < 300, "some genes should be outside the background"
    study = GOEnrichmentStudy(
        set(terms_of),
        terms_of,
        GODag(str(tmp_path / "go.obo"), prt=None),
        propagate_counts=False,
        methods=["fdr_bh"],
        alternative="greater",
        log=None,
    )
    expected = {
        (label, f"T{ids.index(row.GO)}"): (row.study_count, row.p_uncorrected, row.p_fdr_bh)
        for label in range(6)
        for row in study.run_study({g for g in terms_of if labels[g] == label}, prt=None)
        if row.p_fdr_bh <= 0.05
    }
    found = enrichment(labels, annotations)
    assert len(expected) > 10
    assert {(row.module, row.term) for row in found} == set(expected)
    for row in found:
        assert (row.shared, row.p, row.q) == pytest.approx(expected[row.module, row.term], rel=1e-8)
    assert found == sorted(found, key=lambda row: (row.module, row.p))


def test_one_gene_is_no_enrichment():
    annotations = gene_sets(900, [[0, 1, 2], range(900)])
    assert enrichment(np.array([0] + [-1] * 899), annotations) == []
    assert [row.term for row in enrichment(np.array([0, 0] + [-1] * 898), annotations)] == ["T0"]


@pytest.mark.parametrize(("labels", "sets"), [([0, 0, 0], []), ([-1, -1, -1], [[0, 1, 2]])])
def test_nothing_to_test(labels, sets):
    assert enrichment(np.array(labels), gene_sets(3, sets)) == []


def test_a_worked_example_with_terms_at_the_limits_of_size():
    # Terms of 2 and 501 genes are not tested, nor corrected for, but their genes are background.
    sets = [range(2), range(501), range(3), range(500), range(2000)]
    found = enrichment(np.array([0] * 10 + [-1] * 2090), gene_sets(2100, sets))
    assert [row[:6] for row in found] == [
        (0, "T2", "process 2", 3, 10, 3),
        (0, "T3", "process 3", 10, 10, 500),
    ]
    p = hypergeom.sf([2, 9], 2000, 10, [3, 500])
    assert [row.fold for row in found] == pytest.approx([200, 4])
    assert [row.p for row in found] == pytest.approx(p, rel=1e-8)
    assert [row.q for row in found] == pytest.approx([min(2 * p[0], p[1]), p[1]], rel=1e-8)


def test_terms_that_pass_only_together_are_found():
    # Each has p = 0.03, which passes at the fifth rank of five but at none of the first two.
    annotations = gene_sets(600, [range(104)] * 5 + [range(600)])
    labels = np.array([0, 0] + [-1] * 598)
    q = 104 * 103 / (600 * 599)
    assert [row.q for row in enrichment(labels, annotations)] == pytest.approx([q] * 5)
