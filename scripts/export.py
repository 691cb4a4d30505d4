from pathlib import Path

from nfcce.analysis.export import write_exports
from nfcce.analysis.record import Explanation
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    write_exports(Path(snakemake.output[0]).parent, Explanation.load(snakemake.input[0]))
