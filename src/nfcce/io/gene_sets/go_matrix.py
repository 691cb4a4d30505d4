"""Read the GO matrix of a Mostafavi-Morris MATLAB file."""

from collections.abc import Iterator

from nfcce.io.gene_sets.pairs import Pair, Purpose
from nfcce.io.sources import SetSource
from nfcce.io.tables import matlab
from nfcce.io.tables.input_file import InputFile

recognises = matlab.recognises

PROPAGATED = True  # By its authors, over the ontology of their day.


def read(file: InputFile, source: SetSource, purpose: Purpose) -> Iterator[Pair]:
    """Yield a gene and a term for each positive entry of the matrix."""
    variables = matlab.load(file, "GO", "networks")
    if len(variables["GO"]) != 1:
        raise file.error("there is no struct `GO`. Give the annotations in a file of their own.")
    (struct,) = variables["GO"]
    matrix = matlab.matrix(struct, "`GO`", file)
    genes = matlab.genes(variables, matrix.shape[0], file)
    labels = matlab.labels(struct.get("collabels"))
    if len(labels) == matrix.shape[1]:
        terms = [f"GO:{label:0>7}" if label.isdecimal() else label for label in labels]
    else:
        terms = [""] * matrix.shape[1]
    terms = matlab.distinct(terms, "column", file)

    file.read_as("a Mostafavi-Morris file: the matrix `GO`")
    annotated = matrix.data > 0  # -1 means "no".
    for row, column in zip(
        matrix.row[annotated].tolist(), matrix.col[annotated].tolist(), strict=True
    ):
        yield Pair(genes[row], terms[column])
