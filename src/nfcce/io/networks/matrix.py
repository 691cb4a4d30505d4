"""Read an adjacency matrix: from a table, a data frame or a Mostafavi-Morris MATLAB file."""

import re
from collections.abc import Iterator
from itertools import combinations, dropwhile, starmap
from math import isclose
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import coo_array

from nfcce.data.gene_ids import examples
from nfcce.errors import InputError, option
from nfcce.io.networks.edges import Edges, GeneIndex, WeightParser
from nfcce.io.sources import InMemory, LayerSource
from nfcce.io.tables import matlab
from nfcce.io.tables.cells import Row
from nfcce.io.tables.clues import has_fractions, is_numeric
from nfcce.io.tables.columns import are_row_numbers, profile
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.numbers import is_number
from nfcce.io.tables.sniff import Hints

CORNER = 30  # The rows and columns that are looked at for symmetry.


class Margins(NamedTuple):
    """Where a matrix has its genes, and the labels of its columns."""

    top: int  # The line above the weights.
    labels: list[str]
    skipped: int = 1  # The cells before each row's weights.
    genes: str = "above the columns and before the rows"


ABOVE, BEFORE = "above the columns", "before the rows"


def is_matrix(file: InputFile) -> bool:
    return _find_margins(file.table.top, forced=False) is not None


def _find_margins(rows: list[Row], forced: bool) -> Margins | None:
    """Find the genes of a matrix. If the user `forced` the format, it need not be symmetric."""
    untitled = list(dropwhile(lambda row: len(row.cells) < 3, rows))
    return _both_margins(rows) or (_one_margin(untitled, forced) if untitled else None)


def _as_r_name(gene: str) -> str:
    """Spell a gene as R names a data frame's column: HLA.A for HLA-A, and X7157 for 7157."""
    return re.sub(r"[^\w.]", ".", gene if gene[:1].isalpha() else f"X{gene}")


def _both_margins(rows: list[Row]) -> Margins | None:
    """Find the row that names the genes which start the rows below it."""
    for above, labels in enumerate(rows[: min(5, len(rows) - 1)]):
        below = [row.cells for row in rows[above + 1 :]]
        names, genes = {cells[0] for cells in below}, set(labels.cells)
        if len(names) > 2 * len(labels.cells) or has_fractions(labels.cells):
            continue
        found = sum(name in genes or _as_r_name(name) in genes for name in names)
        # A gene may have two rows if it has two columns.
        repeats = len(labels.cells) - len({name.partition(".")[0] for name in genes})
        listed = len(names) >= max(len(below) - repeats, 2) and 2 * found > len(names)
        # In an edge list the second column holds genes, or else the first row is like the rest.
        an_edge = is_numeric(labels.cells[:2]) if above else is_number(labels.cells[0])
        an_edge = an_edge and len(labels.cells) == len(below[0]) and bool(labels.cells[0])
        last = labels.cells[-1]  # Two genes and a weight, above edges to the gene NA.
        an_edge |= len(labels.cells) == 3 and is_number(last) and last not in names
        weighted = all(x.is_numeric or not x.values for x in profile([], below, 3)[1:])
        wide = len(genes) > 3 or found >= len(set(labels.cells[1:]))
        if listed and weighted and wide and not an_edge:
            return _without_corner(labels, below)
    return None


def _without_corner(labels: Row, below: list[list[str]]) -> Margins:
    """Take the column labels from a row, without the corner cell if there is one."""
    # R leaves out the corner above the row names.
    line, names = labels
    corner = all(len(cells) <= len(names) and cells[0] != names[0] for cells in below)
    return Margins(line, names[1:] if corner else names)


