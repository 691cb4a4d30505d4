"""The search, the address, the lists' panel and the saved map, in headless Chromium."""

import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from samples import expression, read_tsv

import nfcce
from nfcce.io import store
from nfcce.io.report_tables import LIST_MEMBERS
from nfcce.report.page import page_data
from nfcce.report.sections import gene_lists

SVG = "{http://www.w3.org/2000/svg}"
SIZES = [50, *[10] * 17]  # The first module is too large to be drawn whole.
GENES = [f"g{i:03}" for i in range(sum(SIZES))]
NAMES = {
    "g050": "SEC1",
    "g060": "SEC13",
    "g070": "SNF2|SWI2|SHARED",
    "g080": "ARG5,6|SHARED|SEC1",
    "g090": "SET",
    "g100": "dl",
    "g110": "Dl",
}
# Twelve terms of the first module, too unlike each other to be folded.
TERMS = {f"part {i:02} of many": GENES[3 * i : 3 * i + 14] for i in range(12)}
TERMS |= {"SET domain binding": GENES[120:130], "everything": GENES}
LISTS = {f"list {i}": GENES[50 + 4 * i : 56 + 4 * i] for i in range(32)}
LISTS |= {"large": GENES[:48], "scattered": GENES[55::40], "pair": GENES[-2:]}


