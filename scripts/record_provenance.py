from nfcce.analysis.provenance import provenance
from nfcce.io.files import read_json, sha256, write_json
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    checksums = {path: sha256(path) for path in snakemake.input.unrecorded}
    for path in snakemake.input.recorded:
        checksums |= read_json(path)["sha256"]
    write_json(snakemake.output[0], provenance(snakemake.params.config, checksums))