def _one_margin(rows: list[Row], forced: bool) -> Margins | None:
    """Find the genes when only one margin names them. Then only symmetry shows a matrix."""
    first, *below = (row.cells for row in rows)
    if not 0 < len(below) <= len(first):
        return None
    names = [cells[0] for cells in below]
    both = _without_corner(rows[0], below)
    numbered = [re.sub(r"^(V|X|\[,)|\]$", "", label) for label in both.labels]
    if are_row_numbers(names) and not are_row_numbers(numbered):
        found, body = both._replace(genes=ABOVE), below
    elif are_row_numbers(numbered) and not are_row_numbers(names):
        found, body = both._replace(genes=BEFORE), below
    elif is_numeric(names) and len(set(first)) > 0.9 * len(first) and not has_fractions(first):
        found, body = Margins(rows[0].line, first, 0, ABOVE), below
    elif is_numeric(first[1:]) and (not is_number(first[0]) or len(set(names)) == len(names) > 3):
        labels = list(map(str, range(1, len(first))))
        found, body = Margins(rows[0].line - 1, labels, 1, BEFORE), [first, *below]
    else:
        return None
    size, weights = len(found.labels), [cells[found.skipped :] for cells in body[:CORNER]]
    fits = len(body) <= size and all(len(cells) == size for cells in weights)
    if has_fractions(names if found.skipped else first):
        return None
    if not fits or not is_numeric([cell for cells in weights for cell in cells[:CORNER]]):
        return None
    pairs = [(weights[i][j], weights[j][i]) for i, j in combinations(range(len(weights)), 2)]
    halved = any(set(half) in ({"0"}, {"NA"}) for half in zip(*pairs, strict=True))
    least = 3 if is_number(found.labels[0]) and found.genes == ABOVE else 2
    symmetric = len(weights) > least and (halved or all(starmap(_are_close, pairs)))
    return found if symmetric or (forced and len(body) == size) else None


def _are_close(first: str, second: str) -> bool:
    try:
        return isclose(*(float(cell.replace(",", ".")) for cell in (first, second)), rel_tol=1e-4)
    except ValueError:
        return first == second


def read_matrix(file: InputFile, source: LayerSource, genes: GeneIndex) -> Iterator[Edges]:
    """Yield the edges of each row, matching the row's gene to the column of the same name."""
    table = file.table_with(Hints(bare=True))
    parse = WeightParser(source, "Write 0, or nothing, where there is no edge.")
    margins = _find_margins(table.top, forced=True)
    top, labels, skipped, where = margins or _without_corner(
        table.top[0], [row.cells for row in table.top[1:]]
    )
    has_header = any(row.line == top and len(row.cells) >= len(labels) for row in table.top)
    file.takes_options("a matrix", "delimiter", "decimal", header=[has_header])
    if "" in labels:
        raise file.error("a column of the matrix has no gene above it.", top)
    # A gene that is known only from its row takes its name when the row is reached.
    labels = [f"\0{label}" for label in labels] if where == BEFORE else labels
    targets = genes(labels)
    file.count("title lines skipped", sum(row.line < top for row in table.top))

    absent = _absent_half([row.cells[skipped:] for row in table.top if row.line > top])
    named, seen, unmatched_rows = set(labels), list[str](), []
    for line, cells in table.rows():
        if line <= top:
            continue
        gene, cells, own = cells[0], cells[skipped:], "".join(labels[len(seen) : len(seen) + 1])
        if where in (ABOVE, BEFORE) and not own:
            raise _not_square(file, "more", len(labels), line)
        if where == ABOVE:
            gene = own
        if not gene or len(cells) > len(labels):
            raise file.error(f"a row needs a gene, then up to {len(labels)} weights.", line)
        label = gene if gene in named or (spelt := _as_r_name(gene)) not in named else spelt
        repeated = own.rpartition(".")[0] == _as_r_name(gene) and gene in seen  # R adds ".1".
        label = own if where == BEFORE or repeated else label
        genes.rename(label, gene)
        seen.append(gene)
        (number,) = genes([label])
        unmatched_rows += [gene] * (label not in named)
        for diagonal in np.flatnonzero(targets[: len(cells)] == number):
            if not is_number(cells[diagonal]):
                cells[diagonal] = ""
        # Blank cells are no edges: half of a symmetric matrix is often left out.
        half = {"upper": slice(len(seen), None), "lower": slice(len(seen)), "": slice(0)}[absent]
        cells[half] = ["" if cell == "NA" else cell for cell in cells[half]]
        weights = parse([cell or "0" for cell in cells], [line] * len(cells))
        linked = np.flatnonzero(weights)
        sources, lines = np.full(len(linked), number), np.full(len(linked), line)
        yield Edges(None, sources, targets[linked], weights[linked], lines)
    if where in (ABOVE, BEFORE) and len(seen) < len(labels):
        raise _not_square(file, "fewer", len(labels))
    file.read_as(f"a matrix: genes {where}, weights from the cells")
    file.count("rows merged with another of the same gene", len(seen) - len(set(seen)))
    if unmatched_rows:
        file.warn(
            f"{len(unmatched_rows)} rows have no column of the same name "
            f"({examples(unmatched_rows)}). They are read as genes all the same."
        )


