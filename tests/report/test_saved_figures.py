"""Saved pictures stand alone, one trait stays chosen, and the heat map is written as a PDF."""

import doctest
import io
import itertools
import re
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.image import imread
from matplotlib.text import Text
from samples import HTML_GENE, expression

import nfcce
from nfcce.io.folder import is_ours

SVG = "{http://www.w3.org/2000/svg}"
RED = "#c8453b"
GENES = [f"ENSMUSG{i:011}" for i in range(300)]
TISSUES = [f"tissue of the mouse, number {i}" for i in range(1, 21)]
MENU = "[aria-label='Sort by trait']"


@pytest.fixture(scope="module")
def study():
    """Six modules and ten traits. Weight rises with the first and falls with the second."""
    values, _ = expression([60, 40, 30, 20, 20, 20], 300, 80, loading=(0.85, 0.95))
    table = pd.DataFrame(values, GENES).add_prefix("s")
    first, second = (values[rows].mean(axis=0) for rows in (slice(60), slice(60, 100)))
    rng = np.random.default_rng(0)
    traits = {
        "weight": np.where(np.arange(80) < 75, first / first.std() - second / second.std(), np.nan),
        "diet": np.array(["fat", HTML_GENE, "lean"])[pd.qcut(values[100], 3).codes],
        "tissue": TISSUES * 4,
    }
    traits |= {f"blood test {i}": rng.normal(size=80) for i in range(7)}
    samples = pd.DataFrame(traits, table.columns)
    return {"expression": table, "samples": samples, "scale": "logged", "genes_in": "rows"}


@pytest.fixture(scope="module")
def result(study):
    return nfcce.find_modules(**study, traits=list(study["samples"]), refits=0)


@pytest.fixture(scope="module")
def folder(result, tmp_path_factory):
    result.write(folder := tmp_path_factory.mktemp("figures"), report=True)
    return folder


def save(page, button):
    """Click a button. Return the file's name, its root element and its text."""
    with page.expect_download() as download:
        page.locator(f"{button} >> visible=true").click()
    root = ElementTree.parse(download.value.path()).getroot()
    text = " ".join(x.text or "" for x in root.iter(f"{SVG}text"))
    return download.value.suggested_filename, root, text


def listed(page):
    return list(map(int, page.locator(".list tbody button").all_inner_texts()))


def weight_tests(folder, section):
    file = "programmes/traits.tsv" if section == "programmes" else "traits.tsv"
    tests = pd.read_csv(folder / file, sep="\t").query("trait == 'weight'")
    tests = tests.assign(hit=tests.q <= 0.05, size=tests.effect.abs())
    return tests.sort_values(["hit", "size"], ascending=False)


def overlapping(boxes):
    """List the pairs of boxes, each as left, top, right and bottom, that overlap."""
    pairs = itertools.combinations(boxes, 2)
    return [(a, b) for a, b in pairs if all(a[i] < b[i + 2] and b[i] < a[i + 2] for i in (0, 1))]


PICTURES = {
    "text=Save the table": (
        "Programmes-by-trait-weight",
        r"1 1 Correlation.*\d+ of \d+ programmes",
    ),
    "text=Save the plot": ("activity-against-weight", r"Sample .*5 of 80 samples have no value"),
    "text=Save the heat map": ("heat-map-of-genes", r"≥ 2 Expression.*15 of \d+ genes.*75 of 80"),
    ".detail >> text=Save as SVG": ("network", r"Gene Edge in .*40 of \d+ genes"),
}


@pytest.mark.parametrize("button", PICTURES)
def test_a_saved_picture_stands_alone(open_report, folder, button):
    page, (name, words) = open_report(folder, "programmes?trait=weight"), PICTURES[button]
    page.fill("#search", " ".join(GENES[:60]))
    assert page.locator(f".picture [fill='{RED}']").count()
    file, root, text = save(page, button)
    assert name in file and re.search(words, text) and text.startswith(root[0].text)
    assert root.get("viewBox") == f"0 0 {root.get('width')} {root.get('height')}"
    source = ElementTree.tostring(root, encoding="unicode")
    assert RED not in source and "paint-order" not in source

    page.set_content(re.sub(r"\bns0:|:ns0\b", "", source))
    cut_off = page.locator("text").evaluate_all(
        """all => all.filter(text => {
            const [a, b] = [text, text.ownerSVGElement].map(x => x.getBoundingClientRect());
            return a.left < b.left || a.right > b.right || a.top < b.top || a.bottom > b.bottom;
        }).map(text => text.textContent)"""
    )
    assert cut_off == []


