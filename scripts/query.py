from pathlib import Path

from nfcce.analysis.export import export
from nfcce.analysis.gene_lists.tables import Prioritiser
from nfcce.analysis.record import Analysis
from nfcce.data.gene_lists import TOP
from nfcce.workflow.job import logged
from nfcce.workflow.job_inputs import stored_data

with logged(snakemake.log[0]):
    data = stored_data(snakemake.input)
    prioritiser = Prioritiser(data.multiplex, Analysis.load(snakemake.input.analysis))
    analysis = prioritiser.prioritise(data.lists, TOP, snakemake.params.seed, snakemake.threads)
    for path in snakemake.output.tables:
        export(analysis, Path(path))
    analysis.save(snakemake.output.analysis)
