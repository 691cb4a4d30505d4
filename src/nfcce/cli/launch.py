"""`nfcce run` and `nfcce init`: the workflow that ships with the library."""

import argparse
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

from nfcce.cli.console import Console
from nfcce.errors import InputError
from nfcce.io.bundled import ROOT
from nfcce.io.files import write_text

FIRST_METHODS = "[multiscale, csnmf, leiden]"
FULL_LOG = "--full-log"
SETS_CORES = re.compile(r"-[cj](\d*|all)|--(cores|jobs|profile|executor)(=.*)?")


def run(arguments: list[str]) -> None:
    """Run Snakemake on the packaged workflow. All arguments but FULL_LOG are Snakemake's."""
    arguments = [part for given in arguments for part in _split_profile(given)]
    for i, name in enumerate(arguments[1:], start=1):
        shipped = ROOT / "profiles" / name
        if arguments[i - 1] == "--profile" and shipped.is_dir() and not Path(name).exists():
            arguments[i] = str(shipped)
    cores = [] if any(map(SETS_CORES.fullmatch, arguments)) else ["--cores", "all"]
    snakemake = [sys.executable, "-m", "snakemake", *cores, "--snakefile", str(ROOT / "Snakefile")]
    command = [*snakemake, *(argument for argument in arguments if argument != FULL_LOG)]
    if {FULL_LOG, "--verbose", "--debug"} & set(arguments):
        os.execv(sys.executable, command)

    where = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    where.add_argument("-d", "--directory", type=Path, default=Path(), nargs="?", const=Path())
    console = Console(where.parse_known_args(arguments)[0].directory)
    signals = []

    def stop(number: int, _: object) -> None:
        signals.append(number)
        # Ctrl-C reaches Snakemake by itself, and a second one would cut its clean-up short.
        if number == signal.SIGTERM:
            child.terminate()

    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, errors="replace") as child:
        signal.signal(signal.SIGINT, stop)
        signal.signal(signal.SIGTERM, stop)
        ran = console.follow(child.stderr or ())
    if ran:
        console.conclude(child.returncode == 0, interrupted=bool(signals))
    if signals and child.returncode:
        sys.exit(128 + signals[0])
    sys.exit(child.returncode if child.returncode >= 0 else 128 - child.returncode)


def init() -> None:
    """Write the default config into this folder, with few methods, for a quick first run."""
    target = Path("config/config.yaml")
    if target.exists():
        raise InputError("the file is there already. Edit it, or move it away first.", target)
    defaults = (ROOT / "config/config.yaml").read_text(encoding="utf-8")
    text = re.sub(r"(?m)^methods: (.*)$", rf"methods: {FIRST_METHODS}\n# By default: \1", defaults)
    write_text(
        target,
        text.replace("and these are the defaults", "and all but `methods` are at their defaults"),
    )
    print(f"Wrote {target}. Name your files in it, then: nfcce run", file=sys.stderr)


def _split_profile(argument: str) -> list[str]:
    return argument.split("=", 1) if argument.startswith("--profile=") else [argument]