def test_labels_with_a_halo_show_in_another_renderer(open_report, folder):
    if not shutil.which("rsvg-convert"):
        pytest.skip("needs rsvg-convert on PATH")
    _, root, _ = save(open_report(folder, "modules"), ".detail >> text=Save as SVG")

    def dark_pixels():
        source = ElementTree.tostring(root)
        done = subprocess.run(["rsvg-convert"], input=source, capture_output=True, check=True)
        return (imread(io.BytesIO(done.stdout))[..., :3].max(axis=2) < 0.5).sum()

    with_labels = dark_pixels()
    labels = [x for x in root.iter(f"{SVG}text") if x.text in GENES]
    for label in labels:
        label.text = ""
    assert with_labels - dark_pixels() > 20 * len(labels) > 0


@pytest.mark.parametrize("section", ["programmes", "traits"])
def test_a_trait_sorts_cuts_and_stays_chosen(open_report, folder, section):
    page, tests = open_report(folder, section), weight_tests(folder, section)
    page.select_option(MENU, "weight")
    assert listed(page)[: len(tests)] == tests.module.tolist()
    page.check("text=Only its hits")
    hits = tests.query("hit")
    assert listed(page) == hits.module.tolist() and 1 < len(hits) < len(tests)
    assert hits.effect.min() < 0 < hits.effect.max()
    assert page.inner_text(".count").startswith(f"{len(hits)} of ")
    assert f"Only the {len(hits)} with q ≤ 0.05 for weight" in save(page, "text=Save the table")[2]
    page.click("text=Next row")
    page.reload()
    assert listed(page) == hits.module.tolist()
    assert page.inner_text(".detail h3").split()[1] == str(hits.module.iloc[1])
    assert re.search(r"with weight \(.*, 75 samples\)", page.inner_text(".plot"))


def test_a_trait_chosen_in_the_panel_goes_with_every_link(open_report, folder):
    page = open_report(folder, "programmes")
    options = page.locator(".detail option").all_inner_texts()
    page.select_option(".detail select", next(x for x in options if x.startswith("blood test 3")))
    assert page.input_value(MENU) == "blood test 3"
    page.click("text=Copy link")
    page.wait_for_selector("text=Copied")
    assert "trait=blood+test+3" in page.evaluate("navigator.clipboard.readText()")
    for link, section in (("text=Show the modules", "traits"), ("nav >> text=Modules", "modules")):
        page.click(link)
        assert "blood test 3" in page.inner_text(f"#{section} .plot")


def test_a_trait_that_the_data_set_lacks_is_ignored(open_report, folder):
    page = open_report(folder, "traits?trait=height")
    assert listed(page) and page.input_value(MENU) == "" and "height" not in page.inner_text("main")


@pytest.mark.parametrize("section", ["programmes", "traits"])
def test_ten_traits_fit_the_page_and_the_names_stay_in_view(open_report, folder, section):
    page = open_report(folder, section)
    assert page.locator(".list").evaluate("x => x.scrollWidth <= x.clientWidth")
    page.set_viewport_size({"width": 500, "height": 720})
    name = page.locator(".list tbody td").first
    before = name.bounding_box()["x"]
    assert page.locator(".list").evaluate("x => (x.scrollLeft = 999, x.scrollLeft)") > 100
    assert name.bounding_box()["x"] == pytest.approx(before, abs=1)


def test_groups_stand_under_their_trait_with_their_samples_and_no_sign(open_report, folder):
    page = open_report(folder, "traits?trait=diet")
    headings = page.locator(".list th").all_text_contents()
    over = page.get_by_role("columnheader", name="diet").first.bounding_box()
    for group in ("fat", HTML_GENE, "lean"):
        box = page.locator(".list th").nth(headings.index(group)).bounding_box()
        assert over["y"] < box["y"] and 0 < box["x"] + 5 - over["x"] < over["width"]
    counts = dict(zip(headings, page.locator(".sample-counts td").all_inner_texts(), strict=True))
    assert (counts["weight"], counts["diet"], counts["fat"]) == ("75", "80", "27")
    style = page.locator(".list tbody td").nth(headings.index("diet")).get_attribute("style")
    red, green, blue = map(int, re.findall(r"\d+", style))
    assert green < red < blue
    assert "tissue (20 groups)" in page.inner_text("#traits")


