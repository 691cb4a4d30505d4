"""Measure and shorten the labels of figures whose size follows from their text."""

from collections.abc import Iterable

from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from nfcce.report.figures.style import FONT_SIZE

HINTING = 1.06  # Letters that are fitted to a screen's pixels come out wider than their outlines.


def widest(labels: Iterable[str]) -> float:
    """Return the width of the longest line of these labels, in points."""
    font = FontProperties(family="DejaVu Sans", size=FONT_SIZE)
    lines = (line for label in labels for line in label.splitlines())
    widths = (text_to_path.get_text_width_height_descent(x, font, ismath=False)[0] for x in lines)
    return HINTING * max(widths, default=0)


def shorten(text: str, length: int) -> str:
    """Cut the middle out of a long name. Names of one series often differ only at their ends."""
    half = (length - 1) // 2
    return text if len(text) <= length else f"{text[:half]}…{text[-half:]}"
