from nfcce.analysis.load import load_annotations, load_references
from nfcce.io import store
from nfcce.io.checksums import write_checksums
from nfcce.io.files import write_table
from nfcce.workflow.job import logged
from nfcce.workflow.job_inputs import dataset_of

with logged(snakemake.log[0]):
    dataset, output = dataset_of(snakemake.params.entry), snakemake.output
    genes = store.load_multiplex(snakemake.input.multiplex, only=0).genes
    (sets,) = load_references(dataset, genes).values() or [load_annotations(dataset, genes)]
    store.save_sets(output.sets, sets)
    write_table(output.notes, *sets.notes.table())
    write_checksums(output.checksums, dataset.paths)
