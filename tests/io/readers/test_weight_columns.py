import pytest
from views import edges, layers, warnings

from nfcce import InputError

NO_STRENGTHS = """pvalue correlation_pvalue weightPvalue CORRELATIONPVALUE p.adj padj PVal adj.P.Val
    score_p q-value scoreQval combined_FDR score_evalue E-value Pr(>|t|) score_rank mutualRank
    weight_ranking distance_score similarity_dist dissimilarity_score score_error correlation_se
    weight_sd confidence_interval score_id"""
STRENGTHS = """weight score_value overlap_value similarity_index pcor rho covariance P53_score
    adjusted_score pubmed_score evaluation_score sequence_similarity adjacency"""


@pytest.mark.parametrize("name", NO_STRENGTHS.split())
def test_what_is_no_strength_is_a_weight_only_on_request(read, name):
    table = f"from\tto\t{name}\nP\tQ\t0.01\n"
    alone = read(table)
    assert edges(alone) == {("P", "Q"): 1}
    assert f"'{name}' is not used" in warnings(alone.notes)
    assert edges(read(f"from\tto\t{name}\tr\nP\tQ\t0.01\t0.9\n")) == {("P", "Q"): 0.9}
    assert edges(read(table, columns=["from", "to", name])) == {("P", "Q"): 0.01}


@pytest.mark.parametrize("name", STRENGTHS.split())
def test_names_that_only_look_alike_are_weights(read, name):
    assert edges(read(f"from,to,{name}\nP,Q,0.5\n")) == {("P", "Q"): 0.5}


def test_a_correlation_beside_its_p_value(read, cases):
    found = edges(read((cases / "pvalue-column.tsv").read_bytes()))
    assert found == {("A", "B"): 0.9, ("B", "C"): 0.5, ("A", "C"): 0.7}


@pytest.mark.parametrize("delimiter", " \t,")
def test_names_in_a_comment_count_too(read, delimiter):
    multiplex = read("#gene1 gene2 pvalue\nP Q 0.01\nQ R 0.02\n".replace(" ", delimiter))
    assert edges(multiplex) == {("P", "Q"): 1, ("Q", "R"): 1}
    assert "'pvalue' is not used" in warnings(multiplex.notes)


def test_a_p_value_is_no_channel_of_string(read):
    table = "protein1 protein2 coexpression coexpression_pvalue database_rank\nP Q 700 0.01 3\n"
    multiplex = read(table)
    assert layers(multiplex) == {"coexpression": {("P", "Q"): 700}}
    assert "'coexpression_pvalue', 'database_rank'" in warnings(multiplex.notes)
    assert edges(read(table, layers=["database_rank"])) == {("P", "Q"): 3}
    with pytest.raises(InputError, match=r"not used as weights.*--layers"):
        read(table.replace("coexpression ", "fusion_fdr "))
