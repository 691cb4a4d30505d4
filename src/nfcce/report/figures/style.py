"""The look that all figures share, and how they are saved."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

from nfcce.io.files import StrPath, atomic

PAGE_WIDTH = 7.2  # Inches: two columns of a journal.
FONT_SIZE = 7

INK, MUTED, GRID = "#1c2430", "#5c6675", "#e4e7ec"
BLUE, RED, ORANGE, GREEN, GREY = "#5b93c9", "#cf3f3a", "#eea45c", "#5db5a0", "#aab1bc"

# For each family of the registry, its colour and its label in a legend.
FAMILIES = {
    "multiscale": (RED, "Multiscale"),
    "NF-CCE": (ORANGE, "NF-CCE"),
    "baseline": (BLUE, "Baselines"),
    "comparator": (GREY, "Other multi-layer methods"),
    "peer": (GREEN, "Graph clustering"),
}

SETTINGS: dict[Any, Any] = {
    "font.size": FONT_SIZE,
    "text.parse_math": False,  # A $ in a name is a dollar sign.
    "text.color": INK,
    "axes.edgecolor": MUTED,
    "axes.labelcolor": INK,
    "axes.linewidth": 0.6,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.color": GRID,
    "grid.linewidth": 0.5,
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "ytick.labelcolor": INK,
    "xtick.major.size": 2.5,
    "xtick.major.width": 0.6,
    "legend.frameon": False,
    "legend.handlelength": 1,
    "legend.handletextpad": 0.5,
    "legend.columnspacing": 1.5,
    "savefig.dpi": 300,
    "pdf.fonttype": 42,  # Text that journals accept and editors can change.
}

# Without a date or a version, equal figures have equal bytes.
METADATA: dict[str, dict[str, None]] = {
    "png": {"Software": None},
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
}


@contextmanager
def figure(path: StrPath, width: float, height: float, **options: Any) -> Iterator[Figure]:
    """Yield a figure to draw on, then save it at `path` with the suffixes .png and .pdf."""
    with matplotlib.style.context(["default", SETTINGS]):
        drawing = Figure(figsize=(width, height), **options)
        yield drawing
        for kind, metadata in METADATA.items():
            with atomic(Path(path).with_suffix(f".{kind}")) as scratch:
                drawing.savefig(scratch, format=kind, metadata=metadata)
