"""Whatever a file holds, the readers of expression give a sound result or an InputError."""

from contextlib import suppress

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from nfcce import InputError
from nfcce.data.notes import Notes
from nfcce.io.expression.read import read_expression
from nfcce.io.expression.samples import read_traits
from nfcce.io.sources import ExpressionSource, Source

seeded = settings(max_examples=150, derandomize=True, database=None, deadline=None)

SAMPLES = [
    b"gene,note,a,b,c\nP,x,1,2.5,NA\nQ,y,0,,3\nR,x,4,5,6\n",
    b'"P";"Q";"R"\n"a";1,5;2;3\n"b";4;5;6\n',
    b"id x y\na 1 u\nb 2 u\nc 3 v\n",
    b"#1.3\n2\t2\t1\t1\nid\td\ta\tb\ndose\tna\t1\t2\nP\tx\t1\t2\nQ\ty\t3\t4\n",
    b'!Sample_title\t"a"\t"b"\n!Sample_characteristics_ch1\t"t: 1"\t"t: 2"\n'
    b'!series_matrix_table_begin\n"ID_REF"\t"a"\t"b"\nP\t1\t2\n!series_matrix_table_end\n',
    b"3 2 1\n# u v\n0 1 0\n",
    b"#numeric\n#t\n1 2 3\n",
]
PIECES = [*(bytes([byte]) for byte in b'\t\n\r ,;"#-.01aP\xff'), b"", b"NA", b"gene", b"1e99"]


@st.composite
def damaged(draw):
    content = draw(st.sampled_from(SAMPLES))
    for _ in range(draw(st.integers(0, 4))):
        at, width = draw(st.integers(0, len(content))), draw(st.integers(0, 12))
        content = content[:at] + draw(st.sampled_from(PIECES)) + content[at + width :]
    return content


contents = damaged() | st.lists(st.sampled_from(PIECES), max_size=40).map(b"".join) | st.binary()
headers = st.sampled_from([None, None, True, False])


@seeded
@given(contents, headers, st.sampled_from([None, "rows", "columns"]))
def test_expression(write, content, header, genes_in):
    with suppress(InputError):
        source = ExpressionSource(write(content), header=header, genes_in=genes_in)
        table = read_expression(source, Notes())
        assert table.values.shape == (len(table.genes), len(set(table.samples)))
        assert table.values.dtype == np.float32
        assert not np.isinf(table.values).any()
        assert all(table.genes + table.samples)


@seeded
@given(contents, headers)
def test_traits(write, content, header):
    with suppress(InputError):
        traits = read_traits(Source(write(content), header=header), ["a", "b", "c"], Notes())
        assert all(values.shape == (3,) and values.dtype.kind in "fU" for values in traits.values())
