from pathlib import Path

from nfcce.analysis.export import export
from nfcce.analysis.record import Analysis
from nfcce.io.outputs import TRAITS_PDF
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    analysis, path = Analysis.load(snakemake.input[0]), Path(snakemake.output[0])
    if path.name == TRAITS_PDF.name:
        # Imported here so that a table does not wait for Matplotlib.
        from nfcce.report.figures.traits import write_traits

        write_traits(analysis, path)
    else:
        export(analysis, path)
