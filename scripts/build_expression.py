from nfcce.analysis.load import load_expression, load_layers
from nfcce.io import store
from nfcce.io.checksums import write_checksums
from nfcce.workflow.job import logged
from nfcce.workflow.job_inputs import dataset_of

with logged(snakemake.log[0]):
    dataset, output = dataset_of(snakemake.params.entry), snakemake.output
    store.save_expression(output.expression, load_expression(dataset, load_layers(dataset)))
    write_checksums(output.checksums, dataset.paths)
