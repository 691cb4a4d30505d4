# The start and the end of a run.
from nfcce.io import locks
from nfcce.io.files import remove_scratch_files
from nfcce.workflow.catalogue import EXAMPLE

IS_MODULE = workflow.modifier.base_snakefile is not None


def start_run():
    with plain_errors():
        locks.hold(Path(prefixed(".snakemake/nfcce.lock")).resolve())
    # Snakemake's default limit of 100 jobs a second is never reached here. But it adds a timer for
    # each finished job, and after a few hundred these keep a whole core busy. A lower limit stays.
    limiter = getattr(workflow.scheduler, "job_rate_limiter", None)
    if not IS_MODULE and getattr(limiter, "max_jobs", 0) >= 100 * getattr(limiter, "timespan", 1):
        workflow.scheduler.job_rate_limiter = None


def finish_run():
    remove_scratch_files(prefixed("results/"), prefixed(EXAMPLE), CATALOGUE.folder)
    page = prefixed("results/report.html")
    if DATASETS and Path(page).exists():
        print(f"The report is {page}", file=sys.stderr)


def add_handler(event, action):
    """In a module, `onstart:` is ignored or, by older Snakemakes, put in place of the parent's."""
    earlier = getattr(workflow, f"_{event}")
    setattr(workflow, f"_{event}", lambda log: (action(), earlier(log)))


# Each `use rule` reads this file again. One that picks single rules only adjusts them.
if workflow.modifier.rule_whitelist is None:
    add_handler("onstart", start_run)
    add_handler("onsuccess", finish_run)
