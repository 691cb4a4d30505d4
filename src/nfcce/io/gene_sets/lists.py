"""Read gene lists, and match their names to the genes of a multiplex."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from pathlib import Path

import numpy as np

from nfcce.data.gene_ids import CASE, DAMAGED, Spellings, difference, examples, likely_cause
from nfcce.data.gene_lists import GeneList
from nfcce.data.notes import Notes
from nfcce.data.organism_genes import AMBIGUOUS, OrganismGenes
from nfcce.errors import InputError, option
from nfcce.io.files import StrPath
from nfcce.io.gene_sets.fixed_formats import is_gaf
from nfcce.io.gene_sets.gene_list import list_formats
from nfcce.io.gene_sets.pairs import Purpose
from nfcce.io.gene_sets.raw import FORMATS, read_raw_sets
from nfcce.io.gene_sets.results import Selection, read_results
from nfcce.io.mapping import Renaming
from nfcce.io.sources import ListSource, SetSource, Source
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.numbers import MISSING

Names = Mapping[str, Sequence[str]]

RECASED = "in another letter case"
BY_MAPPING, BY_SYNONYM, BY_ALIAS = "by the mapping", "by a synonym", "by STRING's aliases"
LIST_FLAG = re.compile(r"--(?=sheet|header|delim|encod|format|\w+-col|fdr|min-ch|max-gen|all-rows)")


class Matcher:
    """Finds the gene of a name: as it is, by the mapping, by an alias or a synonym, or respelt."""

    def __init__(
        self,
        genes: list[str],
        mapping: Sequence[Source],
        annotations: SetSource | None,
        organism: OrganismGenes | None = None,
    ) -> None:
        self._organism = organism
        self.genes, self._annotations = genes, annotations
        self._positions = {gene: at for at, gene in enumerate(genes)}
        self._rename = Renaming(mapping, Notes())
        self._has_aliases = bool(mapping or annotations)
        self._spellings = Spellings(genes)

    def __call__(self, name: str) -> tuple[int, str] | None:
        """Return the gene's position and how it was found ("" if exactly), or else None."""
        if name in self._positions:
            return self._positions[name], ""
        if name.lower() in MISSING and self._rename(name) == name:  # GMT's na is not the gene NA.
            return None
        if self._organism and self._rename(name) not in self._positions:
            alias = self._organism.find(self._rename(name))
            if alias is not None:  # It is not sought elsewhere, where it could be another gene.
                at = self._by_alias.get(alias)
                return None if at is None else (at, BY_ALIAS)
        for renamed, how in self._renamings(name):
            if renamed in self._positions:
                return self._positions[renamed], how or BY_MAPPING
            if gene := self._spellings.find(renamed):
                return self._positions[gene], _despite(difference(renamed, gene))
            symbol_of, by_symbol = self._synonyms
            if (at := by_symbol.get(symbol_of(renamed))) is not None:
                return at, how or BY_SYNONYM
        return None

    def is_ambiguous(self, name: str) -> bool:
        return bool(self._organism and self._organism.find(name) == AMBIGUOUS)

    @cached_property
    def _by_alias(self) -> dict[int, int]:
        """The position of each of the organism's genes."""
        assert self._organism
        found = self._organism.genes_of(reversed(self.genes))
        return {gene: self._positions[name] for name, gene in found.items()}

    def _renamings(self, name: str) -> Iterator[tuple[str, str]]:
        """Yield what the mapping makes of a name, and then of its other spellings, saying which."""
        yield self._rename(name), ""
        if name != name.upper() and self._has_aliases:
            yield self._rename(name.upper()), RECASED
        if self._has_aliases and (listed := self._rename.spelling(name)):
            yield self._rename(listed), _despite(difference(name, listed))

    @cached_property
    def _synonyms(self) -> tuple[Callable[[str], str], dict[str, int]]:
        """A function from name to symbol, and the genes by symbol, if annotations are a GAF."""
        source = self._annotations
        if self._organism:  # Its aliases have the synonyms, and spare reading the GAF again.
            return str, {}
        # A pipe cannot be read twice.
        if not (source and Path(source.path).is_file() and is_gaf(InputFile(source, Notes()))):
            return str, {}
        symbol_of = Renaming([source], Notes())
        symbols = list(map(symbol_of, self.genes))
        uses = Counter(symbols)
        return symbol_of, {symbol: at for at, symbol in enumerate(symbols) if uses[symbol] == 1}


def _despite(difference: str) -> str:
    return RECASED if difference == CASE else f"despite {difference}"


