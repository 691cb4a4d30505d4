"""Resolve the aliases of genes, and diagnose why two sets of gene ids do not match."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from heapq import nsmallest
from itertools import chain, count

from nfcce.data.notes import Notes
from nfcce.errors import option

# The month symbols (SEPT2, MARCH1, OCT4...) as spreadsheets show them in several languages.
_MONTH = "(?:jan|feb|mar|mär|mrz|apr|may|jun|jul|aug|sep|sept|oct|okt|nov|dec|dez)"
DAMAGED = re.compile(
    rf"\d\d?[-./ ]+{_MONTH}(?:[-./ ]\d+)?|{_MONTH}[-/ ]\d\d|\d{{4}}-\d\d-\d\d(?:[ T][\d:]+)?"
    r"|\d\d?[/.]\d\d?[/.](?:\d\d){1,2}|\d[.,]\d+E\+\d\d|#(?:N/A|REF!|NAME\?|VALUE!)",
    re.IGNORECASE,
)

# An Ensembl or RefSeq id with its version, or an Entrez id that has been through a float.
SUFFIXED = re.compile(r"(ENS[A-Z]*[GTP]\d+|[NX][MPR]_\d+)\.\d+|(\d+)\.0+", re.IGNORECASE)
CASE = "letter case"

# The ways in which two spellings of one id may differ, and how to remove each difference.
NORMALISERS: dict[str, Callable[[str], str]] = {
    CASE: str.upper,
    "a taxon prefix, such as '9606.'": lambda gene: re.sub(r"^\d+\.", "", gene),
    "a version suffix, such as '.12'": lambda gene: re.sub(r"[.-]\d+$", "", gene),
    "a database prefix, such as 'HGNC:'": lambda gene: gene.rpartition(":")[2],
}
KINDS = {
    "Entrez ids or other numbers": r"\d+",
    "STRING ids, which have a taxon prefix": r"\d+\.\w\S+",
    "Ensembl gene ids": r"ENS[A-Z]*G\d+(\.\d+)?",
    "Ensembl protein ids": r"ENS[A-Z]*P\d+(\.\d+)?",
    "UniProt accessions": r"([OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d([A-Z][A-Z\d]{2}\d){1,2})(-\d+)?",
    "yeast ORF names": r"Y[A-P][LR]\d{3}[CW](-[A-Z])?",
}


class Aliases:
    """The genes that each name may stand for. An id outranks a symbol, and that a synonym."""

    def __init__(self) -> None:
        self.ids: defaultdict[str, set[str]] = defaultdict(set)
        self.symbols: defaultdict[str, set[str]] = defaultdict(set)
        self.synonyms: defaultdict[str, set[str]] = defaultdict(set)

    def add(self, gene: str, identifier: str, symbol: str, synonyms: Iterable[str]) -> None:
        ranked = [(self.ids, identifier), (self.symbols, symbol)]
        for rank, name in ranked + [(self.synonyms, synonym.strip()) for synonym in synonyms]:
            if name:
                rank[name].add(gene)

    def candidates(self, name: str) -> set[str]:
        """Return the genes that have this name as their id, or else symbol, or else synonym."""
        return self.ids.get(name) or self.symbols.get(name) or self.synonyms.get(name) or set()

    def rename(self, name: str) -> str:
        """Return the one gene that the name stands for. An unknown or ambiguous name is kept."""
        candidates = self.candidates(name)
        return next(iter(candidates)) if len(candidates) == 1 else name


class Spellings:
    """Matches gene ids to `known` ones that differ only in a version, a ".0" or letter case."""

    def __init__(self, known: Iterable[str]) -> None:
        self.known = set(known)
        self._by_key = _by_key(self.known)

    def find(self, name: str) -> str | None:
        """Return the known id of this name, if there is just one. An exact match wins."""
        if name in self.known:
            return name
        found = self._by_key.get(_key(name), [])
        return found[0] if len(found) == 1 else None

    def match(self, names: Iterable[str]) -> dict[str, str]:
        """Return the known id for each of one file's names that needs respelling.

        No two of the names become one. Nor is letter case ignored where it seems to tell genes
        apart, as the fly's `dl` and `Dl`: both sides mix their cases, and mostly agree.
        """
        names = set(names)
        if names <= self.known:
            return {}
        alone = (group[0] for group in _by_key(names).values() if len(group) == 1)
        found = {name: known for name in alone if (known := self.find(name)) and known != name}
        recased = {name for name, known in found.items() if difference(name, known) == CASE}
        if len(recased) < len(names & self.known) and _mixes_cases(names, self.known):
            return {name: known for name, known in found.items() if name not in recased}
        return found


def difference(name: str, known: str) -> str:
    """Say how two spellings of one id differ."""
    if _without_suffix(name) != _without_suffix(known):
        return CASE
    return "a decimal point" if name[0].isdigit() else "a version"


def note_respellings(respelt: Mapping[str, str], source: str, notes: Notes) -> None:
    """Count what `Spellings.match` returned. Letter case may mean another organism, so it warns."""
    by_difference = defaultdict(list)
    for name in sorted(respelt):
        by_difference[difference(name, respelt[name])].append(name)
    for how, names in sorted(by_difference.items()):
        example = f"{names[0]} is {respelt[names[0]]}"
        notes.count(source, f"genes matched despite {how} ({example})", len(names))
        if how == CASE:
            notes.warn(
                f"{source}: {len(names):,} genes match only in another letter case ({example}). "
                "They are used: check that the files are of one organism."
            )


def respell(files: Sequence[tuple[str, list[str]]], notes: Notes) -> list[list[str]]:
    """Return each named file's genes, spelt as in the largest file that has them."""
    known, respelt = set[str](), {}
    for at in sorted(range(len(files)), key=lambda at: (-len(files[at][1]), files[at][0])):
        source, genes = files[at]
        found = Spellings(known).match(genes) if known else {}
        note_respellings(found, source, notes)
        respelt[at] = [found.get(gene, gene) for gene in genes]
        known.update(respelt[at])
    return [respelt[at] for at in range(len(files))]


