from pathlib import Path

from nfcce.analysis.annotate import explain
from nfcce.analysis.comparison.scoring import load_sets
from nfcce.analysis.fit import Fit
from nfcce.analysis.modules.stability import Stability
from nfcce.data.notes import Notes
from nfcce.io import store
from nfcce.workflow.building import assays
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    files, params = snakemake.input, snakemake.params
    fit, multiplex = Fit.read(Path(files.modules).parent), store.load_multiplex(files.multiplex)
    expressed = None
    if fit.partition and params.sources["expression"]:
        from nfcce.analysis.expression.tables import in_samples

        tables = assays(params.sources, params.split_by, multiplex, Notes())
        expressed = in_samples(fit.partition, tables, params.seed)
    explanation = explain(
        fit.record,
        fit.partition,
        multiplex,
        *load_sets(files.annotations, files.references),
        stability=Stability.load(files.stability),
        hierarchy=fit.hierarchy,
        complexes=fit.complexes,
        expressed=expressed,
        seed=params.seed,
    )
    explanation.save(snakemake.output[0])
