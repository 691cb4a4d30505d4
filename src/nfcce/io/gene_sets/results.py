"""Read a table of results, such as DESeq2's or a .rnk, as the genes that rise and that fall."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from nfcce.errors import option
from nfcce.io.gene_sets.gene_list import best_gene_column, count_genes, list_name, split_cell
from nfcce.io.gene_sets.known_tables import identify_table
from nfcce.io.gene_sets.pairs import BARE, Purpose
from nfcce.io.sources import FDR, MAX_GENES, SELECTION_OPTIONS, ListSource
from nfcce.io.tables.columns import Column, is_called, profile
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.numbers import MISSING_NAMES, is_number, is_text, to_number
from nfcce.io.tables.sniff import Hints
from nfcce.io.tables.table import InputTable

SCORES = ("log_fold_change", "signed_statistic")  # Meanings of names, the preferred one first.
TITLE_ROWS = 20  # The most that may stand above the header.
# What shows that a table still has the genes that did not change:
NULL_P = 0.5  # Half of their p-values are above this,
NEAR_ZERO = 0.1  # and their scores go down to this share of the median size.
FEWEST_SCORES = 100  # With no p-values, a shorter table is taken for hits.
TAIL = 0.1  # With no p-values, the most that a list takes of a whole table.


class Selection(NamedTuple):
    """One list from a table of results."""

    name: str
    genes: list[str]
    tested: frozenset[str] = frozenset()  # Empty unless the table is whole.
    direction: str = ""
    rule: str = ""


class Results(NamedTuple):
    """The rows of a table of results. Gaps are NaN."""

    genes: list[list[str]]  # A cell may name several.
    score: np.ndarray
    p: np.ndarray | None  # Unadjusted, unless the table has only adjusted ones.
    adjusted: np.ndarray | None

    def take(self, rows: Sequence[int]) -> "Results":
        p, adjusted = (x if x is None else x[list(rows)] for x in (self.p, self.adjusted))
        return Results([self.genes[at] for at in rows], self.score[list(rows)], p, adjusted)

    @property
    def is_cut_by_p(self) -> bool:
        return self.p is not None and not (self.p > NULL_P).any()

    @property
    def is_whole(self) -> bool:
        """Whether it has all the genes that were tested, and was not filtered to its hits."""
        if self.is_cut_by_p or (self.p is None and len(self.score) < FEWEST_SCORES):
            return False
        sizes = np.abs(self.score)
        return bool(sizes.min() <= NEAR_ZERO * np.median(sizes))


def read_results(file: InputFile, source: ListSource, purpose: Purpose) -> list[Selection] | None:
    """Return the lists of a table of results, or None, with the file unread, if it is none."""
    if not (found := _find_results(file, source)):
        why = "all the rows are read" if source.all_rows else "no column of scores was found"
        hint = "" if source.all_rows else f", or set {option('score_column')}"
        for name in SELECTION_OPTIONS:
            file.reject_option(name, why, hint=f"Leave it out{hint}.")
        return None
    file.takes_options("a table of results", "header", "delimiter", "gene_column", "term_column")
    for name in ("evidence", "exclude_evidence", "namespaces"):
        file.reject_option(name, "this is a table of results")
    table, at = found
    rows = list(table.rows())
    columns = profile(table.header or [""] * table.width, (row.cells for row in rows))
    score, lines = columns[at], [row.line for row in rows]
    adjusted, raw = (_beside(score, columns, meaning) for meaning in ("adjusted_p", "raw_p"))
    if not (p := raw or adjusted):
        file.reject_option("fdr", "the table has no p-values")
    genes = _gene_column(table, [x for x in columns if x is not score], source, purpose)
    if not source.score_column and sum(x.is_called(SCORES[0]) for x in columns) > 1:
        file.warn(
            f"several columns hold fold changes, and only {score} is read. "
            "To read another, set `score_column` (--list-score-column)."
        )
    results = Results(
        # R writes NA for a missing symbol, and some networks have a gene of that name.
        [[] if x in MISSING_NAMES else split_cell(x, purpose) for x in genes.cells],
        _numbers(score, lines, file),
        _p_values(p, lines, file) if p else None,
        _p_values(adjusted, lines, file) if adjusted else None,
    )
    usable = _usable_rows(results, file)
    labels = _label_column(table, columns, source, results.take(usable))
    groups = defaultdict(list)
    for row in usable:
        groups[labels.cells[row] if labels else ""].append(row)
    parts = {"genes": genes, "scores": score, "p-values": adjusted or raw, "lists": labels}
    file.read_as("a table of results: " + ", ".join(f"{x} from {y}" for x, y in parts.items() if y))
    counts = Counter[str]()
    lists = [
        selection
        for label, members in groups.items()
        for selection in _select(results.take(members), label, str(score), file, source, counts)
    ]
    for what, number in counts.items():
        file.count(what, number)
    if not any(each.genes for each in lists):
        raise file.error(
            f"no gene passes. The lists would be {lists[0].rule} To take the strongest genes "
            f"anyway, set {option('fdr')} to 1, and leave out {option('min_change')}."
        )
    for rule in dict.fromkeys(each.rule for each in lists):
        file.read_as(f"up and down: {rule}" if rule else "hits of one direction: all the rows")
    return lists


def _find_results(file: InputFile, source: ListSource) -> tuple[InputTable, int] | None:
    """Return the table and the position of its signed scores, if the file has any."""
    if source.all_rows or source.format or file.is_json or file.has_suffix("gmt"):
        return None
    top = file.table_with(BARE).top
    heading = next((x for x in top[:TITLE_ROWS] if _names_scores(x.cells)), None)
    if heading and source.header is not False:
        table = file.table_with(Hints(header_line=heading.line, row_names=True))
        at = _named_scores(table)
    elif file.has_suffix("rnk") and any(len(x.cells) == 2 and is_number(x.cells[1]) for x in top):
        words = (x.line for x in top[:TITLE_ROWS] if len(x.cells) == 2 and is_text(x.cells[1]))
        line = next(words, 0)
        table, at = file.table_with(Hints(header_line=line if line == top[0].line else 0)), 1
    elif source.score_column:
        table, at = file.table, None
    else:
        return None
    if source.score_column:
        return table, table.position(source.score_column, "score_column")
    known = identify_table(file)  # Another tool's modules may have fold changes beside them.
    return None if at is None or known else (table, at)


def _names_scores(cells: list[str]) -> bool:
    """Tell a header with a column of scores from a title about them, and from the gene T's row."""
    names = list(filter(None, cells))
    is_title = len(cells) == 1 and " " in cells[0]
    return not is_title and any(is_called(x, *SCORES) for x in names) and all(map(is_text, names))


