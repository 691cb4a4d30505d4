from nfcce.study.plots import draw_labelled, draw_synthetic
from nfcce.study.standings import read
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    if (name := snakemake.wildcards.figure) == "labelled":
        draw_labelled(snakemake.output.png, read([snakemake.input.labelled]))
    else:
        draw_synthetic(snakemake.output.png, read([snakemake.input.synthetic]), name)
