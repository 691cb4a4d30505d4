# The paper's figure of each layer against the fused layers, and the comparison of the methods.
from nfcce.report.figures.captions import CAPTIONS

IF_ASKED = {
    "scores_by_k": len(config["k"]) > 1,
    "scores_by_alpha": len(SWEEP.alphas) > 1,
    "leave_one_out": config["leave_one_out"],
}
FIGURES = [name for name in CAPTIONS if IF_ASKED.get(name, True)]


rule figures:
    """Draw every figure, and so run the whole of the paper's pipeline."""
    input:
        expand("results/figures/{name}.pdf", name=FIGURES if DATASETS else []),


rule draw:
    """Draw one figure, with a panel for each data set."""
    input:
        comparisons=COMPARISONS,
        scored=SCORED,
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
