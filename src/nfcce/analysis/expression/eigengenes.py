"""A module's eigengene, which the tables call its activity."""

import numpy as np

from nfcce.analysis.expression.neighbours import unit_rows
from nfcce.data.expression import Expression
from nfcce.data.partition import Partition


def eigengene(values: np.ndarray) -> np.ndarray:
    """Return the first principal component of the scaled genes.

    It is in standard deviations, and rises with the genes.
    """
    rows = unit_rows(values)
    if len(rows) < rows.shape[1]:
        component = np.linalg.eigh(rows @ rows.T)[1][:, -1] @ rows
    else:
        component = np.linalg.eigh(rows.T @ rows)[1][:, -1]
    sign = -1 if (rows @ component).sum() < 0 else 1
    return sign * component / max(component.std(ddof=1), 1e-20)


def aligned(rows: np.ndarray, unsigned: bool) -> np.ndarray:
    """Flip the sign of the genes that run against their module, if the network is unsigned."""
    return rows * np.where(rows @ eigengene(rows) < 0, -1, 1)[:, None] if unsigned else rows


def module_rows(modules: Partition, table: Expression) -> dict[int, np.ndarray]:
    """Return each module's rows in the table, by label, if it has two or more there."""
    labels = modules.labels_of(table.genes)
    order = np.argsort(labels, kind="stable")
    _, *rows = np.split(order, np.searchsorted(labels[order], range(labels.max() + 1)))
    return {label: each for label, each in enumerate(rows) if len(each) > 1}
