from pathlib import Path

from nfcce.analysis.fit import fit_or_skip, load_step_one, supported_k
from nfcce.io import store
from nfcce.methods.registry import create
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    name, options = snakemake.params.settings["method"], snakemake.params.settings["options"]
    multiplex = store.load_multiplex(snakemake.input.multiplex)
    method = create(name, options, n_jobs=snakemake.threads)
    if "memory_mb" in options:  # `--resources` may have given the job less than the config allows.
        method.set_params(memory_mb=min(options["memory_mb"], snakemake.resources.mem_mb))
    if snakemake.params.lower_k:
        method.set_params(n_modules=supported_k(options["n_modules"], multiplex))
    load_step_one(snakemake.input.factors, method)
    # This also writes hierarchy.tsv, for a method that has one.
    fit_or_skip(
        name, method, multiplex, Path(snakemake.output.modules).parent, not snakemake.params.lower_k
    )
