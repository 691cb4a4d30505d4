# The paper's study. A job is all the fits of one method, so a new method leaves the others alone.
from nfcce.study.trials import plan

STUDY_RESULTS = []

if STUDY:
    with plain_errors():
        TRIALS = plan(STUDY, LABELLED_ENTRIES, config["seed"])

    NETWORKS = expand("results/study/networks/{network}.npz", network=LABELLED)
    STUDY_FIGURES = ["labelled", "synth-c", "synth-n"]
    STUDY_RESULTS = expand("results/study/figures/{name}.pdf", name=STUDY_FIGURES)

    rule study_network:
        """Read one of the paper's labelled networks."""
        input:
            lambda wildcards: [local(x["path"]) for x in LABELLED[wildcards.network].values()],
        output:
            network="results/study/networks/{network}.npz",
            checksums="results/study/networks/{network}.inputs.json",
        log:
            "logs/study/networks/{network}.log",
        localrule: True
        conda:
            ENV
        threads: 1
        resources:
            mem_mb=memory(small),
            runtime=minutes(small),
        params:
            files=lambda wildcards: LABELLED[wildcards.network],
            code=code("study_network.py"),
        script:
            "../../scripts/study_network.py"

    rule study_labelled:
        """Fit one method to every labelled network, at its defaults and over its grid."""
        input:
            COMPILED,
            networks=NETWORKS,
        output:
            "results/study/fits/labelled/{method}.tsv",
        log:
            "logs/study/labelled/{method}.log",
        benchmark:
            "logs/study/labelled/{method}.benchmark.tsv"
        priority: 1  # The longest jobs go first.
        conda:
            ENV
        threads: 1
        resources:
            mem_mb=memory(study_batch),
            runtime=minutes(study_batch),
        params:
            trials=lambda wildcards: [list(trial) for trial in TRIALS[wildcards.method]],
            code=method_code("study_labelled.py"),
        script:
            "../../scripts/study_labelled.py"

    rule study_synthetic:
        """Fit one method to the paper's simulated networks."""
        input:
            COMPILED,
        output:
            "results/study/fits/synthetic/{method}.tsv",
        log:
            "logs/study/synthetic/{method}.log",
        conda:
            ENV
        threads: 1
        resources:
            mem_mb=memory(small),
            runtime=minutes(study_batch),
        params:
            seed=config["seed"],
            draws=STUDY["draws"],
            code=method_code("study_synthetic.py"),
        script:
            "../../scripts/study_synthetic.py"

    rule study_tables:
        """Tabulate the study's scores beside the published ones."""
        input:
            networks=NETWORKS,
            labelled=expand("results/study/fits/labelled/{method}.tsv", method=TRIALS),
            synthetic=expand("results/study/fits/synthetic/{method}.tsv", method=TRIALS),
            published=ROOT / "config/published.tsv",
        output:
            labelled=report(
                "results/study/labelled.tsv", caption="../report/study_table.rst", category="Study"
            ),
            synthetic="results/study/synthetic.tsv",
            networks="results/study/networks.tsv",
            summary="results/study/summary.tsv",
        log:
            "logs/study/tables.log",
        localrule: True
        conda:
            ENV
        threads: 1
        resources:
            mem_mb=memory(small),
            runtime=minutes(small),
        params:
            code=code("study_tables.py"),
        script:
            "../../scripts/study_tables.py"

    rule study_figure:
        """Draw one figure of the study."""
        input:
            labelled="results/study/labelled.tsv",
            synthetic="results/study/synthetic.tsv",
        output:
            png=report(
                "results/study/figures/{figure}.png",
                caption="../report/study_figure.rst",
                category="Study",
            ),
            pdf="results/study/figures/{figure}.pdf",
        log:
            "logs/study/figures/{figure}.log",
        wildcard_constraints:
            figure=one_of(STUDY_FIGURES),
        localrule: True
        conda:
            ENV
        threads: 1
        resources:
            mem_mb=memory(small),
            runtime=minutes(small),
        params:
            code=code("study_figure.py", "methods/registry.py"),
        script:
            "../../scripts/study_figure.py"
