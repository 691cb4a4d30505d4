"""Input files, and the options that say how to read them.

Each field is a config key and a command-line flag, so this module imports nothing numerical.
"""

# ruff: noqa: RUF009 (`declare` returns a dataclass field)

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import Field, dataclass, field, fields
from numbers import Integral, Real
from typing import Any

from nfcce.errors import InputError, option
from nfcce.io.files import StrPath

# The names of the formats. Their registries, in io/networks and io/gene_sets, import NumPy.
LAYER_FORMATS = ["graphml", "xgmml", "gml", "pajek", "cx", "mat", "mpx", "networkx", "string"]
LAYER_FORMATS += ["biogrid", "mitab", "matrix", "sif", "edges"]
SET_FORMATS = ["mat", "json", "gaf", "gene2go", "matrix", "clustnsee", "gmt", "lines", "table"]

DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "pipe": "|", "space": " "}
NAMESPACES = ("biological_process", "molecular_function", "cellular_component")

FDR, MAX_GENES = 0.05, 300  # What makes a list of a table of results, unless told otherwise.
SELECTION_OPTIONS = ("fdr", "min_change", "max_genes", "score_column")

Column = str | int  # A name in the header, or a position from 1.


@dataclass(frozen=True, eq=False)
class InMemory:
    """A data frame, a graph or a dict, given in place of a path."""

    label: str
    value: Any

    def __fspath__(self) -> str:
        return f"<{self.label}>"

    __str__ = __fspath__


def declare(
    help: str, default: Any = None, choices: Sequence[str] | None = None, needs: str = ""
) -> Any:
    """Declare an option: a dataclass field that carries the help of its flag."""
    metadata = {"help": help, "choices": choices, "needs": needs}
    return field(default=default, kw_only=True, metadata=metadata)


@dataclass(frozen=True)
class Source:
    """Any file. An option left at None is worked out from the content."""

    path: StrPath
    # The options that were given for several files at once, and so need not fit this one.
    shared: frozenset[str] = field(default=frozenset(), kw_only=True, repr=False)
    sheet: str | None = declare("the sheet of a workbook, or the file in a zip archive")
    header: bool | None = declare("whether the first row names the columns")
    delimiter: str | None = declare("what separates the columns", choices=tuple(DELIMITERS))
    encoding: str | None = declare("the text encoding, such as cp1250")

    def __post_init__(self) -> None:
        for spec in fields(self):
            value, choices = getattr(self, spec.name), spec.metadata.get("choices")
            values = tuple(value) if isinstance(value, list | tuple) else (value,)
            if value is None:
                values = ()
            if spec.default == ():
                object.__setattr__(self, spec.name, values)
            if choices and not all(chosen in choices for chosen in values):
                hint = f"Choose from {', '.join(choices)}."
                raise InputError(f"{option(spec.name)} cannot be {value!r}. {hint}", self.path)
        try:
            b" ".decode(self.encoding or "utf-8", "ignore")  # Refuses codecs not for text, too.
        except (LookupError, ValueError):
            cause = f"is '{self.encoding}', which is not a known text encoding."
            raise InputError(f"{option('encoding')} {cause}", self.path) from None


@dataclass(frozen=True)
class LayerSource(Source):
    """A file of one layer or of several."""

    name: str | None = declare("the layer's name; for a file of several layers, their prefix")
    weight: float | Mapping[str, float] = declare("how much the layer counts", 1.0)
    format: str | None = declare("the format of the file", choices=tuple(LAYER_FORMATS))
    columns: Sequence[Column] = declare(
        "the two gene columns, then the weight column if any, by name or by position from 1", ()
    )
    layer_column: Column | None = declare("the column that names each edge's layer")
    layers: Sequence[str] = declare("the layers or channels to keep from a file of several", ())
    decimal: str | None = declare("the decimal mark", choices=("point", "comma"))
    negative: str | None = declare(
        "drop negative weights, or take their absolute value", choices=("drop", "absolute")
    )
    min_score: float | None = declare("drop edges that weigh less, on the file's own scale")
    taxon: int | None = declare("the NCBI taxon id of the organism to keep")

    def __post_init__(self) -> None:
        super().__post_init__()
        weights = self.weight.values() if isinstance(self.weight, Mapping) else [self.weight]
        if not all(isinstance(w, int | float) and 0 <= w < math.inf for w in weights):
            raise InputError(
                f"`weight` (--weights) must be a number, 0 or more, and is {self.weight}.",
                self.path,
            )
        if len(self.columns) not in (0, 2, 3) or len(set(self.columns)) < len(self.columns):
            raise InputError(
                f"{option('columns')} takes two gene columns, then a weight column if any, "
                f"and is {list(self.columns)}.",
                self.path,
            )


