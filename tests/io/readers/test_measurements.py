"""Expression tables, as people and tools save them."""

import gzip

import numpy as np
import pandas as pd
import pytest
import xlsxwriter
from numpy.testing import assert_array_equal

from nfcce import InputError
from nfcce.data.notes import Notes
from nfcce.io.expression.read import read_expression
from nfcce.io.sources import ExpressionSource, InMemory

GENES, SAMPLES = ["TP53", "MYC", "EGFR", "GC", "KRAS", "IDS", "T", "PVALB", "NRAS"], ["a", "b", "c"]
FRAME = pd.DataFrame(np.arange(27).reshape(9, 3) * 1.25, GENES, SAMPLES)
FRAME.iloc[2, 1:] = FRAME.iloc[4, 0] = np.nan
TSV = FRAME.to_csv(sep="\t", index_label="gene", na_rep="NA")


@pytest.fixture
def load(write):
    def load(content, known=(), **options):
        is_frame = isinstance(content, pd.DataFrame)
        path, notes = InMemory("frame", content) if is_frame else write(content, "x.txt"), Notes()
        return read_expression(ExpressionSource(path, **options), notes, known), notes

    return load


def assert_holds(table, frame=FRAME):
    assert table.genes == list(map(str, frame.index))
    assert table.samples == list(map(str, frame.columns))
    assert table.values.dtype == np.float32
    assert_array_equal(table.values, frame.to_numpy(np.float32))


def counts(notes):
    return {count.what: count.number for count in notes.counts}


def described(frame=FRAME, **columns):
    return pd.concat([pd.DataFrame(columns, frame.index), frame], axis=1)


def gct(version, size, frame):
    return f"#{version}\n{size}\n" + frame.to_csv(sep="\t", index_label="Name")


def series_matrix(table):
    top = '!Series_title\t"A study"\n\n!Sample_title\t"x"\t"y"\t"z"\n'
    return f"{top}!series_matrix_table_begin\n{table}!series_matrix_table_end\n"


FORMS = {
    "tabs": TSV,
    "gzip": gzip.compress(TSV.encode()),
    "commas": FRAME.to_csv(),
    "R's short header": FRAME.to_csv(sep="\t", index_label=False, quoting=2),
    "R's spaces": FRAME.to_csv(sep=" ", index_label=False, na_rep="NA"),
    "decimal commas": FRAME.to_csv(sep=";", decimal=","),
    "quoted decimal commas": FRAME.to_csv(decimal=","),
    "transposed": FRAME.T.to_csv(index_label="sample"),
    "transposed, with traits": described(FRAME.T, tissue=list("xyx"), age=[3, 4, 5]).to_csv(),
    "title and footnote": f"Table S1. Levels\n\n{TSV}\nNA means not found\n",
    "groups above": f"\tsick\tsick\twell\n{TSV}",
    "groups below": TSV.replace("c\n", "c\ngroup\tsick\tsick\twell\n", 1),
    "commented header": f"# A remark\n#{TSV}",
    "trailing tabs": TSV.replace("\n", "\t\n"),
    "repeated header": TSV.replace("KRAS", "gene\ta\tb\tc\nKRAS"),
    "descriptions": described(note='a 5" probe, long', Length=900, entrez_id=range(9)).to_csv(),
    "descriptions first": described(id=GENES).rename("a {} protein".format).to_csv(),
    "an empty column": described(note=np.nan).to_csv(index_label="gene"),
    "row numbers": FRAME.rename_axis("symbol").reset_index().to_csv(),
    "limma": described(logFC=1.5, t=2.0, B=0.1, **{"adj.P.Val": 0.1}).to_csv(),
    "HTSeq": TSV + "__no_feature\t1\t2\t3\n__ambiguous\t1\t2\t3\n",
    "STAR": TSV.replace("TP53", "N_unmapped\t1\t2\t3\nTP53"),
    "GCT 1.2": gct(1.2, "9\t3", described(Description="na")),
    "GCT 1.3": gct(1.3, "9\t3\t2\t1", described(x=1, y="z")).replace(
        "TP53", "dose\tna\tna\t1\t2\t3\nTP53"
    ),
    "GEO": series_matrix(FRAME.to_csv(sep="\t", index_label="ID_REF", na_rep="null")),
    "featureCounts": "# Program:featureCounts v2.0.1\n"
    + described(Chr="1;1", Start="5;9", End="7;12", Strand="+;+", Length=7)
    .rename(columns={name: f"/bam/{name}.sorted.bam" for name in SAMPLES})
    .to_csv(sep="\t", index_label="Geneid"),
    "frame": FRAME,
    "transposed frame": FRAME.T,
    "frame of objects": described(note="x").T,
    "frame with a column of genes": FRAME.rename_axis("gene").reset_index(),
    "nullable frame": FRAME.astype("Float64"),
}
FORMS |= {f"gap {gap}": TSV.replace("NA", gap) for gap in ("", "NaN", "#N/A", ".", "-Inf", "n.d.")}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_table(load, form):
    table, notes = load(FORMS[form])
    assert_holds(table)
    assert not notes.warnings
    assert "9 genes and 3 samples" in notes.readings[0].how


