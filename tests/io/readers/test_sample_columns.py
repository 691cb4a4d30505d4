"""Which columns of an expression table are samples, and which tables hold none."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from scipy import sparse

from nfcce import InputError
from nfcce.analysis.expression.preparation import prepare
from nfcce.data.notes import Notes
from nfcce.io.expression.read import read_expression
from nfcce.io.gene_sets.annotations import read_sets
from nfcce.io.sources import ExpressionSource, InMemory, SetSource

RANDOM = np.random.default_rng(0)
GENES = pd.Index([f"g{at}" for at in range(60)], name="gene")
SAMPLES = ["a1", "a2", "a3", "a4", "b1", "b2", "b3", "b4"]
NAMES = ["HeLa", "Jurkat", "Raji", "Daudi", "Ramos", "Vero", "Caco", "Calu"]
LOGS = pd.DataFrame(RANDOM.normal(9, 2, (60, 1)) + RANDOM.normal(0, 0.3, (60, 8)), GENES, SAMPLES)
LEVELS, COUNTS = 2**LOGS, (2**LOGS).round()
CENTRED = LOGS.sub(LOGS.mean(axis=1), axis=0)
NOISE = RANDOM.uniform(0.5, 2, 60)


@pytest.fixture
def load(write):
    def load(content, known=(), **options):
        if isinstance(content, pd.DataFrame):
            content = content.to_csv()
        given = write(content, "x.csv") if isinstance(content, str) else content
        notes = Notes()
        return read_expression(ExpressionSource(given, **options), notes, known), notes

    return load


def families(**frames):
    """Put tables side by side. Each key is the pattern of its columns' names."""
    return pd.concat([x.rename(columns=name.format) for name, x in frames.items()], axis=1)


@pytest.mark.parametrize(
    ("file", "shape", "sample", "scale"),
    [
        ("fragpipe-combined.tsv", (18, 8), "a1 MaxLFQ Intensity", "intensities"),
        ("maxquant-through-r.tsv", (18, 8), "Intensity.a1", "intensities"),
        ("maxquant-whole-numbers.tsv", (18, 8), "LFQ intensity a1", "intensities"),
        ("ratio-columns.tsv", (33, 10), "a1", None),
        ("genes-in-columns-gene1.csv", (24, 16), "Sample1", None),
    ],
)
def test_cases(load, cases, file, shape, sample, scale):
    table, _ = load(cases / file)
    assert (table.values.shape, table.samples[0], table.scale) == (shape, sample, scale)


def test_a_nearly_empty_run_is_a_sample_until_it_is_prepared(load, cases):
    table, notes = load(cases / "diann-sparse-run.tsv")
    assert len(prepare(table, None, notes).samples) == 8
    assert "nearly empty, and are left out (/d/r8.mzML)" in notes.warnings[0]
    assert not any("descriptions" in count.what for count in notes.counts)


@pytest.mark.parametrize("names", [SAMPLES, NAMES])
@pytest.mark.parametrize(
    ("frame", "name", "column"),
    [
        (LEVELS, "early vs late", NOISE),
        (LEVELS, "Mean of controls", LEVELS.mean(axis=1)),
        (LEVELS, "Total reads", LEVELS.sum(axis=1)),
        (LEVELS, "Var", LEVELS.var(axis=1)),
        (COUNTS, "GC", NOISE / 3),
        (COUNTS, "exons", (NOISE * 9).round()),
        (LOGS, "baseline", LEVELS["a1"]),
        (LOGS, "pI", NOISE * 6),
        (CENTRED, "kDa", NOISE * 50),
    ],
)
def test_a_column_that_is_unlike_the_rest_is_left_out_and_named(load, frame, name, column, names):
    table, notes = load(frame.set_axis(names, axis=1).assign(**{name: column}))
    assert table.samples == names
    assert f"left out ({name})" in notes.warnings[0]


@pytest.mark.parametrize(
    "frame",
    [
        COUNTS.assign(b4=(COUNTS["b4"] / 50).round()),
        COUNTS.assign(pool=(COUNTS["b4"] / 50).round()),
        LEVELS.assign(b4=NOISE.round()),
        LOGS.assign(b4=NOISE * 8),
        CENTRED.set_axis(NAMES, axis=1).assign(Vero=CENTRED["a1"] * 6, Calu=0.0),
        COUNTS.set_axis([f"{at} min" for at in range(8)], axis=1).assign(**{"9 min": NOISE}),
        COUNTS.set_axis([f"{x}_{at}" for x in ("low_intensity", "rest") for at in "1234"], axis=1),
        families(
            **{"{}_liver": COUNTS, "{}_kidney": 4 * COUNTS[SAMPLES[::-1]].set_axis(SAMPLES, axis=1)}
        ),
        families(**{"Ratio {}": CENTRED}),
    ],
)
def test_an_odd_sample_is_kept(load, frame):
    table, notes = load(frame)
    assert table.samples == list(frame.columns) and not notes.warnings