def _named_scores(table: InputTable) -> int | None:
    columns = profile(table.header, (row.cells for row in table.sample))
    named = (x.at for meaning in SCORES for x in columns if x.is_called(meaning) and x.is_numeric)
    return next(named, None) if len(columns) > 1 else None


def _beside(score: Column, columns: list[Column], meaning: str) -> Column | None:
    """Return the next column of this meaning after the scores, as each contrast has its own."""
    after_first = columns[score.at + 1 :] + columns[: score.at]
    return next((x for x in after_first if x.is_called(meaning) and x.values), None)


def _gene_column(
    table: InputTable, columns: list[Column], source: ListSource, purpose: Purpose
) -> Column:
    if source.gene_column:
        at = table.position(source.gene_column, "gene_column")
        columns = [x for x in columns if x.at == at]
    if not columns:
        raise table.file.error(f"{option('score_column')} cannot be the column of genes.")
    return best_gene_column(count_genes(columns, purpose), purpose)


def _label_column(
    table: InputTable, columns: list[Column], source: ListSource, results: Results
) -> Column | None:
    """Return the column that tells several comparisons apart, as Seurat's `cluster` does."""
    if source.term_column:
        return columns[table.position(source.term_column, "term_column")]
    names = [gene for genes in results.genes for gene in genes]
    # Whole comparisons each have the same genes. Otherwise, labels only annotate a single one.
    if results.is_whole and len(set(names)) > 0.75 * len(names):
        return None
    return next((x for x in columns if x.is_called("list", "comparison")), None)


def _numbers(column: Column, lines: list[int], file: InputFile) -> np.ndarray:
    """Parse a column of statistics. They have no thousands, so a comma marks decimals."""
    values = [to_number(x.lstrip("< ").replace(",", "."), "point") for x in column.cells]
    if None in values:
        at = values.index(None)
        cause = f"'{column.cells[at][:40]}' under {column} is not a number."
        raise file.error(f"{cause} Mend it, or write NA for a gap.", lines[at])
    return np.array(values, float)


