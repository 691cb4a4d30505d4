"""A reading option reaches its file by every route, or is refused."""

import re
import shlex
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from planted import planted, write_layers, write_sets
from project import ROOT, configure, differences, jobs, make_project, snakemake

import nfcce
from nfcce.cli.main import main

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """A layer and its sets, as text and as two sheets of one workbook."""
    monkeypatch.chdir(tmp_path)
    layers, truth = planted([10] * 6, inside=0.8, outside=0.005, layers=1)
    write_layers(tmp_path, layers)
    write_sets(tmp_path / "sets.gmt", truth)
    rows = [line.split("\t") for line in Path("sets.gmt").read_text().splitlines()]
    terms = pd.DataFrame([(x, name) for name, _, *genes in rows for x in genes])
    edges = pd.read_csv("layer0.tsv", sep="\t", header=None).iloc[:, :2]
    with pd.ExcelWriter("book.xlsx", engine="openpyxl") as book:
        edges.to_excel(book, sheet_name="edges", index=False, header=["gene_a", "gene_b"])
        terms.to_excel(book, sheet_name="GO", index=False, header=["gene", "term"])


def enriched(command):
    main([*shlex.split(command), "--refits", "0", "-o", "out"])
    return nfcce.load("out").scores["enriched_modules"]


def test_find_modules_reads_its_layers_with_the_options_given():
    weighted = Path("layer0.tsv").read_text().replace("\n", "\t1\n")
    Path("signed.tsv").write_text(weighted + "x\ty\t-1\n")
    result = nfcce.find_modules("signed.tsv", negative="drop", mapping={"g000": "A"}, refits=0)
    assert ("signed", "negative weights dropped", 1) in result.notes.counts
    assert "A" in set(result.genes.gene)


@pytest.mark.parametrize(
    "command",
    [
        "cluster layer0.tsv --annotations book.xlsx --sheet GO",
        "cluster book.xlsx --sheet edges --annotations sets.gmt",
        "cluster book.xlsx --sheet edges --annotations book.xlsx::sheet=GO",
        "cluster book.xlsx::sheet=edges::columns=1,2::header=true --annotations sets.gmt",
        "cluster layer0.tsv --annotations sets.gmt --format gmt",
    ],
)
def test_an_option_finds_its_file(command):
    assert enriched(command) == 6


def test_the_same_in_python():
    sheets = ({"path": "book.xlsx", "sheet": sheet} for sheet in ("edges", "GO"))
    result = nfcce.find_modules(next(sheets), annotations=next(sheets))
    assert result.scores["enriched_modules"] == 6


def test_an_error_gives_advice_that_reaches_its_file():
    shutil.copy("book.xlsx", "my terms.xlsx")
    command = "cluster book.xlsx --sheet edges --annotations "
    with pytest.raises(SystemExit) as error:
        enriched(command + "'my terms.xlsx'")
    (advice,) = re.findall(
        r"Set `sheet` to one of: GO, edges\n.*alone, write (.*)", str(error.value)
    )
    assert enriched(command + advice.replace("VALUE", "GO")) == 6
    with pytest.raises(nfcce.InputError, match=r"\{'path': 'my terms.xlsx', 'sheet': \.\.\.\}"):
        nfcce.find_modules(
            "layer0.tsv", annotations="book.xlsx", references="my terms.xlsx", sheet="GO"
        )


@pytest.mark.parametrize(
    ("flags", "refused"),
    [
        ("--scale counts", "scale"),
        ("--exclude-evidence IEA", "exclude_evidence"),
        ("--sheet edges", "sheet"),
        ("--annotations sets.gmt::negative=drop", "negative"),
    ],
)
def test_an_option_that_no_file_takes_is_refused(flags, refused):
    with pytest.raises(SystemExit, match=f"`{refused}`"):
        enriched(f"cluster layer0.tsv {flags}")


def test_an_option_for_layers_that_are_read_already_is_refused():
    with pytest.raises(nfcce.InputError, match=r"`negative`.*Give it to `read_networks`"):
        nfcce.find_modules(nfcce.read_networks("layer0.tsv"), negative="drop")


def test_the_flag_layers_chooses_among_a_files_layers(capsys):
    Path("both.tsv").write_text("gene_a\tgene_b\tlayer\na\tb\tone\nb\tc\ttwo\n")
    main(["inspect", "both.tsv", "--layers", "two"])
    assert capsys.readouterr().out.splitlines()[1:] == ["two\t2\t1\t1"]


def test_the_workflow_reads_a_table_once(tmp_path):
    """A second reading, beside the multiplex's genes, would pick the other column of ids."""
    shutil.copy(ROOT / "tests/cases/two-id-columns.tsv", "rna.tsv")
    samples = pd.read_csv("rna.tsv", sep="\t").columns[2:]
    ages = pd.DataFrame({"age": np.arange(len(samples)) % 7}, samples)
    ages.to_csv("samples.csv")
    mapping = str(ROOT / "tests/cases/two-id-columns-mapping.tsv")
    entry = {"expression": "rna.tsv", "samples": "samples.csv", "mapping": mapping}
    configure(make_project(tmp_path), catalogue={"mine": entry}, methods=["multiscale"], refits=0)
    names = ("activity.tsv", "traits.tsv", "layer_support.tsv", "module_summary.tsv")
    targets = [f"results/mine/multiscale/auto/{name}" for name in names]
    snakemake(tmp_path, *targets)
    nfcce.find_modules(**entry, refits=0).write("python", report=True)
    by_rules = {name: Path(target).read_text() for name, target in zip(names, targets, strict=True)}
    assert not differences(by_rules, {name: Path("python", name).read_text() for name in names})
    assert nfcce.load("python").activity.notna().all(axis=None)

    (ages + 1).to_csv("samples.csv")
    planned = set(jobs(snakemake(tmp_path, "-n", *targets)))
    assert planned == {"build_samples", "explain", "export_table", "export"}
