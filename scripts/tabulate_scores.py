from nfcce.analysis.comparison.record import MethodComparison
from nfcce.analysis.comparison.tables import write_layers, write_methods, write_summary
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    cards = [MethodComparison.load(path) for path in snakemake.input.cards]
    write_summary(snakemake.output.summary, cards, snakemake.input.study)
    write_methods(snakemake.output.methods, cards)
    write_layers(snakemake.output.layers, cards)
