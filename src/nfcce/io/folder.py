"""Keep a folder of results true: no output outlives its modules, and no other file is touched.

Our files are known by their content. That needs no list of them, which a release did not keep.
"""

import csv
import logging
import re
import shutil
import zipfile
from collections.abc import Collection, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryFile

from nfcce.errors import InputError
from nfcce.io.files import SCRATCH, StrPath, naming_full_disk, scratch_name
from nfcce.io.locks import exclusive
from nfcce.io.outputs import OUTPUTS, PROGRAMMES, files

log = logging.getLogger(__name__)

# What describes a folder's modules, and so must go when new ones are written.
DERIVED = files(
    "modules", "expression", "programmes", "preservation", "lists", "report", "workflow"
)


def check_output_dir(folder: StrPath, names: Collection[str], inputs: Iterable[StrPath]) -> None:
    """Make the folder, and refuse before any work if these outputs would cost the user a file."""
    if Path(folder).is_file():
        raise InputError("this is a file, and the output must be a folder.", folder)
    outputs = [Path(folder, name) for name in names]
    outdated = [Path(folder, name) for name in DERIVED if "modules.tsv" in names]
    lost = {path.resolve() for path in [*outputs, *filter(is_ours, outdated)]}
    for file in inputs:
        if Path(file).resolve() in lost:
            raise InputError("an output would overwrite this input. Choose another folder.", file)
    for path in outputs:
        if path.parent.is_file():
            raise InputError(
                "this file is where a folder of outputs goes. Move it away.", path.parent
            )
        if path.exists() and path.stat().st_size and not is_ours(path):
            hint = "Move it away, or choose another folder."
            raise InputError(
                f"an output would overwrite this file, which is not nfcce's. {hint}", path
            )
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
        with TemporaryFile(dir=folder, buffering=0) as trial:
            trial.write(b"x")
    except OSError as error:
        cause = f"the folder cannot be written ({error.strerror})."
        raise InputError(f"{cause} Choose another one.", folder) from error


@contextmanager
def replacing(folder: Path, older: Iterable[str]) -> Iterator[Path]:
    """Yield a scratch folder. If the block succeeds, its files replace the `older` ones.

    One run at a time does so, and the folder never holds files of two runs.
    """
    with naming_full_disk(folder), exclusive(folder / ".nfcce.lock"):
        for stray in folder.glob(SCRATCH):
            shutil.rmtree(stray) if stray.is_dir() else stray.unlink()
        scratch = folder / scratch_name("results")
        new, old = scratch / "new", scratch / "old"
        try:
            new.mkdir(parents=True)
            old.mkdir()
            yield new
            written = sorted(x.relative_to(new).as_posix() for x in new.rglob("*") if x.is_file())
            stale = [name for name in dict.fromkeys([*older, *written]) if is_ours(folder / name)]
            moves = [(folder / name, old / name) for name in stale]
            _move_all(moves + [(new / name, folder / name) for name in written])
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
            with suppress(OSError):  # Only if it is empty.
                (folder / PROGRAMMES).rmdir()
    if gone := [name for name in stale if name not in written]:
        log.info("Removed what described the older modules: %s", ", ".join(gone))


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    """Make all of these moves, or undo those that were made."""
    with ExitStack() as undo:
        for source, target in moves:
            target.parent.mkdir(exist_ok=True)
            source.replace(target)
            undo.callback(target.replace, source)
        undo.pop_all()


def clear(folder: StrPath, names: Iterable[str]) -> None:
    """Delete those of these files that nfcce wrote."""
    for path in [path for name in names if is_ours(path := Path(folder, name))]:
        path.unlink(missing_ok=True)


def is_ours(path: Path) -> bool:
    """Tell by its content whether nfcce wrote this file."""
    with suppress(OSError, KeyError, ValueError, csv.Error, zipfile.BadZipFile):
        if re.search(OUTPUTS[path.name].pattern, _content(path)):
            return True
        if path.name == "activity.tsv":  # Given modules need not be numbered.
            tested = path.with_name("preservation.tsv")
            return is_ours(tested) and _first_column(tested) <= _first_column(path)
        return path.suffix == ".gmt" and _matches_the_summary(path)
    return False


def _content(path: Path) -> bytes:
    if path.suffix != ".xlsx":
        return path.read_bytes()
    with zipfile.ZipFile(path) as workbook:
        return workbook.read("docProps/core.xml")


def _first_column(path: Path) -> set[bytes]:
    return {line.partition(b"\t")[0] for line in path.read_bytes().splitlines()}


def _matches_the_summary(gmt: Path) -> bool:
    """Recognise a GMT of another tool's modules, whose names are not numbers."""
    with gmt.with_name("module_summary.tsv").open(encoding="utf-8", newline="") as file:
        sizes = [int(row["genes"]) for row in csv.DictReader(file, delimiter="\t")]
    return [line.count(b"\t") - 1 for line in gmt.read_bytes().splitlines()] == sizes