def read_lists(source: SetSource, match: Matcher, notes: Notes) -> list[GeneList]:
    """Read the gene lists in a file, and match them to the network's genes."""
    purpose = Purpose(
        "gene lists",
        lru_cache(2**14)(lambda name: match(name) is not None),
        set(match.genes),
        keeps_empty=True,
        uses_term_details=False,
    )
    try:
        file = InputFile(source, notes)
        if selections := read_results(file, ListSource(**vars(source)), purpose):
            return _match_selections(selections, match, file)
        formats = FORMATS if source.format else list_formats(source, purpose)
        raw = read_raw_sets(file, source, purpose, formats)
    except InputError as error:  # The plain flags are those of the layers and the annotations.
        cause = re.sub(r"for annotations, (?=--)", "", str(error))
        error.args = (LIST_FLAG.sub("--list-", cause),)
        raise
    file.count("repeated genes dropped", raw.repeats)
    names: dict[str, list[str]] = {term: [] for term in raw.terms}
    for gene, terms in raw.terms_of.items():
        for term in terms:
            names[term].append(gene)
    return match_lists(names, match, notes, source.path, file.name)


def _match_selections(
    selections: list[Selection], match: Matcher, file: InputFile
) -> list[GeneList]:
    """Match the lists of a table of results, and their backgrounds, to the network's genes."""
    names = {each.name: each.genes for each in selections if each.genes}
    matched = {
        x.name: x for x in match_lists(names, match, file.notes, file.source.path, file.name)
    }
    found = {name: match(name) for name in set().union(*(each.tested for each in selections))}
    file.count("tested genes not in the network", sum(gene is None for gene in found.values()))
    lists = []
    for name, _, tested, direction, rule in selections:
        background = np.unique([gene[0] for x in tested if (gene := found[x])]).astype(int)
        genes = matched.get(name, GeneList(name, np.zeros(0, int), []))
        lists.append(
            genes._replace(
                background=background if tested else None, direction=direction, rule=rule
            )
        )
    return lists


def match_lists(
    names: Names, match: Matcher, notes: Notes, path: StrPath, label: str
) -> list[GeneList]:
    """Match named lists to the network's genes, and note how they matched and what did not.

    A list that matches nothing gets a warning. It is an error only if no list matches.
    """
    found = {name: match(name) for name in set().union(*names.values())}
    found |= {name: None for genes in names.values() for name in _merged(set(genes), found)}
    unmatched = sorted(name for name, gene in found.items() if gene is None)
    if not found:
        raise InputError("there are no genes to ask about.", path)
    if len(unmatched) == len(found):
        cause = f"none of the genes ({examples(unmatched, 10)}) is in the network, which has "
        hint = f"{likely_cause(match.genes, unmatched)} {_date_hint(unmatched)}".strip()
        raise InputError(f"{cause}{examples(match.genes)}. {hint}", path)

    by_method = defaultdict(list)
    for name, gene in found.items():
        if gene and gene[1]:
            by_method[gene[1]].append(name)
    for how in sorted(by_method):
        notes.count(label, f"genes matched {how}", len(by_method[how]))
    if recased := by_method.get(RECASED):
        notes.warn(
            f"{path}: {len(recased):,} genes match only in another letter case "
            f"({examples(recased)}). They are used: check that they are of the network's organism."
        )
    notes.count(
        label, "aliases of several genes, not used", sum(map(match.is_ambiguous, unmatched))
    )
    notes.count(label, "genes of the lists that are not in the network", len(unmatched))
    if unmatched:
        cause = (
            f" {likely_cause(match.genes, unmatched)}" if 2 * len(unmatched) > len(found) else ""
        )
        notes.warn(
            f"{path}: {len(unmatched):,} of {len(found):,} genes are not in the network "
            f"({examples(unmatched, 10)}). lists.tsv names them all.{cause}"
        )
    if hint := _date_hint(unmatched):
        notes.warn(f"{path}: {hint}")

    lists = []
    for name, genes in names.items():
        members = np.unique(np.array([gene[0] for x in genes if (gene := found[x])], int))
        lists.append(GeneList(name, members, sorted({x for x in genes if not found[x]})))
    if empty := [each.name for each in lists if not len(each.members)]:
        notes.warn(
            f"{path}: {len(empty):,} of {len(lists):,} lists have no gene in the network, and so "
            f"get no candidates ({examples(empty, 10)})."
        )
    return lists


def _merged(names: set[str], found: Mapping[str, tuple[int, str] | None]) -> list[str]:
    """Return the names of a list that only another spelling makes one gene, as `dl` with `Dl`."""
    spelt = {
        name: x
        for name in names
        if (x := found[name]) and x[1] not in (BY_MAPPING, BY_SYNONYM, BY_ALIAS)
    }
    uses = Counter(at for at, _ in spelt.values())
    return [name for name, (at, how) in spelt.items() if how and uses[at] > 1]


def _date_hint(names: Iterable[str]) -> str:
    if not (damaged := list(filter(DAMAGED.fullmatch, names))):
        return ""
    return (
        f"Some names look like dates or other damage by a spreadsheet ({examples(damaged, 10)}): "
        f"SEPT2 becomes 2-Sep, and MARCH1 1-Mar. Restore them in the file, or with "
        f"{option('mapping')}."
    )