def network():
    """Modules in pairs and in sixes, so that the map has groups."""
    module = np.repeat(np.arange(len(SIZES)), SIZES)
    alike = [module[:, None] // n == module // n for n in (1, 2, 6)]
    chance = np.select(alike, [0.8, 0.08, 0.03], 0.004)
    edges = np.triu(np.random.default_rng(0).random(chance.shape) < chance, 1)
    return {"binding": pd.DataFrame((edges | edges.T).astype(float), GENES, GENES)}


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    gaf, obo = ["!gaf-version: 2.2"], ["format-version: 1.2"]
    for number, (name, genes) in enumerate(TERMS.items(), 1):
        term = f"GO:{number:07}"
        obo += ["", "[Term]", f"id: {term}", f"name: {name}", "namespace: biological_process"]
        for gene in genes:
            symbol, _, synonyms = NAMES.get(gene, gene).partition("|")
            cells = "DB", gene, symbol, "involved_in", term, "PMID:1", "IDA", "", "P", "", synonyms
            gaf.append("\t".join([*cells, "protein", "taxon:1", "20200101", "DB", "", ""]))
    folder = tmp_path_factory.mktemp("annotations")
    for name, lines in (("terms.gaf", gaf), ("terms.obo", obo)):
        (folder / name).write_text("\n".join(lines) + "\n")
    return {"annotations": folder / "terms.gaf", "ontology": folder / "terms.obo"}


@pytest.fixture(scope="module")
def result(files):
    return nfcce.find_modules(nfcce.read_networks(network()), refits=0, **files)


@pytest.fixture(scope="module")
def clustered(result, tmp_path_factory):
    result.write(folder := tmp_path_factory.mktemp("clustered"))
    return folder


@pytest.fixture(scope="module")
def found(result):
    return result.query(LISTS)


@pytest.fixture(scope="module")
def queried(found, tmp_path_factory):
    found.write(folder := tmp_path_factory.mktemp("queried"))
    return folder


def search(page, typed):
    page.fill("#search", typed)
    return page.inner_text("#answer")


def listed(page):
    return page.locator(".list tbody tr button").all_inner_texts()


def modules_of(folder, *genes):
    module = {row["gene"]: row["module"] for row in read_tsv(folder / "modules.tsv")}
    return [module[gene] for gene in genes]


def copy(page, label):
    page.click(f"button:text-is('{label}')")
    page.wait_for_selector("text=Copied")
    return page.evaluate("navigator.clipboard.readText()")


def test_every_enriched_term_is_found_and_shown(open_report, clustered):
    page, rows = open_report(clustered), read_tsv(clustered / "enrichment.tsv")
    assert len(rows) > 12
    for row in rows:
        search(page, row["name"])
        assert listed(page) == [row["module"]]
        assert page.locator(".detail td mark").all_inner_texts() == [row["name"]]


@pytest.mark.parametrize(
    ("typed", "genes", "answer"),
    [
        ("SEC1", ["g050"], "SEC1 (g050) is in"),  # Neither SEC13, nor the gene with that synonym.
        ("sec", ["g050", "g060"], "2 modules"),
        ("swi2", ["g070"], "swi2 is another name of SNF2."),
        ("SHARED", ["g070", "g080"], "SHARED may mean SNF2 or ARG5,6."),
        ("Dl", ["g110"], "Dl (g110) is in"),
        ("SEC1,ARG5,6,SWI2", ["g050", "g070", "g080"], "Not in this data set: none."),
        ("ARG5,6, DUR1,2", ["g080"], "1 of 2 names found. Not in this data set: DUR1,2."),
        ("nope, never", [], "0 of 2 names found. Not in this data set: nope, never."),
    ],
)
def test_names(open_report, clustered, typed, genes, answer):
    page = open_report(clustered)
    assert answer in search(page, typed)
    assert sorted(listed(page)) == sorted(modules_of(clustered, *genes))


def test_a_gene_that_is_also_a_word_offers_the_terms(open_report, clustered):
    page = open_report(clustered)
    search(page, "SET")
    assert listed(page) == modules_of(clustered, "g090")
    page.click("text=Search for the word instead")
    page.wait_for_selector(".detail td mark")
    assert listed(page)[:1] == modules_of(clustered, "g120")


def test_a_pasted_list_gets_a_table_of_modules(open_report, clustered):
    page = open_report(clustered, "methods")
    search(page, "SEC1 g061 g062 SEC13 nope")
    rows = [row.split("\t") for row in page.locator("#answer tbody tr").all_inner_texts()]
    first, second = modules_of(clustered, "g060", "g050")
    assert [row[:3] for row in rows] == [
        [f"Module {first}", "3", "10"],
        [f"Module {second}", "1", "10"],
    ]


def test_a_gene_finds_every_list_that_holds_it(open_report, queried):
    page = open_report(queried, "lists")
    for gene in [*LISTS["large"], "g095", "g179"]:
        holders = [name for name, genes in LISTS.items() if gene in genes]
        assert f"It is in {len(holders)} gene list" in search(page, gene)
        assert sorted(listed(page)[: len(holders)]) == sorted(holders)


def test_a_list_is_found_by_its_name_from_another_section(open_report, queried):
    page = open_report(queried, "complexes")
    assert "0 modules · 0 complexes · 1 gene list" in search(page, "scattered")
    assert page.inner_text("#lists .detail h3") == "scattered"


def test_a_trait_is_found(open_report, tmp_path):
    values, _ = expression([30, 20], 80, 40, loading=(0.9, 0.95))
    values[30:50, ::2] += 4
    table = pd.DataFrame(values).add_prefix("g", axis=0).add_prefix("s")
    samples = pd.DataFrame({"heat shock": ["yes", "no"] * 20}, table.columns)
    layers = nfcce.read_networks(expression=table, samples=samples, scale="logged", genes_in="rows")
    nfcce.find_modules(layers, k=2, refits=0).write(tmp_path, report=True)
    page = open_report(tmp_path)
    assert "The trait heat shock is tied to 1 module." in search(page, "heat sh")
    assert page.is_visible("#traits") and listed(page) == modules_of(tmp_path, "g30")
    assert "#traits/" in copy(page, "Copy link")


def test_reload_back_and_a_link_return_to_a_search(open_report, clustered):
    page = open_report(clustered)
    page.locator("#search").press_sequentially("SWI2")
    shown, link = page.inner_text("main"), copy(page, "Copy link")
    page.reload()
    assert (page.input_value("#search"), page.inner_text("main")) == ("SWI2", shown)
    search(page, "SEC1")
    page.go_back()
    page.wait_for_selector("text=is another name")
    page.go_back()  # One step for all four letters.
    page.wait_for_selector("#overview")
    assert page.input_value("#search") == page.inner_text("#answer") == ""
    page.goto(link)
    page.reload()
    assert page.inner_text("main") == shown


@pytest.mark.parametrize(
    ("address", "notice"),
    [
        ("modules/{}/3", ""),
        ("modules", ""),
        ("modules/{}/999", "There is no “999” in modules."),
        ("modules/other/3", "There is no data set “other”."),
        ("lists/{}", "There is no section “lists”."),
        ("modules/%E0%A4%A", "cut short"),
        ("overview/{}?map=999", "The map has no group “999”."),
    ],
)
def test_an_unknown_link_says_so(open_report, clustered, address, notice):
    name = open_report(clustered).url.rpartition("/")[2]
    said = open_report(clustered, address.format(name)).inner_text("#notice")
    assert notice in said and bool(said) == bool(notice)


def test_a_name_on_the_map_opens_its_group_and_the_address_keeps_it(open_report, clustered):
    page = open_report(clustered)
    dots = page.locator(".atlas .dot")
    everything = dots.count()
    label = page.locator(".atlas .label", has_text=re.compile(r"\d modules,")).first
    size = int(re.search(r"(\d+) modules,", label.text_content())[1])
    label.locator("text").last.click()
    assert dots.count() == size < everything
    page.reload()
    assert dots.count() == size and page.locator(".map").bounding_box()["y"] < 360
    dots.last.dispatch_event("click")
    page.wait_for_selector("#modules .detail")
    for count in (size, everything):
        page.go_back()
        page.wait_for_function(
            "count => document.querySelectorAll('.atlas .dot').length === count", arg=count
        )


def test_the_keyboard_reaches_every_group_and_module(open_report, clustered, tmp_path):
    text = (clustered / "report.html").read_text()
    short = text.replace("MAX_NODES_LISTED = 40", "MAX_NODES_LISTED = 0")
    assert short != text
    (tmp_path / "report.html").write_text(short)
    page = open_report(tmp_path)
    groups = page.locator(".branches button", has_text="…")
    assert groups.count() == page.locator(".atlas circle:not(.dot)").count() > 0
    while groups.count():
        groups.last.press("Enter")
    page.locator(".branches button", has_text="smaller module").press("Enter")
    assert page.locator(".branches a").count() == page.locator(".atlas .dot").count()
    page.keyboard.press("Enter")
    page.wait_for_selector("#modules .detail")


def test_the_saved_map_stands_alone(open_report, clustered):
    page = open_report(clustered)
    page.locator(".branches button").first.click()
    with page.expect_download() as download:
        page.click(".map >> text=Save as SVG")
    saved = ElementTree.parse(download.value.path()).getroot()
    text = " ".join(each.text for each in saved.iter(f"{SVG}text"))
    drawn, modules = page.locator(".atlas .dot").count(), read_tsv(clustered / "module_summary.tsv")
    assert f"{drawn} of the {len(modules)} modules are drawn" in text and "3 marks" in text
    assert "Map-of-the-group-around-Module" in download.value.suggested_filename
    assert saved.get("width") and saved.get("height")


def test_a_large_module_counts_the_edges_drawn_apart_from_all(open_report, clustered):
    page = open_report(clustered)
    search(page, "g000")
    (module,) = modules_of(clustered, "g000")
    (row,) = (x for x in read_tsv(clustered / "layer_support.tsv") if x["module"] == module)
    drawn = page.get_attribute(".picture svg", "aria-label").split()[0]
    assert f"{drawn} of {int(row['edges']):,} edges drawn" in page.inner_text(".layers")


def test_a_list_that_is_not_drawn_copies_all_its_candidates(open_report, queried):
    page = open_report(queried)
    search(page, "scattered")
    rows = [row for row in read_tsv(queried / "candidates.tsv") if row["list"] == "scattered"]
    assert "Only the 30 most coherent lists are drawn" in page.inner_text(".detail")
    assert f"Best candidates, 20 of {len(rows)}" in page.inner_text(".detail")
    assert copy(page, "Copy their ids").split() == [row["gene"] for row in rows]


def test_a_candidate_with_no_edge_is_said_to_have_none(open_report, queried):
    page = open_report(queried)
    search(page, "pair")
    rows = [row for row in read_tsv(queried / "candidates.tsv") if row["list"] == "pair"][:20]
    cells = page.locator(".detail table").first.locator("td:last-child").all_inner_texts()
    unlinked = [row["links"] == "0" for row in rows]
    assert any(unlinked) and [cell.startswith("None.") for cell in cells] == unlinked


def test_many_lists_say_how_many_candidates_are_cut(open_report, found, tmp_path, monkeypatch):
    monkeypatch.setattr(gene_lists, "CANDIDATES_NAMED", 10)
    monkeypatch.setattr(gene_lists, "CANDIDATES_DESCRIBED", 10)
    found.write(tmp_path)
    page = open_report(tmp_path)
    search(page, "scattered")
    assert "Best candidates, 3 of 100" in page.inner_text(".detail")
    assert "All are in candidates.tsv" in page.inner_text(".detail")
    assert len(copy(page, "Copy 20 of 100 candidates").split()) == 20


def test_a_verdict_gives_its_reason(found):
    lists = found.lists
    assert set(lists.coherent) == {True, False}
    for row in lists.itertuples():
        assert f"p = {row.p:.2g}" in row.verdict
        assert ("0.01 or less is needed" in row.verdict) == (row.p > 0.01)


def test_the_methods_are_copied_with_their_references(open_report, clustered):
    page = open_report(clustered, "methods")
    references = page.locator("#methods li").all_inner_texts()
    paragraph = " ".join(page.inner_text("#methods-text").split())
    assert references and copy(page, "Copy").split("\n") == [paragraph, "", *references]


def test_results_stored_without_the_members_of_lists_still_name_them(found):
    analysis = found._analysis
    tables = {name: x for name, x in analysis.tables.items() if name != LIST_MEMBERS.name}
    for item in page_data(replace(analysis, tables=tables))["lists"]:
        assert sorted(item["members"] + item["otherMembers"]) == LISTS[item["id"]]


def test_synonyms_are_stored_with_the_annotations(result, tmp_path):
    store.save_sets(tmp_path / "sets.npz", result._pipeline.data.annotations)
    assert store.load_sets(tmp_path / "sets.npz").synonyms["g070"] == ["SHARED", "SWI2"]


def test_an_organism_brings_its_synonyms(mirror, tmp_path, monkeypatch):
    if len(list(mirror.glob("string/4932.protein.[ai]*.v12.0.txt.gz"))) < 2:
        pytest.skip("needs STRING's names and aliases of yeast in the mirror")
    monkeypatch.setenv("NFCCE_CACHE", str(tmp_path))
    genes = ["SNF2", "CDC28", "SEC1", "ACT1"]
    sets = {"first": genes[:2], "second": genes[2:]}
    given = nfcce.find_modules(modules=sets, annotations=sets, organism=4932)
    synonyms = page_data(given._pipeline.analysis)["synonyms"]
    assert "SWI2" in synonyms["SNF2"] and "CDK1" in synonyms["CDC28"]
