from pathlib import Path

from nfcce.analysis.comparison.leave_one_out import changes_without
from nfcce.analysis.comparison.record import MethodComparison
from nfcce.analysis.comparison.scoring import score_seeds
from nfcce.analysis.fit import Fit
from nfcce.io.files import atomic_archive
from nfcce.workflow.job import logged
from nfcce.workflow.job_inputs import stored_data

with logged(snakemake.log[0]):
    params, data = snakemake.params, stored_data(snakemake.input)
    folders, seed = params.folders, params.seed
    *methods, fused = (
        score_seeds(x, data, seed, x) for x in (*folders["methods"], folders["fused"])
    )
    with atomic_archive(snakemake.output.layer_redundancy) as archive:
        layers = {
            name: score_seeds(each, data, seed, [archive / f"{n}-{Path(x).name}" for x in each])
            for n, (name, each) in enumerate(folders["layers"].items())
        }
    whole = Fit.read(folders["methods"][0][0])
    left_out = [
        change
        for layer, folder in folders["without"].items()
        for change in changes_without(layer, Fit.read(folder), whole, data, seed)
    ]
    titles = snakemake.wildcards.dataset, params.title
    comparison = MethodComparison(*titles, methods, layers, fused, params.published, left_out)
    comparison.save(snakemake.output.comparison)
