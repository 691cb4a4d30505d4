from pathlib import Path

from nfcce.analysis.outputs import write_exports
from nfcce.scores.explanation import Explanation
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    write_exports(Path(snakemake.output[0]).parent, Explanation.load(snakemake.input[0]))
