from nfcce.analysis.comparison.record import MethodComparison
from nfcce.analysis.comparison.scoring import score_fit
from nfcce.io.files import atomic_archive
from nfcce.workflow.job import logged
from nfcce.workflow.job_inputs import stored_data

with logged(snakemake.log[0]):
    params, data = snakemake.params, stored_data(snakemake.input)
    folders, seed = params.folders, params.seed
    *methods, fused = (score_fit(x, data, seed, x) for x in (*folders["methods"], folders["fused"]))
    with atomic_archive(snakemake.output.layer_redundancy) as archive:
        layers = {
            name: score_fit(folder, data, seed, archive / str(number))
            for number, (name, folder) in enumerate(folders["layers"].items())
        }
    name = snakemake.wildcards.dataset
    comparison = MethodComparison(name, params.title, methods, layers, fused, params.published)
    comparison.save(snakemake.output.comparison)
