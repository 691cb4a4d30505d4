import numpy as np
import pytest
from views import counts, warnings

from nfcce import InputError
from nfcce.data.notes import Notes
from nfcce.data.partition import Partition
from nfcce.io.files import write_table
from nfcce.io.gene_sets.modules import read_modules

GENES = sorted(["NA", "nan", "007", "#7", "gene", "a b", "ARG5,6", 'x"y', "=A1", "<b>", "é"])


def members(path, notes=None):
    modules, names, _ = read_modules(path, notes)
    return {
        name: "".join(np.array(modules.genes)[modules.labels == label])
        for label, name in enumerate(names)
    }


@pytest.mark.parametrize("seed", range(20))
def test_our_own_table_round_trips(tmp_path, seed):
    rng, notes = np.random.default_rng(seed), Notes()
    labels = rng.integers(-1, 11, len(GENES))
    written = Partition.numbered(GENES, labels, rng.random(len(GENES)).round(4))
    write_table(tmp_path / "modules.tsv", *written.table())
    modules, names, _ = read_modules(tmp_path / "modules.tsv", notes)
    assert modules.genes == GENES
    assert modules.labels.tolist() == written.labels.tolist()
    assert modules.membership.tolist() == written.membership.tolist()
    assert names == [str(number + 1) for number in range(len(written.sizes))]
    assert not notes.counts and not notes.warnings


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("S\t7\nP\t3\nQ\t3\nR\t3\nT\t7\nU\t-1\n", ["3", "7"]),
        ('"","x"\n"P",1\n"Q",1\n"R",1\n"S",2\n"T",2\n', ["1", "2"]),
        ("red P\nred Q\nred R\nblue S\nblue T\ngrey U\n", ["red", "blue"]),
        (",cluster,node\n0,1.0,P\n1,1.0,Q\n2,1.0,R\n3,2.0,S\n4,2.0,T\n5,,U\n", ["1", "2"]),
        ("# node_id module flow\nP 1 0.2\nQ 1 0.2\nR 1 0.2\nS 2 0.2\nT 2 0.2\n", ["1", "2"]),
        ("module\tgenes\nm1\tS, T\nm2\tP, Q, R\n", ["m2", "m1"]),
        ("m1\tna\tS\tT\nm2\tna\tP\tQ\tR\n", ["m2", "m1"]),
        ('{"m1": ["S", "T"], "m2": ["P", "Q", "R"]}', ["m2", "m1"]),
        ("P\tQ\tR\nS\tT\n", ["1", "2"]),
    ],
)
def test_modules_of_other_tools(write, content, names):
    assert list(members(write(content)).items()) == list(zip(names, ["PQR", "ST"], strict=True))


def test_module_0_is_none_only_under_our_header(write):
    body, notes = "P,0\nQ,0\nR,1\n", Notes()
    assert members(write("gene,module\n" + body), notes) == {"1": "R"}
    assert members(write("gene,cluster\n" + body), notes) == {"0": "PQ", "1": "R"}
    assert "0 (2 genes) means none" in notes.warnings[0]
    assert "0 (2 genes) is read as a module" in notes.warnings[1]


def test_overlap_is_counted_and_warned_of(write):
    notes = Notes()
    assert members(write("a\t\tP\tQ\nb\t\tQ\tR\n", "m.gmt"), notes) == {"a": "PQ", "b": "R"}
    assert counts(notes) == {"genes in several modules": 1}
    assert "overlap in 1 genes (Q)" in warnings(notes)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("gene\tmodule\tmembership\nP\t0\t0\n", "no gene is in a module"),
        ("gene\tmodule\tmembership\nP\t1\tfirm\n", "line 2: the membership 'firm'"),
        ("P\nQ\n", "a column of modules"),
    ],
)
def test_faults(write, content, message):
    with pytest.raises(InputError, match=message):
        read_modules(write(content))
