from nfcce.io.download import download
from nfcce.workflow.job import logged

with logged(snakemake.log[0], terminal=True):
    params = snakemake.params
    download(snakemake.wildcards.name, params.origin, snakemake.output[0], params.mirror)