def test_a_column_that_differs_in_one_way_alone_is_kept_in_doubt(load):
    table, notes = load(LOGS.set_axis(NAMES, axis=1).assign(Vero=NOISE * 8))
    assert table.samples == NAMES and "were kept (Vero)" in notes.warnings[0]
    assert "were kept (effect)" in load(CENTRED.assign(effect=CENTRED["a1"] * 6))[1].warnings[0]


def test_a_pattern_takes_no_total(load, cases):
    table, _ = load(cases / "fragpipe-combined.tsv", sample_columns=["* Spectral Count"])
    assert (len(table.samples), table.scale) == (8, "counts")


@pytest.mark.parametrize(
    ("best", "others", "scale"),
    [
        ("{} MaxLFQ Intensity", ["{} Intensity", "{} MaxLFQ Total Intensity"], "intensities"),
        ("{} Intensity", ["{} Unique Intensity", "{} Spectral Count"], "intensities"),
        ("{} Spectral Count", ["{} Total Spectral Count"], "counts"),
        ("LFQ.intensity.{}", ["iBAQ.{}", "MS.MS.count.{}", "Peptides.{}"], "intensities"),
        ("Ratio H/L normalized {}", ["Ratio H/L {}", "Intensity L {}"], "intensities"),
        ("Abundances (Normalized): {}", ["Abundance: {}", "Abundances Count: {}"], "intensities"),
        ("{}.raw.PG.Quantity", ["{}.raw.PG.NrOfPrecursorsIdentified"], "intensities"),
        ("counts.{}", ["abundance.{}", "length.{}"], "counts"),
        ("log2 {}", ["{}"], "logged"),
    ],
)
def test_the_best_quantity_is_read(load, best, others, scale):
    table, _ = load(families(**dict.fromkeys([*others, best], COUNTS)))
    assert (table.samples, table.scale) == (list(map(best.format, SAMPLES)), scale)


@pytest.mark.parametrize("other", [LOGS, COUNTS * 50, COUNTS * 2, COUNTS[::-1].set_axis(GENES)])
def test_unknown_families_are_a_question_whose_advice_works(load, other):
    frame = families(**{"{}_first": COUNTS, "{}_second": other})
    with pytest.raises(InputError, match=r"--sample-columns\) to one of '\*_first', '\*_second'"):
        load(frame)
    table, _ = load(frame, sample_columns=["*_second"])
    assert_array_equal(table.values, other.to_numpy(np.float32))
    assert len(load(frame, sample_columns=["*"])[0].samples) == 16


def test_a_family_may_have_the_bare_names(load):
    with pytest.raises(InputError, match=f"'{','.join(SAMPLES)}'"):
        load(families(**{"{}": COUNTS, "{}_norm": LEVELS}))


@pytest.mark.parametrize("as_frame", [False, True])
def test_the_user_chooses_the_samples(load, as_frame):
    frame = LEVELS.assign(**{"Length": NOISE, "x [1]": NOISE, "entrez": range(60)})
    given = InMemory("frame", frame) if as_frame else frame
    table, _ = load(given, sample_columns=["x [?]", "a?", "Length"])
    assert table.samples == [*SAMPLES[:4], "Length", "x [1]"]
    assert "entrez" not in load(given, sample_columns="*")[0].samples
    with pytest.raises(InputError, match=r"has 'c\*', which is no column of numbers. .* a1, a2"):
        load(given, sample_columns=["c*"])
    with pytest.raises(InputError, match="does not apply"):
        load(given, sample_columns=["a*"], genes_in="columns")


def test_the_header_outranks_the_values_and_the_user_outranks_both(load):
    table, notes = load(families(**{"Intensity {}": COUNTS}))
    assert prepare(table, None, notes).scale == "intensities"
    assert prepare(table, "counts", notes).scale == "counts"
    assert load(families(**{"LFQ intensity {}": LOGS + 15}))[0].scale == "logged"


LONG = LEVELS.stack().rename_axis(["gene", "sample"]).rename("value").reset_index()
MANY = pd.DataFrame({"id": [f"g{at}" for at in range(400)] * 2, "Run": np.repeat([*"ab"], 400)})


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (LONG, "a long table"),
        (InMemory("frame", LONG), "a long table"),
        (LONG.to_csv(header=False, index=False), "a long table"),
        (LONG.rename(columns={"sample": "tissue"}).assign(x=1.5, y=2.5), "a long table"),
        (MANY.assign(value=1.5), "a long table"),
        (MANY.rename(columns={"id": "Protein.Group"}).assign(x=1.5, y=2.5), "a long table"),
        ("gene,p_val,avg_log2FC,pct.1,pct.2,cluster\nP,0,1,1,0,1\n", "results of a test"),
        ("gene,mean a,mean b,mean c,logFC,FDR\nP,1,2,3,1,0\n", "results of a test"),
        (LOGS.to_csv(index=False), "no gene names"),
        (LOGS.reset_index(drop=True), "no gene names"),
        (InMemory("frame", LOGS.reset_index(drop=True)), "no gene names"),
        ("^DATABASE = GeoMiame\n^SERIES = GSE1\n!Series_title = A study\n", "a GEO SOFT file"),
    ],
)
def test_other_tables_are_named(load, content, message):
    with pytest.raises(InputError, match=message):
        load(content)


