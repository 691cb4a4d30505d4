from dataclasses import replace
from pathlib import Path

from nfcce.analysis.fit import fit, save_step_one, supported_k
from nfcce.io import store
from nfcce.methods.registry import create
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    name, options = snakemake.params.settings["method"], snakemake.params.settings["options"]
    layer = store.load_multiplex(snakemake.input.multiplex, only=snakemake.params.layer)
    method = create(name, options, n_jobs=snakemake.threads)
    method.set_params(n_modules=supported_k(options["n_modules"], layer))
    fit(
        name,
        method,
        replace(layer, weights=[1.0]),
        Path(snakemake.output.modules).parent,
        warn=False,
    )
    save_step_one(snakemake.output.factor, method)
