# GO redundancy, the paper's score of a module: how far its genes share their GO terms.
LAYER_REDUNDANCY = "results/{dataset}/.batches/redundancy.tar"
COMPARISONS = expand("results/{dataset}/scores.npz", dataset=DATASETS)
# Snakemake overlooks the new settings of a job that has gained an output, unless that is asked for.
SCORED = [files_in(multiplex_folders(name), "redundancy.tsv") for name in DATASETS]
LEFT_OUT = ["results/leave_one_out.tsv"] if config["leave_one_out"] else []


rule redundancy:
    """Write the redundancy of every module of every fit, and the tables of their means."""
    input:
        rules.nfcce.input,
        [in_every_folder(name, "redundancy.tsv") for name in DATASETS],
        # Snakemake overlooks changed settings for a job with an output that it has never seen.
        expand(LAYER_REDUNDANCY, dataset=DATASETS),
        expand("results/{table}.tsv", table=["summary", "methods", "layers_vs_fused"]),
        LEFT_OUT,


rule score:
    """Compute each module's GO redundancy, and the other scores, for all fits of a data set.

    They share a job, since each takes less time than a job's start.
    """
    input:
        scored_files,
        unpack(stored_gene_sets),
        multiplex="results/{dataset}/multiplex.npz",
        sizes=layer_table,
    output:
        comparison="results/{dataset}/scores.npz",
        redundancy=files_in(multiplex_folders("{dataset}"), "redundancy.tsv"),
        layer_redundancy=LAYER_REDUNDANCY,
    log:
        "logs/{dataset}/score.log",
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=memory(scoring),
        runtime=minutes(scoring),
    params:
        folders=scored_folders,
        title=lambda wildcards: DATASETS[wildcards.dataset].title,
        published=lambda wildcards: CATALOGUE.published(wildcards.dataset),
        seed=config["seed"],
        code=code("score.py"),
    script:
        "../../scripts/score.py"


# Unpack one layer's redundancy.tsv into its folder.
use rule place_layer as layer_redundancy with:
    input:
        LAYER_REDUNDANCY,
    output:
        f"{LAYER}/redundancy.tsv",
    log:
        "logs/{dataset}/layers/{layer}/{method}-{k}.redundancy.log",
    wildcard_constraints:
        method=FIGURE_LAYER_METHOD,
        k=FIGURE_K + sweep.SEED,
    params:
        layer=lambda wildcards: f"{layer_number(wildcards)}-{wildcards.k}",


rule tabulate:
    """Gather the scores of all data sets: by method, and by layer against the fusion."""
    input:
        comparisons=COMPARISONS,
        scored=SCORED,
        study=["results/study/summary.tsv"] if STUDY else [],
    output:
        summary="results/summary.tsv",
        methods=report(
            "results/methods.tsv", caption="../report/methods_table.rst", category="Tables"
        ),
        layers="results/layers_vs_fused.tsv",
        left_out=LEFT_OUT,
    log:
        "logs/tabulate.log",
    localrule: True
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=memory(small),
        runtime=minutes(small),
    params:
        code=code("tabulate_scores.py"),
    script:
        "../../scripts/tabulate_scores.py"
