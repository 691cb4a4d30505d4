"""What the commands warn of, and what they leave in their folder."""

import errno
import json
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

import numpy as np
import pytest
from planted import planted, write_layers, write_sets

from nfcce import find_modules
from nfcce.cli.main import main
from nfcce.io.folder import replacing

CASES = Path(__file__).parents[1] / "cases"
FIT = {"modules.tsv", "fit.json", "layers.tsv", "multiplex.notes.tsv", "provenance.json"}


@pytest.fixture
def nfcce(tmp_path, monkeypatch):
    """Run a command beside two layers and their sets. Returns the names in its folder."""
    monkeypatch.chdir(tmp_path)
    layers, truth = planted([30, 20, 10], layers=2)
    write_layers(tmp_path, layers)
    write_sets(tmp_path / "sets.gmt", truth)

    def run(words, *more):
        main([*words.split(), *map(str, more), "-o", "out"])
        return {path.name for path in Path("out").iterdir()}

    return run


def warnings():
    return json.loads(Path("out/fit.json").read_text())["warnings"]


def beside_noise():
    """Two files, of which the second is random and alone has the genes from g120 on."""
    real = np.pad(planted([12] * 10, layers=1)[0][0], (0, 5))
    return write_layers(Path(), [real, *planted([125], inside=0.05, layers=1, seed=1)[0]])


def test_a_silenced_layer_is_named_with_a_cure_that_works(nfcce, capsys):
    nfcce("cluster", *beside_noise())
    (warning,) = warnings()
    assert "'layer1'" in warning and "g120" in warning and "learn_weights" in warning
    assert warning in capsys.readouterr().err
    nfcce("cluster --option learn_weights=false", *beside_noise())
    assert not warnings()


def test_a_small_layer_keeps_its_weight_and_forms_a_module(nfcce):
    nfcce("cluster", CASES / "base-network.tsv", CASES / "small-second-layer.tsv")
    modules = Path("out/modules.tsv").read_text()
    assert not warnings() and all(f"GZ{i}\t4\t" in modules for i in (1, 2, 3))


@pytest.mark.parametrize(
    ("sound", "named", "effect"),
    [(2, "layer 'layer2' agrees", "gets no weight"), (1, "'layer0', 'layer1' agree", "is kept")],
)
def test_layers_that_agree_with_no_other_are_named(nfcce, sound, named, effect):
    layers = [planted([12] * 80, 0.6, 0.003, n, seed)[0] for n, seed in ((sound, 0), (1, 1))]
    nfcce("cluster", *write_layers(Path(), layers[0] + layers[1]))
    (warning,) = warnings()
    assert named in warning and effect in warning and "gene ids" in warning


@pytest.mark.parametrize(
    ("flags", "fault", "cure"),
    [
        ("--method leiden", "12 of the 12 genes are in no module of 3", "--option resolution=1"),
        ("--method mm --option resolution=0.001", "one module holds 12", "Raise the option"),
        ("-k 1", "one module holds 12", "Raise `k`"),
        ("--method leiden --option resolution=1", None, None),
    ],
)
def test_modules_of_useless_sizes_are_warned_of(nfcce, flags, fault, cure):
    nfcce(f"cluster {flags}", CASES / "base-network.tsv")
    assert [fault in warning and cure in warning for warning in warnings()] == [True] * bool(fault)


@pytest.mark.parametrize("modules", ["out/modules.tsv", "sets.gmt"])
def test_new_modules_take_away_all_that_described_the_old(nfcce, modules):
    nfcce("cluster layer0.tsv")
    assert "modules.gmt" in nfcce(f"score {modules} --reference sets.gmt --network layer0.tsv")
    Path("out/notes.txt").write_text("mine")
    assert nfcce("cluster layer1.tsv -k 3") == FIT | {"notes.txt"}


def test_scoring_without_layers_takes_away_the_old_layers_files(nfcce):
    before = nfcce("score sets.gmt --reference sets.gmt --network layer0.tsv")
    after = nfcce("score sets.gmt --reference sets.gmt")
    assert before - after == {"layer_support.tsv", "modules.graphml"}


