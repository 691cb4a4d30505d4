from nfcce.analysis.load import load_lists, matcher
from nfcce.io import store
from nfcce.io.checksums import write_checksums
from nfcce.workflow.job import logged
from nfcce.workflow.job_inputs import dataset_of

with logged(snakemake.log[0]):
    dataset, output = dataset_of(snakemake.params.entry), snakemake.output
    genes = store.load_multiplex(snakemake.input.multiplex, only=0).genes
    store.save_lists(output.lists, load_lists(dataset, matcher(dataset, genes)))
    write_checksums(output.checksums, dataset.paths)
