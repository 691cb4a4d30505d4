from nfcce.io import store
from nfcce.io.checksums import record, verified
from nfcce.io.files import write_table
from nfcce.io.gene_sets.annotations import read_annotations
from nfcce.io.sources import SetSource
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    sources, output = snakemake.params.sources, snakemake.output
    annotations = read_annotations(
        SetSource(**verified(sources["sets"])),
        store.load_multiplex(snakemake.input.multiplex, only=0).genes,
        sources["ontology"] and verified(sources["ontology"])["path"],
        [verified(file)["path"] for file in sources["mapping"]],
    )
    store.save_sets(output.sets, annotations)
    write_table(output.notes, *annotations.notes.table())
    record(output.checksums, [x for x in snakemake.input if x != snakemake.input.multiplex])
