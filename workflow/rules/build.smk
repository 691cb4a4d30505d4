# Read the user's files, and store what was read. No rule of a fit opens them again.


# A checkpoint, because only the files can tell how many layers they hold.
checkpoint build_multiplex:
    """Line up a data set's networks, and its co-expression, as layers over one list of genes."""
    input:
        files_of(entry_with("layers", "string_links", *RENAMING)),
        unpack(built_expression),
    output:
        sizes="results/{dataset}/layers.tsv",  # First, as it stands for them all until the build.
        multiplex="results/{dataset}/multiplex.npz",
        notes="results/{dataset}/multiplex.notes.tsv",
        checksums="results/{dataset}/multiplex.inputs.json",
    log:
        "logs/{dataset}/multiplex.log",
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=memory(reading),
        runtime=minutes(reading),
    params:
        entry=entry_with("layers", "string_links", *RENAMING),
        code=code("build_multiplex.py", "io/networks"),
    script:
        "../../scripts/build_multiplex.py"


keep_checkpoint("build_multiplex")


rule build_annotations:
    """Match the GO annotations to the multiplex's genes, and propagate them over the ontology."""
    input:
        files_of(entry_with("annotations", "ontology", *RENAMING)),
        multiplex="results/{dataset}/multiplex.npz",
    output:
        sets="results/{dataset}/annotations.npz",
        notes="results/{dataset}/annotations.notes.tsv",
        checksums="results/{dataset}/annotations.inputs.json",
    log:
        "logs/{dataset}/annotations.log",
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=memory(reading),
        runtime=minutes(reading),
    params:
        entry=entry_with("annotations", "ontology", *RENAMING),
        code=code("build_annotations.py", "io/gene_sets"),
    script:
        "../../scripts/build_annotations.py"


# Match a reference's known complexes or pathways to the multiplex's genes.
use rule build_annotations as build_reference with:
    input:
        files_of(reference_entry),
        multiplex="results/{dataset}/multiplex.npz",
    output:
        sets="results/{dataset}/references/{reference}.npz",
        notes="results/{dataset}/references/{reference}.notes.tsv",
        checksums="results/{dataset}/references/{reference}.inputs.json",
    log:
        "logs/{dataset}/references/{reference}.log",
    params:
        entry=reference_entry,
        code=code("build_annotations.py", "io/gene_sets"),


rule build_expression:
    """Read, normalise and filter the expression tables, before the multiplex correlates them."""
    input:
        files_of(expression_entry),
    output:
        expression="results/{dataset}/expression.npz",
        checksums="results/{dataset}/expression.inputs.json",
    log:
        "logs/{dataset}/expression.log",
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=memory(reading),
        runtime=minutes(reading),
    params:
        entry=expression_entry,
        code=code("build_expression.py", "io/networks"),
    script:
        "../../scripts/build_expression.py"


rule build_samples:
    """Match the samples' traits to the expression tables. A change to them refits nothing."""
    input:
        files_of(samples_entry),
        expression="results/{dataset}/expression.npz",
    output:
        samples="results/{dataset}/samples.npz",
        checksums="results/{dataset}/samples.inputs.json",
    log:
        "logs/{dataset}/samples.log",
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=memory(reading),
        runtime=minutes(reading),
    params:
        entry=samples_entry,
        code=code("build_samples.py"),
    script:
        "../../scripts/build_samples.py"


rule build_lists:
    """Match the gene lists to the multiplex's genes, also by the annotations' synonyms."""
    input:
        files_of(entry_with("lists", "annotations", *RENAMING)),
        multiplex="results/{dataset}/multiplex.npz",
    output:
        lists="results/{dataset}/lists.npz",
        checksums="results/{dataset}/lists.inputs.json",
    log:
        "logs/{dataset}/lists.log",
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=memory(reading),
        runtime=minutes(reading),
    params:
        entry=entry_with("lists", "annotations", *RENAMING),
        code=code("build_lists.py", "io/gene_sets"),
    script:
        "../../scripts/build_lists.py"
