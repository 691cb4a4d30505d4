from pathlib import Path

from nfcce.analysis.explain import explain
from nfcce.analysis.stored_fit import read_partition
from nfcce.io import store
from nfcce.scores.stability import Stability
from nfcce.workflow.job import logged
from nfcce.workflow.scoring import load_sets

with logged(snakemake.log[0]):
    files = snakemake.input
    explanation = explain(
        *read_partition(Path(files.modules).parent),
        store.load_multiplex(files.multiplex),
        *load_sets(files.annotations, files.references),
        stability=Stability.load(files.stability),
        seed=snakemake.params.seed,
    )
    explanation.save(snakemake.output[0])
