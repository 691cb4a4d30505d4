from pathlib import Path

from nfcce.analysis.fit import Fit
from nfcce.analysis.modules.stability import stability
from nfcce.workflow.job import logged
from nfcce.workflow.job_inputs import stored_data

with logged(snakemake.log[0]):
    fit = Fit.read(Path(snakemake.output[0]).parent)
    params, estimator = snakemake.params, fit.estimator(snakemake.threads)
    data = stored_data(snakemake.input)
    found = stability(fit.levels, data, estimator, params.refits, params.seed)
    found.save(snakemake.output[0])
