from pathlib import Path

from nfcce.analysis.fit import Fit
from nfcce.analysis.modules.stability import stability
from nfcce.io import store
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    fit = Fit.read(Path(snakemake.input.modules).parent)
    multiplex = store.load_multiplex(snakemake.input.multiplex)
    params, estimator = snakemake.params, fit.estimator(snakemake.threads)
    found = stability(fit.partition, multiplex, estimator, params.refits, params.seed)
    found.save(snakemake.output[0])
