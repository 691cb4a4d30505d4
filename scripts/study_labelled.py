from nfcce.io.files import write_table
from nfcce.study.network import load_networks
from nfcce.study.protocols import LABELLED_COLUMNS, run_labelled
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    networks = load_networks(snakemake.input.networks)
    rows = list(run_labelled(snakemake.wildcards.method, networks, snakemake.params.trials))
    write_table(snakemake.output[0], LABELLED_COLUMNS, rows)
