"""Expression tables, and the traits of their samples."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

import numpy as np

from nfcce.data.notes import Notes

LARGEST_LOG = 40  # Even log2 of a mass spectrometer's intensities stays below this.

# By name, a value for each sample: floats with NaN where it is missing, or text with "".
Traits = dict[str, np.ndarray]


@dataclass(frozen=True)
class Expression:
    """A table of genes x samples, with NaN for a missing value.

    As read, it may repeat a gene, and has a `scale` only if its header states one. Preparing it
    fills in the fields that have defaults.
    """

    name: str
    genes: list[str]
    samples: list[str]
    values: np.ndarray  # float32
    scale: str | None = None  # What the values were: counts, intensities or logged.
    file_order: list[int] = field(default_factory=list)  # Puts the samples as the file had them.
    unsigned: bool = False  # Whether negative correlations count too.
    weight: float = 1.0  # Of each of its layers.
    # (samples, columns): what was taken out of the values, as an orthonormal basis.
    covariates: np.ndarray = field(default_factory=lambda: np.empty((0, 0)))
    conditions: dict[str, list[int]] = field(default_factory=dict)  # The samples of each.
    layers: dict[str, str | None] = field(default_factory=dict)  # Each one's condition, if any.

    def samples_of(self, layer: str) -> list[int] | slice:
        """Return the columns that this layer was made from."""
        condition = self.layers[layer]
        return slice(None) if condition is None else self.conditions[condition]

    def of_layer(self, layer: str, some: np.ndarray | slice = slice(None)) -> Self:
        """Return the table that this layer was made from, or `some` of its samples."""
        columns = self.samples_of(layer)
        return replace(
            self,
            samples=np.array(self.samples, object)[columns][some].tolist(),
            values=self.values[:, columns][:, some],
            covariates=self.covariates[columns][some] if self.covariates.size else self.covariates,
            file_order=[],
            conditions={},
            layers={layer: None},
        )


@dataclass(frozen=True)
class Samples:
    """The samples of all expression tables, in the order of the files, and their traits."""

    names: list[str] = field(default_factory=list)
    traits: Traits = field(default_factory=dict)
    notes: Notes = field(default_factory=Notes)
    adjust: list[str] = field(default_factory=list)  # The covariates among the traits.
    block: str | None = None  # The trait that names each sample's subject.
    tested: list[str] | None = None  # By default, all.
    control: dict[str, str] = field(default_factory=dict)  # By trait, the group to compare with.

    def traits_of(self, expression: Expression) -> Traits:
        """Return the traits of this table's samples, in its order."""
        if not self.traits:
            return {}
        position = {name: at for at, name in enumerate(self.names)}
        rows = [position[sample] for sample in expression.samples]
        return {name: values[rows] for name, values in self.traits.items()}


class ExpressionData(NamedTuple):
    """A data set's prepared tables, their samples, and how the tables were read."""

    tables: list[Expression]
    samples: Samples
    notes: Notes
