"""Check that an expression table has the genes of the modules that are taken to it."""

import numpy as np

from nfcce.data.expression import Expression
from nfcce.data.gene_ids import examples
from nfcce.data.loaded import GivenModules
from nfcce.data.partition import indicator
from nfcce.errors import InputError, option


def check_coverage(modules: GivenModules, table: Expression) -> None:
    """Count the genes and modules that the table lacks. Warn if most genes, and refuse if all."""
    genes, measured, notes = modules.partition.genes, set(table.genes), modules.notes
    sets = modules.overlapping.matrix if modules.overlapping else None
    members = (indicator(modules.partition.labels) if sets is None else sets) != 0
    present, assigned = np.array([gene in measured for gene in genes]), members.sum(axis=1) > 0
    untested = members[np.flatnonzero(present)].sum(axis=0) < 2
    shared, total = (present & assigned).sum(), assigned.sum()
    advice = (
        f"The modules have ids like {examples(genes)}, and the table {examples(table.genes)}. "
        f"If they are of two kinds, give {option('mapping')}."
    )
    if untested.all():
        raise InputError(f"no module has two or more genes in {table.name}. {advice}")
    notes.count(table.name, "genes of the modules that it lacks", total - shared)
    notes.count(table.name, "modules not tested, with under two genes in it", untested.sum())
    if shared < total / 2:
        notes.warn(f"{table.name} has only {shared:,} of the modules' {total:,} genes. {advice}")
