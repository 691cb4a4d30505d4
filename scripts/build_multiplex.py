from nfcce.io.checksums import record, verified
from nfcce.io.readers.networks import build_multiplex
from nfcce.io.sources import LayerSource
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    sources, output = snakemake.params.sources, snakemake.output
    multiplex = build_multiplex(
        [LayerSource(**verified(file)) for file in sources["layers"]],
        [verified(file)["path"] for file in sources["mapping"]],
    )
    multiplex.save(output.multiplex)
    multiplex.write_sizes(output.sizes)
    multiplex.notes.write(output.notes)
    record(output.checksums, snakemake.input)
