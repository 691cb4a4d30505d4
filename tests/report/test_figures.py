from dataclasses import replace
from itertools import combinations

import pytest
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.text import Text

from nfcce.analysis.comparison.record import MethodComparison, Run
from nfcce.methods.registry import METHODS
from nfcce.report.figures import style
from nfcce.report.figures.bars import draw_panels
from nfcce.report.figures.captions import CAPTIONS
from nfcce.report.figures.comparisons import FIGURES, draw_figure, panels

METRICS = {
    "share_in_modules_3_to_100": 0.8,
    "redundancy": 0.4,
    "redundancy_shuffled": 0.41,
    "redundancy_excess": -0.01,
    "similarity": 3.1,
    "similarity_shuffled": 2.0,
    "similarity_excess": 1.1,
    "enriched_terms": 4200,
    "genes_in_enriched_modules": 13000,
    "ami_$x_y$": 0.5,
}


def run(method, k=None, **fit):
    return Run({"method": method, "parameters": {"n_modules": k}, **fit}, {} if fit else METRICS)


def card(layers, methods=("csnmf",)):
    runs = [run(name, 100 if METHODS[name].takes_k else None) for name in methods]
    names = [f"$\\oops_{'long name ' * 6}{i}$" for i in range(layers)]
    by_layer = dict.fromkeys(names, run("snmf", 300))
    return MethodComparison("set", "Set $1_a$", runs, by_layer, run("csnmf", 300), {"csnmf": 0.3})


@pytest.fixture
def drawn(monkeypatch, tmp_path):
    """Draw a figure and return it, without the cost of saving it."""
    figures = []
    monkeypatch.setattr(style, "METADATA", {"png": {}})

    def keep(figure, path, **options):
        figure.draw_without_rendering()
        figures.append(figure)
        path.touch()

    def draw(name, cards):
        FIGURES[name].draw(tmp_path / name, panels(name, cards))
        return figures.pop()

    monkeypatch.setattr(Figure, "savefig", keep)
    return draw


def texts(figure):
    return [text for text in figure.findobj(Text) if text.get_visible() and text.get_text()]


@pytest.mark.parametrize("name", [x for x in CAPTIONS if panels(x, [card(1)])])
def test_no_text_overlaps_or_leaves_the_page(drawn, name):
    figure = drawn(name, [card(8, METHODS), card(44), card(1)])
    boxes = {text: text.get_window_extent().frozen() for text in texts(figure)}
    assert figure.get_figwidth() <= style.PAGE_WIDTH
    assert all(figure.bbox.count_contains(box.corners()) == 4 for box in boxes.values())
    assert [(a, b) for a, b in combinations(boxes, 2) if boxes[a].fully_overlaps(boxes[b])] == []


def test_a_blue_bar_for_each_layer_and_a_red_one_for_the_fusion(drawn):
    (axes,) = drawn("layers_vs_fused", [card(2)]).axes
    bars = [(bar.get_width(), to_hex(bar.get_facecolor())) for bar in axes.patches]
    assert bars == [(0.4, style.BLUE), (0.4, style.BLUE), (0.4, style.RED)]
    assert list(axes.lines[0].get_xdata()) == [0.41] * 3


def test_methods_are_shown_at_the_papers_k_and_one_not_run_says_why(drawn):
    runs = [run("csnmf", 100), run("csnmf", 300), run("mm"), run("snf", 100, not_run="too large")]
    figure = drawn("methods", [replace(card(0), methods=runs)])
    labels = [label.get_text() for label in figure.axes[0].get_yticklabels()]
    assert labels == ["CSNMF (k = 100)", "MM", "SNF (k = 100)"]
    assert figure.axes[0].lines[1].get_xdata()[0] == 0.3
    assert any(text.get_text().endswith("SNF (k = 100): too large") for text in texts(figure))


def test_every_file_is_written_even_with_nothing_to_show(tmp_path):
    cards = [MethodComparison("set", "Set", [Run({"method": "mm"}, {"modules": 3})])]
    for name in CAPTIONS:
        draw_figure(tmp_path / name, cards)
    expected = {f"{name}.{kind}" for name in CAPTIONS for kind in ("png", "pdf")}
    assert {path.name for path in tmp_path.iterdir()} == expected


def test_bytes_do_not_depend_on_the_day(tmp_path, monkeypatch):
    for name, seconds in (("a", "0"), ("b", "1000000")):
        monkeypatch.setenv("SOURCE_DATE_EPOCH", seconds)
        draw_panels(tmp_path / name, panels("methods", [card(1)]))
    for kind in ("png", "pdf"):
        assert (tmp_path / f"a.{kind}").read_bytes() == (tmp_path / f"b.{kind}").read_bytes()


def swept(k, alpha, scores):
    fit = {"method": "csnmf", "parameters": {"n_modules": k, "alpha": alpha}}
    first, *others = (Run(fit, {"redundancy": x, "redundancy_shuffled": x / 2}) for x in scores)
    return replace(first, other_seeds=others)


def test_bars_and_curves_show_the_mean_and_the_range_over_seeds(drawn):
    runs = [swept(100, 0.5, [0.2, 0.4]), swept(100, 0, [0.5, 0.7]), swept(10, 0.5, [0.1, 0.1])]
    cards = [MethodComparison("set", "Set", runs)]
    (bars,) = drawn("methods", cards).axes
    assert [bar.get_width() for bar in bars.patches] == pytest.approx([0.3, 0.6])
    assert [list(line.get_xdata()) for line in bars.lines[2:4]] == [[0.2, 0.4], [0.5, 0.7]]
    assert bars.get_yticklabels()[1].get_text() == "CSNMF (k = 100, alpha = 0)"
    for name, x, y in (("k", [10, 100], [0.1, 0.3]), ("alpha", [0, 0.5], [0.6, 0.3])):
        observed, shuffled = drawn(f"scores_by_{name}", cards).axes[0].lines
        assert list(observed.get_xdata()) == x and observed.get_ydata() == pytest.approx(y)
        assert shuffled.get_ydata() == pytest.approx([value / 2 for value in y])


def test_each_module_is_a_dot_and_those_above_chance_stand_out(drawn):
    layer = replace(run("snmf", 300), by_module=[[2, 0.7, 0.68, 0], [4, 0.9, 0.6, 1]])
    fused = replace(run("csnmf", 300), by_module=[[40, 0.5, 0.3, 1]])
    (axes,) = drawn(
        "redundancy_by_module", [replace(card(0), layers={"a": layer}, fused=fused)]
    ).axes
    dots = [each.get_offsets().tolist() for each in axes.collections]
    assert dots == [[[2, 0.7]], [[4, 0.9]], [], [[40, 0.5]]]
    assert axes.lines[-1].get_xydata().tolist() == [[2, 0.68], [4, 0.6], [40, 0.3]]
