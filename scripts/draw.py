from nfcce.analysis.comparison.record import MethodComparison
from nfcce.report.figures.comparisons import draw_figure
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    draw_figure(
        snakemake.output.png, [MethodComparison.load(path) for path in snakemake.input.comparisons]
    )
