from pathlib import Path

from nfcce.analysis.annotate import annotate
from nfcce.analysis.fit import Fit
from nfcce.analysis.modules.stability import Stability, with_stability
from nfcce.workflow.job import logged
from nfcce.workflow.job_inputs import stored_data

with logged(snakemake.log[0]):
    path = Path(snakemake.output[0])
    analysis = annotate(stored_data(snakemake.input), Fit.read(path.parent), snakemake.params.seed)
    with_stability(analysis, Stability.load(snakemake.input.stability)).save(path)
