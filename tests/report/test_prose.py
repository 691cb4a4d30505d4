import pytest
from scores.samples import awkward

from nfcce.report.prose import methods_paragraph, works_cited
from nfcce.scores.explain import explain
from nfcce.scores.scorecard import Scorecard


@pytest.fixture(scope="module")
def explanation():
    fit = {"method": "leiden", "parameters": {"resolution": 10, "n_jobs": 7}}
    return explain(fit, *awkward())


def card(explanation, *others):
    return Scorecard("set", "Set", [explanation.run, *others])


def test_the_paragraph_states_and_cites_only_what_was_done(explanation):
    provenance = {"seed": 4, "versions": {"numpy": "2.0"}}
    text = methods_paragraph([card(explanation)], [explanation], provenance)
    assert "with resolution = 10." in text
    assert text.endswith("and numpy 2.0, with seed 4.")
    assert "stability" not in text
    authors = [key.split()[0] for key in works_cited(text)]
    assert authors == ["Benjamini", "Forster", "Gligorijević", "Traag"]
