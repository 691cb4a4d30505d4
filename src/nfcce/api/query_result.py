"""The answer to gene lists, as a notebook sees it."""

from collections.abc import Callable
from html import escape
from typing import TYPE_CHECKING

from nfcce.api.frames import frame
from nfcce.data.table import Table
from nfcce.io.files import StrPath
from nfcce.progress import for_python
from nfcce.report.findings import counted

if TYPE_CHECKING:
    from pandas import DataFrame


class Query:
    """What `Result.query` returns. Its tables are data frames with the columns of the files."""

    def __init__(self, tables: dict[str, Table], write: Callable[[StrPath], None]) -> None:
        self._tables, self._write = tables, write

    @property
    def candidates(self) -> "DataFrame":
        """The best genes outside each list, as in candidates.tsv."""
        return frame(self._tables["candidates.tsv"])

    @property
    def lists(self) -> "DataFrame":
        """Whether to believe each list's candidates, as in lists.tsv."""
        return frame(self._tables["lists.tsv"])

    @property
    def modules(self) -> "DataFrame":
        """The modules that each list falls into, as in list_modules.tsv."""
        return frame(self._tables["list_modules.tsv"])

    @for_python
    def write(self, folder: StrPath) -> None:
        """Write the files of `nfcce query`."""
        self._write(folder)

    def __repr__(self) -> str:
        lists = self.lists
        lines = (lists["list"] + ": " + lists["verdict"]).head().tolist()
        return "\n".join([f"<nfcce query of {counted(len(lists), 'list')}>", *lines])

    def _repr_html_(self) -> str:
        lines = "".join(f"<p>{escape(line)}</p>" for line in repr(self).split("\n")[1:])
        return lines + self.candidates.head(10).to_html(index=False)
