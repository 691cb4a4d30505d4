# The report, and the record of what it was made from.


rule provenance:
    """Record the config, the versions and the inputs' checksums."""
    input:
        lambda wildcards: list(checksum_files(wildcards)),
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
    """Write the report: one page for all data sets, which works offline."""
    input:
        comparisons=COMPARISONS,
        analyses=[reported_file(name) for name in DATASETS],
        figures=[f"results/figures/{name}.png" for name in FIGURES],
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
        code=code("report_page.py", "report/assets", "methods/registry.py", *DECLARATIONS),
    script:
        "../../scripts/report_page.py"
