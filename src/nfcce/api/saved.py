"""A result that is read back from its folder."""

import csv
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn, get_args, get_type_hints

from nfcce.api.frames import HasFrames
from nfcce.api.result import Result, notes_of
from nfcce.data.notes import Count, Notes, Reading
from nfcce.data.table import Table
from nfcce.errors import InputError
from nfcce.io import outputs
from nfcce.io.files import read_json
from nfcce.io.folder import is_ours
from nfcce.io.output_specs import TableSpec

if TYPE_CHECKING:
    from nfcce.analysis.record import Analysis

TABLES = [spec for spec in outputs.TABLES if spec.attribute]


class SavedResult(Result, tables=TABLES):
    """A result's tables, read at once from the files, so that a later run cannot mix them."""

    def __init__(self, folder: Path) -> None:
        HasFrames.__init__(self)
        if not any(is_ours(folder / x.name) for x in (outputs.MODULES, outputs.MODULE_SUMMARY)):
            inner = sorted(folder.glob(f"*/*/*/{outputs.MODULE_SUMMARY.name}"))
            example = f", such as {inner[0].parent}" if inner else ""
            hint = f"Give a folder that holds nfcce's modules.tsv{example}."
            raise InputError(f"there are no results here. {hint}", folder)
        self._folder = folder
        self._tables = {spec.name: _read(spec, folder) for spec in TABLES}
        if stored := _stored_analysis(folder):
            self._scores, self._notes = stored.run.metrics, notes_of(stored)
        else:
            self._scores, self._notes = _json(folder / outputs.SUMMARY.name), _notes(folder)

    @property
    def scores(self) -> dict[str, float | None]:
        """The metrics of summary.json, if it was written."""
        return dict(self._scores)

    @property
    def notes(self) -> Notes:
        """How the layers were read, and the fit's warnings. The report has any others."""
        return self._notes

    @property
    def _pipeline(self) -> NoReturn:  # type: ignore[override]
        raise InputError(
            "this needs the networks, and a result from `load` has only the tables. "
            "Run `find_modules` again: the same inputs and seed give the same modules."
        )

    def _table(self, spec: TableSpec[Any]) -> Table | None:
        return self._tables[spec.name]

    def __repr__(self) -> str:
        tables = ", ".join(spec.attribute for spec in TABLES if self._tables[spec.name])
        return f"<nfcce.Result from {self._folder}: {tables}>"

    def _repr_html_(self) -> None:  # type: ignore[override]
        return None  # A notebook then shows the plain text.


def _read(spec: TableSpec[Any], folder: Path) -> Table | None:
    """Read a table by the types of its columns, so that a gene such as NA or 007 stays text."""
    if not is_ours(path := folder / spec.name):
        return None
    types = get_type_hints(spec.row)
    with path.open(encoding="utf-8", newline="") as file:
        reader = csv.reader(file, delimiter="\t")
        try:
            header = next(reader)
            # The columns after the declared ones have a number for each layer or sample.
            parsers = [
                _parser(types[x] if x in spec.columns[at : at + 1] else float)
                for at, x in enumerate(header)
            ]
            rows = [
                [parse(cell) if cell else None for parse, cell in zip(parsers, row, strict=True)]
                for row in reader
            ]
        except (ValueError, csv.Error) as error:
            cause = "the table was edited or cut short. Write the results again."
            raise InputError(cause, path, reader.line_num) from error
    return Table(header, rows)


def _parser(hint: Any) -> Callable[[str], Any]:
    kind = (get_args(hint) or [hint])[0]
    return (lambda cell: cell == "True") if kind is bool else kind


def _json(path: Path) -> dict[str, Any]:
    return read_json(path) if is_ours(path) else {}


def _stored_analysis(folder: Path) -> "Analysis | None":
    """Open the workflow's own record, which has the metrics and every note."""
    from nfcce.analysis.record import Analysis

    path = folder / outputs.STORED_ANALYSIS.name
    return Analysis.load(path) if path.is_file() else None


def _notes(folder: Path) -> Notes:
    notes, table = Notes(), _read(outputs.NOTES, folder)
    for source, what, number in table.rows if table else []:
        if number is not None:
            notes.counts.append(Count(source, what, number))
        elif source == "warning":
            notes.warnings.append(what)
        else:
            notes.readings.append(Reading(source, what))
    notes.warnings += _json(folder / outputs.FIT.name).get("warnings", [])
    return notes