def test_a_workbook(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(1, 1, SAMPLES)
        for row, (gene, values) in enumerate(FRAME.iterrows(), 2):
            sheet.write_row(row, 0, [gene, *(None if np.isnan(x) else x for x in values)])
    table = read_expression(ExpressionSource(tmp_path / "book.xlsx"), Notes())
    assert_holds(table)
    assert table.name == "book"


@pytest.mark.parametrize("options", [{}, {"sep": ";", "decimal": ","}, {"na_rep": "?"}])
@pytest.mark.parametrize("transposed", [False, True])
def test_many_batches_agree_with_what_pandas_wrote(load, monkeypatch, options, transposed):
    monkeypatch.setattr("nfcce.io.tables.decoding.CHUNK", 2**12)
    random = np.random.default_rng(0)
    frame = pd.DataFrame(random.normal(size=(1200, 30)).round(4)).rename("g{}".format)
    frame = frame.mask(random.random(frame.shape) < 0.1).add_prefix("s")
    assert_holds(load((frame.T if transposed else frame).to_csv(**options))[0], frame)


def test_what_is_left_out_is_named(load):
    text = (
        described(baseMean=1.5, padj=0.1, note="x").to_csv() + "__no_feature,,,,1,2,3\n,,,,1,2,3\n"
    )
    assert counts(load(text)[1]) == {
        "columns of descriptions left out (baseMean, note, padj)": 3,
        "rows that are not genes left out (__no_feature)": 1,
        "rows with no gene name left out": 1,
    }


def test_repeats_and_zeros_stay(load):
    table, _ = load("gene\ta\tb\nP\t0\t1\nP\t2\t0\n")
    assert (table.genes, table.values.tolist()) == (["P", "P"], [[0, 1], [2, 0]])


def test_maxquant_gives_its_lfq_intensities(load):
    header = "Protein IDs\tPeptides a\tIntensity a\tIntensity b\tLFQ intensity a\tLFQ intensity b"
    table, _ = load(f"{header}\nP04637\t1\t2\t3\t4\t0\nREV__P1\t1\t2\t3\t4\t5\n")
    assert (table.genes, table.values.tolist()) == (["P04637"], [[4, 0]])


def test_the_column_of_ids(load):
    ids = [f"ENSG{number:011}" for number in range(9)]
    text = described(gene_name=GENES, entrez=range(123456781, 123456790)).set_axis(ids).to_csv()
    assert load(text)[0].genes == ids
    assert load(text, known=GENES[:4])[0].genes == GENES
    assert load(text, id_column="entrez")[0].genes[:2] == ["123456781", "123456782"]


def test_names_that_are_numbers(load):
    frame = FRAME.set_axis(range(7157, 7166)).set_axis([0, 30, 60], axis=1)
    for corner in ("", "GeneID", False):
        assert_holds(
            load(frame.dropna().to_csv(index_label=corner), genes_in="rows")[0], frame.dropna()
        )


def test_samples_without_names_are_numbered(load):
    table, notes = load(FRAME.to_csv(header=False))
    assert_holds(table, FRAME.add_prefix("").set_axis(["sample 1", "sample 2", "sample 3"], axis=1))
    assert "were numbered" in notes.warnings[0]


def test_samples_that_share_a_name(load):
    table, notes = load(TSV.replace("a\tb\tc", "a\ta\ta.1"))
    assert table.samples == ["a", "a.2", "a.1"]
    assert "share a name" in notes.warnings[0]


def test_orientation_goes_by_evidence(load):
    square = FRAME.iloc[:3]
    with pytest.raises(InputError, match="--genes-in"):
        load(square.to_csv())
    assert_holds(load(square.T.to_csv(), genes_in="columns")[0], square)
    assert_holds(load(square.T.to_csv(), known=GENES)[0], square)
    few_genes = FRAME.rename("GSM1234{}".format).T
    assert_holds(load(few_genes.T.to_csv())[0], few_genes)


def test_a_file_that_is_cut_short_is_doubted(load):
    assert "line 10" in load(TSV[:-12])[1].warnings[0]
    assert "promises 12 genes" in load(gct(1.2, "12\t3", described(d="x")))[1].warnings[0]


def test_commas_between_thousands(load):
    text = "gene\ta\tb\nP\t1,234\t5\nQ\t7\t12,000\n"
    with pytest.raises(InputError, match="--decimal"):
        load(text)
    assert load(text, decimal="point")[0].values.tolist() == [[1234, 5], [7, 12000]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("P\tQ\t0.5\nQ\tR\t0.7\nP\tR\t1\n", "list of edges"),
        ("protein1 protein2 fusion coexpression score\nP Q 1 2 3\nP R 1 2 3\n", "list of edges"),
        ("!gaf-version: 2.2\nD\tP\tP\t\tGO:0000001\n", "a GAF"),
        (
            "gene,baseMean,log2FoldChange,lfcSE,stat,pvalue,padj\nP,1,2,3,4,0,0\n",
            "results of a test",
        ),
        ("P\t5\nQ\t7\n__no_feature\t9\n", "only one column"),
        ("gene,P,Q,R\nP,0,1,1\nQ,1,0,1\nR,1,1,0\n", "network's matrix"),
        (series_matrix('"ID_REF"\t"GSM1"\t"GSM2"\n'), "supplementary files"),
        (series_matrix(TSV)[:-40], "cut short"),
        (TSV.replace("12.5", "12.5x"), "line 5: '12.5x' under 'b' is not a number"),
        (TSV + "P\t1\t2\t3\t4\n", "line 11: the row has 5 cells"),
        ("gene\ta\tb\n", "no rows"),
    ],
)
def test_refusals(load, content, message):
    with pytest.raises(InputError, match=message):
        load(content)


