"""The report's map of the modules: their groups at the coarser levels, and their links."""

import numpy as np
from scipy.sparse import csr_array

from nfcce.analysis.fit import Fit
from nfcce.data.loaded import Data
from nfcce.data.partition import indicator
from nfcce.io.output_specs import Tables
from nfcce.io.report_tables import LINKS, PARENTS
from nfcce.methods.adjacency import as_layer, average
from nfcce.methods.kernels.sparse import keep_largest

LINKS_DRAWN = 3  # From each module.


def map_tables(data: Data, fit: Fit, seed: int) -> Tables:
    """Link the modules that have edges between them, by those edges' share of both ends' edges."""
    if not (data.multiplex and fit.partition):
        return {}
    members = indicator(fit.partition.labels_of(data.multiplex.genes))
    layers = [as_layer(layer, name) for name, layer in data.multiplex.layers.items()]
    between = (members.T @ average(layers, np.ones(len(layers))) @ members).tocoo()
    total, apart = between.sum(axis=1), between.row != between.col
    shares = between.data / np.sqrt(total[between.row] * total[between.col])
    links = csr_array((shares * apart, between.coords), between.shape)
    kept = keep_largest(links, LINKS_DRAWN).tocoo() if links.nnz else links.tocoo()
    entries = zip(kept.row.tolist(), kept.col.tolist(), kept.data.tolist(), strict=True)
    pairs = {(min(a, b), max(a, b)): round(share, 3) for a, b, share in entries}

    names = fit.module_names
    parents = {
        (str(x.module), x.coarser, x.coarsest): None for x in fit.hierarchy or [] if x.module
    }
    rows = ((names[a], names[b], share) for (a, b), share in sorted(pairs.items()))
    return PARENTS.table(parents) | LINKS.table(rows)
