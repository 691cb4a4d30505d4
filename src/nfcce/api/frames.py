"""Tables as data frames. Only this module loads pandas, and only when it is used."""

from typing import TYPE_CHECKING

from nfcce.data.table import Table

if TYPE_CHECKING:
    from pandas import DataFrame


def frame_of(tables: dict[str, Table], name: str) -> "DataFrame | None":
    return frame(tables[name]) if name in tables else None


def frame(sheet: Table) -> "DataFrame":
    import pandas as pd

    columns = {
        name: [float("nan") if row[i] is None else row[i] for row in sheet.rows]
        for i, name in enumerate(sheet.header)
    }
    for key in {"module", "complex"} & set(columns):
        if all(str(name).isdecimal() for name in columns[key]):
            columns[key] = [int(str(name)) for name in columns[key]]
    return pd.DataFrame(columns)
