"""Sample sheets as people have them: by lane, by patient, in several files, in mixed case."""

import numpy as np
import pandas as pd
import pytest
from views import counts, warnings

from nfcce import InputError
from nfcce.data.notes import Notes
from nfcce.io.expression.read import read_expression
from nfcce.io.expression.sample_names import pair_names
from nfcce.io.expression.samples import read_traits
from nfcce.io.sources import ExpressionSource, Source

ALTERNATING = ["x", "y"] * 8


@pytest.fixture
def traits(cases):
    def traits(table, *sheets):
        samples, notes = read_expression(ExpressionSource(cases / table), Notes()).samples, Notes()
        found = read_traits([Source(cases / sheet) for sheet in sheets], samples, notes)
        return {name: values.tolist() for name, values in found.items()}, notes

    return traits


def test_a_sample_with_a_row_for_each_lane(traits):
    found, notes = traits("counts.tsv", "samplesheet-two-lanes.csv")
    assert found == {"condition": ["control", "treated"] * 8} and not notes.warnings
    assert "fastq_1" in " ".join(counts(notes))


def test_lanes_may_differ_in_what_describes_a_lane_and_in_nothing_else(write):
    rows = [f"s{i},{lane},{'ab'[i % 2]}\n" for i in range(4) for lane in (1, 2)]
    samples = [f"s{i}" for i in range(4)]
    found = read_traits(Source(write("id,lane,group\n" + "".join(rows))), samples, Notes())
    assert list(found) == ["group"]
    with pytest.raises(InputError, match="'s0' is listed twice, with different values of 'dose'"):
        read_traits(Source(write("id,dose,group\n" + "".join(rows))), samples, Notes())


def test_sheets_of_other_traits(traits):
    found, _ = traits("counts.tsv", "sheet-a.tsv", "sheet-b.tsv")
    assert found["g"] == ALTERNATING and found["age"][:2] == [30, 31]


def test_sheets_of_other_samples(write):
    cases, controls = (Source(write(x)) for x in ("id,is\na,case\nb,case\n", "id,is\nc,ok\nd,ok\n"))
    found = read_traits([cases, controls], list("acbd"), notes := Notes())
    assert found["is"].tolist() == ["case", "ok"] * 2 and not notes.warnings
    with pytest.raises(InputError, match="'is' of the sample 'a' is ok here, and case in"):
        read_traits([cases, Source(write("id,is\na,ok\nc,ok\n"))], list("acbd"), Notes())


def test_the_patient_of_a_tcga_barcode(traits):
    found, notes = traits("tcga-counts.tsv", "tcga-patients.tsv")
    assert found == {"GROUP": ALTERNATING} and "patient" in " ".join(counts(notes))


def test_the_longest_part_of_a_barcode_decides():
    samples = ["TCGA.AA.0001.01A.11R", "TCGA-AA-0001-11A", "TCGA-AA-0002-01", "TCGA-AA-0003"]
    names = ["TCGA-AA-0001", "TCGA-AA-0001-11", "TCGA-AA-0002-06", "TCGA-AA-0003-01A"]
    assert pair_names(samples, names).rows == {0: 0, 1: 1, 3: 3}


def test_the_paths_of_raw_files(traits):
    assert traits("raw-paths.tsv", "raw-paths-samples.tsv")[0] == {"g": ALTERNATING}


def test_the_traits_in_a_gct_file(traits):
    assert traits("traits-in.gct", "traits-in.gct")[0] == {"group": ALTERNATING}


def test_labels_in_another_case_are_one_group_but_genotypes_are_not(traits, write):
    found, notes = traits("group-case.csv", "group-case-samples.csv")
    assert set(found["group"]) == {"case", "control"} and "CASE is case" in warnings(notes)
    genotypes = pd.DataFrame({"id": list("abcdef"), "locus": ["AA", "Aa", "aa"] * 2})
    found = read_traits(Source(write(genotypes.to_csv(index=False))), list("abcdef"), Notes())
    np.testing.assert_array_equal(found["locus"], genotypes.locus)
