"""Pair the names of samples that two tools have spelt differently."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

from nfcce.io.expression.vocabulary import without_path


def as_r_name(name: str) -> str:
    """Spell a name as R's make.names does: a-1 is a.1, and 1a is X1a."""
    valid_start = re.match(r"[^\W\d_]|\.(?!\d)", name)
    return re.sub(r"[^\w.]", ".", name if valid_start else f"X{name}")


# Each allows for more than the one before.
RESPELLINGS: dict[str, Callable[[str], str]] = {
    "": str,
    "R's changes to names": as_r_name,
    "letter case": lambda name: as_r_name(name).casefold(),
    "paths and .bam endings": lambda name: as_r_name(without_path(name)).casefold(),
}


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
    respelt.pop("", None)
    return Pairing(rows, dict(respelt))
