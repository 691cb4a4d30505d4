"""Gene lists from Python, and their results as a notebook sees them."""

import os
from collections.abc import Iterable, Mapping
from html import escape
from numbers import Integral
from typing import TYPE_CHECKING, Any

from nfcce.analysis.load import load_lists
from nfcce.analysis.provenance import Provenance
from nfcce.api import types
from nfcce.api.frames import HasFrames
from nfcce.api.pipeline import Pipeline
from nfcce.data.gene_lists import TOP, GeneLists
from nfcce.data.notes import Notes
from nfcce.data.table import Table
from nfcce.errors import InputError
from nfcce.io import outputs
from nfcce.io.gene_sets.lists import match_lists
from nfcce.io.keywords import Keywords, is_file_with_options
from nfcce.io.output_specs import TableSpec
from nfcce.io.tables.dataframes import is_frame
from nfcce.progress import for_python
from nfcce.report.text import counted

if TYPE_CHECKING:
    from pandas import DataFrame

    from nfcce.analysis.record import Analysis


class QueryResult(HasFrames, tables=[x for x in outputs.TABLES if x.feature == "lists"]):
    """What `Result.query` returns. Its tables are data frames with the columns of the files."""

    def __init__(self, pipeline: Pipeline, analysis: "Analysis", provenance: Provenance) -> None:
        super().__init__()
        self._pipeline, self._analysis, self._provenance = pipeline, analysis, provenance

    @property
    def modules(self) -> "DataFrame":
        """The modules that each list falls into, as in list_modules.tsv."""
        return self.list_modules

    @for_python
    def write(self, folder: types.Path) -> None:
        """Write the files of `nfcce query` into this folder."""
        self._pipeline.write_query(folder, self._analysis, self._provenance)

    def _table(self, spec: TableSpec[Any]) -> Table:
        return self._analysis.tables[spec.name]

    def __repr__(self) -> str:
        lists = self._analysis.rows(outputs.LISTS)
        lines = [f"{row.list}: {row.verdict}" for row in lists[:5]]
        return "\n".join([f"<nfcce query of {counted(len(lists), 'list')}>", *lines])

    def _repr_html_(self) -> str:
        lines = "".join(f"<p>{escape(line)}</p>" for line in repr(self).split("\n")[1:])
        return lines + self.candidates.head(10).to_html(index=False)


def query(pipeline: Pipeline, given: Any, top: int, reading: dict[str, Any]) -> QueryResult:
    """Read and prioritise lists. A text is a path, unless it names a gene and no file."""
    if not isinstance(top, Integral) or top < 1:
        raise InputError(f"`top` must be a whole number of 1 or more, not {top!r}.")
    match = pipeline.matcher
    if isinstance(given, str) and not os.path.exists(given) and match(given):  # noqa: PTH110
        given = [given]
    file = given if is_file_with_options(given) else {"path": given}
    if isinstance(file["path"], str | os.PathLike) or is_frame(file["path"]):
        keywords = Keywords.of({"lists": reading | dict(file)}, {})
        lists = load_lists(keywords.dataset(), match)
    elif reading:
        raise InputError(f"`{next(iter(reading))}` is for a path or a data frame. Leave it out.")
    else:
        keywords, notes = Keywords.of({"lists": [given]}, {}), Notes()
        named = given if isinstance(given, Mapping) else {"list": given}
        names = {str(name): _names(genes) for name, genes in named.items()}
        lists = GeneLists(match_lists(names, match, notes, "<list>", "list"), notes)
    provenance = Provenance.of(keywords, command="query", top=None if top == TOP else top)
    return QueryResult(pipeline, pipeline.with_lists(lists, top), provenance)


def _names(genes: Any) -> list[str]:
    """Return the genes as text. Beside a missing value, pandas makes 7157.0 of an Entrez id."""
    genes = [genes] if isinstance(genes, str) or not isinstance(genes, Iterable) else list(genes)
    if any(isinstance(gene, list | tuple | set) for gene in genes):
        raise InputError("give several lists as a dict, with a name for each.")
    kept = (x for x in genes if isinstance(x, str) or str(x) not in ("nan", "None", "<NA>"))
    names = (str(x).removesuffix(".0") if isinstance(x, float) else str(x).strip() for x in kept)
    return list(filter(None, names))
