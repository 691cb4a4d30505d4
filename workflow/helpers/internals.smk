# What needs Snakemake's undocumented parts, beside bootstrap.smk. pyproject.toml therefore bounds
# its version, and tests/workflow/test_module.py checks these before that bound is raised.
from nfcce.io import locks
from nfcce.io.files import remove_scratch_files
from nfcce.workflow.catalogue import EXAMPLE

MODIFIER = workflow.modifier


def prefixed(path):
    """Put a path under a module's `prefix:`, which Snakemake adds only to declared files."""
    return MODIFIER.path_modifier.replace_prefix(path)


def start_run():
    """Lock the folder, with a lock that cannot outlive a killed run as Snakemake's does."""
    with plain_errors():
        locks.hold(Path(prefixed(".snakemake/nfcce.lock")).resolve())
    # Snakemake's default limit of 100 jobs a second is never reached here. But it adds a timer for
    # each finished job, and after a few hundred these keep a whole core busy. No flag turns it off.
    # A lower limit stays, and so does the limit of a workflow that uses this one as a module.
    limiter = getattr(workflow.scheduler, "job_rate_limiter", None)
    if limiter and not MODIFIER.base_snakefile and limiter.max_jobs >= 100 * limiter.timespan:
        workflow.scheduler.job_rate_limiter = None


def finish_run():
    """Clear away what killed jobs left, and say where the report is."""
    remove_scratch_files(prefixed("results/"), prefixed(EXAMPLE), CATALOGUE.folder)
    page = prefixed("results/report.html")
    if DATASETS and Path(page).exists():
        print(f"The report is {page}", file=sys.stderr)


def add_handler(event, action):
    """Add to the parent's handler. In a module, `onstart:` is ignored or replaces that."""
    earlier = getattr(workflow, f"_{event}")
    setattr(workflow, f"_{event}", lambda log: (action(), earlier(log)))


def keep_checkpoint(name):
    """Register a checkpoint anew, since a parent that overrides a job leaves it out."""
    if not hasattr(checkpoints, name) and hasattr(rules, name):
        checkpoints.register(getattr(rules, name).rule, name)


# Each `use rule` reads this file again. One that picks single rules only adjusts them.
if MODIFIER.rule_whitelist is None:
    add_handler("onstart", start_run)
    add_handler("onsuccess", finish_run)
