"""Tables as data frames. Only this module loads pandas, and only when it is used."""

from collections.abc import Iterable
from operator import methodcaller
from typing import TYPE_CHECKING, Any

from nfcce.data.table import Table
from nfcce.io.output_specs import TableSpec

if TYPE_CHECKING:
    from pandas import DataFrame


class HasFrames:
    """Offers tables as attributes. Each becomes a data frame when it is first asked for."""

    def __init_subclass__(cls, tables: Iterable[TableSpec[Any]] = ()) -> None:
        for spec in tables:
            about = f"{spec.about}, as in {spec.name}. It is None if there is no such table."
            setattr(cls, spec.attribute, property(methodcaller("_frame", spec), doc=about))

    def __init__(self) -> None:
        self._frames: dict[str, DataFrame | None] = {}

    def _table(self, spec: TableSpec[Any]) -> Table | None:
        raise NotImplementedError

    def _frame(self, spec: TableSpec[Any]) -> "DataFrame | None":
        if spec.name not in self._frames:
            table = self._table(spec)
            self._frames[spec.name] = None if table is None else frame(table)
        return self._frames[spec.name]

    if TYPE_CHECKING:

        def __getattr__(self, table: str) -> DataFrame: ...


def frame(table: Table) -> "DataFrame":
    """Return a data frame, with NaN for None, and numbers for modules whose names are numbers."""
    import pandas as pd

    header, rows = table.flat()
    columns = {
        name: [float("nan") if row[at] is None else row[at] for row in rows]
        for at, name in enumerate(header)
    }
    for key in {"module", "complex"} & set(columns):
        if all(str(name).isdecimal() for name in columns[key]):
            columns[key] = [int(name) for name in columns[key]]
    if "membership" in columns:  # The file has it as text, to keep its four decimals.
        columns["membership"] = [float(value) for value in columns["membership"]]
    return pd.DataFrame(columns)
