"""Find the genes of named modules, which may overlap, in an expression table."""

import numpy as np

from nfcce.analysis.expression.eigengenes import module_rows
from nfcce.analysis.fit import Fit
from nfcce.data.expression import Expression


def whole_module_names(fit: Fit) -> list[str]:
    """Name every module, even one that lies inside others and so is not in the partition."""
    return fit.overlapping.terms if fit.overlapping else fit.module_names


def rows_by_name(fit: Fit, table: Expression) -> dict[str, np.ndarray]:
    """Return each whole module's rows in the table, if it has two or more there."""
    assert fit.partition
    names = whole_module_names(fit)
    if not (sets := fit.overlapping):
        return {names[label]: rows for label, rows in module_rows(fit.partition, table).items()}
    row_of = {gene: row for row, gene in enumerate(table.genes)}
    rows, columns = np.array([row_of.get(gene, -1) for gene in sets.genes]), sets.matrix.tocsc()
    members = (np.sort(x[x >= 0]) for x in np.split(rows[columns.indices], columns.indptr[1:-1]))
    return {name: x for name, x in zip(names, members, strict=True) if len(x) > 1}
