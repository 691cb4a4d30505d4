"""The page shows the statistics of the tables, the right way round."""

import numpy as np
import pandas as pd
import pytest
from samples import expression

import nfcce

PAIRS = {"strain": ("WT", "mutant"), "state": ("Tumor", "normal"), "time": ("day10", "day2")}


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    """Module 1 is higher in the first group of each pair, and module 2 in two samples of 64."""
    values, _ = expression([40, 30], 100, 64, loading=(0.9, 0.95))
    values[:40, :32] += 3
    values[40:70, :2] += 30
    table = pd.DataFrame(values).add_prefix("g", axis=0).add_prefix("s")
    traits = {name: np.repeat(pair, 32) for name, pair in PAIRS.items()}
    traits |= {"organ": ["rare"] * 2 + ["a", "b"] * 31, "age": [*range(60), *[np.nan] * 4]}
    network = nfcce.read_networks(
        expression=table,
        samples=pd.DataFrame(traits, table.columns),
        scale="logged",
        genes_in="rows",
    )
    result = nfcce.find_modules(network, k=2, refits=0)
    result.write(folder := tmp_path_factory.mktemp("traits"), report=True)
    return folder, result


@pytest.fixture
def shown(open_report, written):
    folder, result = written
    return open_report(folder, "traits"), result


def cells(page, module):
    row = page.locator(".list tbody tr", has=page.get_by_role("button", name=module, exact=True))
    texts = [x.replace("\N{MINUS SIGN}", "-") for x in row.locator("td").all_inner_texts()]
    return dict(zip(page.locator(".list th").all_text_contents(), texts, strict=True))


def module_of(result, gene):
    return result.genes.set_index("gene").module[gene]


@pytest.mark.parametrize("trait", PAIRS)
def test_the_sign_follows_the_contrast_in_the_table_and_on_the_page(shown, trait):
    (page, result), (higher, lower) = shown, PAIRS[trait]
    module = module_of(result, "g0")
    row = result.traits.set_index(["module", "trait"]).loc[module, trait]
    assert (row.contrast, row.highest) == (f"{lower} vs {higher}", higher) and row.effect < -0.7
    assert cells(page, str(module))[f"{trait}: {row.contrast}"] == f"{row.effect:.2f}*"


def test_a_groups_mean_is_that_of_the_activity_however_far_out(shown):
    page, result = shown
    module = module_of(result, "g40")
    mean = result.activity.set_index("module").loc[module, ["s0", "s1"]].mean()
    assert mean > 5 and cells(page, str(module))["rare"] == f"{mean:.1f}"


def test_samples_with_no_value_are_left_out_of_the_heat_map_and_that_is_said(shown):
    page, _ = shown
    options = page.locator(".detail option").all_inner_texts()
    page.select_option(".detail select", next(x for x in options if x.startswith("age")))
    assert page.locator(".heatmap rect").count() == 15 * 60
    assert "Samples with no value for age are left out" in page.inner_text(".detail")


def test_the_samples_are_drawn_by_trait_with_a_ring_on_the_odd_ones(shown):
    page, result = shown
    page.click("nav >> text=Overview")
    dots = page.locator(".samples circle:has(title)")
    dots.first.wait_for()
    fills = [dot.get_attribute("fill") for dot in dots.all()]
    assert len(fills) == 64 and len(set(fills[:32])) == len(set(fills[32:])) == 1 < len(set(fills))
    odd = result.sample_qc.query("outlier")["sample"].tolist()
    assert odd and set(odd) < set(page.locator(".samples text").all_text_contents())
    page.select_option("[aria-label='Colour the samples by']", "age")
    assert [dot.get_attribute("fill") for dot in dots.all()].count("none") == 4
