from pathlib import Path

from nfcce.analysis.export import export
from nfcce.analysis.record import Analysis
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    analysis = Analysis.load(snakemake.input[0])
    for path in snakemake.output:
        export(analysis, Path(path))
