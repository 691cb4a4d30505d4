"""The report in headless Chromium."""

from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from samples import HTML_GENE, HTML_LAYER, awkward, gene_sets, report_modules
from scipy.sparse import diags_array

from nfcce.analysis.annotate import explain
from nfcce.analysis.comparison.record import MethodComparison, Run
from nfcce.analysis.modules.stability import Stability
from nfcce.analysis.record import NOISE
from nfcce.data.multiplex import Multiplex
from nfcce.data.notes import Notes
from nfcce.data.partition import Partition
from nfcce.data.table import Table
from nfcce.report.figures.captions import CAPTIONS
from nfcce.report.figures.comparisons import draw_figure
from nfcce.report.page import write_report

ROWS = ".list tbody tr"
SVG = "{http://www.w3.org/2000/svg}"

GENE_LIST = {
    "name": HTML_LAYER,
    "genes": 3,
    "matched": 2,
    "unmatched": [HTML_GENE],
    "verdict": "The list is coherent.",
    "coherent": True,
    "recovery": 0.5,
    "by_chance": 0.1,
    "p": 0.01,
    "layers": {"stars": 0.75, HTML_LAYER: 0.25},
    "members": ["g006", "g007"],
    "candidates": [
        {"gene": "g008", "rank": 1, "score": 2, "layers": ["stars"], "members": ["g007"]}
    ],
    "modules": [{"module": "2", "name": "process 1", "shared": 2, "q": 0.01}],
    "edges": {"stars": [[0, 2], [2, 1]]},
}
# In letters, "T" is -1, "^" is 0 and "h" is 1.
EXPRESSION = {
    "name": "table",
    "samples": list("abcdef"),
    "shown": list(range(6)),
    "traits": {"kind": ["y", HTML_GENE, "z"] * 2, "age": [1.0, 2.0, None, 4.0, 5.0, 6.0]},
    "modules": {n: {"genes": [["g007", "hT^hT^"]]} for n in "12"},
}
TABLES = {
    "activity.tsv": Table(("module", *"abcdef"), [(n, *[1.0, -1.0, 0.0] * 2) for n in (1, 2)]),
    "traits.tsv": Table(
        ("module", "trait", "effect", "p", "q", "highest", "table"),
        [
            (1, "age", 0.1, 0.5, 0.5, None, "table"),
            (2, "age", -0.3, 0.04, 0.06, None, "table"),
            (2, "kind", 0.9, 0.001, 0.003, "y", "table"),
        ],
    ),
    "conditions.tsv": Table(
        ("module", "condition", "samples", "correlation", "verdict", "table"),
        [(2, "y", 2, 0.8, "only in y", "table"), (2, "z", 2, 0.1, "only in y", "table")],
    ),
}