@pytest.mark.parametrize(
    ("file", "message"),
    [("long-report.tsv", "a long table"), ("no-gene-names.tsv", "no gene names")],
)
def test_refused_cases(load, cases, file, message):
    with pytest.raises(InputError, match=message):
        load(cases / file)


def test_a_header_of_gene_settles_the_orientation(load):
    samples = [f"P{at:05}" for at in range(5000)]  # These could be UniProt accessions.
    frame = pd.DataFrame(RANDOM.normal(size=(3, 5000)).round(2), GENES[:3], samples)
    assert load(frame)[0].samples == samples


@pytest.mark.parametrize("kind", [np.asfortranarray, sparse.csr_array, sparse.csc_matrix])
def test_an_anndata_object(load, kind):
    values = COUNTS.T.to_numpy(np.float32, copy=True)
    values[0, 0] = np.inf
    data = SimpleNamespace(X=kind(values), obs_names=pd.Index(SAMPLES), var_names=GENES)
    table, notes = load(InMemory("cells", data))
    assert (table.genes, table.samples, notes.warnings) == (list(GENES), SAMPLES, [])
    assert_array_equal(table.values[1:], COUNTS[1:])
    assert np.isinf(data.X[0, 0])
    with pytest.raises(InputError, match="does not apply"):
        load(InMemory("cells", data), genes_in="rows")
    with pytest.raises(InputError, match="8 samples and 60 genes"):
        load(InMemory("cells", SimpleNamespace(**vars(data) | {"X": None})))


def test_counts_as_sparse_as_single_cells(load):
    cells = pd.DataFrame(RANDOM.poisson(0.15, (60, 40)), GENES).add_prefix("cell")
    assert "by sample and cell type" in load(cells)[1].warnings[0]
    silent = pd.DataFrame(0, [f"off{at}" for at in range(300)], SAMPLES)
    assert not load(pd.concat([COUNTS, silent]))[1].warnings


def test_a_frame_keeps_a_label_with_a_slash():
    frame = pd.DataFrame({"set": [*"xxyy"], "gene": [*"PQRS"]})
    notes = read_sets(SetSource(InMemory("GO/BP", frame))).notes
    assert notes.readings[0].source == "GO/BP"


def test_blank_last_cells_do_not_split_a_csv_on_spaces(read, cases):
    multiplex = read((cases / "edges-blank-last-cell.csv").read_text(), "edges.csv")
    (layer,) = multiplex.layers.values()
    assert (len(multiplex.genes), layer.nnz // 2) == (12, 21)
    assert layer.sum() / 2 == pytest.approx(13.23)


@pytest.mark.parametrize(
    ("file", "samples"),
    [
        ("yeast-replicates/counts.tsv.gz", 96),
        ("mouse-liver/female.tsv.gz", 134),
        ("tuberculosis/counts.txt", 50),
    ],
)
def test_real_tables_keep_all_their_samples(load, mirror, file, samples):
    table, notes = load(mirror / file)
    assert len(table.samples) == samples and not notes.warnings


@pytest.mark.parametrize("summary", ["mean", "sum", "var", "std"])
def test_a_summary_of_the_samples_is_no_sample_whatever_its_name(write, summary):
    rng = np.random.default_rng(0)
    table = pd.DataFrame(rng.normal(9, 2, (300, 1)) + rng.normal(0, 2, (300, 7)))
    table = table.set_axis(["Ann", "Bob", "Cyd", "Dee", "Eve", "Fay", "Gus"], axis=1)
    table = table.assign(Hal=table.agg(summary, axis=1)).add_prefix("G", axis=0).rename_axis("gene")
    source, notes = ExpressionSource(write(table.to_csv(float_format="%.3f"))), Notes()
    assert read_expression(source, notes).samples == list(table)[:7]
    assert "Hal" in notes.warnings[0]


def test_quoted_blank_last_cells_do_not_make_spaces_the_delimiter(read, cases):
    text = (cases / "edges-blank-last-cell.csv").read_text()
    rows = (line.split(",") for line in text.splitlines())
    quoted = "".join(",".join(f'"{cell}"' for cell in row) + "\n" for row in rows)
    assert read(quoted, "edges.csv").sizes()[0][1:3] == (12, 21)
