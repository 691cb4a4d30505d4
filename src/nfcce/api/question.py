"""Read the gene lists that a caller hands over."""

import os
from collections.abc import Iterable, Mapping
from numbers import Integral
from pathlib import Path
from typing import Any, NamedTuple

from nfcce.analysis.load import as_path, check_arguments
from nfcce.analysis.provenance import Provenance
from nfcce.data.gene_lists import TOP, GeneList
from nfcce.data.notes import Notes
from nfcce.errors import InputError
from nfcce.io.gene_sets.lists import Matcher, match_lists, read_lists
from nfcce.io.sources import SetSource
from nfcce.io.tables.dataframes import is_frame


class Question(NamedTuple):
    lists: list[GeneList]
    top: int
    notes: Notes
    origin: Provenance


def ask(given: Any, match: Matcher, top: int, reading: dict[str, Any]) -> Question:
    """A text is a path, unless there is no such file and it names a gene."""
    if not isinstance(top, Integral) or top < 1:
        raise InputError(f"`top` must be a whole number of 1 or more, not {top!r}.")
    check_arguments(reading, SetSource)
    if isinstance(given, str) and not os.path.exists(given) and match(given):  # noqa: PTH110
        given = [given]
    notes, path = Notes(), as_path(given, "list")
    if isinstance(path, Path) or is_frame(given):
        lists = read_lists(SetSource(path, **reading), match, notes)
    else:
        named = given if isinstance(given, Mapping) else {"list": given}
        names = {str(name): _names(genes) for name, genes in named.items()}
        lists = match_lists(names, match, notes, path, "list")
    options = {f"list_{name}": value for name, value in reading.items()}
    origin = Provenance.of(command="query", lists=path, top=None if top == TOP else top, **options)
    return Question(lists, top, notes, origin)


def _names(genes: Any) -> list[str]:
    """pandas leaves NaN in a gap, and makes 7157.0 of the Entrez ids around it."""
    genes = [genes] if isinstance(genes, str) or not isinstance(genes, Iterable) else list(genes)
    if any(isinstance(gene, list | tuple | set) for gene in genes):
        raise InputError("give several lists as a dict, with a name for each.")
    kept = (x for x in genes if isinstance(x, str) or str(x) not in ("nan", "None", "<NA>"))
    names = (str(x).removesuffix(".0") if isinstance(x, float) else str(x).strip() for x in kept)
    return list(filter(None, names))
