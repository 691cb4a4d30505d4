"""Read the networks of a Mostafavi-Morris MATLAB file."""

from collections.abc import Iterator

import numpy as np

from nfcce.io.networks.edges import Edges, GeneIndex
from nfcce.io.sources import LayerSource
from nfcce.io.tables import matlab
from nfcce.io.tables.input_file import InputFile

recognises = matlab.recognises

NEGATIVE = "drop"  # As the authors do, unless the user says otherwise.


def read(file: InputFile, source: LayerSource, genes: GeneIndex) -> Iterator[Edges]:
    """Yield a layer for each matrix in the variable `networks`."""
    variables = matlab.load(file, "networks", "GO")
    if not variables["networks"]:
        raise file.error(
            "there is no variable `networks`. Save the layers under that name, as a cell of "
            "matrices or of structs with a matrix `data`."
        )
    file.read_as("a Mostafavi-Morris file: a weighted layer from each of `networks`")
    numbers, taken = None, set()
    for position, struct in enumerate(variables["networks"], 1):
        layer = matlab.matrix(struct, f"network {position}", file)
        if numbers is None:
            numbers = genes(matlab.genes(variables, layer.shape[0], file))
        if layer.shape != (len(numbers), len(numbers)):
            raise file.error(
                f"network {position} is {layer.shape[0]} x {layer.shape[1]}, and there are "
                f"{len(numbers)} genes. Every network needs a row and a column for each gene."
            )
        if not np.isfinite(layer.data).all():
            raise file.error(f"network {position} holds NaN or Inf. Replace them, say by 0.")
        name = _name(struct) or f"network_{position}"
        name = f"{name}_{position}" if name in taken else name
        taken.add(name)
        yield Edges(name, numbers[layer.row], numbers[layer.col], layer.data)


def _name(struct: matlab.Struct) -> str:
    names = (matlab.labels(struct.get(field)) for field in ("name", "label", "title", "type"))
    return next((" ".join(name[0].split()) for name in names if len(name) == 1), "")
