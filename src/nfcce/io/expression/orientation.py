"""Work out whether a table has its genes in rows or in columns, and which column names its rows."""

from collections.abc import Sequence, Set

from nfcce.data.gene_ids import examples
from nfcce.errors import option
from nfcce.io.expression import vocabulary
from nfcce.io.expression.grid import Grid
from nfcce.io.tables.clues import has_fractions
from nfcce.io.tables.columns import Column, are_row_numbers
from nfcce.io.tables.input_file import Input
from nfcce.io.tables.numbers import MISSING_NAMES

CLEAR_LEAD = 3  # How many times more evidence, or more names, one side needs than the other.
NEARLY_SQUARE = 1.25  # Below this ratio of its sides, a table's shape is not even a hint.
MIN_SHARE = 0.02  # Of a side's names, that must fit a pattern.
MANY_GENES = 5000  # So many names, against few, are genes unless the header says `gene`.
MAX_INSPECTED = 2000  # Names on each side.


def only_integers(cells: Sequence[str]) -> bool:
    return all(cell.isdecimal() for cell in cells)


def id_column(grid: Grid, known_genes: Set[str], unique: bool = False) -> int | None:
    """Return the column with most known genes, or else the first whose ids tell the rows apart."""
    statistics = vocabulary.statistics(grid.header)

    def score(column: Column) -> tuple[int, bool, bool, bool, bool, int]:
        cells, counts = column.cells, column.is_row_index
        names = set(cells) - MISSING_NAMES
        varied = len(names) == len(cells) if unique else 2 * len(names) > len(cells)
        has_spaces = column.mostly(lambda name: " " in name)
        # Once a table is filtered or sorted, its row numbers look like Entrez ids.
        numbered, known = not column.name and only_integers(cells), len(names & known_genes)
        if counts or (numbered and 2 * known <= len(names)):
            known = 0
        return known, varied, not counts, not has_spaces, not numbered, -column.at

    def could_be_ids(column: Column) -> bool:
        if column.at in statistics or column.is_called("gene_fact"):
            return False
        expected = not (column.at and column.name) or vocabulary.is_id_column_name(column.name)
        return not has_fractions(column.cells[:MAX_INSPECTED]) and (
            expected or not column.is_numeric
        )

    best = max(filter(could_be_ids, grid.texts), key=score, default=None)
    return best.at if best else None


def find_orientation(
    file: Input, grid: Grid, ids: int | None, known_genes: Set[str]
) -> tuple[str, str]:
    """Return where the genes are, "rows" or "columns", and the evidence for it.

    Known genes count first, then the look of the names, then the header, then the table's shape.
    But a header of `gene` yields only to known genes that are all in the columns.
    """
    rows = [] if ids is None else grid.labels[ids]
    columns = [grid.header[at] for at in grid.value_columns]
    height, width = grid.values.shape
    if not any(columns):
        return "rows", "there is no header"
    of_genes, of_samples = (
        any(x.is_called(kind) for x in grid.texts) for kind in ("gene_id", "sample_id")
    )
    settled = of_genes and not of_samples

    down, across = (0 if are_row_numbers(x) else len(known_genes & set(x)) for x in (rows, columns))
    side = _clear_winner(down, across, least=3)
    if side and not (side == "columns" and settled and down):
        return side, "by the genes of the other inputs"

    (row_genes, row_samples), (column_genes, column_samples) = map(_shares, (rows, columns))
    side = _clear_winner(row_genes + column_samples, column_genes + row_samples, MIN_SHARE)
    if side and not (side == "columns" and settled):
        return side, "by the look of the names"

    # The corner may name the header rather than its own column, as "sample" does in Xena's files.
    of_genes |= any(column.is_called("statistic") for column in grid.texts)
    side = _clear_winner(of_genes, of_samples, least=1)
    if side and (settled or _clear_winner(height, width, MANY_GENES) in (None, side)):
        return side, "by the header"

    if ids is None:  # More rows than columns are genes without names, which is an error.
        return "columns" if width > height else "rows", "the rows have no names"
    if side := _clear_winner(height, width, least=1):
        return side, "as genes usually outnumber samples"
    ambiguity = (
        f"the genes may be the {height:,} rows ({examples(rows)}) or the {width:,} columns "
        f"({examples(columns)})."
    )
    if max(height, width) < NEARLY_SQUARE * min(height, width):
        raise file.error(f"{ambiguity} Set {option('genes_in')} to rows or columns.")
    side, other = ("rows", "columns") if height > width else ("columns", "rows")
    file.warn(
        f"{ambiguity} The {side} are taken, as there are more of them. "
        f"If they are the samples, set {option('genes_in')} to {other}."
    )
    return side, "as genes usually outnumber samples"


def _clear_winner(rows: float, columns: float, least: float) -> str | None:
    """Return the side whose score is at least `least`, and well above the other's, if any."""
    if max(rows, columns) < max(least, CLEAR_LEAD * min(rows, columns)):
        return None
    return "rows" if rows > columns else "columns"


def _shares(names: Sequence[str]) -> list[float]:
    """Return the shares of the names that look like genes, and like samples."""
    some = names[:: len(names) // MAX_INSPECTED + 1]
    patterns = (vocabulary.GENE_ID, vocabulary.SAMPLE_ID)
    return [sum(bool(x.match(name)) for name in some) / max(len(some), 1) for x in patterns]
