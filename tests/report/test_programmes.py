"""The page's levels, programmes and hub genes, on a simulated study."""

import numpy as np
import pandas as pd
import pytest
from samples import expression

import nfcce


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    values, _ = expression([60, 40, 30], 300, 40)
    values[:100, 20:] += 2
    table = pd.DataFrame(values).add_prefix("g", axis=0).add_prefix("s")
    samples = pd.DataFrame({"group": np.repeat(["a", "b"], 20)}, table.columns)
    result = nfcce.find_modules(expression=table, samples=samples, refits=1, genes_in="rows")
    result.write(folder := tmp_path_factory.mktemp("programmes"), report=True)
    return folder, result


def rows(table):
    return [row.replace("\N{MINUS SIGN}", "-").split("\t") for row in table.all_inner_texts()]


def test_the_overview_has_each_levels_modules_and_stability(open_report, written):
    page, result = open_report(written[0]), written[1]
    for level, count, *_, stability in rows(page.locator(".levels tbody tr")):
        modules = result.at(level.split()[0]).modules
        mean = np.average(modules.stability, weights=modules.genes)
        assert (int(count), stability) == (len(modules), f"{mean:.2f}")
    assert page.locator(".levels tbody tr").count() == 5


def test_the_traits_open_on_programmes_and_a_click_leads_to_their_modules(open_report, written):
    page, result = open_report(written[0]), written[1]
    page.click("nav >> text=Traits")
    programme = int(page.inner_text("#programmes .detail h3").split()[1])
    expected = result.hierarchy.query(f"coarsest == {programme} and module > 0").module.unique()
    links = page.locator(".members a")
    assert {x.split()[1] for x in links.all_text_contents()} == set(map(str, expected))
    links.first.click()
    assert f"Part of Programme {programme}" in page.inner_text("#traits .detail")


def test_a_modules_hubs_are_those_of_the_file(open_report, written):
    page, hubs = open_report(written[0], "traits/expression/1"), written[1].hubs
    shown = rows(page.locator("h4:has-text('Hub genes') + table tbody tr"))
    module = int(page.inner_text(".detail h3").split()[1])
    best = hubs.query(f"module == {module} and rank <= 15")
    assert shown == [[x.gene, f"{x.kme:.2f}", f"{x.effect_group:.2f}"] for x in best.itertuples()]
