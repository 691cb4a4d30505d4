"""Genes measured in samples, and what is known of the samples."""

from dataclasses import dataclass, field

import numpy as np

# By name, a value for each sample: floats with NaN for a gap, or text with "" for a gap.
Traits = dict[str, np.ndarray]


@dataclass(frozen=True)
class Expression:
    """A table of genes x samples. As read, it may repeat a gene, and has NaN for a gap."""

    name: str
    genes: list[str]
    samples: list[str]
    values: np.ndarray  # float32
    scale: str | None = None  # What the values were, once they have been prepared.
    file_order: np.ndarray | slice = field(default_factory=lambda: slice(None))  # Of the samples.
