"""Choose the column of weights, and parse its cells whatever their decimal mark."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from nfcce.data.gene_ids import examples
from nfcce.errors import InputError, option
from nfcce.io.sources import LayerSource
from nfcce.io.tables.cells import MISSING, is_number
from nfcce.io.tables.input_file import Input
from nfcce.io.tables.numbers import THOUSANDS, fits_decimal_mark, strip_thousands
from nfcce.io.tables.scan import ScannedColumn
from nfcce.io.tables.sniff import is_numeric, spaced_words, words

ENDPOINTS = ("source", "target")  # In `columns`, for genes that stand in no column of their own.
WEIGHT_WORDS = ("weight", "combined", "score", "confidence", "correlation", "similarity")
STRENGTH_WORDS = {
    "cor",
    "corr",
    "pearson",
    "spearman",
    "rho",
    "pcc",
    "lls",
    "probability",
    "strength",
}
# Without one of those words beside them, these name numbers that only label or describe a row.
LABEL_WORDS = re.compile(
    r"\b(pmids?|pubmed|year|date|index|row|taxon|taxid|tax|entrez|suid|betweenness|is|directed)\b"
)
# First the fragments that count even inside a longer word, then whole words.
_NON_WEIGHT = re.compile(
    r"[pq]val|[pq]adj|adj[pq]\b|log[pq]\b|fdr|fwer|bonferroni|signific|rank|distance|dissim|"
    r"divergen|euclid|error|stderr|stde?v|deviation|(?<!co)variance|residual|uncertain|"
    r"\b([pq](?! \d\d)|[pq]v|e ?val(ue)?s?|expect|pr [tzf]|sig|bh|holm|lfsr|pep|mr|dists?|cost|"
    r"loss|penalty|length|err|se|sem|sd|std|r?mse|rmsd|mae|ci|interval|id)\b"
)


def is_non_weight_name(name: str) -> bool:
    """Tell whether a column's name speaks of p-values, distances, ranks, errors or the like.

    These do not grow with the strength of an edge, whatever they are the p-values or ranks of.
    """
    return bool(_NON_WEIGHT.search(spaced_words(name)))


def could_name_weights(name: str) -> bool:
    return not (is_non_weight_name(name) or LABEL_WORDS.search(spaced_words(name)))


def choose_weight(
    file: Input,
    columns: Mapping[str, Sequence[str]],
    gene_columns: Sequence[str] = ENDPOINTS,
    only_by_name: bool = False,
) -> str | None:
    """Return the name of the column of weights, or None, given some cells of each column.

    A name with one of WEIGHT_WORDS wins, and otherwise the only numeric column that could be
    weights. With `only_by_name`, that column must be named for a measure, such as "pearson".
    """
    names = {name: words(name) for name in columns}
    numeric = [name for name, cells in columns.items() if is_numeric(cells)]
    strengths = [name for name in numeric if not is_non_weight_name(name)]
    candidates = list(filter(could_name_weights, numeric))
    if only_by_name:
        candidates = [name for name in candidates if STRENGTH_WORDS.intersection(names[name])]
    for word in WEIGHT_WORDS:
        exact = [name for name in columns if names[name] == [word]]
        if named := exact or [name for name in strengths if word in names[name]]:
            candidates = named
            break
    genes = ",".join(gene_columns)
    hint = f"Set {option('columns')} to {genes} and add the column of weights, if any."
    if len(candidates) > 1:
        choices = ", ".join(f"'{name}'" for name in candidates[:6])
        raise file.error(f"the weights could be any of {choices}. {hint}")
    if not candidates and (unused := [name for name in numeric if names[name] != ["suid"]]):
        file.warn(f"'{unused[0]}' is not used as a weight. {hint}")
    return candidates[0] if candidates else None


def choose_attribute(
    file: Input, source: LayerSource, attributes: Mapping[str, Sequence[str]]
) -> str | None:
    """Return the edge attribute that holds the weights: the third of `columns`, or else a guess."""
    if not source.columns:
        return choose_weight(file, attributes)
    name = str(source.columns[2]) if source.columns[2:] else None
    if name is not None and name not in attributes:
        found = examples(attributes, 20) or "none"
        raise file.error(f"{option('columns')} names '{name}'. The edges have: {found}.")
    return name


def check_endpoints(file: Input, source: LayerSource, *positions: int) -> LayerSource:
    """Reject `columns` if it puts the genes elsewhere than the format does, and drop it."""
    if {int(x) for x in source.columns[:2] if str(x).isdecimal()} <= set(positions):
        return source
    why = f"the genes are always in columns {positions[0]} and {positions[1]}"
    file.reject_option("columns", why, hint=f"Name them as {','.join(ENDPOINTS)}.")
    return replace(source, columns=())


def reject_weight_options(file: Input) -> None:
    """Reject the options that are about weights, for a file whose edges have none."""
    file.reject_option("min_score", "the edges have no weights")
    file.reject_option("decimal", "the edges have no weights", ["point"])


class WeightParser:
    """Turns cells into finite numbers. The first comma that it meets settles the decimal mark."""

    def __init__(self, source: LayerSource) -> None:
        self.path, self.decimal = source.path, source.decimal

    def __call__(self, cells: Sequence[str], lines: Sequence[int]) -> np.ndarray:
        if self.decimal != "comma":
            if isinstance(cells, ScannedColumn) and cells.numbers is not None:
                return cells.numbers
            try:
                weights = np.array(cells, np.float64)
                if np.isfinite(weights).all():
                    return weights
            except ValueError:
                self.decimal = self.decimal or self._find_decimal(cells, lines)
        return np.array(list(map(self._parse, cells, lines)), np.float64)

    def _find_decimal(self, cells: Sequence[str], lines: Sequence[int]) -> str | None:
        """Return the decimal mark that fits all the cells, or None if none has a comma."""
        commas = [i for i, cell in enumerate(cells) if "," in cell and is_number(cell)]
        if not commas:
            return None
        marked = [cell for cell in cells if is_number(cell)]
        candidates = [
            mark for mark in THOUSANDS if all(fits_decimal_mark(cell, mark) for cell in marked)
        ]
        if len(candidates) != 1:
            raise InputError(
                f"the comma in the weight '{cells[commas[0]]}' may mark decimals or thousands. "
                f"Set {option('decimal')} to comma or point.",
                self.path,
                lines[commas[0]],
            )
        return candidates[0]

    def _parse(self, cell: str, line: int) -> float:
        """Parse one weight, or raise an error that says what is wrong with it."""
        text = strip_thousands(cell, self.decimal) if self.decimal else cell.replace("\u2212", "-")
        try:
            weight = float(text.replace(",", ".") if self.decimal == "comma" else text)
        except ValueError:
            weight = math.nan
        if math.isfinite(weight):
            return weight
        if cell.lower() in MISSING:
            problem = f"the weight is missing ('{cell}')" if cell else "the weight is missing"
        else:
            kind = "infinite" if math.isinf(weight) else "not a number"
            problem = f"the weight '{cell[:40]}' is {kind}"
        hint = f"Mend the line, or choose the columns with {option('columns')}."
        raise InputError(f"{problem}. {hint}", self.path, line)
