from nfcce.analysis.load import load_annotations, load_references
from nfcce.data.notes import Notes
from nfcce.io import store
from nfcce.io.checksums import write_checksums
from nfcce.io.files import write_table
from nfcce.io.gene_sets.ontology import read_ontology
from nfcce.workflow.job import logged
from nfcce.workflow.job_inputs import dataset_of

with logged(snakemake.log[0]):
    dataset, output = dataset_of(snakemake.params.entry), snakemake.output
    genes = store.load_multiplex(snakemake.input.multiplex, only=0).genes
    if dataset.references:
        (sets,) = load_references(dataset, genes).values()
    else:
        from nfcce.analysis.comparison.information import with_information

        ontology = dataset.ontology and read_ontology(dataset.ontology, Notes())
        sets = with_information(load_annotations(dataset, genes), ontology)
    store.save_sets(output.sets, sets)
    write_table(output.notes, *sets.notes.table())
    write_checksums(output.checksums, dataset.paths)
