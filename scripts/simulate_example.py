from pathlib import Path

from nfcce.study.example import write_example
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    write_example(Path(snakemake.output[0]).parent)