def with_everything():
    """Awkward names, and every view that the page can show. Only module 3 is stable."""
    fit = {"method": "leiden", "layer_weights": {"stars": 1.75, HTML_LAYER: 0.25}}
    given, stability = awkward(), Stability(3, [0.5, 0.5, 0.9, 0.5, 0.5])
    complexes = gene_sets(given[0].genes, [[6, 7, 8], [7, 13, 14]])
    found = explain(
        fit, *given, stability=stability, complexes=replace(complexes, terms=["1", "2"])
    )
    views = {
        "symbols": {"g007": "RPL7", "g008": "__proto__"},
        "folded": {"modules": {"1": {"twin": "T0"}}},
        "map": {"parents": {"1": [1, 1], "2": [1, 1], "3": [2, 1]}, "links": [["1", "2", 0.5]]},
        "lists": [GENE_LIST],
        "expression": [EXPRESSION],
    }
    terms = [*found.terms, found.terms[0]._replace(term="twin", name="much the same")]
    notes = Notes([], [f"Look at {HTML_GENE}"])
    return replace(found, terms=terms, notes=notes, views=views, tables=TABLES, noise=False)


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    """Three data sets: one with everything, 2,000 modules of noise, and a method not run."""
    folder, small = tmp_path_factory.mktemp("report"), with_everything()
    genes = [f"gene{i}" for i in range(6000)]
    chain = diags_array([1.0, 1.0], offsets=[-1, 1], shape=(6000, 6000), format="csr")
    multiplex = Multiplex(genes, {"chain": chain}, [1])
    modules = Partition.numbered(genes, np.arange(6000) // 3)
    large = replace(explain({"method": "mm"}, modules, multiplex, None, {}), noise=True, views={})
    skipped = Run({"method": "snf", "not_run": "too large"})
    cards = [
        MethodComparison("small", HTML_LAYER, [small.run, skipped], published={"snf": 0.2}),
        MethodComparison("large", "Large", [large.run]),
        MethodComparison("none", "None", [skipped]),
    ]
    explanations = [small, large, explain(skipped.fit, None, multiplex, None, {})]
    for name in CAPTIONS:
        draw_figure(folder / name, cards)
    write_report(folder / "report.html", cards, explanations, folder, {"config": {"x": HTML_GENE}})
    return folder / "report.html"


@pytest.fixture
def page(opened, report):
    """The first screen. No test may raise an error, run an injected script or fetch anything."""
    page, problems = opened
    problems.clear()
    if not page.url.startswith(report.as_uri()):
        page.goto(report.as_uri())
    page.set_viewport_size({"width": 1280, "height": 720})
    page.fill("#search", "")
    go(page, "overview/small")
    yield page
    assert (problems, page.evaluate("window.broken")) == ([], None)
    assert page.locator("b, img[src=x]").count() == 0


def go(page, address):
    page.evaluate("to => { history.pushState(null, '', '#' + to) }", address)
    page.evaluate("dispatchEvent(new Event('hashchange'))")


def listed(page):
    return page.locator(f"{ROWS} button").all_inner_texts()


def heading(page):
    return page.inner_text(".detail h3")


def test_the_first_screen_has_the_alarm_then_warnings_findings_and_lists(page):
    assert page.inner_text("body").startswith(f"Large. {NOISE}")
    first = page.inner_text("#overview")
    order = [f"Look at {HTML_GENE}", "30 of the 32 genes", "How far", "Your gene lists", "Map of"]
    assert sorted(order, key=first.index) == order
    assert page.locator(".findings").first.bounding_box()["y"] < 500


def test_the_comparison_is_one_click_away(page):
    assert page.is_hidden("#comparison")
    page.click("nav >> text=Comparison")
    page.wait_for_selector("#comparison >> text=Not run: too large")
    loaded = page.locator("figure img").evaluate_all("all => all.map(img => img.naturalWidth > 0)")
    assert loaded == [True, True]


def test_names_that_are_html_stay_text(page):
    page.fill("#search", HTML_GENE)
    assert f"{HTML_GENE} is in Module 1" in page.inner_text("#answer")
    assert page.inner_text(".genes mark") == HTML_GENE
    assert HTML_GENE in page.locator(".picture text").all_text_contents()
    assert HTML_LAYER in page.inner_text(".layers")


@pytest.mark.parametrize(
    ("typed", "modules", "answer"),
    [
        ("sept2", ["1"], "SEPT2 is in Module 1: process 0. It is in no complex."),
        ("rpl7", ["2"], "It is in 2 complexes: Complex 1: process 1; Complex 2"),
        ("G007", ["2"], "RPL7 (g007) is in Module 2"),
        ("__proto__", ["2"], f"It is a candidate for {HTML_LAYER}."),
        ("RPL7, g020 G021 nope", ["4", "2"], "Not in this data set: nope."),
        ("g031", [], "g031 is in no module."),
        ("process 2", ["3"], ""),
        ("much the same", ["1"], ""),
        ("constructor", [], ""),
    ],
)
def test_search(page, typed, modules, answer):
    page.fill("#search", typed)
    assert listed(page) == modules
    assert answer in page.inner_text("#answer")


def test_the_modules_worth_a_look_come_first(page):
    go(page, "modules")
    assert listed(page) == ["1", "3", "2", "4", "5"]  # 1 is supported, 3 stable, and 5 unnamed.


def test_a_module_has_its_own_link_and_its_genes_can_be_copied(page):
    go(page, "modules/small/2")
    copied = {}
    for label in ("Copy genes", "Copy their ids", "Copy link"):
        page.click(f"text={label}")
        page.wait_for_selector(f"text={label}", state="detached")
        copied[label] = page.evaluate("navigator.clipboard.readText()")
    assert {"RPL7", "g006"} < set(copied["Copy genes"].split())
    assert sorted(copied["Copy their ids"].split()) == [f"g{i:03}" for i in range(6, 12)]
    page.goto("about:blank")
    page.goto(copied["Copy link"])
    assert heading(page) == "Module 2: process 1"


def test_a_layer_can_be_drawn_alone_and_saved(page):
    go(page, "modules/small/1")
    assert page.get_attribute(".picture svg", "aria-label") == "6 edges among 6 genes"
    for layer, edges in ((HTML_LAYER, 3), ("stars", 5)):
        page.locator(".layers button", has_text=layer).click()
        assert page.get_attribute(".picture svg", "aria-label") == f"{edges} edges among 6 genes"
    with page.expect_download() as download:
        page.click(".detail >> text=Save as SVG")
    saved = ElementTree.parse(download.value.path())
    assert HTML_GENE in [label.text for label in saved.iter(f"{SVG}text")]
    assert [path.get("d").count("M") for path in saved.iter(f"{SVG}path")] == [6, 5]


def test_a_gene_leads_to_its_complexes(page):
    page.fill("#search", "RPL7")
    page.click("#answer >> text=Complex 2")
    page.wait_for_selector("#complexes .detail")
    assert listed(page) == ["1", "2"]
    assert sorted(page.inner_text(".genes").split(", ")) == ["RPL7", "g013", "g014"]
    assert "Module 3: process 2 (2 of its 6 genes)" in page.inner_text(".detail")


def test_near_identical_terms_are_folded(page):
    go(page, "modules/small/1")
    assert "much the same" not in page.inner_text(".detail")
    page.click("text=1 near-identical term")
    assert "much the same" in page.inner_text(".detail")


def test_the_map_opens_closes_and_leads_to_a_module(page):
    def dots():
        return page.locator(".atlas .dot").count()

    for expected in (3, 2):
        page.locator(".branches button:not(.action)").press("Enter")
        assert dots() == expected
    for expected in (3, 5):
        page.click("text=Close this group")
        assert dots() == expected
    page.locator(".atlas .dot", has_text="Module 4").click()
    assert heading(page) == "Module 4: process 3"


def test_traits_and_conditions(page):
    go(page, "traits")
    assert listed(page) == ["2", "1"]
    cells = page.locator(ROWS).first.locator("td").all_inner_texts()
    cells = [cell.replace("\N{MINUS SIGN}", "-") for cell in cells]
    assert cells[2:] == ["0.90*", "-1.0", "1.0", "0.0", "-0.30", "only in y"]
    assert "highest in y" in page.inner_text(".detail")
    assert "go together only in y." in page.inner_text(".detail")
    fills = [cell.get_attribute("fill") for cell in page.locator(".heatmap rect").all()]
    assert fills[::2] == fills[1::2] and len(set(fills)) == 3  # Sorted by group.
    page.select_option(".detail select", index=1)
    assert "No tie to age" in page.inner_text(".detail")
    assert page.locator(".plot circle").count() == page.locator(".heatmap rect").count() == 5


def test_a_list_is_drawn_with_its_candidates(page):
    page.locator(".shelf a").first.click()
    assert f"not found include {HTML_GENE}." in page.inner_text(".detail")
    assert page.get_attribute(".picture svg", "aria-label") == "2 edges among 3 genes"
    assert page.locator(".picture circle[fill=white]").all_text_contents() == ["g008"]
    assert "counted 75%" in page.inner_text(".layers")


def test_the_keyboard_sorts_and_chooses(page):
    go(page, "modules")
    page.get_by_role("button", name="Module", exact=True).press("Enter")
    assert listed(page) == ["1", "2", "3", "4", "5"]
    page.get_by_role("button", name="Stability").press("Enter")
    assert listed(page) == ["3", "1", "2", "4", "5"]
    for key in ("Tab", "ArrowDown"):
        page.keyboard.press(key)
    assert heading(page) == "Module 2: process 1"
    assert page.url.endswith("#modules/small/2")


def test_2000_modules_are_listed_a_page_at_a_time_and_all_searched(page):
    go(page, "modules/large")
    page.click(".more")
    assert page.locator(ROWS).count() == 200
    page.fill("#search", "gene5999")
    assert listed(page) == ["2000"]


def test_a_data_set_with_no_modules(page):
    page.select_option("#dataset", "none")
    page.wait_for_selector("text=no modules to explain")
    go(page, "modules")
    assert page.inner_text(".detail") == "No module to show."
    assert page.is_hidden("nav >> text=Complexes")


def test_each_section_fits_a_phone_and_explains_its_columns(page):
    page.set_viewport_size({"width": 360, "height": 700})
    for section in page.locator("section").all():
        go(page, section.get_attribute("id"))
        assert section.is_visible()
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        assert section.locator("thead th:not([title$='.'], :has([title$='.']))").count() == 0


def test_modules_of_another_tool_keep_their_names(page, tmp_path):
    modules, _, terms, _ = awkward()
    report_modules(tmp_path, modules, ["turquoise", "blue", "c", "d", "e"], terms, {})
    page.goto((tmp_path / "report.html").as_uri())
    page.fill("#search", "blue")
    assert heading(page) == "blue: process 1"
