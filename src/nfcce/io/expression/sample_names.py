"""Pair the names of samples that two tools have spelt differently."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

from nfcce.io.expression.vocabulary import without_path


def as_r_spells(name: str) -> str:
    """R's make.names: a-1 is a.1, and 1a is X1a."""
    valid_start = re.match(r"[^\W\d_]|\.(?!\d)", name)
    return re.sub(r"[^\w.]", ".", name if valid_start else f"X{name}")


# Each allows for more than the one before.
RESPELLINGS: dict[str, Callable[[str], str]] = {
    "": str,
    "R's changes to names": as_r_spells,
    "letter case": lambda name: as_r_spells(name).casefold(),
    "paths and .bam endings": lambda name: as_r_spells(without_path(name)).casefold(),
}


class Pairing(NamedTuple):
    rows: dict[int, int]  # For a sample's position, that of its name.
    respelt: dict[str, list[int]]  # The samples that needed each allowance.


def pair_names(samples: Sequence[str], names: Sequence[str]) -> Pairing:
    """A pair is made only where one sample and one name that are left share a spelling."""
    rows, respelt = dict[int, int](), defaultdict[str, list[int]](list)
    for allowance, respell in RESPELLINGS.items():
        taken = set(rows.values())
        sharing = defaultdict[str, tuple[list[int], list[int]]](lambda: ([], []))
        for at, sample in enumerate(samples):
            if at not in rows:
                sharing[respell(sample)][0].append(at)
        for at, name in enumerate(names):
            if name and at not in taken:
                sharing[respell(name)][1].append(at)
        for ours, theirs in sharing.values():
            if len(ours) == len(theirs) == 1:
                rows[ours[0]] = theirs[0]
                respelt[allowance].append(ours[0])
    respelt.pop("", None)
    return Pairing(rows, dict(respelt))