def _absent_half(rows: list[list[str]]) -> str:
    """Return "upper" or "lower" if R has filled that triangle with NA, or else ""."""
    for half, side in (("upper", 1), ("lower", -1)):
        corner = [enumerate(cells[:CORNER]) for cells in rows[:CORNER]]
        if {x for i, row in enumerate(corner) for j, x in row if (j - i) * side > 0} == {"NA"}:
            return half
    return ""


def _not_square(file: InputFile, rows: str, columns: int, line: int | None = None) -> InputError:
    return file.error(
        f"the matrix has {rows} rows than its {columns} columns. If it is cut short, copy it "
        f"again. Give a table of expression values as {option('expression')}.",
        line,
    )


def is_frame_matrix(frame: Any) -> bool:
    """Tell whether a data frame has the same genes as its index and as its columns."""
    square = 2 * len(set(map(str, frame.columns)) & set(map(str, frame.index))) > max(frame.shape)
    return square and not (
        list(frame.columns) == list(range(frame.shape[1])) and frame.shape[1] <= 3
    )


def read_frame(given: InMemory, genes: GeneIndex) -> Edges:
    """Return the edges of a dense or sparse data frame with genes as its index and columns."""
    frame = given.value
    rows, columns = genes(map(str, frame.index)), genes(map(str, frame.columns))
    try:
        values = coo_array(
            frame.sparse.to_coo() if hasattr(frame, "sparse") else frame.to_numpy(float)
        )
    except (TypeError, ValueError) as error:
        raise InputError(f"the matrix must hold only numbers ({error}).", given) from error
    edges = Edges(None, rows[values.row], columns[values.col], values.data.astype(float))
    edges = edges.where(edges.sources != edges.targets)
    if not np.isfinite(edges.weights).all():
        hint = "Set it to 0 for no edge, as `fillna(0)` does."
        raise InputError(f"the matrix has a missing or infinite weight. {hint}", given)
    return edges


def read_matlab(file: InputFile, source: LayerSource, genes: GeneIndex) -> Iterator[Edges]:
    """Yield a layer for each matrix in the variable `networks`."""
    variables = matlab.load(file, "networks", "GO")
    if not variables["networks"]:
        raise file.error(
            "there is no variable `networks`. Save the layers under that name, as a cell of "
            "matrices or of structs with a matrix `data`."
        )
    file.read_as("a Mostafavi-Morris file: a weighted layer from each of `networks`")
    numbers, taken = None, set()
    for position, struct in enumerate(variables["networks"], 1):
        layer = matlab.matrix(struct, f"network {position}", file)
        if numbers is None:
            numbers = genes(matlab.genes(variables, layer.shape[0], file))
        if layer.shape != (len(numbers), len(numbers)):
            raise file.error(
                f"network {position} is {layer.shape[0]} x {layer.shape[1]}, and there are "
                f"{len(numbers)} genes. Every network needs a row and a column for each gene."
            )
        if not np.isfinite(layer.data).all():
            raise file.error(f"network {position} holds NaN or Inf. Replace them, say by 0.")
        name = _layer_name(struct) or f"network_{position}"
        name = f"{name}_{position}" if name in taken else name
        taken.add(name)
        yield Edges(name, numbers[layer.row], numbers[layer.col], layer.data)


def _layer_name(struct: matlab.Struct) -> str:
    names = (matlab.labels(struct.get(field)) for field in ("name", "label", "title", "type"))
    return next((" ".join(name[0].split()) for name in names if len(name) == 1), "")
