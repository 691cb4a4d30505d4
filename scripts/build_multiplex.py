from nfcce.analysis.load import load_networks
from nfcce.io import store
from nfcce.io.checksums import write_checksums
from nfcce.io.files import write_table
from nfcce.workflow.job import logged
from nfcce.workflow.job_inputs import dataset_of

with logged(snakemake.log[0]):
    dataset, output = dataset_of(snakemake.params.entry), snakemake.output
    data = load_networks(dataset, snakemake.threads)
    store.save_multiplex(output.multiplex, data.multiplex)
    store.save_expression(output.expression, data.expression, data.samples)
    write_table(output.sizes, *data.multiplex.table())
    write_table(output.notes, *data.multiplex.notes.table())
    write_checksums(output.checksums, dataset.paths)
