from nfcce.analysis.expression.checks import warn_of_design
from nfcce.analysis.load import load_samples
from nfcce.io import store
from nfcce.io.checksums import write_checksums
from nfcce.workflow.job import logged
from nfcce.workflow.job_inputs import dataset_of

with logged(snakemake.log[0]):
    dataset, output = dataset_of(snakemake.params.entry), snakemake.output
    expression = store.load_expression(snakemake.input.expression)
    samples = load_samples(dataset, expression.samples.names)
    warn_of_design(expression.tables, samples)
    store.save_samples(output.samples, samples)
    write_checksums(output.checksums, dataset.paths)