@dataclass(frozen=True)
class SetSource(Source):
    """A file of named sets of genes: annotations, references or another tool's modules."""

    format: str | None = declare("the format of the file", choices=tuple(SET_FORMATS))
    gene_column: Column | None = declare("a table's column of genes, by name or position from 1")
    term_column: Column | None = declare("a table's column of terms or sets")
    name_column: Column | None = declare("a table's column of the terms' names")
    taxon: int | None = declare("the NCBI taxon id of the organism to keep")
    evidence: Sequence[str] = declare("keep only these evidence codes", ())
    exclude_evidence: Sequence[str] = declare("drop these evidence codes, such as IEA", ())
    namespaces: Sequence[str] = declare("keep only these branches of GO", (), NAMESPACES)
    string_clusters: bool | None = declare("whether to keep STRING's own clusters among its terms")


@dataclass(frozen=True)
class ListSource(SetSource):
    """A file of gene lists, or a table of results from which they are chosen."""

    fdr: float | None = declare(f"the largest adjusted p-value that passes; default: {FDR}")
    min_change: float | None = declare("the smallest absolute log fold change or score that passes")
    max_genes: int | None = declare(f"the most genes in up, and in down; default: {MAX_GENES}")
    score_column: Column | None = declare("the column of signed scores to split and rank genes by")
    all_rows: bool | None = declare("whether to read a table of results as one list of all rows")

    def __post_init__(self) -> None:
        super().__post_init__()
        limits: dict[str, tuple[str, Callable[[Any], bool]]] = {
            "fdr": ("a number above 0 and at most 1", lambda x: 0 < x <= 1),
            "min_change": ("a number, 0 or more", lambda x: x >= 0),
            "max_genes": ("a whole number, 1 or more", lambda x: x > 0 and isinstance(x, Integral)),
        }
        for name, (wanted, fits) in limits.items():
            value = getattr(self, name)
            if value is not None and not (isinstance(value, Real) and fits(value)):
                setting = option(name).replace("--", "--list-")
                raise InputError(f"{setting} must be {wanted}, and is {value!r}.", self.path)


@dataclass(frozen=True)
class ExpressionSource(Source):
    """A table of genes and samples, which becomes a layer of co-expression."""

    name: str | None = declare("the layer's name")
    weight: float = declare("how much the layer counts", 1.0)
    decimal: str | None = declare("the decimal mark", choices=("point", "comma"))
    genes_in: str | None = declare("which way round the table is", choices=("rows", "columns"))
    id_column: Column | None = declare("the column that names the table's rows")
    sample_columns: Sequence[str] = declare(
        "the columns that are samples, by name or by pattern with * and ?", ()
    )
    scale: str | None = declare("what the values are", choices=("counts", "intensities", "logged"))
    unsigned: bool | None = declare("whether negative correlations make edges too")


def specs_of(kind: type[Source]) -> list[Field[Any]]:
    """Return the fields that are reading options."""
    return [spec for spec in fields(kind) if spec.metadata]


def options_of(kind: type[Source]) -> list[str]:
    """Name the options that may be given for several files at once, as flags or keywords."""
    return [spec.name for spec in specs_of(kind) if spec.name not in ("name", "weight")]
