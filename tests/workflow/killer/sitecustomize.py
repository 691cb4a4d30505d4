"""On PYTHONPATH, this kills the run in run.pid inside the first job of each script, mid-write."""

import os
import signal
import sys
from pathlib import Path

KILLED = Path("killed")
SIGNALS = {"fit": signal.SIGINT, "score": signal.SIGTERM}
written = []


def kill_before_the_last_file(event, _):
    job = getattr(sys.modules["__main__"], "snakemake", None)
    if event != "os.rename" or not hasattr(job, "rule"):
        return
    written.append(event)
    if len(written) >= min(len(job.output), 2) + (job.rule == "factorise_layer"):
        script = Path(sys.argv[0]).suffixes[-2].lstrip(".")
        if not (KILLED / script).exists():
            (KILLED / script).touch()
            os.killpg(int(Path("run.pid").read_text()), SIGNALS.get(script, signal.SIGKILL))


sys.addaudithook(kill_before_the_last_file)
