from nfcce.data.multiplex import Multiplex
from nfcce.io.checksums import record, verified
from nfcce.io.readers.sets import read_annotations
from nfcce.io.sources import SetSource
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    sources, output = snakemake.params.sources, snakemake.output
    annotations = read_annotations(
        SetSource(**verified(sources["sets"])),
        Multiplex.load(snakemake.input.multiplex, only=0).genes,
        sources["ontology"] and verified(sources["ontology"])["path"],
        [verified(file)["path"] for file in sources["mapping"]],
    )
    annotations.save(output.sets)
    annotations.notes.write(output.notes)
    record(output.checksums, [x for x in snakemake.input if x != snakemake.input.multiplex])
