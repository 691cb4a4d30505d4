# NF-CCE. Step 1 factorises each layer alone, and step 2 fuses the layers into one factor, whose
# largest entries give the modules. The baselines have no step 1, and share the rule of step 2.


rule nfcce:
    """Find the modules of every method, and those of the single and the fused layers."""
    input:
        [in_every_folder(name, "modules.tsv") for name in DATASETS],
        [hierarchy_files(name) for name in DATASETS],


rule factorise_layer:
    """Step 1: factorise one large layer, or a batch of small ones. These are the blue bars."""
    input:
        COMPILED,
        multiplex="results/{dataset}/multiplex.npz",
        sizes=layer_table,
    output:
        BATCH,
    log:
        "logs/{dataset}/layers/{method}-{k}-{batch}.log",
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=memory(fitting_layer),
        runtime=minutes(fitting_layer),
    params:
        layers=batch_layers,
        settings=layer_settings,
        code=method_code("factorise_layer.py"),
    script:
        "../../scripts/factorise_layer.py"


rule place_layer:
    """Unpack one layer's results from its batch, as a job cannot name outputs that it finds out."""
    input:
        layer_batch,
    output:
        factor=f"{LAYER}/factor.npz",
        modules=f"{LAYER}/modules.tsv",
        record=f"{LAYER}/fit.json",
    log:
        "logs/{dataset}/layers/{layer}/{method}-{k}.log",
    localrule: True
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=memory(small),
        runtime=minutes(small),
    params:
        layer=layer_number,
    shell:
        """
        exec 2>{log:q}
        for file in {output:q}; do
            rm -f "$(dirname "$file")/redundancy.tsv"
            tar -xOf {input:q} {params.layer}/"$(basename "$file")" >"$file.part"
            mv "$file.part" "$file"
        done
        """


rule fit:
    """Step 2: fuse the layers, drawn towards their own factors by alpha. Or run a baseline."""
    input:
        COMPILED,
        unpack(stored_networks),
        unpack(subjects),
        sizes=layer_table,
        factors=step_one_factors,
    output:
        modules=f"{PARTITION}/modules.tsv",
        record=f"{PARTITION}/fit.json",
    log:
        "logs/{dataset}/{method}-{k}.log",
    benchmark:
        "logs/{dataset}/{method}-{k}.benchmark.tsv"
    wildcard_constraints:
        method=one_of(name for name in METHODS if name not in HIERARCHICAL),
    conda:
        ENV
    threads: fitting_threads
    resources:
        mem_mb=memory(fitting),
        runtime=minutes(fitting),
    params:
        settings=partition_settings,
        clip_k=False,
        code=method_code("fit.py"),
    script:
        "../../scripts/fit.py"


# Step 2 at the settings of the paper's figure: its red bar. Like step 1, it lowers k if it must.
use rule fit as fuse with:
    output:
        modules=f"{FUSED}/modules.tsv",
        record=f"{FUSED}/fit.json",
    log:
        "logs/{dataset}/fused-{k}.log",
    benchmark:
        "logs/{dataset}/fused-{k}.benchmark.tsv"
    params:
        settings=partition_settings,
        clip_k=True,
        code=method_code("fit.py"),


# Run multiscale, which also writes a hierarchy and complexes.
use rule fit as fit_hierarchy with:
    output:
        modules=f"{PARTITION}/modules.tsv",
        record=f"{PARTITION}/fit.json",
        hierarchy=f"{PARTITION}/hierarchy.tsv",
        complexes=f"{PARTITION}/complexes.tsv",
    wildcard_constraints:
        dataset=one_of(WITH_NETWORKS),
        method=one_of(HIERARCHICAL),
    params:
        settings=partition_settings,
        level=config["level"],
        clip_k=False,
        code=method_code("fit.py", "methods/complexes"),


# Run multiscale on expression alone, where it seeks no complexes.
use rule fit as fit_expression with:
    output:
        modules=f"{PARTITION}/modules.tsv",
        record=f"{PARTITION}/fit.json",
        hierarchy=f"{PARTITION}/hierarchy.tsv",
    wildcard_constraints:
        dataset=one_of(name for name in DATASETS if name not in WITH_NETWORKS),
        method=one_of(HIERARCHICAL),
    params:
        settings=partition_settings,
        level=config["level"],
        clip_k=False,
        code=method_code("fit.py"),


# Fit without one layer, to see what that layer adds. Step 1 is shared with the whole fit.
use rule fit as fit_without_layer with:
    output:
        modules=f"{WITHOUT_LAYER}/modules.tsv",
        record=f"{WITHOUT_LAYER}/fit.json",
    log:
        "logs/{dataset}/without/{layer}/{method}-{k}.log",
    benchmark:
        "logs/{dataset}/without/{layer}/{method}-{k}.benchmark.tsv"
    wildcard_constraints:
        method=one_of(METHODS),
    params:
        settings=partition_settings,
        without=layer_number,
        level=config["level"],
        clip_k=True,
        code=method_code("fit.py"),


rule compile:
    """Fill numba's cache once, so that the jobs need not each compile."""
    output:
        touch(COMPILED),
    log:
        "logs/compile.log",
    priority: 10
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=memory(small),
        runtime=minutes(small),
    script:
        "../../scripts/compile.py"