@pytest.mark.parametrize("picture", [".plot", ".heatmap"])
def test_twenty_groups_can_be_told_apart(open_report, folder, picture):
    page = open_report(folder, "traits?trait=tissue")
    labels = page.locator(f"{picture} text", has_text="number")
    assert [x.split(" (")[0] for x in labels.all_text_contents()] == TISSUES
    sides = "x => ['left', 'top', 'right', 'bottom'].map(side => x.getBoundingClientRect()[side])"
    assert not overlapping(labels.evaluate_all(f"all => all.map({sides})"))


def texts_of(figure):
    """Draw a figure, check that its texts are whole and apart, and return them."""
    FigureCanvasAgg(figure).draw()
    hidden = [
        x.findobj(Text) for axes in figure.axes if not axes.axison for x in (axes.xaxis, axes.yaxis)
    ]
    unseen = set(itertools.chain(*hidden))
    texts = [x for x in set(figure.findobj(Text)) - unseen if x.get_visible() and x.get_text()]
    boxes = np.array([x.get_window_extent().extents for x in texts])
    assert not overlapping(boxes)
    assert boxes.min() >= 0 and (boxes[:, 2:] <= figure.bbox.size).all()
    return [x.get_text().replace("\N{MINUS SIGN}", "-") for x in texts]


def test_draw_traits_shows_the_results_own_modules(result, folder):
    assert {"weight\nn = 75", "Effect of 3 or more groups (no sign)"} < set(
        texts_of(result.draw_traits())
    )
    figure, best = result.draw_traits("weight", top=2), weight_tests(folder, "traits").head(2)
    rows = [x.get_text().split()[1] for x in figure.axes[0].get_yticklabels()]
    assert rows == list(map(str, best.module))
    texts = texts_of(figure)
    assert {f"{effect:.2f}*" for effect in best.effect} < set(texts)
    assert re.search(rf"2 of {len(result.modules)} modules.*1 of 10 traits", " ".join(texts))


@pytest.mark.parametrize("wrong", [{"traits": "height"}, {"traits": []}, {"top": 0}])
def test_draw_traits_refuses_what_it_cannot_draw(result, wrong):
    with pytest.raises(nfcce.InputError, match=f"`{next(iter(wrong))}` must be"):
        result.draw_traits(**wrong)


@pytest.mark.parametrize("name", ["g{}", "ENSMUSG{:011}", "W" * 40 + "{}"])
@pytest.mark.filterwarnings("ignore:The network shows no more structure")
def test_the_labels_of_a_module_do_not_overlap(name):
    genes = [name.format(i) for i in range(45)]
    edges = pd.DataFrame(itertools.combinations(genes, 2))
    layers = {f"A layer with a long name, number {i}": edges for i in range(7)}
    texts = texts_of(nfcce.find_modules(layers, modules={"all": genes}).draw("all"))
    assert len(texts) == 40 + 6 + 2 and "6 of 7 layers" in " ".join(" ".join(texts).split())


def test_the_pdf_is_ours_is_the_same_each_time_and_goes_with_the_traits(result, folder, tmp_path):
    result.write(tmp_path, report=True)
    pdf = tmp_path / "traits.pdf"
    assert pdf.read_bytes() == (folder / "traits.pdf").read_bytes() and is_ours(pdf)
    result.write(tmp_path, report=False)
    assert not pdf.exists()
    result.draw_traits(top=1).savefig(pdf)
    with pytest.raises(nfcce.InputError, match="not nfcce's"):
        result.write(tmp_path, report=True)


def test_a_report_with_no_traits_does_not_import_matplotlib(tmp_path):
    code = (
        "import sys, nfcce, numpy, pandas\n"
        "table = pandas.DataFrame(numpy.random.default_rng(0).normal(8, size=(40, 20)))\n"
        "table = table.add_prefix('g', axis=0).add_prefix('s')\n"
        "result = nfcce.find_modules(modules={'a': list(table.index[:9])}, expression=table)\n"
        "result.write('out')\n"
        "sys.exit('matplotlib.figure' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=True)
    assert (tmp_path / "out/report.html").exists() and not (tmp_path / "out/traits.pdf").exists()


def test_the_example_of_draw_traits_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = doctest.DocTestParser().get_examples(nfcce.Result.draw_traits.__doc__)
    exec("".join(example.source for example in examples), {"nfcce": nfcce, "pd": pd})
    assert (tmp_path / "modules_by_trait.pdf").exists()