def _p_values(column: Column, lines: list[int], file: InputFile) -> np.ndarray:
    values = _numbers(column, lines, file)
    for at in np.flatnonzero((values < 0) | (values > 1))[:1]:
        cause = f"'{column.cells[at]}' under {column} is no p-value, which is from 0 to 1."
        raise file.error(f"{cause} Mend it, or rename the column.", lines[at])
    return values


def _usable_rows(results: Results, file: InputFile) -> list[int]:
    """Return the rows that name a gene and have a result, and count the others.

    A gene with no adjusted p-value could never have been a hit, so it is no background either.
    """
    named = np.array(list(map(bool, results.genes)), bool)
    tested = ~np.isnan([x for x in results[1:] if x is not None]).any(axis=0)
    file.count("rows with no gene skipped", (~named).sum())
    file.count("rows with no score or p-value skipped, as not tested", (named & ~tested).sum())
    if not (named & tested).any():
        hint = f"To read all the rows as one list, set {option('all_rows')}."
        raise file.error(f"no row has both a gene and a result. {hint}")
    return np.flatnonzero(named & tested).tolist()


def _select(
    results: Results,
    label: str,
    score_name: str,
    file: InputFile,
    source: ListSource,
    counts: Counter[str],
) -> Iterator[Selection]:
    """Yield the lists of one comparison, and count the genes that they leave out."""
    sizes, whole = np.abs(results.score), results.is_whole
    by_p = results.p is not None and not source.score_column
    keys: list[Any] = [-sizes, results.p] if by_p else [-sizes]
    best: dict[str, int] = {}  # Each gene's strongest row, the strongest gene first.
    for row in np.lexsort(keys).tolist():
        for gene in results.genes[row]:
            best.setdefault(gene, row)
    counts["weaker rows of repeated genes dropped"] += sum(map(len, results.genes)) - len(best)

    asked = any(getattr(source, name) is not None for name in SELECTION_OPTIONS)
    one_way = results.score.min() >= 0 or results.score.max() <= 0
    if one_way and not (whole or asked) and (results.p is None or results.is_cut_by_p):
        yield Selection(label or list_name(file), list(best))  # There is nothing left to choose.
        return

    passes, conditions = _passing(results, score_name, source)
    most = source.max_genes or MAX_GENES
    if whole and results.p is None and not (source.max_genes or source.min_change):
        most = max(1, min(most, int(TAIL * len(best))))
    background = (
        "The genes that were tested are the background."
        if whole
        else "The table seems to be filtered, so all the network's genes are the background."
    )
    rule = (
        f"the genes{conditions}, split by the sign of {score_name}, and at most the {most:,} "
        f"with the {'lowest p' if by_p else 'largest scores'} each way. {background}"
    )
    tested = frozenset(best if whole else ())
    counts["genes that do not pass"] += sum(not passes[row] for row in best.values())
    for direction, sign in (("up", 1), ("down", -1)):
        genes = [x for x, row in best.items() if passes[row] and sign * results.score[row] > 0]
        counts["genes left out for stronger ones"] += len(genes[most:])
        yield Selection(f"{label} {direction}".strip(), genes[:most], tested, direction, rule)


def _passing(results: Results, score_name: str, source: ListSource) -> tuple[np.ndarray, str]:
    """Mark the rows that pass, and word the conditions. The user's own cut by p is kept."""
    from scipy.stats import false_discovery_control

    passes, conditions = results.score != 0, []
    if results.p is not None and (source.fdr or not results.is_cut_by_p):
        adjusted, fdr, how = results.adjusted, source.fdr or FDR, ""
        if adjusted is None:
            adjusted, how = false_discovery_control(results.p), " (Benjamini and Hochberg)"
        passes &= adjusted <= fdr
        conditions.append(f"an adjusted p{how} of {fdr:g} or less")
    if source.min_change:
        passes &= np.abs(results.score) >= source.min_change
        conditions.append(f"an absolute {score_name} of {source.min_change:g} or more")
    return passes, f" with {' and '.join(conditions)}" if conditions else " of the table"
