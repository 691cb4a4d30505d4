"""Recognise a table that holds no matrix of expression, and say what it is instead."""

import re
from collections.abc import Sequence
from itertools import product

from nfcce.data.gene_ids import examples
from nfcce.errors import option
from nfcce.io.expression import vocabulary
from nfcce.io.expression.likeness import named_as_measures
from nfcce.io.tables.columns import Column, name_key
from nfcce.io.tables.input_file import Input

WANTED = "an expression table"
MAX_LABELS = 30  # Columns of text.
EDGE_HEADER = re.compile(
    r"\b((gene|protein|node|symbol)([1a]) \2[2b]|source target|from to|fromnode tonode)\b"
)


def refuse_edge_list(
    file: Input, header: Sequence[str], texts: Sequence[Column], values: int
) -> None:
    """Raise an error if two columns are named as an edge's ends, or else hold the same genes."""
    crossed = False
    if len(texts) > 1 and values < 3:
        # Two kinds of id may agree, but then they do so within a row.
        first, second = texts[:2]
        agreeing = sum(map(str.__eq__, first.values, second.values))
        crossed = 2 * agreeing < len(first.distinct & second.distinct)
    ends = EDGE_HEADER.search(" ".join(map(name_key, header[:4])))
    # Gene1 and Gene2 may be the first of many.
    numbered = ends and ends[2] and {f"{ends[2]}3", f"{ends[2]}c"} & set(map(name_key, header))
    if crossed or (ends and not numbered):
        raise file.wrong_kind("a list of edges", WANTED, "Give it as a layer.")


def refuse_few_samples(
    file: Input, header: Sequence[str], numeric: Sequence[int], chosen: bool
) -> None:
    """Raise an error for a table with hardly any samples. The user may have `chosen` them."""
    statistics = [] if chosen else [header[at] for at in vocabulary.statistics(header)]
    if statistics and (~named_as_measures([header[at] for at in numeric])[1]).sum() < 3:
        raise file.error(
            f"these are the results of a test ({examples(statistics)}), not {WANTED}. "
            "Give the counts or intensities of each sample, from which they were worked out. "
            f"If those are here, name them in {option('sample_columns')}."
        )
    if len(numeric) < 2:
        raise file.error(
            f"this is not {WANTED}: it has {'only one column' if numeric else 'no column'} of "
            "measurements. Give one table with a row for each gene and a column for each sample. "
            "If this is a long table, pivot it. If it is a list of edges, give it as a layer."
        )


def refuse_long_table(file: Input, texts: Sequence[Column], values: int) -> None:
    """Raise an error if a gene has a row for each sample, where it should have a column."""
    labels = [x for x in texts if x.values and not x.is_fractional][:MAX_LABELS]
    for genes, samples in product(labels, [x for x in labels if x.distinct_share <= 0.5]):
        could_be_genes = values == 1 or genes.is_called("gene", "gene_id")
        if not could_be_genes or genes.is_called("sample_of_row") or genes.overlap(samples):
            continue
        pairs, count = len(set(zip(genes.cells, samples.cells, strict=True))), len(genes.distinct)
        recur = pairs >= 2 * count > 2
        crossed = recur and pairs == len(genes.cells) and 2 * pairs > count * len(samples.distinct)
        # The first rows of a table that is sorted by sample show no gene twice.
        if crossed or (samples.is_called("sample_of_row") and (recur or values == 1)):
            raise file.error(
                f"this is a long table, with rows for each gene ({genes}) and sample ({samples}). "
                "Give it a row for each gene and a column for each sample, as pivot_table in "
                "pandas and pivot_wider in R do, or export it as a matrix."
            )
