LAYER_TABLES = "results/{dataset}/.batches/redundancy.tar"


rule score:
    """Every partition of a data set in one job, since each takes less time than an import."""
    input:
        scored_files,
        unpack(annotation_files),
        multiplex="results/{dataset}/multiplex.npz",
        sizes=layer_table,
    output:
        card="results/{dataset}/scores.npz",
        tables=files_in(whole_folders("{dataset}"), "redundancy.tsv"),
        layer_tables=LAYER_TABLES,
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


use rule place_layer as layer_redundancy with:
    input:
        LAYER_TABLES,
    output:
        f"{LAYER}/redundancy.tsv",
    log:
        "logs/{dataset}/layers/{layer}/{method}-{k}.redundancy.log",
    wildcard_constraints:
        method=FIGURE_LAYER_METHOD,
        k=FIGURE_K,


rule stability:
    input:
        modules=f"{PARTITION}/modules.tsv",
        record=f"{PARTITION}/fit.json",
        multiplex="results/{dataset}/multiplex.npz",
        sizes=layer_table,
    output:
        f"{PARTITION}/stability.npz",
    log:
        "logs/{dataset}/{method}-{k}.stability.log",
    priority: 5
    conda:
        ENV
    threads: fitting_threads
    resources:
        mem_mb=memory(refitting),
        runtime=minutes(refitting),
    params:
        seed=config["seed"],
        refits=config["refits"],
        code=method_code("stability.py"),
    script:
        "../../scripts/stability.py"


rule explain:
    input:
        paths(expression_sources),
        unpack(annotation_files),
        hierarchy=hierarchy_files,
        modules=f"{PARTITION}/modules.tsv",
        record=f"{PARTITION}/fit.json",
        stability=f"{PARTITION}/stability.npz",
        multiplex="results/{dataset}/multiplex.npz",
        sizes=layer_table,
    output:
        f"{PARTITION}/explanation.npz",
    log:
        "logs/{dataset}/{method}-{k}.explain.log",
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=memory(explaining),
        runtime=minutes(explaining),
    params:
        sources=expression_sources,
        split_by=split_by,
        seed=config["seed"],
        code=code("explain.py"),
    script:
        "../../scripts/explain.py"


rule query:
    input:
        paths(list_sources),
        explanation=f"{PARTITION}/explanation.npz",
        multiplex="results/{dataset}/multiplex.npz",
        sizes=layer_table,
    output:
        tables=[f"{PARTITION}/{name}" for name in OF_THE_LISTS],
        explanation=f"{PARTITION}/query.npz",
    log:
        "logs/{dataset}/{method}-{k}.query.log",
    wildcard_constraints:
        dataset=one_of(name for name in DATASETS if DATASETS[name].lists),
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=memory(querying),
        runtime=minutes(querying),
    params:
        sources=list_sources,
        seed=config["seed"],
        code=code("query.py", "io/gene_sets"),
    script:
        "../../scripts/query.py"
