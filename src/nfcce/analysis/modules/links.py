"""The report's map of the modules: the hierarchy's levels, and the modules' links."""

import numpy as np
from scipy.sparse import csr_array

from nfcce.analysis.fit import Fit
from nfcce.data.levels import LEVELS
from nfcce.data.loaded import Data
from nfcce.data.partition import indicator
from nfcce.io.output_specs import Tables
from nfcce.io.report_tables import LEVEL_SIZES, LINKS, PARENTS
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
    rows = ((names[a], names[b], share) for (a, b), share in sorted(pairs.items()))
    return _level_tables(fit) | LINKS.table(rows)


def _level_tables(fit: Fit) -> Tables:
    """Return the sizes at each level, and each module's groups at the two coarse ones."""
    levels = fit.levels if fit.hierarchy else {}
    sizes = ((level, np.bincount(x[x >= 0]).tolist(), None) for level, x in levels.items())
    above = LEVELS[LEVELS.index(fit.level) + 1 :]
    parents = {
        (str(module), row.coarser * ("coarser" in above), row.coarsest * ("coarsest" in above)): 0
        for row in fit.hierarchy or []
        if (module := getattr(row, fit.level))
    }
    return LEVEL_SIZES.table(sizes) | PARENTS.table(parents)
