CARDS = [f"results/{name}/scores.npz" for name in DATASETS]


rule export:
    input:
        f"{PARTITION}/explanation.npz",
    output:
        [f"{PARTITION}/{name}" for name in EXPORTS],
    log:
        "logs/{dataset}/{method}-{k}.export.log",
    wildcard_constraints:
        method=one_of(name for name in METHODS if name not in HIERARCHICAL),
    priority: -1  # Nothing waits for these, so they fill the cores that the report leaves idle.
    localrule: True
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=memory(small),
        runtime=minutes(small),
    params:
        code=code("export.py"),
    script:
        "../../scripts/export.py"


use rule export as export_complexes with:
    output:
        [f"{PARTITION}/{name}" for name in (*EXPORTS, *COMPLEX_EXPORTS)],
    wildcard_constraints:
        method=one_of(HIERARCHICAL),


rule export_table:
    input:
        f"{PARTITION}/explanation.npz",
    output:
        f"{PARTITION}/{{table}}",
    log:
        "logs/{dataset}/{method}-{k}.{table}.log",
    wildcard_constraints:
        table=one_of(OF_THE_SAMPLES),
    localrule: True
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=memory(small),
        runtime=minutes(small),
    params:
        code=code("export_table.py"),
    script:
        "../../scripts/export_table.py"


rule tabulate:
    input:
        cards=CARDS,
        study=STUDY_SUMMARY,
    output:
        summary="results/summary.tsv",
        methods=report(
            "results/methods.tsv", caption="../report/methods_table.rst", category="Tables"
        ),
        layers="results/layers_vs_fused.tsv",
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


rule draw:
    input:
        CARDS,
    output:
        png=report(
            "results/figures/{figure}.png",
            caption="../report/figure.rst",
            category="Figures",
            labels=lambda wildcards: {"figure": CAPTIONS[wildcards.figure].title},
        ),
        pdf="results/figures/{figure}.pdf",
    log:
        "logs/figures/{figure}.log",
    wildcard_constraints:
        figure=one_of(CAPTIONS),
    localrule: True
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=memory(small),
        runtime=minutes(small),
    params:
        caption=lambda wildcards: CAPTIONS[wildcards.figure].text,
        code=code("draw.py", "methods/registry.py"),
    script:
        "../../scripts/draw.py"


rule provenance:
    input:
        recorded=lambda wildcards: list(checksum_files(wildcards)),
        unrecorded=[local(f["path"]) for x in DATASETS.values() for f in (x.samples, x.lists) if f],
    output:
        "results/provenance.json",
    log:
        "logs/provenance.log",
    localrule: True
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=memory(small),
        runtime=minutes(small),
    params:
        config={key: config[key] for key in config if key not in ("mirror", "threads", "pathvars")},
        code=code("record_provenance.py"),
    script:
        "../../scripts/record_provenance.py"


rule report_page:
    input:
        cards=CARDS,
        explanations=[reported_file(name) for name in DATASETS],
        figures=[f"results/figures/{name}.png" for name in CAPTIONS],
        provenance="results/provenance.json",
    output:
        report("results/report.html", caption="../report/page.rst", category="Modules"),
    log:
        "logs/report.log",
    localrule: True
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=memory(small),
        runtime=minutes(small),
    params:
        code=code("report_page.py", "report/assets", "methods/registry.py"),
    script:
        "../../scripts/report_page.py"
