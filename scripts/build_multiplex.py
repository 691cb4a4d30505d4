from nfcce.analysis.load import load_layers
from nfcce.io import store
from nfcce.io.catalogue.string_layers import with_string
from nfcce.io.checksums import write_checksums
from nfcce.io.files import write_table
from nfcce.workflow.job import logged
from nfcce.workflow.job_inputs import dataset_of

with logged(snakemake.log[0]):
    dataset, output = dataset_of(snakemake.params.entry), snakemake.output
    multiplex = load_layers(dataset)
    if path := snakemake.input.get("expression"):
        from nfcce.analysis.expression.layers import with_coexpression

        multiplex = with_coexpression(multiplex, store.load_expression(path), snakemake.threads)
    multiplex = with_string(multiplex, dataset)
    store.save_multiplex(output.multiplex, multiplex)
    write_table(output.sizes, *multiplex.table())
    write_table(output.notes, *multiplex.notes.table())
    write_checksums(output.checksums, dataset.paths, snakemake.input.get("checksums"))
