"""An organism's genes, under all the ids and names that they go by."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property

from nfcce.data.gene_ids import examples
from nfcce.data.notes import Notes

AMBIGUOUS = -1
# What may follow an id: Ensembl's and RefSeq's version, pandas' .0, or UniProt's isoform.
SUFFIX = re.compile(r"(?<=\d)\.\d+$|(?<=^[A-Z]\d[A-Z\d]{3}\d)-\d+$")


@dataclass(frozen=True)
class OrganismGenes:
    """Each gene's symbol, and by id or synonym its position among those, or AMBIGUOUS."""

    symbols: list[str]
    ids: dict[str, int]  # The symbols too.
    synonyms: dict[str, int]

    def find(self, name: str, loosely: bool = True) -> int | None:
        """Return the name's gene, by id, and `loosely` by synonym or in another letter case."""
        found = self.ids.get(name)
        found = self.ids.get(SUFFIX.sub("", name)) if found is None else found
        if found is None and loosely:
            found = self._any_case.get(name.upper())
        return found

    def symbol(self, name: str) -> str:
        """Return the symbol of an id, or the name itself if it is not surely one gene's."""
        found = self.find(name, loosely=False)
        return name if found is None or found == AMBIGUOUS else self.symbols[found]

    def genes_of(self, names: Iterable[str]) -> dict[str, int]:
        """Find the genes of one file's names. A loose match must be its gene's only name there."""
        found = {name: self.find(name, loosely=False) for name in names}
        loose = {name: self.find(name) for name, gene in found.items() if gene is None}
        uses = Counter([*found.values(), *loose.values()])
        found |= {name: gene for name, gene in loose.items() if uses[gene] == 1}
        return {name: gene for name, gene in found.items() if gene is not None and gene >= 0}

    def onto(
        self, known: Collection[str], names: Collection[str], source: str, notes: Notes
    ) -> dict[str, str]:
        """Return the `known` id for each of a file's names that is another for the same gene."""
        genes, own = self.genes_of(names), set(known)
        # Of several known ids for one gene, the first is taken.
        id_of = {gene: name for name, gene in sorted(self.genes_of(own).items(), reverse=True)}
        renamed = {x: id_of[gene] for x, gene in genes.items() if gene in id_of and x not in own}
        ambiguous = sum(self.find(name) == AMBIGUOUS for name in names)
        notes.count(source, "genes matched to another file's by their aliases", len(renamed))
        notes.count(source, "aliases of several genes, not used", ambiguous)
        notes.count(source, "genes that STRING does not know", len(names) - len(genes) - ambiguous)
        if len(genes) < len(names) / 4:
            notes.warn(
                f"{source}: STRING knows only {len(genes):,} of its {len(names):,} genes in this "
                f"organism. It has {examples(set(names) - set(genes))}. Is the organism right?"
            )
        return renamed

    @cached_property
    def _any_case(self) -> dict[str, int]:
        """All names in capitals. A symbol outranks an id, and an id a synonym."""
        ranked: dict[str, int] = {}
        symbols = {symbol: gene for gene, symbol in enumerate(self.symbols)}
        for names in (self.synonyms, self.ids, symbols):
            ranked |= unambiguous((name.upper(), gene) for name, gene in names.items())
        return ranked


def unambiguous(pairs: Iterable[tuple[str, int]]) -> dict[str, int]:
    """Map each name to its gene, or to AMBIGUOUS if it is paired with several."""
    genes: dict[str, int] = {}
    for name, gene in pairs:
        if genes.setdefault(name, gene) != gene:
            genes[name] = AMBIGUOUS
    return genes
