from pathlib import Path

from nfcce.analysis.record import Explanation
from nfcce.io.files import write_table
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    tables, path = Explanation.load(snakemake.input[0]).tables, Path(snakemake.output[0])
    write_table(path, *tables.get(path.name, (["module"], [])))  # The method may not have run.
