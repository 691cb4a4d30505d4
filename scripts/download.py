from nfcce.errors import InputError
from nfcce.io.download import DownloadError, download
from nfcce.workflow.job import logged

with logged(snakemake.log[0], terminal=True):
    params = snakemake.params
    try:
        download(snakemake.wildcards.name, params.origin, snakemake.output[0], params.mirror)
    except DownloadError as error:
        raise InputError(f"{error}\n{params.hint}".strip()) from error
