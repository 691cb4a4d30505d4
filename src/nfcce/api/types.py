"""What the public functions take as input."""

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias, Union

if TYPE_CHECKING:
    import igraph
    import networkx
    from pandas import DataFrame

Path: TypeAlias = str | os.PathLike[str]
ReadingOption: TypeAlias = str | float | bool | Iterable[str | int] | None

# A mapping may be a file with its own reading options, as in {"path": "go.xlsx", "sheet": "BP"}.
Input: TypeAlias = Union[Path, "DataFrame", Mapping[str, Any]]
Layer: TypeAlias = Union[Input, "networkx.Graph", "igraph.Graph"]

Inputs: TypeAlias = Input | Iterable[Input]
Layers: TypeAlias = Layer | Iterable[Layer]
