"""Recognise a table that holds no expression values, before it is misread."""

import re

from nfcce.data.gene_ids import examples
from nfcce.io.expression import vocabulary
from nfcce.io.expression.layout import Layout
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.sniff import column

WANTED = "an expression table"
_EDGE_HEADER = re.compile(
    r"\b((gene|protein|node|symbol)([1a]) \2[2b]|source target|from to|fromnode tonode)\b"
)


def refuse_other_tables(file: InputFile, layout: Layout) -> None:
    """Raise an error for an empty table, an edge list, or a table with too few samples."""
    header, _, body, labels = layout
    if not body:
        raise file.error("the table has a header and no rows.")
    texts = [column(body, at) for at in sorted(labels)[:2]]
    first, second = [*map(set, texts), set(), set()][:2]
    # Two kinds of id may agree, but then they do so within a row.
    crossed = first & second and sum(map(str.__eq__, *texts)) < len(first & second) / 2
    few = len(header) - len(labels) < 3
    if _EDGE_HEADER.search(" ".join(map(vocabulary.key, header[:4]))) or (crossed and few):
        raise file.error(f"this is a list of edges, not {WANTED}. Give it as a layer.")
    if cause := too_few_columns(header, len(header) - len(labels)):
        raise file.error(cause)


def too_few_columns(header: list[str], count: int) -> str | None:
    """Return the error message for a table with fewer than two columns of values, or else None."""
    if count > 1:
        return None
    if statistics := [header[at] for at in vocabulary.statistics(header)]:
        return (
            f"these are the results of a test ({examples(statistics)}), not {WANTED}. "
            "Give the counts or intensities of each sample, from which they were worked out."
        )
    return (
        f"this is not {WANTED}: it has {'only one column' if count else 'no column'} of "
        "measurements. Give one table with a row for each gene and a column for each sample. "
        "If this is a list of edges, give it as a layer."
    )
