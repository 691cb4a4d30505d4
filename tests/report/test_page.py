"""The report in headless Chromium."""

import shutil
from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import sync_playwright
from samples import HTML_GENE, HTML_LAYER, awkward, report_modules
from scipy.sparse import diags_array

from nfcce.analysis.explain import explain
from nfcce.data.multiplex import Multiplex
from nfcce.data.notes import Notes
from nfcce.data.partition import Partition
from nfcce.report.figures.captions import CAPTIONS
from nfcce.report.figures.comparisons import draw_figure
from nfcce.report.page import write_report
from nfcce.scores.scorecard import Run, Scorecard

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs chromium on PATH")

ROWS = "#table tbody tr"


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    """Three data sets: awkward names, 2,000 modules, and a method that was not run."""
    folder = tmp_path_factory.mktemp("report")
    fit = {"method": "leiden", "layer_weights": {"stars": 1.75, HTML_LAYER: 0.25}}
    small = replace(explain(fit, *awkward()), notes=Notes([], [f"Look at {HTML_GENE}"]))
    genes = [f"gene{i}" for i in range(6000)]
    chain = diags_array([1.0, 1.0], offsets=[-1, 1], shape=(6000, 6000), format="csr")
    multiplex = Multiplex(genes, {"chain": chain}, [1])
    modules = Partition.numbered(genes, np.arange(6000) // 3)
    large = explain({"method": "mm"}, modules, multiplex, None, {})
    skipped = Run({"method": "snf", "not_run": "too large"})
    cards = [
        Scorecard("small", HTML_LAYER, [small.run, skipped], published={"snf": 0.2}),
        Scorecard("large", "Large", [large.run]),
        Scorecard("none", "None", [skipped]),
    ]
    explanations = [small, large, explain(skipped.fit, None, multiplex, None, {})]
    for name in CAPTIONS:
        draw_figure(folder / name, cards)
    write_report(folder / "report.html", cards, explanations, folder, {"config": {"x": HTML_GENE}})
    return folder / "report.html"


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def page(browser, report):
    """The open report. It must raise no error, run no injected script and fetch nothing."""
    page, problems = browser.new_page(offline=True), []
    page.on("pageerror", lambda error: problems.append(error))
    page.on("console", lambda message: problems.append(message.text))
    page.on("request", lambda sent: sent.is_navigation_request() or problems.append(sent.url))
    page.goto(report.as_uri())
    yield page
    assert (problems, page.evaluate("window.broken")) == ([], None)
    page.close()


def listed(page):
    return page.locator(f"{ROWS} button").all_inner_texts()


def test_it_opens_with_findings_and_warnings(page):
    first = page.locator("section").first.inner_text()
    assert "30 of the 32 genes" in first
    assert f"Look at {HTML_GENE}" in first
    assert "Not run: too large" in page.inner_text("#scores")
    assert "1.75" in page.inner_text("#input")
    loaded = page.locator("figure img").evaluate_all("all => all.map(img => img.naturalWidth > 0)")
    assert loaded == [True, True]


def test_names_that_are_html_stay_text(page):
    page.fill("#search", HTML_GENE)
    assert f"{HTML_GENE} is in module 1." in page.inner_text("#status")
    assert page.inner_text("#genes mark") == HTML_GENE
    assert HTML_GENE in page.locator("#picture text").all_text_contents()
    assert HTML_LAYER in page.inner_text(".layers")
    assert page.locator("b, img[src=x]").count() == 0


@pytest.mark.parametrize(
    ("typed", "modules", "status"),
    [
        ("sept2", ["1"], "SEPT2 is in module 1."),
        ("g007, g020 G021 nope", ["4", "2"], "Not in this data set: nope."),
        ("g031", [], "In no module: g031."),
        ("process 2", ["3"], "1 of 5 modules."),
        ("constructor", [], "0 of 5 modules."),
    ],
)
def test_search(page, typed, modules, status):
    page.fill("#search", typed)
    assert listed(page) == modules
    assert page.inner_text("#status").endswith(status)


def test_choosing_a_layer_draws_its_edges(page):
    assert page.get_attribute("#picture", "aria-label") == "6 edges among 6 genes"
    for layer, edges in ((HTML_LAYER, 3), ("stars", 5)):
        page.locator(".layers button", has_text=layer).click()
        assert page.get_attribute("#picture", "aria-label") == f"{edges} edges among 6 genes"


def test_the_keyboard_sorts_and_chooses(page):
    page.get_by_role("button", name="Match").focus()
    page.keyboard.press("Enter")
    assert listed(page) == ["1", "2", "3", "4", "5"]
    page.keyboard.press("Enter")
    assert listed(page) == ["2", "1", "3", "4", "5"]
    for key in ("Tab", "Tab", "ArrowDown"):
        page.keyboard.press(key)
    assert page.inner_text("#detail h3") == "Module 3: process 2"


def test_2000_modules_are_listed_a_page_at_a_time_and_all_searched(page):
    page.locator("[data-dataset='1']").click()
    page.click("#more")
    assert page.locator(ROWS).count() == 200
    page.fill("#search", "gene5999")
    assert listed(page) == ["2000"]


def test_a_data_set_with_no_modules(page):
    page.select_option("#dataset", "2")
    assert page.inner_text("#detail") == "No module to show."


def test_nothing_is_wider_than_a_phone(page):
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_modules_of_another_tool_keep_their_names(page, tmp_path):
    modules, _, terms, _ = awkward()
    report_modules(tmp_path, modules, ["turquoise", "blue", "c", "d", "e"], terms, {})
    page.goto((tmp_path / "report.html").as_uri())
    page.fill("#search", "blue")
    assert page.inner_text("#detail h3") == "blue: process 1"
