"""Traits of samples: the forms they come in, and how the names are matched."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from nfcce import InputError
from nfcce.data.notes import Notes
from nfcce.io.expression.samples import read_traits
from nfcce.io.sources import InMemory, Source

SAMPLES = ["s-1", "s-2", "3s", "s 4", "s5", "s6"]
AGES, TISSUES = [1.5, np.nan, 30, 4, 5, 6], ["gut", "gut", "", "skin", "skin", "gut"]
FRAME = pd.DataFrame({"age": AGES, "tissue": TISSUES}, SAMPLES).iloc[::-1]


@pytest.fixture
def load(write):
    def load(content, samples=SAMPLES):
        path = write(content) if isinstance(content, str) else InMemory("traits", content)
        return read_traits(Source(path), samples, notes := Notes()), notes

    return load


FORMS = {
    "commas": FRAME.to_csv(),
    "R's short header": FRAME.to_csv(sep="\t", index_label=False, na_rep="NA"),
    "decimal commas": FRAME.to_csv(sep=";", decimal=","),
    "names last": FRAME.assign(name=FRAME.index).to_csv(index=False),
    "row numbers": FRAME.reset_index().to_csv(),
    "transposed": FRAME.T.to_csv(),
    "transposed by R": FRAME.T.to_csv(sep="\t", index_label=False),
    "title": "Table 1\n\n" + FRAME.to_csv(sep="\t"),
    "QIIME": FRAME.to_csv(sep="\t", index_label="#SampleID"),
    "frame": FRAME,
    "frame with a column of names": FRAME.reset_index(),
    "transposed frame": FRAME.T,
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_traits(load, form):
    traits, notes = load(FORMS[form])
    assert list(traits) == ["age", "tissue"]
    assert_array_equal(traits["age"], AGES)
    assert traits["tissue"].tolist() == TISSUES
    assert not notes.warnings


@pytest.mark.parametrize(
    ("names", "allowance"),
    [
        (["s.1", "s.2", "X3s", "s.4", "s5", "s6"], "R's changes"),
        ([name.upper() for name in SAMPLES], "letter case"),
        ([f"/run/{name}.sorted.bam" for name in SAMPLES], "paths"),
        ([f"{name}/Aligned.sortedByCoord.out.bam" for name in SAMPLES], "paths"),
    ],
)
def test_names_match_in_either_direction(load, names, allowance):
    for traits, notes in load(FRAME, names), load(FRAME.set_axis(names[::-1])):
        assert_array_equal(traits["age"], AGES)
        assert allowance in notes.counts[0].what


def test_an_ambiguous_name_matches_nothing(load):
    traits, notes = load("id,x\na-1,1\na 1,2\nb,3\nB,4\n", ["a.1", "B", "b"])
    assert_array_equal(traits["x"], [np.nan, 4, 3])
    assert "no traits: a.1" in notes.warnings[1]
    assert "not in the expression table: a 1, a-1" in notes.warnings[0]


def test_a_table_without_a_header(load):
    assert load(FRAME.to_csv(header=False))[0]["column 3"].tolist() == TISSUES


def test_columns_that_tell_nothing_are_named(load):
    traits, notes = load(FRAME.assign(species="mouse", file=list("uvwxyz")))
    assert list(traits) == ["age", "tissue"]
    assert [count.what[-9:] for count in notes.counts] == ["(species)", "ut (file)"]


def test_a_stray_word_among_numbers(load):
    traits, notes = load(pd.DataFrame({"dose": [1, 1, 2, 2, 2, ">9"]}, SAMPLES))
    assert traits["dose"].tolist() == ["1", "1", "2", "2", "2", ">9"]
    assert "numbers but for >9" in notes.warnings[0]


def test_none_may_be_a_treatment(load):
    drugs = ["none", "none", "x", "x", "NA", "x"]
    assert load(pd.DataFrame({"drug": drugs}, SAMPLES))[0]["drug"].tolist()[::4] == ["none", ""]


@pytest.mark.parametrize("labels", ["ill ill well well ill ill", "0 0 1 1 0 0", "q q p p q q"])
def test_classes(load, labels):
    traits, _ = load(f"6 2 1\n# ill well\n{labels}\n")
    assert traits["class"].tolist() == ["ill", "ill", "well", "well", "ill", "ill"]


def test_numeric_classes(load):
    assert load("#numeric\n#time\n0 1 2\n3 4 5.5\n")[0]["class"].tolist() == [0, 1, 2, 3, 4, 5.5]


def test_geo_characteristics_go_by_their_tags(load):
    lines = [
        ["!Series_title", "A study"],
        ["!Sample_title", "w", "x", "y", "z"],
        ["!Sample_geo_accession", "GSM1", "GSM2", "GSM3", "GSM4"],
        ["!Sample_characteristics_ch1", "age: 3", "sex: f", "age: 5", "age: 6"],
        ["!Sample_characteristics_ch1", "sex: m", "", "sex: f", "sex: m"],
    ]
    text = "".join(name + "".join(f'\t"{x}"' for x in cells) + "\n" for name, *cells in lines)
    for samples in ["GSM4", "GSM3", "GSM2", "GSM1"], list("zyxw"):
        traits, _ = load(text, samples)
        assert list(traits) == ["age", "sex"]
        assert_array_equal(traits["age"], [6, 5, np.nan, 3])
        assert traits["sex"].tolist() == list("mffm")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("id,x\np,1\nq,1\n", "That has 3s, s 4, s-1 and others, and this has p, q"),
        ("4 2 1\n# a b\na a b b\n", "4 labels for 6 samples"),
        ("id,x\ns5,1\ns6,1\ns5,2\n", "'s5' is listed twice"),
        ("id,x\ns5,1\ns6,1,2\ns-1,3\n", "line 3: the row has 3 cells"),
    ],
)
def test_refusals(load, content, message):
    with pytest.raises(InputError, match=message):
        load(content)


def test_real_traits_agree_with_pandas(mirror):
    path = mirror / "expression/bsubtilis/meta_data.tsv"
    expected = pd.read_csv(path, sep="\t", index_col="condName").sort_index()
    expected = expected[~expected.index.duplicated()]
    traits = read_traits(Source(path), list(expected.index), Notes())
    assert_array_equal(traits["del.t"], expected["del.t"])
    assert traits["is1stLast"].tolist() == expected["is1stLast"].tolist()