def _without_suffix(name: str) -> str:
    found = SUFFIXED.fullmatch(name) if "." in name else None
    return (found[1] or found[2]) if found else name


def _key(name: str) -> str:
    return _without_suffix(name).upper()


def _by_key(names: Iterable[str]) -> dict[str, list[str]]:
    groups = defaultdict(list)
    for name in names:
        groups[_key(name)].append(name)
    return groups


def _mixes_cases(*sides: Collection[str]) -> bool:
    """Tell whether every side has both small and capital letters."""
    return not any((text := "".join(side)).isupper() or text.islower() for side in sides)


def covers_paralogues(symbol: str, synonyms: Collection[str]) -> bool:
    """Tell whether one record stands for several genes, as UniProt's does for HHF1 and HHF2.

    It then lists a sibling of its symbol, and locus tags alike in form. Nothing in it says
    which tag has which name.
    """
    siblings = {x for x in synonyms if x[:-1] == symbol[:-1]} - {symbol}
    tags = {x for x in synonyms if re.fullmatch(r"[A-Za-z]+\d{3,}[A-Z]?", x)} - siblings - {symbol}
    forms = [re.sub(r"\d", "0", re.sub(r"\D", "A", tag)) for tag in tags]
    return bool(siblings) and len(set(forms)) < len(forms)


def unique_name(name: str, taken: Collection[str]) -> str:
    """Return `name`, or if that is taken, the first free one of name_2, name_3..."""
    candidates = chain([name], (f"{name}_{number}" for number in count(2)))
    return next(candidate for candidate in candidates if candidate not in taken)


def examples(names: Iterable[str], most: int = 3) -> str:
    """List the first few names in sorted order, for a message."""
    first = nsmallest(most + 1, set(names))
    shown = [name if len(name) <= 40 else f"{name[:40]}..." for name in first[:most]]
    return ", ".join(shown) + (" and others" if len(first) > most else "")


def natural_order(name: str) -> list[tuple[int, str]]:
    """Return a sort key that puts layer_2 before layer_10."""
    return [(len(part) if part.isdigit() else 0, part) for part in re.split(r"(\d+)", name)]


def likely_cause(ours: Collection[str], theirs: Collection[str]) -> str:
    """Say why two sets of ids share so few, and what to do about it."""
    hint = f"Use one kind of id throughout, or give a table of ids as {option('mapping')}."
    shared = len(set(ours) & set(theirs))
    for cause, normalise in NORMALISERS.items():
        gained = len(set(map(normalise, ours)) & set(map(normalise, theirs))) - shared
        if gained > max(shared, min(len(ours), len(theirs)) / 10):
            return f"The likely cause is {cause}. {hint}"
    if (our_kind := _kind(ours)) != (their_kind := _kind(theirs)):
        return f"The likely cause is {our_kind} against {their_kind}. {hint}"
    return f"Check that both are of one organism. {hint}"


def _kind(genes: Collection[str]) -> str:
    """Name the kind of id that most of the genes have."""
    for kind, pattern in KINDS.items():
        if 2 * sum(bool(re.fullmatch(pattern, gene)) for gene in genes) > len(genes):
            return kind
    return "symbols"


def warn_of_dates(genes: Iterable[str], source: str, notes: Notes) -> None:
    """Warn of gene ids that a spreadsheet has turned into dates, numbers or error values."""
    if damaged := list(filter(DAMAGED.fullmatch, genes)):
        notes.warn(
            f"{source}: {len(damaged)} gene ids look like dates or other damage by a spreadsheet "
            f"({examples(damaged)}): SEPT2 becomes 2-Sep, and MARCH1 1-Mar. They are kept as "
            f"they are. Restore them in the file, or with {option('mapping')}."
        )
