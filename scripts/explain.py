from pathlib import Path

from nfcce.analysis.explain import explain
from nfcce.analysis.fit import Fit
from nfcce.io import store
from nfcce.scores.stability import Stability
from nfcce.workflow.job import logged
from nfcce.workflow.scoring import load_sets

with logged(snakemake.log[0]):
    files = snakemake.input
    fit = Fit.read(Path(files.modules).parent)
    explanation = explain(
        fit.record,
        fit.partition,
        store.load_multiplex(files.multiplex),
        *load_sets(files.annotations, files.references),
        stability=Stability.load(files.stability),
        seed=snakemake.params.seed,
    )
    explanation.save(snakemake.output[0])
