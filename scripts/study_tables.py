from nfcce.study import standings
from nfcce.study.network import load_networks
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    given, output = snakemake.input, snakemake.output
    scores = standings.labelled_scores(
        standings.read(given.labelled), standings.read([given.published])
    )
    standings.write(output.labelled, scores)
    standings.write(output.synthetic, standings.synthetic_scores(standings.read(given.synthetic)))
    standings.write(output.networks, standings.network_sizes(load_networks(given.networks)))
    standings.write(output.summary, standings.summary(scores))  # Last, as later jobs go by it.
