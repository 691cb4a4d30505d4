from nfcce.analysis.comparison.scoring import load_sets, score_dataset
from nfcce.io import store
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    params = snakemake.params
    annotations, references = load_sets(snakemake.input.annotations, snakemake.input.references)
    card = score_dataset(
        snakemake.wildcards.dataset,
        params.title,
        **params.folders,
        layer_tables=snakemake.output.layer_tables,
        multiplex=store.load_multiplex(snakemake.input.multiplex),
        annotations=annotations,
        references=references,
        published=params.published,
        seed=params.seed,
    )
    card.save(snakemake.output.card)
