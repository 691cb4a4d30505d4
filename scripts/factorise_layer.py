from dataclasses import replace
from pathlib import Path

from nfcce.analysis.fit import fit
from nfcce.io import store
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    layer = store.load_multiplex(snakemake.input.multiplex, only=snakemake.params.layer)
    layer = replace(layer, weights=[1.0])
    found = fit(layer, **snakemake.params.settings, threads=snakemake.threads, as_part=True)
    found.write(Path(snakemake.output.modules).parent)
    store.save(snakemake.output.factor, "factor", [found.factor])
