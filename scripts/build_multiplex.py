from nfcce.io import store
from nfcce.io.checksums import record
from nfcce.io.files import write_table
from nfcce.workflow.building import build
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    params, output = snakemake.params, snakemake.output
    multiplex = build(params.sources, params.split_by, snakemake.threads)
    store.save_multiplex(output.multiplex, multiplex)
    write_table(output.sizes, *multiplex.table())
    write_table(output.notes, *multiplex.notes.table())
    record(output.checksums, snakemake.input)
