# Find the library, and ROOT: the folder on this machine that holds the rules, scripts and defaults.
#
# Snakemake fetches a remote module file by file, so no library comes with it, and it cannot run
# the scripts of a gitfile(). A remote module therefore runs the copy in the installed library.
import re
import shlex
from contextlib import suppress

from snakemake.sourcecache import HostingProviderFile, LocalGitFile, LocalSourceFile

SOURCE = workflow.current_basedir


def use_checkout(root):
    """Make a checkout run its own library, installed or not, here and in every job."""
    if (root / "src/nfcce").is_dir():
        sys.path.insert(0, str(root / "src"))
        searched = filter(None, [sys.path[0], os.environ.get("PYTHONPATH")])
        os.environ.update(PYTHONPATH=os.pathsep.join(searched))


def fetched(path):
    with workflow.sourcecache.open(SOURCE.join(f"../../{path}")) as file:
        return file.read().strip()


def installed():
    """Return the library's version and where it keeps the workflow, or None for either."""
    version = root = None
    with suppress(ImportError):
        from nfcce import __version__ as version
        from nfcce.io.bundled import ROOT as root
    return version, root


def ask_for(needed, found):
    """Stop, and give the command that installs the right library."""
    if isinstance(SOURCE, LocalGitFile):
        origin = shlex.quote(f"git+{Path(SOURCE.repo_path).resolve().as_uri()}@{SOURCE.ref}")
    elif isinstance(SOURCE, HostingProviderFile):
        origin = shlex.quote(
            f"git+https://{SOURCE.host or 'github.com'}/{SOURCE.repo}@{SOURCE.ref}"
        )
    else:
        origin = "<the repository that this workflow came from>"
    state = f"another one is installed ({found})" if found else "it is not installed"
    sys.exit(
        f"error: this workflow needs its own library, {needed}, but {state}. "
        f"In Snakemake's environment, run: pip install {origin}"
    )


def local_root():
    root = Path(SOURCE).resolve().parents[1]
    use_checkout(root)
    found, usable = installed()
    if not usable:
        ask_for("nfcce", found)
    return root


def remote_root():
    version = re.search(r'^__version__ = "(.+)"', fetched("src/nfcce/__init__.py"), re.M)[1]
    found, root = installed()
    # Commits between two releases share a version, so the Snakefile must agree too.
    snakefile = root and (root / "workflow/Snakefile").read_text(encoding="utf-8").strip()
    if found != version or snakefile != fetched("workflow/Snakefile"):
        ask_for(f"nfcce {version} at {getattr(SOURCE, 'ref', 'the same commit')}", found)
    use_checkout(root)
    return root


ROOT = local_root() if isinstance(SOURCE, LocalSourceFile) else remote_root()
