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


rule factorise_layer:
    """Step 1 of NF-CCE, and the paper's blue bars: one large layer, or several small ones."""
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
    """A job must name its outputs before the layers are known, so they are dealt out after it."""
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
    input:
        COMPILED,
        multiplex="results/{dataset}/multiplex.npz",
        sizes=layer_table,
        factors=step_one,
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


use rule fit as fit_hierarchy with:
    output:
        modules=f"{PARTITION}/modules.tsv",
        record=f"{PARTITION}/fit.json",
        hierarchy=f"{PARTITION}/hierarchy.tsv",
        complexes=f"{PARTITION}/complexes.tsv",
    wildcard_constraints:
        method=one_of(HIERARCHICAL),
    params:
        settings=partition_settings,
        clip_k=False,
        code=method_code("fit.py", "methods/complexes"),


# The red bar of the paper's figure. Like the blue ones, it takes a lower k if it must.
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
