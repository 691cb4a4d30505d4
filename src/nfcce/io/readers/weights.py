"""Which columns can be weights, and from cells to weights, whatever the decimal mark."""

import math
import re
from collections.abc import Sequence

import numpy as np

from nfcce.errors import InputError, option
from nfcce.io.readers.cells import MISSING, is_number
from nfcce.io.readers.layout import words
from nfcce.io.sources import LayerSource

# By decimal mark: what may stand between thousands, and numbers that are so grouped.
_THOUSANDS = {"point": ", '\u202f", "comma": ". '\u202f"}
_GROUPED = {
    mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}([{between}]\d{{3}})+([^{between}\d]\d*)?")
    for mark, between in _THOUSANDS.items()
}
# Parts of a name that tell even when run together with others, and then whole words.
_NO_STRENGTH = re.compile(
    r"[pq]val|[pq]adj|adj[pq]\b|log[pq]\b|fdr|fwer|bonferroni|signific|rank|distance|dissim|"
    r"divergen|euclid|error|stderr|stde?v|deviation|(?<!co)variance|residual|uncertain|"
    r"\b([pq](?! \d\d)|[pq]v|e ?val(ue)?s?|expect|pr [tzf]|sig|bh|holm|lfsr|pep|mr|dists?|cost|"
    r"loss|penalty|length|err|se|sem|sd|std|r?mse|rmsd|mae|ci|interval|id)\b"
)


def is_no_strength(name: str) -> bool:
    """Whether a column's name says that it holds p-values, distances, ranks, errors or the like.

    These do not grow with the strength of an edge, whatever they are the p-values or ranks of.
    """
    return bool(_NO_STRENGTH.search(" ".join(words(name))))


class WeightParser:
    """Turns cells into finite numbers. The first comma that it meets settles the decimal mark."""

    def __init__(self, source: LayerSource) -> None:
        self.path, self.decimal = source.path, source.decimal

    def __call__(self, cells: Sequence[str], lines: Sequence[int]) -> np.ndarray:
        if self.decimal != "comma":
            try:
                weights = np.array(cells, np.float64)
                if np.isfinite(weights).all():
                    return weights
            except ValueError:
                self.decimal = self.decimal or self._find_decimal(cells, lines)
        return np.array(list(map(self._parse, cells, lines)), np.float64)

    def _find_decimal(self, cells: Sequence[str], lines: Sequence[int]) -> str | None:
        commas = [i for i, cell in enumerate(cells) if "," in cell and is_number(cell)]
        if not commas:
            return None
        marked = [cell for cell in cells if is_number(cell)]
        fitting = [mark for mark in _GROUPED if all(_fits(cell, mark) for cell in marked)]
        if len(fitting) != 1:
            raise InputError(
                f"the comma in the weight '{cells[commas[0]]}' may mark decimals or thousands. "
                f"Set {option('decimal')} to comma or point.",
                self.path,
                lines[commas[0]],
            )
        return fitting[0]

    def _parse(self, cell: str, line: int) -> float:
        text = cell.replace("\u2212", "-")
        if self.decimal and _GROUPED[self.decimal].fullmatch(text):
            text = re.sub(f"[{_THOUSANDS[self.decimal]}]", "", text)
        try:
            weight = float(text.replace(",", ".") if self.decimal == "comma" else text)
        except ValueError:
            weight = math.nan
        if math.isfinite(weight):
            return weight
        if cell.lower() in MISSING:
            fault = f"the weight is missing ('{cell}')" if cell else "the weight is missing"
        else:
            kind = "infinite" if math.isinf(weight) else "not a number"
            fault = f"the weight '{cell[:40]}' is {kind}"
        cure = f"Mend the line, or choose the columns with {option('columns')}."
        raise InputError(f"{fault}. {cure}", self.path, line)


def _fits(number: str, decimal: str) -> bool:
    """Whether a number can have been written with this decimal mark."""
    return _THOUSANDS[decimal][0] not in number or bool(_GROUPED[decimal].fullmatch(number))
