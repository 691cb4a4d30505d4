from nfcce.io.files import read_json, write_table
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    tables = read_json(snakemake.input[0])
    write_table(snakemake.output[0], tables["columns"], tables["layers"][snakemake.params.layer])
