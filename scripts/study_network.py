from nfcce.io.checksums import record, verified
from nfcce.study.labelled import build
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    files = {role: verified(file)["path"] for role, file in snakemake.params.files.items()}
    build(snakemake.wildcards.network, files).save(snakemake.output.network)
    record(snakemake.output.checksums, snakemake.input)
