"""All the inputs of one analysis, once they have been read."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from nfcce.data.expression import Expression, Samples
from nfcce.data.gene_lists import GeneLists
from nfcce.data.gene_sets import GeneSets
from nfcce.data.multiplex import Multiplex
from nfcce.data.notes import Notes
from nfcce.data.partition import Partition


class GivenModules(NamedTuple):
    """Modules from a file, which another tool may have written."""

    partition: Partition
    names: list[str]
    overlapping: GeneSets | None  # The whole modules, if the partition had to cut them.
    notes: Notes


@dataclass(frozen=True)
class Data:
    """A loaded data set. The annotations and references judge modules, and never shape them."""

    multiplex: Multiplex | None = None
    expression: list[Expression] = field(default_factory=list)
    samples: Samples = field(default_factory=Samples)
    annotations: GeneSets | None = None
    references: dict[str, GeneSets] = field(default_factory=dict)
    lists: GeneLists | None = None
    modules: GivenModules | None = None
    symbols: dict[str, str] = field(default_factory=dict)  # Beyond those of the gene sets.

    def without(self, layer: str) -> "Data":
        """Return the data without one of the layers, and with all their genes."""
        assert self.multiplex
        weights = dict(zip(self.multiplex.layers, self.multiplex.weights, strict=True))
        multiplex = replace(
            self.multiplex,
            layers={name: x for name, x in self.multiplex.layers.items() if name != layer},
            weights=[weight for name, weight in weights.items() if name != layer],
        )
        tables = [
            replace(table, layers={name: x for name, x in table.layers.items() if name != layer})
            for table in self.expression
        ]
        return replace(self, multiplex=multiplex, expression=tables)

    @property
    def notes(self) -> Notes:
        """How every input but the gene lists was read."""
        inputs = self.modules, self.multiplex, self.samples, self.annotations
        return sum((x.notes for x in (*inputs, *self.references.values()) if x), Notes())