def test_a_users_file_of_the_same_name_is_never_touched(nfcce):
    names = ["report.html", "hierarchy.tsv", "modules.gmt", "modules.xlsx", "summary.json"]
    Path("out").mkdir()
    for name in names:
        Path("out", name).write_text("mine\n")
    assert nfcce("cluster layer0.tsv -k 3") == FIT | set(names)
    for words in ("cluster layer0.tsv", "score out/modules.tsv --reference sets.gmt"):
        with pytest.raises(SystemExit, match=r"not nfcce's\. Move it away"):
            nfcce(words)
    assert all(Path("out", name).read_text() == "mine\n" for name in names)


def test_a_failed_run_takes_nothing_away(nfcce):
    nfcce("cluster layer0.tsv")
    before = nfcce("score out/modules.tsv --reference sets.gmt")
    with pytest.raises(SystemExit):
        nfcce("cluster layer0.tsv -k 500")
    assert {path.name for path in Path("out").iterdir()} == before


def test_the_report_on_noise_says_so_first(nfcce, capsys):
    write_layers(Path(), planted([300], inside=0.02, layers=2)[0])
    write_sets(Path("sets.gmt"), np.arange(300) // 10)
    nfcce("cluster layer0.tsv layer1.tsv --annotations sets.gmt --refits 1")
    page = Path("out/report.html").read_text()
    assert page.index("no more structure than") < page.index("<article")
    assert "no more structure than" in capsys.readouterr().err


@pytest.mark.parametrize("command", ["cluster --report", "score out/modules.tsv --reference"])
def test_a_fits_warning_is_in_the_report(nfcce, command):
    layers = beside_noise()
    nfcce("cluster", *layers)
    Path("sets.gmt").write_text("set\tna\tg001\tg002\tg003\n")
    nfcce(command, *(layers if "cluster" in command else ["sets.gmt"]))
    assert "learn_weights=false" in Path("out/report.html").read_text()


def test_an_old_output_that_serves_as_input_is_not_taken_away(nfcce):
    nfcce("cluster layer0.tsv --report --refits 0")
    with pytest.raises(SystemExit, match="this input"):
        nfcce("cluster out/modules.graphml")


def test_noise_is_warned_of_without_a_report_too(nfcce, capsys):
    write_layers(Path(), planted([300], inside=0.02, layers=2)[0])
    nfcce("cluster layer0.tsv layer1.tsv -q")
    assert "no more structure than" in warnings()[0] and warnings()[0] in capsys.readouterr().err


def contents():
    return {path.name: path.read_bytes() for path in Path("out").iterdir()}


def test_a_disk_that_fills_while_writing_leaves_the_older_results_whole(nfcce, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "full")

    nfcce("cluster layer0.tsv --report --refits 0")
    before = contents()
    monkeypatch.setattr("nfcce.report.page.write_text", full)
    with pytest.raises(SystemExit, match=r"out: No space left on device\. Free some space"):
        nfcce("cluster layer1.tsv --report --refits 0")
    assert contents() == before


def test_what_a_killed_run_left_is_cleared_away(nfcce):
    Path("out/.part-0123abcd-results/new").mkdir(parents=True)
    for name in (".part-0123abcd-modules.tsv", ".nfcce.lock"):
        Path("out", name).touch()
    assert nfcce("cluster layer0.tsv -k 3") == FIT


def test_a_second_run_waits_until_the_first_has_written(nfcce):
    result = find_modules("layer1.tsv", k=3)
    Path("out").mkdir()
    with ThreadPoolExecutor() as pool, replacing(Path("out"), []) as new:
        second = pool.submit(result.write, "out")
        assert not wait([second], timeout=0.5).done
        (new / "complexes.tsv").write_text("complex\tgene\tscore\n")
    assert second.result() is None and set(contents()) == FIT


def test_a_folder_that_cannot_be_written_is_refused_before_anything_is_read():
    with pytest.raises(SystemExit, match="/dev/null/out: the folder cannot be written"):
        main(["cluster", "absent.tsv", "-o", "/dev/null/out"])
