import sys
from pathlib import Path

from nfcce.analysis.fit import fit
from nfcce.io import store
from nfcce.workflow.job import logged
from nfcce.workflow.job_inputs import stored_data

sys.modules["matplotlib"] = None  # Or igraph imports it, which takes longer than a small fit.

with logged(snakemake.log[0]):
    method, options = snakemake.params.settings["method"], snakemake.params.settings["options"]
    if "memory_mb" in options:  # `--resources` may have given the job less than the config allows.
        options["memory_mb"] = min(options["memory_mb"], snakemake.resources.mem_mb)
    data = stored_data(snakemake.input)
    if (number := snakemake.params.get("without")) is not None:
        data = data.without(list(data.multiplex.layers)[number])
    found = fit(
        data.multiplex,
        method,
        options,
        expression=data.expression,
        samples=data.samples,
        threads=snakemake.threads,
        step_one=[store.load(path, "factor")[0][0] for path in snakemake.input.factors],
        clip_k=snakemake.params.clip_k,
        may_skip=True,
    )
    found = found.at(snakemake.params.get("level", found.level), data.multiplex)
    found.write(Path(snakemake.output.modules).parent, [Path(x).name for x in snakemake.output])