@pytest.mark.parametrize(
    ("file", "arrange"),
    [
        ("bsubtilis/expression.tsv.gz", lambda frame: frame),
        ("Leukemia_hgu95av2.trim.txt", lambda frame: frame.drop(columns="NAME")),
        ("Lapek2017.txt.gz", lambda frame: frame.T),
    ],
)
def test_real_tables_agree_with_pandas(mirror, file, arrange):
    path = mirror / "expression" / file
    expected = arrange(pd.read_csv(path, sep="\t", index_col=0))
    assert_holds(read_expression(ExpressionSource(path), Notes()), expected)


def test_a_side_that_is_somewhat_longer_is_taken_for_the_genes_with_a_warning(load):
    frame = FRAME.iloc[:5]
    for table, other in ((frame, "columns"), (frame.T, "rows")):
        found, notes = load(table.to_csv())
        assert_holds(found, frame)
        assert any(f"--genes-in) to {other}" in warning for warning in notes.warnings)


def test_whole_numbers_on_another_scale_are_no_sample(load):
    """As in WGCNA's tutorial. A sample that kept its counts, on the others' scale, stays."""
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.uniform(0, 900, (40, 6)), [f"gene{i}" for i in range(40)], [*"abcdef"])
    frame["a"] = frame["a"].round()
    whole = {"ProteomeID": rng.integers(10**5, size=40), "N.Sequences": rng.integers(30, size=40)}
    bands = ["0"] * 30 + ["10_70.0_cM"] * 10
    table, notes = load(described(frame, cytogeneticLoc=bands, **whole).to_csv())
    assert_holds(table, frame)
    left_out = "columns of descriptions left out (N.Sequences, ProteomeID, cytogeneticLoc)"
    assert counts(notes) == {left_out: 3}


@pytest.mark.parametrize("name", ["{sample}_{unit}", "{unit}.{sample}"])
def test_samples_in_two_units_are_read_once(load, name):
    def named(unit):
        return [name.format(sample=sample, unit=unit) for sample in SAMPLES]

    fpkm, raw = FRAME.set_axis(named("FPKM"), axis=1), (4 * FRAME).set_axis(named("count"), axis=1)
    assert_holds(load(pd.concat([fpkm, raw], axis=1).to_csv(index_label="gene"))[0], raw)
    assert_holds(load(fpkm.to_csv(index_label="gene"))[0], fpkm)
