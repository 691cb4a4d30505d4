"""Read Clust&See's format, which MolTi writes: a line opens each cluster, and its genes follow."""

import re
from collections.abc import Iterator

from nfcce.io.gene_sets.pairs import Pair, Purpose
from nfcce.io.sources import SetSource
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.sniff import data_lines

OPENING = re.compile(r'[\s">]*ClusterID: ?([^|\s]+)\|')


def recognises(file: InputFile) -> bool:
    return any(map(OPENING.match, data_lines(file.head)[:3]))


def read(file: InputFile, source: SetSource, purpose: Purpose) -> Iterator[Pair]:
    """Yield each gene with the cluster that was last opened."""
    file.takes_options("a file of Clust&See's clusters", delimiter=["tab"])
    how = "MolTi's or Clust&See's clusters: the genes below each ClusterID"
    file.read_as(how)
    cluster = ""
    for number, line in file.lines():
        gene = line.partition("\t")[0].strip('"')
        if opening := OPENING.match(line):
            cluster = opening[1]
        elif gene and not gene.startswith("#"):
            if not cluster or "ClusterID" in gene:
                raise file.error("a cluster must open with a line like ClusterID:1||.", number)
            yield Pair(gene, cluster)
