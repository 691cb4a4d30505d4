"""`nfcce run` and `nfcce init`: the workflow that ships with the library."""

import os
import re
import sys
from pathlib import Path

from nfcce.errors import InputError
from nfcce.io.files import write_text
from nfcce.workflow.code import ROOT

SETS_CORES = re.compile(r"-[cj](\d*|all)|--(cores|jobs|profile|executor)(=.*)?")


def run(arguments: list[str]) -> None:
    """Become Snakemake, so that signals and the exit status pass straight through."""
    arguments = [part for given in arguments for part in _split_profile(given)]
    for i, name in enumerate(arguments[1:], start=1):
        shipped = ROOT / "profiles" / name
        if arguments[i - 1] == "--profile" and shipped.is_dir() and not Path(name).exists():
            arguments[i] = str(shipped)
    cores = [] if any(map(SETS_CORES.fullmatch, arguments)) else ["--cores", "all"]
    snakemake = [sys.executable, "-m", "snakemake", *cores, "--snakefile", str(ROOT / "Snakefile")]
    os.execv(sys.executable, [*snakemake, *arguments])


def init() -> None:
    target = Path("config/config.yaml")
    if target.exists():
        raise InputError("the file is there already. Edit it, or move it away first.", target)
    write_text(target, (ROOT / "config/config.yaml").read_text(encoding="utf-8"))
    print(f"Wrote {target}. Name your files in it, then: nfcce run", file=sys.stderr)


def _split_profile(argument: str) -> list[str]:
    return argument.split("=", 1) if argument.startswith("--profile=") else [argument]
