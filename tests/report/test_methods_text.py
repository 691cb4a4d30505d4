from dataclasses import replace

import pytest
from samples import annotated, awkward

from nfcce.analysis.comparison.record import MethodComparison, Run
from nfcce.io.outputs import ENRICHMENT
from nfcce.io.report_tables import LAYER_SIZES
from nfcce.methods.parameters import ALLOWED
from nfcce.methods.registry import METHODS
from nfcce.report.methods_text import methods_paragraph, works_cited
from nfcce.report.settings_text import PARAMETERS


@pytest.fixture(scope="module")
def analysis():
    fit = {"method": "leiden", "parameters": {"resolution": 10, "n_jobs": 7}}
    return annotated(fit, *awkward())


def with_table(analysis, spec, rows):
    return replace(analysis, tables=analysis.tables | spec.table(rows))


def compared(analysis, *others):
    return MethodComparison("set", "Set", [analysis.run, *others])


def test_the_paragraph_states_and_cites_only_what_was_done(analysis):
    provenance = {"seed": 4, "versions": {"numpy": "2.0"}}
    text = methods_paragraph([compared(analysis)], [analysis], provenance)
    assert "by the Leiden algorithm [Traag et al. 2019] with a resolution of 10." in text
    assert text.endswith("and NumPy 2.0, with seed 4.")
    assert "stability" not in text
    authors = [key.split()[0] for key in works_cited(text)]
    assert authors == ["Benjamini", "Forster", "Gligorijević", "Traag"]


# Who is behind each method that is not the NF-CCE paper's.
AUTHORS = {
    "mm": ["Newman and Girvan 2004", "Traag et al. 2019"],
    "pmm": ["Tang, Wang and Liu 2009"],
    "snf": ["Wang et al. 2014"],
    "scml": ["Dong et al. 2014"],
    "lmf": ["Tang, Lu and Dhillon 2009"],
    "graphfuse": ["Papalexakis et al. 2013"],
    "cgc": ["Cheng et al. 2013"],
    "leiden": ["Traag et al. 2019"],
    "infomap": ["Rosvall and Bergstrom 2008"],
}


@pytest.mark.parametrize("method", METHODS)
def test_each_method_brings_its_own_source(method):
    text = methods_paragraph([MethodComparison("set", "Set", [Run({"method": method})])], [], {})
    factorises = METHODS[method].module in ("factorisations", "multiscale")
    expected = ["Gligorijević et al. 2019"] if factorises else AUTHORS[method]
    assert list(works_cited(text)) == expected


def test_a_reference_has_its_journal_and_doi():
    assert works_cited("[Rosvall and Bergstrom 2008]") == {
        "Rosvall and Bergstrom 2008": "Maps of random walks on complex networks reveal community "
        "structure. Proceedings of the National Academy of Sciences 105(4), 1118-1123. "
        "doi:10.1073/pnas.0706851105"
    }


@pytest.mark.parametrize(
    ("term", "cited"), [("GO:0006412", True), ("R-HSA-72766", False), ("GO:9200001", False)]
)
def test_go_is_cited_for_its_own_terms_only(analysis, term, cited):
    renamed = with_table(
        analysis, ENRICHMENT, [x._replace(term=term) for x in analysis.rows(ENRICHMENT)]
    )
    text = methods_paragraph([compared(renamed)], [renamed], {})
    assert ("Ashburner et al. 2000" in works_cited(text)) == cited


@pytest.mark.parametrize(
    ("config", "version", "ending"),
    [
        ({"datasets": ["a"]}, "9.20", " and Snakemake 9.20 [Mölder et al. 2021]."),
        ({"datasets": ["a"]}, "not found", " and Snakemake [Mölder et al. 2021]."),
        ({"modules": "a.tsv"}, "9.20", "."),
    ],
)
def test_snakemake_is_named_only_if_it_ran(config, version, ending):
    versions = {"nfcce": "1", "snakemake": version}
    text = methods_paragraph([], [], {"config": config, "versions": versions})
    assert text == f"The analysis used nfcce 1{ending}"


@pytest.mark.parametrize(("tables", "rewired"), [(0, True), (1, True), (2, False)])
def test_rewiring_is_claimed_only_for_network_layers(analysis, tables, rewired):
    """The sample has two layers."""
    layers = enumerate(analysis.rows(LAYER_SIZES))
    changed = with_table(analysis, LAYER_SIZES, [(*row[:4], at < tables) for at, row in layers])
    text = methods_paragraph([compared(changed)], [changed], {})
    assert ("edges rewired" in text, "expression values" in text) == (rewired, tables > 0)


def test_the_paragraph_has_every_setting_and_input_in_words(analysis):
    def run(method, **parameters):
        return Run({"method": method, "parameters": parameters})

    swept = [run("csnmf", n_modules=k, alpha=a, solver="auto") for k in (100, 30) for a in (0.5, 0)]
    others = [*swept, run("snf", neighbours=20), run("multiscale", learn_weights=True)]
    layers = {"big": run("snmf", n_modules=300), "small": run("snmf", n_modules=12)}
    fused = run("csnmf", n_modules=300, alpha=0.01)
    comparison = replace(compared(analysis, *others), layers=layers, fused=fused)
    mine = {"layers": [{"path": "in/ppi.tsv", "min_score": 700}], "drop_samples": ["s1", "s2"]}
    config = {"datasets": ["mine"], "catalogue": {"mine": mine, "unused": {"split_by": "sex"}}}
    text = methods_paragraph(
        [comparison], [analysis], {"config": config, "sha256": {"in/ppi.tsv": ""}}
    )
    text = text.replace("\N{GREEK SMALL LETTER ALPHA}", "alpha")
    for words in (
        "The input files were ppi.tsv. Edges with a score below 700 were dropped.",
        "The samples s1, s2 were left out.",
        "(CSNMF) [Gligorijević et al. 2019] with k = 30 or 100 and alpha = 0 or 0.5;",
        "similarity network fusion (SNF) [Wang et al. 2014] with 20 neighbours;",
        "with learnt layer weights.",
        "fused by CSNMF with k = 300 and alpha = 0.01.",
        "factorisation (SNMF) [Gligorijević et al. 2019] with k = 300.",
    ):
        assert words in text
    assert "learn_weights" not in text and "sex" not in text and text.count("collective") == 1


def test_every_parameter_that_changes_modules_has_words():
    assert ALLOWED.keys() - PARAMETERS.keys() == {"random_state", "n_jobs", "memory_mb"}
