"""Whatever a file holds, a reader gives a sound result or an InputError."""

import gzip
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nfcce import InputError
from nfcce.io.gene_sets.annotations import read_annotations
from nfcce.io.gene_sets.modules import read_modules
from nfcce.io.sources import LAYER_FORMATS, SET_FORMATS, SetSource, Source
from nfcce.io.tables.cells import split_regular, split_rows

seeded = settings(max_examples=150, derandomize=True, database=None, deadline=None)

SAMPLES = [
    b"from,to,weight,layer\nP,Q,1,a\nQ,R,0.5,b\n",
    b"P pp Q R\nS\n",
    b"\tP\tQ\tR\nP\t0\t1\t2\nQ\t1\t0\t0\nR\t2\t0\t0\n",
    b"protein1 protein2 fusion textmining combined_score\nP Q 1 2 3\n",
    b"!gaf-version: 2.2\nD\tP\tP\t\tGO:0000001\tR\tIDA\t\tP\t\tQ\tgene\ttaxon:1\t2020\tD\n",
    b"gene\tmodule\tmembership\nP\t1\t0.5\nQ\t0\t0\n",
    b"s\tna\tP\tQ\nt\tna\tR\n",
    b'{"s": ["P", "Q"], "t": {"genes": ["R"]}}',
    b"[Term]\nid: GO:0000001\nis_a: b\n\n[Term]\nid: b\nrelationship: part_of c\n",
]
PIECES = [*(bytes([byte]) for byte in b'\t\n\r ,;|"#-01PQ\xff\0'), b"", b"nan", b"gene", b"1e999"]


@st.composite
def damaged(draw):
    content = draw(st.sampled_from(SAMPLES))
    for _ in range(draw(st.integers(0, 4))):
        at, width = draw(st.integers(0, len(content))), draw(st.integers(0, 12))
        content = content[:at] + draw(st.sampled_from(PIECES)) + content[at + width :]
    return content


contents = st.one_of(
    damaged(),
    damaged().map(gzip.compress),
    st.lists(st.sampled_from(PIECES[:-6]), max_size=40).map(b"".join),
    st.builds(
        bytes.__add__, st.sampled_from([b"", b"\x1f\x8b", b"PK\3\4", b"\xff\xfe"]), st.binary()
    ),
)


@seeded
@given(contents, st.none() | st.sampled_from(list(LAYER_FORMATS)))
def test_networks(read, content, format):
    with suppress(InputError):
        multiplex = read(content, format=format)
        assert multiplex.genes == sorted(set(multiplex.genes) - {""})
        for layer in multiplex.layers.values():
            assert (layer != layer.T).nnz == 0
            assert layer.dtype == np.float64
            assert not layer.diagonal().any()
            assert 0 < layer.data.min() <= layer.data.max() < np.inf


@seeded
@given(contents, st.none() | st.sampled_from(list(SET_FORMATS)))
def test_annotations(write, content, format):
    with suppress(InputError):
        annotations = read_annotations(SetSource(write(content), format=format), ["P", "Q"])
        assert annotations.terms == sorted(set(annotations.terms) - {""})
        assert set(annotations.matrix.data) == {1}


@pytest.mark.parametrize("role", ["ontology", "mapping"])
@seeded
@given(contents)
def test_ontologies_and_mappings(write, role, content):
    given = {role: Source(write(content)) if role == "ontology" else [Source(write(content))]}
    with suppress(InputError):
        annotations = read_annotations(SetSource(write(SAMPLES[4])), ["P"], **given)
        assert annotations.matrix.toarray().all()


@seeded
@given(contents)
def test_modules(write, content):
    with suppress(InputError):
        modules, names, _ = read_modules(write(content))
        assert len(modules.sizes) == len(set(names))
        assert modules.sizes.all()


@seeded
@given(
    st.lists(
        st.lists(
            st.sampled_from(["P", "", " Q ", '"R"', '"a b"', '"c,d"', 'e"f', "#"]),
            min_size=2,
            max_size=2,
        ),
        min_size=1,
        max_size=3,
    ),
    st.sampled_from("\t, "),
)
def test_the_quick_split_agrees_with_the_careful_one(rows, delimiter):
    text = "".join(delimiter.join(row) + "\n" for row in rows)
    if (columns := split_regular(text, delimiter, 2)) is not None:
        careful = [(*row.cells, "")[:2] for row in split_rows(text, 1, delimiter)]
        assert list(zip(*columns, strict=True)) == careful
