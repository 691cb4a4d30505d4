"""Find STRING's taxon id for an organism's common name, Latin name or NCBI taxon id."""

import csv
import logging
import re
from collections.abc import Callable, Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Any, NamedTuple

from nfcce.errors import InputError, option

log = logging.getLogger(__name__)

MOST_LISTED = 12


class Species(NamedTuple):
    taxon: int
    names: list[str]  # The first is the one to show.
    is_model: bool

    def __str__(self) -> str:
        return f"{self.names[0]} ({self.taxon})"


def find_taxon(
    organism: str | int, models: Mapping[int, list[Any]], species_file: Callable[[], Path]
) -> int:
    """Look among the `models`, and only then in STRING's list of species, which is a download."""
    known = [Species(taxon, list(map(str, names)), True) for taxon, names in models.items()]
    wanted = _plain(str(organism))
    if not (found := [x for x in known if wanted in _spellings(x)]):
        listed = _read_species(species_file())
        found = [x for x in listed if wanted in _spellings(x)] or _strains(wanted, listed)
        if not found:
            raise _unknown(str(organism), [*known, *listed])
    model_strains = [x for x in found if x.is_model]
    # A genus alone is no name of its best-known species.
    if len(found) > 1 and (len(model_strains) != 1 or " " not in wanted):
        shown = "".join(f"\n  {species}" for species in found[:MOST_LISTED])
        more = f"\n  and {len(found) - MOST_LISTED} more" if found[MOST_LISTED:] else ""
        cause = f"{option('organism')} '{organism}' fits {len(found)} of STRING's organisms."
        raise InputError(f"{cause} Give the number of one:{shown}{more}")
    chosen = (model_strains or found)[0]
    why = f", the model among {len(found)} strains" if found[1:] else ""
    log.info("%s: taken for STRING's %s%s", organism, chosen, why)
    return chosen.taxon


def _plain(name: str) -> str:
    """Drop case and punctuation, so that "E.coli K-12" is "e coli k12"."""
    return " ".join(re.sub(r"[\W_]+", " ", name.lower().replace("-", "")).split())


def _spellings(species: Species) -> set[str]:
    """Return its id and names, and each with the genus abbreviated, as in "e coli" and "ecoli"."""
    names = set(map(_plain, species.names))
    parts = [name.split(" ", 1) for name in names if " " in name]
    short = {f"{genus[0]}{gap}{rest}" for genus, rest in parts for gap in ("", " ")}
    return {str(species.taxon), *names, *short}


def _strains(wanted: str, listed: list[Species]) -> list[Species]:
    return [x for x in listed if any(name.startswith(f"{wanted} ") for name in _spellings(x))]


def _read_species(path: Path) -> list[Species]:
    with path.open(encoding="utf-8", errors="replace", newline="") as file:
        rows = list(csv.reader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    rows = [row for row in rows if len(row) > 3 and row[0].isdecimal()]
    if not rows:
        raise InputError("this is not STRING's list of species. Delete it and run again.", path)
    return [Species(int(row[0]), row[2:4], row[1] == "core") for row in rows]


def _unknown(organism: str, species: list[Species]) -> InputError:
    cause = f"{option('organism')} is '{organism}', which STRING does not have."
    if organism.isdecimal():
        return InputError(f"{cause} It may be there under a strain's id: give its Latin name.")
    by_name = {name: x for x in reversed(species) for name in _spellings(x)}
    close = dict.fromkeys(
        str(by_name[x]) for x in get_close_matches(_plain(organism), by_name, 3, 0.75)
    )
    hint = f"Did you mean {' or '.join(close)}?" if close else "Give its Latin name or taxon id."
    return InputError(f"{cause} {hint}")
