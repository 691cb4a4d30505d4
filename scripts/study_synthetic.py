from nfcce.io.files import write_table
from nfcce.study.protocols import SYNTHETIC_COLUMNS, run_synthetic
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    params = snakemake.params
    rows = list(run_synthetic(snakemake.wildcards.method, params.seed, params.draws))
    write_table(snakemake.output[0], SYNTHETIC_COLUMNS, rows)
