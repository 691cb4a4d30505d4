# The paper's figure of each layer against the fused layers, and the comparison of the methods.
from nfcce.report.figures.captions import CAPTIONS


rule figures:
    """Draw every figure, and so run the whole of the paper's pipeline."""
    input:
        expand("results/figures/{name}.pdf", name=CAPTIONS if DATASETS else []),


rule draw:
    """Draw one figure, with a panel for each data set."""
    input:
        COMPARISONS,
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
