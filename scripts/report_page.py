from pathlib import Path

from nfcce.analysis.comparison.record import MethodComparison
from nfcce.analysis.record import Analysis
from nfcce.io.files import read_json
from nfcce.report.page import write_report
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    files = snakemake.input
    write_report(
        snakemake.output[0],
        [MethodComparison.load(path) for path in files.comparisons],
        [Analysis.load(path) for path in files.analyses],
        Path(files.figures[0]).parent,
        read_json(files.provenance),
    )
