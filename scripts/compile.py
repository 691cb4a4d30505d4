import numpy as np

from nfcce.methods.complexes import find_complexes
from nfcce.methods.registry import DEFAULT, DEFAULT_WITH_K, create
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    two_cliques = np.kron(np.eye(2), np.ones((12, 12)))  # Smaller layers would not be weighed.
    for name in (DEFAULT, DEFAULT_WITH_K):  # Between them they call every kernel of the engine.
        create(name, n_modules=2, n_jobs=1).fit([two_cliques] * 2)
    find_complexes(create(DEFAULT, n_jobs=1).fit([two_cliques]), [two_cliques], 1)
