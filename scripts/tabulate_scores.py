from nfcce.analysis.comparison.record import MethodComparison
from nfcce.analysis.comparison.tables import (
    write_layers,
    write_left_out,
    write_methods,
    write_summary,
)
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    comparisons = [MethodComparison.load(path) for path in snakemake.input.comparisons]
    write_summary(snakemake.output.summary, comparisons, snakemake.input.study)
    write_methods(snakemake.output.methods, comparisons)
    write_layers(snakemake.output.layers, comparisons)
    for path in snakemake.output.left_out:
        write_left_out(path, comparisons)
