"""Whatever bytes a file holds, a reader raises nothing but InputError.

That is the only check here, since most examples are refused. `test_round_trips` checks results.
"""

import gzip
import re
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nfcce import InputError
from nfcce.data.notes import Notes
from nfcce.io.expression.read import read_expression
from nfcce.io.expression.samples import read_traits
from nfcce.io.gene_sets.annotations import read_annotations, read_sets
from nfcce.io.gene_sets.lists import Matcher, read_lists
from nfcce.io.gene_sets.modules import read_modules
from nfcce.io.gene_sets.ontology import read_ontology
from nfcce.io.mapping import Renaming
from nfcce.io.networks.build import build_multiplex
from nfcce.io.sources import (
    LAYER_FORMATS,
    SET_FORMATS,
    ExpressionSource,
    LayerSource,
    SetSource,
    Source,
)

SMALL = [
    b"from,to,weight,layer\nP,Q,1,a\nQ,R,0.5,b\n",
    b"P pp Q R\nS\n",
    b"\tP\tQ\tR\nP\t0\t1\t2\nQ\t1\t0\t0\nR\t2\t0\t0\n",
    b"protein1 protein2 fusion textmining combined_score\nP Q 1 2 3\n",
    b"!gaf-version: 2.2\nD\tP\tP\t\tGO:0000001\tR\tIDA\t\tP\t\tQ\tgene\ttaxon:1\t2020\tD\n",
    b"gene\tmodule\tmembership\nP\t1\t0.5\nQ\t0\t0\n",
    b"s\tna\tP\tQ\nt\tna\tR\n",
    b'{"s": ["P", "Q"], "t": {"genes": ["R"]}}',
    b"[Term]\nid: GO:0000001\nis_a: b\n\n[Term]\nid: b\nrelationship: part_of c\n",
    b"gene,note,a,b,c\nP,x,1,2.5,NA\nQ,y,0,,3\nR,x,4,5,6\n",
    b'"P";"Q";"R"\n"a";1,5;2;3\n"b";4;5;6\n',
    b"id x y\na 1 u\nb 2 u\nc 3 v\n",
    b"#1.3\n2\t2\t1\t1\nid\td\ta\tb\ndose\tna\t1\t2\nP\tx\t1\t2\nQ\ty\t3\t4\n",
    b'!Sample_title\t"a"\t"b"\n!Sample_characteristics_ch1\t"t: 1"\t"t: 2"\n'
    b'!series_matrix_table_begin\n"ID_REF"\t"a"\t"b"\nP\t1\t2\n!series_matrix_table_end\n',
    b"3 2 1\n# u v\n0 1 0\n",
    b"#numeric\n#t\n1 2 3\n",
]
EXPORTS = [path.read_bytes() for path in sorted((Path(__file__).parents[2] / "cases").iterdir())]
PIECES = [bytes([byte]) for byte in b'\t\n\r ,;|"#-.:*&<>([]{}01aPQ\xff\0']
PIECES += [b"", b"nan", b"NA", b"null", b"gene", b"1e999", b"[]", b"{}", b"\\ud800", "é".encode()]
GENES = ["P", "Q", "GA1", "GA2"]


@st.composite
def damaged(draw, files):
    """A file in which a few runs of words and marks are replaced."""
    tokens = re.findall(rb'"\w+"|\w+|\W', draw(st.sampled_from(files)))
    for _ in range(draw(st.integers(1, 3))):
        at, width = draw(st.integers(0, len(tokens))), draw(st.sampled_from([1, 0, 3, 20, 9999]))
        tokens[at : at + width] = [draw(st.sampled_from(PIECES + tokens[:30]))]
    return b"".join(tokens)


CONTENTS = {
    "small files": damaged(SMALL) | damaged(SMALL).map(gzip.compress),
    "exports": damaged(EXPORTS),
    "noise": st.lists(st.sampled_from(PIECES), max_size=40).map(b"".join)
    | st.builds(
        bytes.__add__, st.sampled_from([b"", b"\x1f\x8b", b"PK\3\4", b"\xff\xfe"]), st.binary()
    ),
}
CHOICES = {
    "header": [True, False],
    "delimiter": ["tab", "comma"],
    "layer_format": list(LAYER_FORMATS),
    "set_format": list(SET_FORMATS),
    "gene_column": [1, 2, 3, 4],
    "term_column": [1, 2, 3, 4],
    "genes_in": ["rows", "columns"],
}
# No option, or one or two of them.
options = st.lists(
    st.sampled_from([(name, value) for name in CHOICES for value in CHOICES[name]]), max_size=2
).map(dict)


@pytest.mark.parametrize("kind", CONTENTS)
@settings(max_examples=60, derandomize=True, database=None, deadline=None)
@given(st.data(), options)
def test_only_input_errors_are_raised(write, kind, data, options):
    path, get = write(data.draw(CONTENTS[kind])), options.get
    # Shared options are never refused, so they reach the readers.
    text = {"header": get("header"), "delimiter": get("delimiter"), "shared": frozenset(CHOICES)}
    columns = {name: get(name) for name in ("gene_column", "term_column")}
    source, sets = (
        Source(path, **text),
        SetSource(path, format=get("set_format"), **columns, **text),
    )
    for read in (
        lambda: build_multiplex([LayerSource(path, format=get("layer_format"), **text)]),
        lambda: read_sets(sets),
        lambda: read_annotations(sets, GENES),
        lambda: read_modules(sets),
        lambda: read_lists(sets, Matcher(GENES, (), None), Notes()),
        lambda: read_ontology(source, Notes()),
        lambda: Renaming([source], Notes()).apply(GENES),
        lambda: read_expression(ExpressionSource(path, genes_in=get("genes_in"), **text), Notes()),
        lambda: read_traits(source, ["a", "b", "c"], Notes()),
    ):
        with suppress(InputError):
            read()
