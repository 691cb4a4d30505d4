from dataclasses import replace

from nfcce.analysis.fit import fit
from nfcce.io import store
from nfcce.io.files import atomic_archive
from nfcce.workflow.job import logged

with logged(snakemake.log[0]), atomic_archive(snakemake.output[0]) as batch:
    for number in snakemake.params.layers:
        layer = replace(store.load_multiplex(snakemake.input.multiplex, only=number), weights=[1.0])
        found = fit(layer, **snakemake.params.settings, threads=snakemake.threads, clip_k=True)
        found.write(folder := batch / str(number))
        store.save(folder / "factor.npz", "factor", [found.factor])
