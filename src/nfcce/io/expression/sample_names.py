"""Pair the names of samples that two tools have spelt differently."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from nfcce.io.expression.vocabulary import without_path


def as_r_name(name: str) -> str:
    """Spell a name as R's make.names does: a-1 is a.1, and 1a is X1a."""
    valid_start = re.match(r"[^\W\d_]|\.(?!\d)", name)
    return re.sub(r"[^\w.]", ".", name if valid_start else f"X{name}")


def file_stem(name: str) -> str:
    """Shorten the path of a run, such as D:\\data\\S1.raw or bam/S1.sorted.bam, to S1."""
    name = without_path(name)
    stem, found = re.subn(r"(?i)\.(raw|d|wiff2?|mzx?ml|cel|f(ast)?q)(\.gz)?$", "", name)
    return re.split(r"[/\\]", stem)[-1] if found else name


# Each allows for more than the one before.
RESPELLINGS: dict[str, Callable[[str], str]] = {
    "": str,
    "R's changes to names": as_r_name,
    "letter case": lambda name: as_r_name(name).casefold(),
    "paths and file endings": lambda name: as_r_name(file_stem(name)).casefold(),
}
# A TCGA barcode names the patient in 12 characters, the sample in 15 and its vial in 16.
BARCODE = re.compile(r"(?i)TCGA[-._]\w\w[-._]\w{4}([-._].*)?")
BARCODE_PARTS = {16: "vial", 15: "sample", 12: "patient"}


class Pairing(NamedTuple):
    """Which name belongs to each sample, and which samples matched only when respelt."""

    rows: dict[int, int]  # For a sample's position, that of its name.
    respelt: dict[str, list[int]]  # The samples that needed each allowance.


def pair_names(samples: Sequence[str], names: Sequence[str]) -> Pairing:
    """Pair samples with names: exactly, and then under ever looser spellings.

    A pair is made only where just one of the samples left and one of the names left share a
    spelling.
    """
    rows, respelt = dict[int, int](), defaultdict[str, list[int]](list)
    for difference, respell in RESPELLINGS.items():
        taken = set(rows.values())
        sharing = defaultdict[str, tuple[list[int], list[int]]](lambda: ([], []))
        for at, sample in enumerate(samples):
            if at not in rows:
                sharing[respell(sample)][0].append(at)
        for at, name in enumerate(names):
            if name and at not in taken:
                sharing[respell(name)][1].append(at)
        for sample_positions, name_positions in sharing.values():
            if len(sample_positions) == len(name_positions) == 1:
                rows[sample_positions[0]] = name_positions[0]
                respelt[difference].append(sample_positions[0])
    for at, name_at, part in _pair_barcodes(samples, names):
        if at not in rows:
            rows[at] = name_at
            respelt[f"one barcode ending at the {part}"].append(at)
    respelt.pop("", None)
    return Pairing(rows, dict(respelt))


def _pair_barcodes(samples: Sequence[str], names: Sequence[str]) -> Iterator[tuple[int, int, str]]:
    """Pair TCGA barcodes of which one is the start of the other, the longest start first.

    Several samples may belong to one patient's row.
    """
    ours, theirs = (
        {at: re.sub("[._]", "-", x.upper()) for at, x in enumerate(side) if BARCODE.fullmatch(x)}
        for side in (samples, names)
    )
    for length, part in BARCODE_PARTS.items():
        by_start = defaultdict(list)
        for at, name in theirs.items():
            by_start[name[:length]].append(at)
        for at, sample in ours.items():
            found = [
                x for x in by_start[sample[:length]] if min(len(sample), len(theirs[x])) == length
            ]
            if len(found) == 1:
                yield at, found[0], part
