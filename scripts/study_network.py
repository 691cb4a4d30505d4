from nfcce.io.checksums import verified, write_checksums
from nfcce.study.labelled import build
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    files = {role: verified(file)["path"] for role, file in snakemake.params.files.items()}
    build(snakemake.wildcards.network, files).save(snakemake.output.network)
    write_checksums(snakemake.output.checksums, snakemake.input)
