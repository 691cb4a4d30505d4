# A checkpoint, because only the files can tell how many layers they hold.
checkpoint build_multiplex:
    input:
        paths(layer_sources),
    output:
        multiplex="results/{dataset}/multiplex.npz",
        sizes="results/{dataset}/layers.tsv",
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
        sources=layer_sources,
        split_by=split_by,
        code=code("build_multiplex.py", "io/networks"),
    script:
        "../../scripts/build_multiplex.py"


# A parent's `use rule fit from nfcce with:` reads this file anew, and leaves the checkpoint out.
if not hasattr(checkpoints, "build_multiplex") and hasattr(rules, "build_multiplex"):
    checkpoints.register(rules.build_multiplex.rule, "build_multiplex")


rule build_annotations:
    input:
        paths(annotation_sources),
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
        sources=annotation_sources,
        code=code("build_annotations.py", "io/gene_sets"),
    script:
        "../../scripts/build_annotations.py"


use rule build_annotations as build_reference with:
    input:
        paths(reference_sources),
        multiplex="results/{dataset}/multiplex.npz",
    output:
        sets="results/{dataset}/references/{reference}.npz",
        notes="results/{dataset}/references/{reference}.notes.tsv",
        checksums="results/{dataset}/references/{reference}.inputs.json",
    log:
        "logs/{dataset}/references/{reference}.log",
    params:
        sources=reference_sources,
        code=code("build_annotations.py", "io/gene_sets"),
