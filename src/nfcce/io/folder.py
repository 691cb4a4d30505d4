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
from itertools import compress
from pathlib import Path
from tempfile import TemporaryFile

from nfcce.errors import InputError
from nfcce.io.files import SCRATCH, StrPath, naming_full_disk, scratch_name
from nfcce.io.locks import exclusive

log = logging.getLogger(__name__)

_STAMPED = rb'\A\{\s+"format_version": \d+,\s+'
_STORED = rb'\{"format_version": \d+, "kind": '

SIGNATURES = {
    "modules.tsv": rb"\Agene\tmodule\tmembership\s",
    "hierarchy.tsv": rb"\Agene\tfinest\tfiner\t",
    "complexes.tsv": rb"\Acomplex\tgene\tscore\s",
    "activity.tsv": rb"\Amodule\t.*\n(1\t[-\d.e\t]*\n|\Z)",
    "traits.tsv": rb"\Amodule\ttrait\teffect\tp\tq\t",
    "conditions.tsv": rb"\Amodule\tcondition\tsamples\t",
    "complex_summary.tsv": rb"\Acomplex\tscore\tname\t",
    "complexes.gmt": rb"\Acomplex_\d+\t",
    "candidates.tsv": rb"\Alist\tgene\trank\tscore\tlinks\t",
    "lists.tsv": rb"\Alist\tgenes\tmatched\trecovery\t",
    "list_modules.tsv": rb"\Alist\tmodule\tshared\tp\tq\t",
    "fit.json": _STAMPED + rb'"nfcce"',
    "layers.tsv": rb"\Alayer\tgenes\tedges\ttotal_weight\tweight\t",
    "multiplex.notes.tsv": rb"\Asource\twhat\tnumber\s",
    "provenance.json": _STAMPED + rb'"seed"',
    "modules.gmt": rb"\Amodule_\d+\t",  # Or the modules of the summary beside it.
    "module_summary.tsv": rb"\Amodule\tname\tgenes\tcore_genes\t",
    "enrichment.tsv": rb"\Amodule\tterm\tname\tshared\t",
    "layer_support.tsv": rb"\Amodule\tlayer\tedges\tgenes_linked\t",
    "modules.graphml": rb'<key id="module_name" for="node"',
    "modules.xlsx": rb">2000-01-01T00:00:00Z</dcterms:modified>",  # Saving it again changes this.
    "summary.json": _STAMPED + rb'"modules"',
    "report.html": rb">Written by nfcce ",
    "redundancy.tsv": rb"\Amodule\tgenes\tredundancy\t",
    "stability.npz": _STORED,
    "explanation.npz": _STORED,
    "query.npz": _STORED,
}
FIT_FILES = ("modules.tsv", "fit.json", "layers.tsv", "multiplex.notes.tsv", "provenance.json")
OF_A_HIERARCHY = ("hierarchy.tsv", "complexes.tsv")
OF_THE_SAMPLES = ("activity.tsv", "traits.tsv", "conditions.tsv")
OF_THE_LISTS = ("candidates.tsv", "lists.tsv", "list_modules.tsv")
TABLES = ("module_summary.tsv", "enrichment.tsv", "layer_support.tsv")
EXPORTS = (*TABLES, "modules.gmt", "modules.graphml", "modules.xlsx")
COMPLEX_EXPORTS = ("complex_summary.tsv", "complexes.gmt")
REPORTED = (*EXPORTS, "summary.json", "report.html")
STORED = ("redundancy.tsv", "stability.npz", "explanation.npz", "query.npz")
OF_THE_MODULES = (*REPORTED, *COMPLEX_EXPORTS, *OF_THE_SAMPLES, *OF_THE_LISTS, *STORED)


def names(hierarchy: bool, report: bool, samples: Iterable[str] = ()) -> list[str]:
    """The files that go with a fit."""
    reported = [*REPORTED, *COMPLEX_EXPORTS * hierarchy] if report else []
    return [*FIT_FILES, *OF_A_HIERARCHY * hierarchy, *samples, *reported]


def of_samples(expression: object, samples: object, split_by: object) -> list[str]:
    return list(compress(OF_THE_SAMPLES, map(bool, (expression, samples, split_by))))


def check_output_dir(folder: StrPath, names: Collection[str], inputs: Iterable[StrPath]) -> None:
    """Make the folder, and refuse before any work if these outputs would cost the user a file."""
    if Path(folder).is_file():
        raise InputError("this is a file, and the output must be a folder.", folder)
    outputs = [Path(folder, name) for name in names]
    outdated = [Path(folder, name) for name in OF_THE_MODULES if "modules.tsv" in names]
    lost = {path.resolve() for path in [*outputs, *filter(is_ours, outdated)]}
    for file in inputs:
        if Path(file).resolve() in lost:
            raise InputError("an output would overwrite this input. Choose another folder.", file)
    for path in outputs:
        if path.exists() and path.stat().st_size and not is_ours(path):
            cure = "Move it away, or choose another folder."
            raise InputError(
                f"an output would overwrite this file, which is not nfcce's. {cure}", path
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
            written = sorted(path.name for path in new.iterdir())
            stale = [name for name in dict.fromkeys([*older, *written]) if is_ours(folder / name)]
            moves = [(folder / name, old / name) for name in stale]
            _move_all(moves + [(new / name, folder / name) for name in written])
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
    if gone := [name for name in stale if name not in written]:
        log.info("Removed what described the older modules: %s", ", ".join(gone))


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    """Make all of these moves, or undo those that were made."""
    with ExitStack() as undo:
        for source, target in moves:
            source.replace(target)
            undo.callback(target.replace, source)
        undo.pop_all()


def clear(folder: StrPath, names: Iterable[str]) -> None:
    """Delete those of these files that nfcce wrote."""
    for path in [path for name in names if is_ours(path := Path(folder, name))]:
        path.unlink(missing_ok=True)


def is_ours(path: Path) -> bool:
    with suppress(OSError, KeyError, ValueError, csv.Error, zipfile.BadZipFile):
        if re.search(SIGNATURES[path.name], _content(path)):
            return True
        return path.suffix == ".gmt" and _lists_the_summarys_modules(path)
    return False


def _content(path: Path) -> bytes:
    if path.suffix != ".xlsx":
        return path.read_bytes()
    with zipfile.ZipFile(path) as workbook:
        return workbook.read("docProps/core.xml")


def _lists_the_summarys_modules(gmt: Path) -> bool:
    with gmt.with_name("module_summary.tsv").open(encoding="utf-8", newline="") as file:
        sizes = [int(row["genes"]) for row in csv.DictReader(file, delimiter="\t")]
    return [line.count(b"\t") - 1 for line in gmt.read_bytes().splitlines()] == sizes
