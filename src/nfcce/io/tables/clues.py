"""The clues to a table's layout: what its delimiter, its title and its header look like."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import islice

from nfcce.io.sources import DELIMITERS, Column
from nfcce.io.tables.cells import COMMENT, OpenQuoteError, Row, split_rows
from nfcce.io.tables.columns import is_mostly, name_key, words
from nfcce.io.tables.numbers import MISSING, NUMBER, is_number

SAMPLE_ROWS = 300
MAX_TITLE_ROWS = 20

# A column name made only of these words is known to be one.
COLUMN_WORDS = frozenset(
    """gene genes protein proteins node nodes vertex source target from to bait prey interactor
    partner regulator tf name names id ids symbol symbols orf locus entrez ensembl uniprot string
    official preferred systematic stable accession alias item var col column row first second
    weight score combined confidence correlation value interaction type layer network term terms
    go set complex pathway description evidence tax module cluster community membership label
    probe group src dst head tail origin destination a b u v x y i j""".split()  # noqa: SIM905
)
_FRACTION = re.compile(r"-?\d+[.,]0*[1-9]\d*([eE]-\d+)?")


def find_column(header: Sequence[str], column: Column, width: int) -> int | None:
    """Return the position of a column that the user chose, by name or by number from 1."""
    if column in header:
        return header.index(str(column))
    if str(column).isdecimal() and 1 <= int(column) <= width:
        return int(column) - 1
    names, wanted = list(map(name_key, header)), name_key(str(column))
    return names.index(wanted) if wanted and wanted in names else None


def data_lines(head: str, most: int = SAMPLE_ROWS) -> list[str]:
    """Return the first lines that are neither blank nor comments."""
    lines = (line[0] for line in re.finditer(r".+", head))
    return list(islice((x for x in lines if x.strip() and not COMMENT.match(x)), most))


@lru_cache(2)  # Each format may ask for a table of its own.
def first_rows(head: str, delimiter: str, quoting: bool = True) -> tuple[list[Row], list[Row]]:
    """Return the comments near the top, and the first rows."""
    comments, rows = list[Row](), list[Row]()
    with suppress(OpenQuoteError):  # It is reported when the rows are read.
        for row in split_rows(head, 1, delimiter, quoting):
            if not COMMENT.match(row.cells[0]):
                rows.append(row)
            elif len(rows) < MAX_TITLE_ROWS:
                comments.append(row)
            if len(rows) == SAMPLE_ROWS:
                break
    return comments, rows


@lru_cache(1)
def find_delimiter(head: str) -> str:
    """Guess the delimiter: tab if it is common, or else the one that gives the most even rows."""
    lines = data_lines(head, 100)
    # Prose may have more lines than the table: above it from MCODE, and in its cells from CORUM.
    tabbed = (all(line.strip().count("\t") > 3 for line in end) for end in (lines[:1], lines[-2:]))
    if any(tabbed) or 2 * sum("\t" in line.strip() for line in lines) >= len(lines):
        return "\t"
    # Decimal commas split a row as evenly as the semicolons between them do.
    semicolons = {line.count(";") for line in lines[-20:][1:]}
    if len(semicolons) == 1 and re.search(r"^[^\t]*;-?\d+,\d+;", lines[-1]):
        return ";"

    def fit(delimiter: str) -> tuple[float, int]:
        """Return the share of rows that have the usual number of cells, and that number."""
        # Rows lose their blank last cells, so they are also counted with those filled.
        blank = re.compile(rf'(?<=[{delimiter}])("")?\s*$' if delimiter != " " else "(?!)")
        filled = [blank.sub("x", line, count=1) for line in lines]
        return max(
            _evenness(x, delimiter) for x in ([lines] if filled == lines else [lines, filled])
        )

    fits = {mark: fit(mark) if mark == " " or mark in head else (0, 0) for mark in ";,| "}
    best = max(";,|", key=fits.__getitem__)
    # Spaces win a tie only over a mark that looks like part of a cell: "A B 0,5" or "A B x|y".
    within_cells = all(
        len(line.split(best)[0].split()) > 2 or not re.search(rf"\D[{best}]|[{best}]\D", line)
        for line in lines[-20:]
    )
    in_spaces = fits[" "][0] > fits[best][0] or (fits[" "][0] == fits[best][0] and within_cells)
    padded = any(f"{best} " in line for line in lines[-20:])
    return " " if not fits[best][0] or (in_spaces and not padded) else best


def _evenness(lines: list[str], delimiter: str) -> tuple[float, int]:
    rows = first_rows("\n".join(lines), delimiter)[1]
    widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
    width, agreeing = widths.most_common(1)[0] if widths else (0, 0)
    return (agreeing / len(rows), width) if 2 * widths.total() >= len(rows) > 0 else (0, 0)


def delimiters_in(text: str) -> list[str]:
    """Return the names of the delimiters that occur in the text."""
    return [name for name, mark in DELIMITERS.items() if mark in text]


def usual_width(rows: Sequence[Row]) -> int:
    """Return the commonest number of cells. Later rows win a tie, since titles come first."""
    return Counter(len(row.cells) for row in reversed(rows)).most_common(1)[0][0]


def count_title_rows(rows: Sequence[Row], delimiter: str) -> int:
    """Count the rows above the table: all above a known header, or else those that are prose."""
    width, candidates = usual_width(rows), range(min(MAX_TITLE_ROWS, len(rows)))

    def is_known_header(at: int) -> bool:
        cells, above = rows[at].cells, rows[:at]
        # SET and TF are genes, so short names mark a header only below rows that cannot be data.
        clear = _has_long_name(cells) or all(len(row.cells) != width for row in above)
        named = len(cells) >= width - 1 and _are_column_names(cells, rows[at + 1 :])
        return clear and named and not _resembles_data(cells, above)

    def is_title(at: int) -> bool:
        row, below = rows[at], rows[at + 1 :]
        filled = [cell for cell in row.cells if cell]
        recurring = {cell for later in below for cell in later.cells}.intersection(filled)
        if not below or 2 * len(recurring) >= len(filled):
            return False
        spaced = len(filled) > width if delimiter == " " else " " in "".join(filled)
        set_apart = below[0].line > row.line + 1
        misfit = len(filled) == 1 or (len(row.cells) != width and (spaced or set_apart))
        return misfit and bool(re.search("[a-z]{3}| ", "|".join(filled)))

    for at in filter(is_known_header, candidates):
        # "Protein interaction network" is a title if the next row names the columns too.
        following = rows[at + 1].cells if at + 2 < len(rows) else []
        return at + (_has_long_name(following) and _are_column_names(following, rows[at + 2 :]))
    return next((at for at in candidates if not is_title(at)), candidates[-1])


def uncomment(cells: Sequence[str]) -> list[str]:
    """Remove the comment mark from the first cell, and drop that cell if nothing is left."""
    first = COMMENT.sub("", cells[0], count=1).lstrip("# ")
    return [first, *cells[1:]] if first else list(cells[1:])


def names_columns(comment: Sequence[str], rows: Sequence[Row]) -> bool:
    """Tell whether a comment above the rows names their columns, as in STRING and NCBI files."""
    known = sum(map(_is_column_name, comment))
    exact = len(comment) == max(len(row.cells) for row in rows)
    return len(comment) >= usual_width(rows) and known >= 2 and (exact or 2 * known >= len(comment))


def is_header(cells: Sequence[str], below: Sequence[Row]) -> bool:
    return _are_column_names(cells, below) or _differs_from_data(cells, below)


def has_known_name(cells: Sequence[str]) -> bool:
    return any(map(_is_column_name, cells))


def _has_long_name(cells: Sequence[str]) -> bool:
    return has_known_name([cell for cell in cells if len(cell) > 3])


def _are_column_names(cells: Sequence[str], below: Sequence[Row]) -> bool:
    """Tell whether the cells are known column names, rather than genes called A and B."""
    known = [position for position, cell in enumerate(cells) if _is_column_name(cell)]
    if 2 * len(known) < min(len(cells), 4) or any(map(is_number, cells)):
        return False
    if not below:
        return _has_long_name(cells)
    if any(len(cells[p]) > 2 and is_numeric(column(below, p)) for p in known[1:]):
        return len(cells) == usual_width(below) or not _resembles_data(cells, below)
    return len(known) >= 2 and not _resembles_data(cells, below)


def _differs_from_data(cells: Sequence[str], below: Sequence[Row]) -> bool:
    """Tell whether cells that are not known names are still too unlike the rows to be data."""
    if not below:
        return False
    if list(cells) == [str(position) for position in range(len(cells))]:  # As pandas numbers them.
        return not any(map(is_number, column(below, 0)))
    over_numbers = [
        cell
        for position, cell in enumerate(cells)
        if not is_number(cell)
        and cell.lower() not in MISSING
        and is_numeric(column(below, position))
    ]
    if any(not cells[0] or (len(cell) > 2 and _is_column_name(cell)) for cell in over_numbers):
        return True
    if _resembles_data(cells, below) or any(map(is_number, cells)):
        return False
    capitals = [gene == gene.upper() for gene in column(below, 0) + column(below, 1)]
    in_words = all(re.fullmatch(r"\D*[a-z]{3}\D*[12]?", cell) for cell in cells if cell)
    return bool(over_numbers) or (in_words and sum(capitals) >= 0.8 * len(capitals) > 2)


def _resembles_data(cells: Sequence[str], below: Sequence[Row]) -> bool:
    """Tell whether one of the first two cells recurs below, or is numbered like those below."""
    data = [cell for row in below if row.cells != cells for cell in row.cells[:2] if cell]
    first = [cell for cell in cells[:2] if cell]
    series, some = set(map(_name_stem, first)), data[:40]
    in_series = sum(_name_stem(cell) in series for cell in some)
    return not set(first).isdisjoint(data) or 2 * in_series >= max(len(some), 1)


def _name_stem(name: str) -> str:
    """Replace a name's last number or letter, so that gene1 equals gene2, and A equals B."""
    return re.sub(r"\d+$", "#", name) if name[-1].isdigit() else re.sub("[A-Z]$|^[a-z]$", "@", name)


@lru_cache(1024)
def _is_column_name(cell: str) -> bool:
    named = [word for word in words(cell) if word not in ("0", "1", "2", "3")]
    return bool(named) and COLUMN_WORDS.issuperset(named)


def column(rows: Sequence[Row], position: int) -> list[str]:
    """Return the cells of a column that are not empty."""
    return [cell for _, cells in rows if position < len(cells) and (cell := cells[position])]


def is_numeric(cells: Sequence[str]) -> bool:
    return is_mostly(NUMBER.fullmatch, [cell for cell in cells if cell.lower() not in MISSING])


def has_fractions(cells: Sequence[str]) -> bool:
    """Tell whether most cells other than 0 and 1 are fractions, and so cannot be ids."""
    return is_mostly(_FRACTION.fullmatch, [x for x in cells if x not in {"0", "1", "0.0", "1.0"}])
