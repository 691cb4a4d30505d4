"""Real reports in headless Chromium, checked against the tables that were written beside them."""

import fcntl
import os
import re
import subprocess
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from planted import planted, write_layers, write_sets
from project import ROOT, configure, snakemake
from samples import HTML_GENE, HTML_LAYER, expression, read_tsv

import nfcce
from nfcce.cli.main import main

ROWS = ".list tbody tr"
SVG = "{http://www.w3.org/2000/svg}"

GENES = [HTML_GENE, "SEPT2", *(f"g{i:03}" for i in range(2, 144))]
SYMBOLS = {"g008": "RPL7", "g009": "__proto__"}
ALONE, ABSENT = "alone", "<b>absent</b>"


def nested_layers():
    """Two layers with 18 modules of 8 genes, in pairs and in sixes, and one gene with no edge."""
    rng, i = np.random.default_rng(0), np.arange(len(GENES))
    chance = np.select([i[:, None] // n == i // n for n in (8, 16, 48)], [0.8, 0.12, 0.04], 0.004)
    layers = {}
    for name, density in (("binding", 1), (HTML_LAYER, 0.6)):
        edges = np.triu(rng.random(chance.shape) < density * chance, 1)
        matrix = np.pad(edges | edges.T, (0, 1)).astype(float)
        layers[name] = pd.DataFrame(matrix, [*GENES, ALONE], [*GENES, ALONE])
    return layers


def write_annotations(folder):
    """A term for each module but three, and a second for the first. Return the GAF and the OBO."""
    terms = {f"process {m}": GENES[8 * m : 8 * m + 8] for m in range(18) if m not in (4, 5, 6)}
    terms |= {"much the same": GENES[:7], "everything": GENES}
    gaf, obo = ["!gaf-version: 2.2"], ["format-version: 1.2"]
    for number, (name, genes) in enumerate(terms.items(), 1):
        term = f"GO:{number:07}"
        obo += ["", "[Term]", f"id: {term}", f"name: {name}", "namespace: biological_process"]
        gaf += [
            f"DB\t{gene}\t{SYMBOLS.get(gene, gene)}\tinvolved_in\t{term}\tPMID:1\tIDA\t\tP\t\t\t"
            "protein\ttaxon:1\t20200101\tDB\t\t"
            for gene in genes
        ]
    for name, lines in (("terms.gaf", gaf), ("terms.obo", obo)):
        (folder / name).write_text("\n".join(lines) + "\n")
    return folder / "terms.gaf", folder / "terms.obo"


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    annotations, ontology = write_annotations(tmp_path_factory.mktemp("annotations"))
    return nfcce.find_modules(
        nfcce.read_networks(nested_layers()),
        annotations=annotations,
        ontology=ontology,
        references={"known": {"ribosome": GENES[8:14], "spliceosome": GENES[16:22]}},
        refits=1,
    )


@pytest.fixture(scope="module")
def clustered(result, tmp_path_factory):
    """The report of the modules and complexes, with their stability."""
    result.write(folder := tmp_path_factory.mktemp("clustered"))
    return folder


@pytest.fixture(scope="module")
def queried(result, tmp_path_factory):
    """The report of a query, which has gene lists and no stability."""
    lists = {"scattered": GENES[20::24], HTML_LAYER: [*GENES[10:16], ABSENT], "one": ["g050"]}
    with pytest.warns(UserWarning, match="not in the network"):
        result.query(lists).write(folder := tmp_path_factory.mktemp("queried"))
    return folder


@pytest.fixture(scope="module")
def traits(tmp_path_factory):
    """Two modules of an expression table. The second differs by kind, and holds in one batch."""
    values, _ = expression([30, 20], 80, 90, loading=(0.9, 0.95))
    values[30:50, 45:] = np.random.default_rng(1).normal(size=(20, 45))
    values[30:50, :45:3] += 4
    table = pd.DataFrame(values).add_prefix("g", axis=0).add_prefix("s")
    samples = {
        "kind": ["y", HTML_GENE, "z"] * 30,
        "batch": np.repeat(["early", "late"], 45),
        "age": [np.nan, *np.random.default_rng(2).permutation(89)],
    }
    network = nfcce.read_networks(
        expression=table,
        samples=pd.DataFrame(samples, table.columns),
        split_by="batch",
        scale="logged",
        genes_in="rows",
    )
    folder = tmp_path_factory.mktemp("traits")
    nfcce.find_modules(network, k=2, refits=0).write(folder, report=True)
    return folder


@pytest.fixture(scope="module")
def scored(tmp_path_factory):
    """The report of `nfcce score` on 2,000 modules of another tool, two of which have names."""
    folder = tmp_path_factory.mktemp("scored")
    names = ["turquoise", "blue", *range(3, 2001)]
    rows = "".join(f"gene{i}\t{names[i // 3]}\n" for i in range(6000))
    (folder / "theirs.tsv").write_text(f"gene\tmodule\n{rows}")
    sets = {"ribosome": range(3, 6), "everything": range(6000)}
    lines = ["\t".join([name, "na", *(f"gene{i}" for i in sets[name])]) for name in sets]
    (folder / "sets.gmt").write_text("\n".join(lines) + "\n")
    files = [folder / "theirs.tsv", "--annotations", folder / "sets.gmt", "-o", folder / "results"]
    main(["score", "--quiet", *map(str, files)])
    return folder / "results"


@pytest.fixture(scope="module")
def cohort(tmp_path_factory):
    """The report of two given modules in a table that has only the first."""
    rng = np.random.default_rng(0)
    values = rng.normal(size=(len(GENES), 30))
    values[:20] += 2 * rng.normal(size=30)
    table = {"second": pd.DataFrame(values, GENES).add_prefix("s")}
    result = nfcce.find_modules(
        modules={"kept": GENES[:20], "lost": GENES[20:40]}, expression=table
    )
    result.write(folder := tmp_path_factory.mktemp("cohort"))
    return folder


def run_workflow(folder):
    """Analyse a random network, and one that has too few genes for the method."""
    (folder / "config").mkdir(parents=True, exist_ok=True)
    layers, truth = planted([8] * 25, inside=0.04, outside=0.04, layers=1)
    write_layers(folder, layers)
    write_sets(folder / "sets.gmt", truth)
    (folder / "tiny.tsv").write_text("a\tb\nb\tc\nc\ta\nc\td\n")
    catalogue = {
        "noise": {"title": HTML_LAYER, "layers": ["layer0.tsv"], "references": {"x": "sets.gmt"}},
        "tiny": {"layers": ["tiny.tsv"]},
    }
    configure(folder, datasets=list(catalogue), catalogue=catalogue, methods=["scml"], refits=0)
    snakemake(folder, "results/report.html", "results/methods.tsv")


@pytest.fixture(scope="module")
def two_datasets(tmp_path_factory):
    """The workflow's report. One run serves all of pytest's workers."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "two_datasets"
    with folder.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (folder / "results/report.html").exists():
            run_workflow(folder)
    return folder / "results"


def rows_of(path, **wanted):
    return [row for row in read_tsv(path) if wanted.items() <= row.items()]


def module_of(folder, gene):
    """The row of module_summary.tsv for a gene's module."""
    (member,) = rows_of(folder / "modules.tsv", gene=gene)
    return rows_of(folder / "module_summary.tsv", module=member["module"])[0]


def title(module):
    return f"Module {module['module']}: {module['name']}"


def listed(page):
    return page.locator(f"{ROWS} button").all_inner_texts()


def heading(page):
    return page.inner_text(".detail h3")


def cells(row):
    return [x.replace("\N{MINUS SIGN}", "-") for x in row.locator("td").all_inner_texts()]


def open_module(open_report, folder, gene):
    """Open the module that holds a gene, and return the page and the module's row."""
    module, page = module_of(folder, gene), open_report(folder, "modules")
    page.locator(ROWS).get_by_role("button", name=module["module"], exact=True).click()
    return page, module


def test_the_first_screen_has_warnings_then_findings_lists_and_the_map(open_report, queried):
    page, genes = open_report(queried), read_tsv(queried / "modules.tsv")
    placed = f"{sum(row['module'] != '0' for row in genes)} of the {len(genes)} genes"
    order = [ABSENT, placed, "How far", "Your gene lists", "Map of"]
    assert sorted(order, key=page.inner_text("#overview").index) == order
    assert page.locator(".findings").bounding_box()["y"] < 500
    assert page.locator(".alarm").count() == 0


def test_names_that_are_html_stay_text(open_report, clustered):
    page = open_report(clustered)
    page.fill("#search", HTML_GENE)
    assert f"{HTML_GENE} is in {title(module_of(clustered, HTML_GENE))}" in page.inner_text(
        "#answer"
    )
    assert page.inner_text(".genes mark") == HTML_GENE
    assert HTML_GENE in page.locator(".picture text").all_text_contents()
    assert HTML_LAYER in page.inner_text(".layers")


@pytest.mark.parametrize(
    ("typed", "genes_of_modules", "answer"),
    [
        ("sept2", ["SEPT2"], "SEPT2 is in {}."),
        ("rpl7", ["g008"], "RPL7 (g008) is in {}."),
        ("G008", ["g008"], "RPL7 (g008) is in {}."),
        ("__proto__", ["g009"], f"It is a candidate for {HTML_LAYER}"),
        ("RPL7, g020 G021 nope", ["g020", "g008"], "Not in this data set: nope."),
        (ALONE, [], f"{ALONE} is in no module. It is in no complex."),
        ("process 2", ["g016"], ""),
        ("spliceosome", ["g016"], ""),
        ("much the same", ["SEPT2"], ""),
        ("constructor", [], ""),
    ],
)
def test_search(open_report, queried, typed, genes_of_modules, answer):
    page, modules = open_report(queried), [module_of(queried, x) for x in genes_of_modules]
    page.fill("#search", typed)
    assert listed(page) == [module["module"] for module in modules]
    assert answer.format(*map(title, modules)) in page.inner_text("#answer")


def test_the_modules_worth_a_look_come_first_with_the_values_of_the_table(open_report, clustered):
    page = open_report(clustered, "modules")
    modules = {row["module"]: row for row in read_tsv(clustered / "module_summary.tsv")}
    shown = [modules[number] for number in listed(page)]
    marks = [
        bool(x["name"]) + (float(x["stability"]) >= 0.75) + (x["supporting_layers"] != "0")
        for x in shown
    ]
    assert len(shown) == len(modules) and shown != list(modules.values())
    assert marks == sorted(marks, reverse=True)
    for row, module in zip(page.locator(ROWS).all(), shown, strict=True):
        _, function, genes, _, _, layers, stability = cells(row)
        assert function.startswith(module["name"] or module["core_genes"])
        assert (genes, layers) == (module["genes"], module["supporting_layers"])
        assert float(stability) == pytest.approx(float(module["stability"]), abs=0.0051)


def test_a_module_has_its_own_link_and_its_genes_can_be_copied(open_report, clustered):
    page, module = open_module(open_report, clustered, "g008")
    copied = {}
    for label in ("Copy genes", "Copy their ids", "Copy link"):
        page.click(f"text={label}")
        page.wait_for_selector(f"text={label}", state="detached")
        copied[label] = page.evaluate("navigator.clipboard.readText()")
    genes = [row["gene"] for row in rows_of(clustered / "modules.tsv", module=module["module"])]
    assert sorted(copied["Copy genes"].split()) == sorted(SYMBOLS.get(x, x) for x in genes)
    assert sorted(copied["Copy their ids"].split()) == sorted(genes)
    page.goto("about:blank")
    page.goto(copied["Copy link"])
    assert heading(page) == title(module)


def test_a_layer_can_be_drawn_alone_and_saved(open_report, clustered):
    page, module = open_module(open_report, clustered, HTML_GENE)
    genes = [row["gene"] for row in rows_of(clustered / "modules.tsv", module=module["module"])]
    in_any_layer = (sum(nested_layers().values()).loc[genes, genes] > 0).sum(axis=None) // 2
    label = "{} edges among " + f"{len(genes)} genes"
    assert page.get_attribute(".picture svg", "aria-label") == label.format(in_any_layer)
    first, last = rows_of(clustered / "layer_support.tsv", module=module["module"])
    for layer in (first, last):
        page.locator(".layers button", has_text=layer["layer"]).click()
        assert page.get_attribute(".picture svg", "aria-label") == label.format(layer["edges"])
    with page.expect_download() as download:
        page.click(".detail >> text=Save as SVG")
    saved = ElementTree.parse(download.value.path())
    assert HTML_GENE in [text.text for text in saved.iter(f"{SVG}text")]
    edges = [path.get("d").count("M") for path in saved.iter(f"{SVG}path")]
    assert edges == [in_any_layer, int(last["edges"])]


def test_a_gene_leads_to_its_complexes(open_report, clustered):
    page, module = open_report(clustered), module_of(clustered, "g008")
    numbers = [row["complex"] for row in rows_of(clustered / "complexes.tsv", gene="g008")]
    page.fill("#search", "RPL7")
    assert f"It is in {len(numbers)} complexes: Complex {numbers[0]}" in page.inner_text("#answer")
    page.click(f"#answer a[href^='#complexes/'][href*='/{numbers[-1]}?']")
    page.wait_for_selector("#complexes .detail")
    assert listed(page) == numbers
    genes = {row["gene"] for row in rows_of(clustered / "complexes.tsv", complex=numbers[-1])}
    assert set(page.inner_text(".genes").split(", ")) == {SYMBOLS.get(x, x) for x in genes}
    members = rows_of(clustered / "modules.tsv", module=module["module"])
    shared = sum(row["gene"] in genes for row in members)
    assert f"{title(module)} ({shared} of its {len(members)} genes)" in page.inner_text(".detail")


def test_near_identical_terms_are_folded(open_report, clustered):
    page, _ = open_module(open_report, clustered, "SEPT2")
    assert "much the same" not in page.inner_text(".detail")
    page.click("text=1 near-identical term")
    assert "much the same" in page.inner_text(".detail")


def test_the_map_opens_closes_and_leads_to_a_module(open_report, clustered):
    page, hierarchy = open_report(clustered), read_tsv(clustered / "hierarchy.tsv")

    def mapped():
        tooltips = page.locator(".atlas .dot").all_text_contents()
        return {re.search(r"Module (\d+),", tooltip)[1] for tooltip in tooltips}

    everything = {row["module"] for row in hierarchy} - {"0"}
    assert mapped() == everything
    page.locator(".branches button").first.press("Enter")
    (group,) = {row["coarsest"] for row in hierarchy if row["module"] in mapped()}
    assert mapped() == {row["module"] for row in hierarchy if row["coarsest"] == group}
    assert 1 < len(mapped()) < len(everything)
    page.click("text=Close this group")
    assert mapped() == everything
    module = module_of(clustered, "g024")
    page.locator(".atlas .dot", has_text=f"Module {module['module']},").click()
    assert heading(page) == title(module)


def test_a_list_is_drawn_with_its_candidates(open_report, queried):
    page = open_report(queried)
    page.locator(".shelf a").first.click()  # The coherent list comes first.
    (summary,) = rows_of(queried / "lists.tsv", list=heading(page), coherent="True")
    assert summary["list"] == HTML_LAYER
    assert summary["verdict"] in page.inner_text(".detail")
    assert f"Not found: {ABSENT}." in page.inner_text(".detail")
    candidates = [row["gene"] for row in rows_of(queried / "candidates.tsv", list=HTML_LAYER)][:20]
    assert page.locator(".picture circle[fill=white]").all_text_contents() == candidates
    members = page.locator(".picture circle:not([fill=white])").all_text_contents()
    assert sorted(members) == GENES[10:16]
    linked = sum(nested_layers().values()).loc[members, members + candidates].to_numpy() > 0
    label = f"{np.triu(linked).sum()} edges among {linked.shape[1]} genes"
    assert page.get_attribute(".picture svg", "aria-label") == label
    share = re.search(r"binding\s+counted (\d+)%", page.inner_text(".layers"))[1]
    assert int(share) == pytest.approx(100 * float(summary["share_binding"]), abs=0.51)


def test_the_keyboard_searches_sorts_and_chooses(open_report, clustered):
    page, modules = open_report(clustered, "modules"), read_tsv(clustered / "module_summary.tsv")
    numbers = [row["module"] for row in modules]
    page.get_by_role("button", name="Module", exact=True).press("Enter")
    assert listed(page) == numbers
    page.get_by_role("button", name=re.compile("^Module")).press("Enter")
    assert listed(page) == numbers[::-1]
    page.get_by_role("button", name="Layers", exact=True).press("Enter")
    support = {row["module"]: int(row["supporting_layers"]) for row in modules}
    values = [support[number] for number in listed(page)]
    assert values == sorted(values, reverse=True) and values[0] > values[-1]

    page.locator(".list th button").last.press("Tab")  # It stops at the chosen row.
    position = listed(page).index(page.inner_text(":focus"))
    key, step = ("ArrowUp", -1) if position else ("ArrowDown", 1)
    page.keyboard.press(key)
    chosen = listed(page)[position + step]
    assert heading(page).split(":")[0] == f"Module {chosen}"
    assert page.url.endswith(f"/{chosen}")
    page.keyboard.press("/")
    assert page.get_attribute(":focus", "id") == "search"


def test_traits_and_conditions(open_report, traits):
    page, module = open_report(traits, "traits"), module_of(traits, "g30")["module"]
    assert listed(page) == [module, module_of(traits, "g0")["module"]]
    tests = {row["trait"]: row for row in rows_of(traits / "traits.tsv", module=module)}
    (verdict,) = {row["verdict"] for row in rows_of(traits / "conditions.tsv", module=module)}
    activity = [float(x) for x in rows_of(traits / "activity.tsv", module=module)[0].values()][1:]
    headings = page.locator(".list th").all_text_contents()
    shown = dict(zip(headings, cells(page.locator(ROWS).first), strict=True))
    assert shown["kind"] == f"{float(tests['kind']['effect']):.2f}*"
    assert shown["Holds"] == verdict == "only in early"
    for i, group in enumerate(["y", HTML_GENE, "z"]):
        assert float(shown[group]) == pytest.approx(np.mean(activity[i::3]), abs=0.06)
    assert f"highest in {tests['kind']['highest']}" in page.inner_text(".detail")
    assert "go together only in early." in page.inner_text(".detail")


def test_the_heat_map_is_sorted_by_the_chosen_trait(open_report, traits):
    page = open_report(traits, "traits")
    fills = page.locator(".heatmap rect").evaluate_all(
        "all => all.map(x => x.getAttribute('fill'))"
    )
    red, _, blue = np.array([re.findall(r"\d+", fill) for fill in fills], int).T
    redness = (red - blue).reshape(15, 3, 30).mean(axis=(0, 2))  # Genes x groups x samples.
    groups = page.locator(".heatmap svg > text").all_text_contents()
    assert groups[redness.argmax()] == "y" and np.sort(redness)[1] < 0 < redness.max()

    module = listed(page)[0]
    options = page.locator(".detail option").all_inner_texts()
    page.select_option(".detail select", next(x for x in options if x.startswith("age")))
    (age,) = rows_of(traits / "traits.tsv", module=module, trait="age")
    assert float(age["q"]) > 0.05 and "No tie to age" in page.inner_text(".detail")
    assert page.locator(".plot circle").count() == int(age["samples"]) == 89
    assert page.locator(".heatmap rect").count() == 15 * 89


def test_2000_modules_are_listed_a_page_at_a_time_and_all_searched(open_report, scored):
    page = open_report(scored, "modules")
    assert page.locator(ROWS).count() == 100
    page.click(".more")
    assert page.locator(ROWS).count() == 200
    page.fill("#search", "gene5999")
    assert listed(page) == ["2000"]


def test_modules_of_another_tool_keep_their_names(open_report, scored):
    page = open_report(scored, "modules")
    page.fill("#search", "blue")
    (blue,) = rows_of(scored / "module_summary.tsv", module="blue")
    assert heading(page) == f"blue: {blue['name']}" == "blue: ribosome"


def test_the_alarm_for_a_random_network_is_the_first_thing_on_the_page(open_report, two_datasets):
    text = open_report(two_datasets).inner_text("body")
    assert text.startswith(f"{HTML_LAYER}. The network shows no more structure than a random copy")


def test_the_comparison_is_one_click_away(open_report, two_datasets):
    page = open_report(two_datasets)
    assert page.is_hidden("#comparison")
    page.click("nav >> text=Comparison")
    page.wait_for_selector("#comparison")
    (skipped,) = rows_of(two_datasets / "methods.tsv", dataset="tiny")
    assert f"Not run: {skipped['not_run']}" in page.inner_text("#comparison")
    loaded = page.locator("figure img").evaluate_all("all => all.map(img => img.naturalWidth > 0)")
    assert loaded and all(loaded)


def test_a_data_set_with_no_modules(open_report, two_datasets):
    page = open_report(two_datasets)
    page.select_option("#dataset", "tiny")
    page.wait_for_selector("text=no modules to explain")
    page.click("nav >> text=Modules")
    assert page.inner_text(".detail") == "No module to show."
    assert page.is_hidden("nav >> text=Complexes")


def test_back_returns_to_the_data_set_that_was_open(open_report, two_datasets):
    page = open_report(two_datasets, "modules")
    page.select_option("#dataset", "tiny")
    page.wait_for_selector("text=No module to show.")
    page.go_back()
    page.wait_for_selector(ROWS)
    assert page.input_value("#dataset") == "noise"


@pytest.mark.parametrize(
    ("report", "sections"),
    [("queried", ["lists", "complexes"]), ("traits", ["traits"]), ("two_datasets", [])],
)
def test_each_section_fits_a_phone_and_explains_its_columns(request, open_report, report, sections):
    page = open_report(request.getfixturevalue(report))
    page.set_viewport_size({"width": 360, "height": 700})
    for name in ["overview", "modules", *sections, "comparison", "input", "methods"]:
        page.click(f"nav a[href*='#{name}/']")
        page.wait_for_selector(f"section#{name}")
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        assert page.locator(f"#{name} thead th:not([title$='.'], :has([title$='.']))").count() == 0


def test_given_modules_show_whether_they_are_preserved(open_report, cohort):
    assert "Preserved in “second”: 1 of 2 modules" in open_report(cohort).inner_text("body")
    page = open_report(cohort, "modules")
    assert [cells(row)[-1] for row in page.locator(ROWS).all()] == ["preserved", "not preserved"]
    page.locator(ROWS).get_by_role("button", name="lost", exact=True).click()
    assert "In second: not preserved" in page.inner_text(".detail")


def test_the_data_in_the_pages_is_what_the_script_declares(
    tmp_path, clustered, queried, traits, scored, cohort, two_datasets
):
    """TypeScript refuses a field that data.d.ts lacks, a missing one, and one of another type."""
    if not (tsc := ROOT / "node_modules/.bin/tsc").exists():
        pytest.skip("needs `npm ci`")
    folders = clustered, queried, traits, scored, cohort, two_datasets
    pages = [(folder / "report.html").read_text() for folder in folders]
    data = re.findall(r'<script type="application/json">(.*?)</script>', "".join(pages))
    assert len(data) == 7
    (tmp_path / "pages.ts").write_text(f"const pages: PageData[] = [{','.join(data)}];")
    command = [tsc, "--noEmit", "--strict", "pages.ts", ROOT / "src/nfcce/report/assets/data.d.ts"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[:2000] + done.stderr
