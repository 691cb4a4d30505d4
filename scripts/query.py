from pathlib import Path

from nfcce.analysis.gene_lists.tables import Answerer
from nfcce.analysis.record import Explanation
from nfcce.data.gene_lists import TOP
from nfcce.data.notes import Notes
from nfcce.io import store
from nfcce.io.checksums import verified
from nfcce.io.files import write_table
from nfcce.io.gene_sets.lists import Matcher, read_lists
from nfcce.io.sources import SetSource
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    files, sources, notes = snakemake.input, snakemake.params.sources, Notes()
    multiplex = store.load_multiplex(files.multiplex)
    match = Matcher(
        multiplex.genes,
        [verified(file)["path"] for file in sources["mapping"]],
        sources["annotations"] and SetSource(**verified(sources["annotations"])),
    )
    lists = read_lists(SetSource(**verified(sources["lists"])), match, notes)
    answer = Answerer.of(multiplex, Explanation.load(files.explanation))
    tables, explanation = answer(lists, notes, TOP, snakemake.params.seed, snakemake.threads)
    for path in map(Path, snakemake.output.tables):
        write_table(path, *tables[path.name])
    explanation.save(snakemake.output.explanation)
