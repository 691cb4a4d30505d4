"""Lay out the description of modules, or of complexes, as tables."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from scipy.sparse import csr_array

from nfcce.io.output_specs import Tables
from nfcce.io.outputs import COMPLEX_MEMBERS, ComplexRow, GeneRow, ModuleRow, SupportRow, TermRow
from nfcce.io.report_tables import OF_COMPLEXES, OF_MODULES, SetSpecs


class Description(NamedTuple):
    modules: list[ModuleRow]
    genes: list[GeneRow]
    terms: list[TermRow]
    support: list[SupportRow]
    edges: list[csr_array]  # For each layer, its edges inside modules, over the rows of `genes`.


def module_tables(found: Description, layers: list[str]) -> Tables:
    return _tables(OF_MODULES, found.modules, found, layers)


def complex_tables(found: Description, layers: list[str]) -> Tables:
    """Lay out complexes, which have a score in place of memberships, and no stability."""
    scores = {row.module: row.membership for row in found.genes}
    summary = [
        (row.module, scores[row.module], *(getattr(row, x) for x in ComplexRow._fields[2:]))
        for row in found.modules
    ]
    tables = _tables(OF_COMPLEXES, summary, found, layers)
    members = OF_COMPLEXES.members(tables).items()
    rows = ((name, found.genes[at].gene) for name, genes in members for at in genes)
    return tables | COMPLEX_MEMBERS.table(rows)


def _tables(
    specs: SetSpecs, summary: Sequence[Sequence[Any]], found: Description, layers: list[str]
) -> Tables:
    folds = {(row.module, row.layer): row.fold for row in found.support}
    rows = ((*row, *(folds.get((row[0], layer), 0.0) for layer in layers)) for row in summary)
    tables = specs.summary.table(rows, (f"support_{layer}" for layer in layers))
    tables |= specs.genes.table(found.genes) | specs.terms.table(found.terms)
    if layers:
        edges = zip(layers, (matrix.tocoo() for matrix in found.edges), strict=False)
        tables |= specs.edges.table((layer, x.row, x.col, x.data) for layer, x in edges)
        tables |= specs.support.table(found.support)
    return tables
