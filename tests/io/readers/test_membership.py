"""Gene sets as a matrix of 0 and 1."""

import pandas as pd
import pytest

from nfcce.io.gene_sets.annotations import read_annotations
from nfcce.io.sources import SetSource

FRAME = pd.DataFrame({"P": [0, 1, -1, 0], "heat": [1, 0, 0, 1]}, list("PQRS"))


def members(path, genes):
    annotations = read_annotations(SetSource(path), genes)
    rows, columns = annotations.matrix.nonzero()
    return {(genes[i], annotations.terms[j]) for i, j in zip(rows, columns, strict=True)}


@pytest.mark.parametrize("frame", [FRAME, FRAME.T, FRAME != 0, FRAME * 1.0])
@pytest.mark.parametrize("corner", ["", "gene", False])
def test_either_way_round(write, frame, corner):
    path = write(frame.to_csv(sep="\t", index_label=corner))
    assert members(path, list("PQRS")) == {("Q", "P"), ("R", "P"), ("P", "heat"), ("S", "heat")}


def test_real_regulons_agree_with_pandas(mirror):
    path = mirror / "expression/bsubtilis/gold_standard.tsv.gz"
    frame = pd.read_csv(path, sep="\t")
    cells = frame.stack()
    assert members(path, sorted(frame.index)) == set(cells[cells != 0].index)
