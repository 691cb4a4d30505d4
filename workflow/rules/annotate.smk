# Describe the modules of one fit: their terms, support, stability, traits and gene lists.
# The outputs follow from the declarations in nfcce/io/outputs.py.
DECLARATIONS = ("io/outputs.py", "io/report_tables.py")
EXPORTS = outputs.files("modules", given={"network"})
EXPORTS_WITH_COMPLEXES = outputs.files("modules", given={"network", "complexes"})
OPTIONAL_TABLES = [*outputs.files("expression", "programmes"), outputs.TRAITS_PDF.name]


rule stability:
    """Refit on resampled edges or samples, to see how well each module comes back."""
    input:
        fit_files,
        unpack(stored_networks),
        unpack(subjects),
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
    """Build all the tables that describe the modules."""
    input:
        fit_files,
        unpack(stored_networks),
        unpack(stored_samples),
        unpack(stored_gene_sets),
        stability=f"{PARTITION}/stability.npz",
        sizes=layer_table,
    output:
        f"{PARTITION}/explanation.npz",
    log:
        "logs/{dataset}/{method}-{k}.explain.log",
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=memory(scoring),
        runtime=minutes(scoring),
    params:
        seed=config["seed"],
        code=code("explain.py", *DECLARATIONS),
    script:
        "../../scripts/explain.py"


rule query:
    """Rank the candidates of each gene list, and test whether the list is coherent."""
    input:
        lists="results/{dataset}/lists.npz",
        analysis=f"{PARTITION}/explanation.npz",
        multiplex="results/{dataset}/multiplex.npz",
        sizes=layer_table,
    output:
        tables=[f"{PARTITION}/{name}" for name in outputs.files("lists")],
        analysis=f"{PARTITION}/query.npz",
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
        seed=config["seed"],
        code=code("query.py", *DECLARATIONS),
    script:
        "../../scripts/query.py"


rule export:
    """Write the modules' tables, and their exports for Excel, Cytoscape and GSEA."""
    input:
        f"{PARTITION}/explanation.npz",
    output:
        [f"{PARTITION}/{name}" for name in EXPORTS],
    log:
        "logs/{dataset}/{method}-{k}.export.log",
    priority: -1  # Nothing waits for these, so they fill the cores that the report leaves idle.
    localrule: True
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=memory(small),
        runtime=minutes(small),
    params:
        code=code("export.py", *DECLARATIONS),
    script:
        "../../scripts/export.py"


# Write the same for a method that finds complexes too.
use rule export as export_complexes with:
    output:
        [f"{PARTITION}/{name}" for name in EXPORTS_WITH_COMPLEXES],
    wildcard_constraints:
        dataset=one_of(WITH_NETWORKS),
        method=one_of(HIERARCHICAL),


ruleorder: export_complexes > export


rule export_table:
    """Write one of the files that only some data sets have, such as traits.tsv or traits.pdf."""
    input:
        f"{PARTITION}/explanation.npz",
    output:
        f"{PARTITION}/{{table}}",
    log:
        "logs/{dataset}/{method}-{k}.{table}.log",
    wildcard_constraints:
        table=one_of(OPTIONAL_TABLES),
    priority: -1
    localrule: True
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=memory(small),
        runtime=minutes(small),
    params:
        code=code("export_table.py", *DECLARATIONS),
    script:
        "../../scripts/export_table.py"
