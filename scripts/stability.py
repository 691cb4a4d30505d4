from pathlib import Path

from nfcce.analysis.stored_fit import read_partition
from nfcce.io import store
from nfcce.methods.registry import create
from nfcce.scores.stability import stability
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    name, options = snakemake.params.settings["method"], snakemake.params.settings["options"]
    _, modules = read_partition(Path(snakemake.input.modules).parent)
    multiplex = store.load_multiplex(snakemake.input.multiplex)
    method = create(name, options, n_jobs=snakemake.threads)
    found = stability(modules, multiplex, method, snakemake.params.refits, options["random_state"])
    found.save(snakemake.output[0])
