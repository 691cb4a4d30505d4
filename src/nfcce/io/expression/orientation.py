"""Work out whether a table has its genes in rows or in columns, and which column names its rows."""

from collections.abc import Sequence, Set

from nfcce.data.gene_ids import examples
from nfcce.data.notes import Notes
from nfcce.errors import InputError, option
from nfcce.io.expression import vocabulary
from nfcce.io.expression.grid import Grid
from nfcce.io.sources import ExpressionSource
from nfcce.io.tables.sniff import are_row_numbers, has_fractions, is_mostly

CLEAR_LEAD = 3  # How many times more evidence, or more names, one side needs than the other.
NEARLY_SQUARE = 1.25  # Below this ratio of its sides, a table's shape is not even a hint.
MIN_SHARE = 0.02  # Of a side's names, that must fit a pattern.
MANY_GENES = 5000  # So many names, against few, are genes whatever the header says.
MAX_INSPECTED = 2000  # Names on each side.


def only_integers(cells: Sequence[str]) -> bool:
    return all(cell.isdecimal() for cell in cells)


def id_column(grid: Grid, known_genes: Set[str], unique: bool = False) -> int | None:
    """Return the column with most known genes, or else the first whose ids tell the rows apart."""
    statistics = vocabulary.statistics(grid.header)

    def score(at: int) -> tuple[int, bool, bool, bool, bool, int]:
        cells = grid.labels[at]
        names, counts = set(cells) - vocabulary.MISSING_NAMES, are_row_numbers(cells)
        varied = len(names) == len(cells) if unique else 2 * len(names) > len(cells)
        has_spaces = is_mostly(lambda name: " " in name, names)
        # Once a table is filtered or sorted, its row numbers look like Entrez ids.
        numbered, known = not grid.header[at] and only_integers(cells), len(names & known_genes)
        if counts or (numbered and 2 * known <= len(names)):
            known = 0
        return known, varied, not counts, not has_spaces, not numbered, -at

    candidates = [
        at
        for at, cells in grid.labels.items()
        if at not in statistics
        and not vocabulary.GENE_ANNOTATION.fullmatch(vocabulary.key(grid.header[at]))
        and not has_fractions(cells[:MAX_INSPECTED])
    ]
    return max(candidates, key=score, default=None)


def find_orientation(
    grid: Grid, ids: int | None, known_genes: Set[str], source: ExpressionSource, notes: Notes
) -> tuple[str, str]:
    """Return where the genes are, "rows" or "columns", and the evidence for it.

    Known genes count first, then the look of the names, then the header, then the table's shape.
    """
    rows = [] if ids is None else grid.labels[ids]
    columns = [grid.header[at] for at in grid.value_columns]
    height, width = grid.values.shape
    if not any(columns):
        return "rows", "there is no header"

    down, across = (0 if are_row_numbers(x) else len(known_genes & set(x)) for x in (rows, columns))
    if side := _clear_winner(down, across, least=3):
        return side, "by the genes of the other inputs"

    (row_genes, row_samples), (column_genes, column_samples) = map(_shares, (rows, columns))
    if side := _clear_winner(row_genes + column_samples, column_genes + row_samples, MIN_SHARE):
        return side, "by the look of the names"

    # The corner may name the header rather than its own column, as "sample" does in Xena's files.
    keys = [vocabulary.key(grid.header[at]) for at in grid.labels]
    of_genes = any(map(vocabulary.GENE_COLUMN.fullmatch, keys)) or vocabulary.statistics(keys)
    of_samples = any(map(vocabulary.SAMPLE_COLUMN.fullmatch, keys))
    side = _clear_winner(bool(of_genes), of_samples, least=1)
    if side and _clear_winner(height, width, MANY_GENES) in (None, side):
        return side, "by the header"

    if ids is None:
        return "columns", "the rows have no names"
    if side := _clear_winner(height, width, least=1):
        return side, "as genes usually outnumber samples"
    ambiguity = (
        f"the genes may be the {height:,} rows ({examples(rows)}) or the {width:,} columns "
        f"({examples(columns)})."
    )
    if max(height, width) < NEARLY_SQUARE * min(height, width):
        raise InputError(f"{ambiguity} Set {option('genes_in')} to rows or columns.", source.path)
    side, other = ("rows", "columns") if height > width else ("columns", "rows")
    notes.warn(
        f"{source.path}: {ambiguity} The {side} are taken, as there are more of them. "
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
