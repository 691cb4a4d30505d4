from nfcce.io import store
from nfcce.io.checksums import record, verified
from nfcce.io.files import write_table
from nfcce.io.readers.networks import build_multiplex
from nfcce.io.sources import LayerSource
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    sources, output = snakemake.params.sources, snakemake.output
    multiplex = build_multiplex(
        [LayerSource(**verified(file)) for file in sources["layers"]],
        [verified(file)["path"] for file in sources["mapping"]],
    )
    store.save_multiplex(output.multiplex, multiplex)
    write_table(output.sizes, *multiplex.sheet())
    write_table(output.notes, *multiplex.notes.sheet())
    record(output.checksums, snakemake.input)
