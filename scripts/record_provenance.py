from nfcce.analysis.provenance import provenance
from nfcce.io.files import read_json, write_json
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    checksums = {}
    for path in snakemake.input:
        checksums |= read_json(path)["sha256"]
    write_json(snakemake.output[0], provenance(snakemake.params.config, checksums))
