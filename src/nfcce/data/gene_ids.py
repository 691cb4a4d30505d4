"""Resolve the aliases of genes, and diagnose why two sets of gene ids do not match."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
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

# The ways in which two spellings of one id may differ, and how to remove each difference.
NORMALISERS: dict[str, Callable[[str], str]] = {
    "letter case": str.upper,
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
