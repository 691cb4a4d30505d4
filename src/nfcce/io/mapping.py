"""Read mapping files, and rename genes by them."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property

from nfcce.data.gene_ids import (
    CASE,
    Aliases,
    Spellings,
    covers_paralogues,
    difference,
    examples,
    likely_cause,
    note_respellings,
)
from nfcce.data.notes import Notes
from nfcce.data.organism_genes import OrganismGenes
from nfcce.io.gene_sets.fixed_formats import gaf_pairs, is_gaf
from nfcce.io.sources import Source
from nfcce.io.tables.columns import WHOLE_NUMBER, profile
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.kinds import refuse_other_kinds

SYMBOL_NAMES = ["preferred name", "symbol", "gene symbol", "approved symbol", "hgnc symbol"]
SYMBOL_NAMES += ["gene name"]
NO_ID = ("", "-", "N/A", "#N/A")
BETWEEN_IDS = re.compile(r"\s*[|;]\s*|, ")


class Renaming:
    """Renames genes by the mapping files, in turn, and then to an organism's symbols."""

    def __init__(
        self, sources: Sequence[Source], notes: Notes, organism: OrganismGenes | None = None
    ) -> None:
        self._organism = organism
        files = [InputFile(source, notes) for source in sources]
        self._steps = [(file, _read_aliases(file)) for file in files]

    def __call__(self, gene: str) -> str:
        for _, aliases in self._steps:
            gene = aliases.rename(gene)
        return self._organism.symbol(gene) if self._organism else gene

    def spelling(self, gene: str) -> str | None:
        """Return the old id that differs from an unlisted gene in its version or letter case."""
        if any(aliases.candidates(gene) for _, aliases in self._steps):
            return None
        return next(filter(None, (ids.find(gene) for ids in self._spellings)), None)

    def respell(self, genes: Iterable[str]) -> None:
        """From now on, rename those of these genes that the mapping spells in another way."""
        current = set(genes)
        for step, (file, aliases) in enumerate(self._steps):
            if unknown := {gene for gene in current if not aliases.candidates(gene)}:
                # One layer may have an id with its version, and another without. But dl is not Dl.
                match = self._spellings[step].match
                found = {x: y for x, y in match(unknown).items() if difference(x, y) != CASE}
                found |= {x: y for x, y in match(current).items() if x in unknown}
                aliases.ids.update({gene: aliases.ids[listed] for gene, listed in found.items()})
                note_respellings(found, file.name, file.notes)
            current = set(map(aliases.rename, current))

    @cached_property
    def _spellings(self) -> list[Spellings]:
        """The old ids of each file. Synonyms are too loose to be matched in another spelling."""
        return [Spellings(aliases.ids) for _, aliases in self._steps]

    def apply(self, genes: Collection[str]) -> dict[str, str]:
        """Return each gene's new name, and note what every file did."""
        self.respell(current := set(genes))
        for file, aliases in self._steps:
            unknown = {gene for gene in current if not aliases.candidates(gene)}
            ambiguous = [gene for gene in current if len(aliases.candidates(gene)) > 1]
            renamed = set(map(aliases.rename, current))
            file.count("genes matched", len(current) - len(unknown) - len(ambiguous))
            file.count("genes renamed", sum(aliases.rename(gene) != gene for gene in current))
            file.count("genes not listed, left as they are", len(unknown))
            file.count("ids merged with another of the same gene", len(current) - len(renamed))
            file.count("ambiguous genes, left as they are", len(ambiguous))
            if ambiguous:
                file.notes.warn(
                    f"{file.path} gives {len(ambiguous)} ids more than one name "
                    f"({examples(ambiguous)}). They are left as they are."
                )
            if current and unknown == current:
                file.notes.warn(
                    f"{file.path} renames no gene of the networks. They have "
                    f"{examples(current)}; it renames {examples(aliases.ids)}. "
                    f"{likely_cause(current, aliases.ids)}"
                )
            current = renamed
        return {gene: self(gene) for gene in genes}


def _read_aliases(file: InputFile) -> Aliases:
    """Read a mapping from JSON, a GAF or a table."""
    aliases = Aliases()
    entries: Iterator[tuple[str, str, bool]]
    if file.is_json:
        file.takes_options("JSON")
        file.read_as("a mapping in JSON: keys renamed to values")
        entries = ((name, old, True) for old, name in _json_entries(file))
    elif is_gaf(file):
        file.takes_options("a GAF", "delimiter")
        file.read_as("a GAF: ids and synonyms renamed to symbols")
        records = {(gene, p.symbol, p.synonyms) for p in gaf_pairs(file) for gene in p.genes}
        for gene, symbol, listed in records:
            synonyms = listed.split("|")
            shared = covers_paralogues(symbol, synonyms)
            aliases.add(symbol or gene, gene, symbol, [] if shared else synonyms)
        return aliases
    else:
        entries = _table_entries(file)
    for name, old, is_id in entries:
        if name not in aliases.symbols:
            aliases.symbols[name] = {name}
        (aliases.ids if is_id else aliases.synonyms)[old].add(name)
    return aliases


def _json_entries(file: InputFile) -> Iterator[tuple[str, str]]:
    """Yield each old id of a JSON object with each of its new names."""
    content = file.json()
    shape = 'an object of old and new ids, such as {"YFL039C": "ACT1"}'
    if not isinstance(content, tuple):
        raise file.error(f"the JSON must be {shape}.")
    for old, value in content:
        for name in value if isinstance(value, list) else [value]:
            if not isinstance(name, str | None):
                raise file.error(f"'{old[:40]}' has no new id. The JSON must be {shape}.")
            if name and name.strip():
                yield old.strip(), name.strip()


def _table_entries(file: InputFile) -> Iterator[tuple[str, str, bool]]:
    """Yield a new name, an old one, and whether the old one is an id rather than a synonym."""
    refuse_other_kinds(file, "a table of ids")
    table = file.table
    if table.width < 2:
        raise file.error("a table of ids needs two columns: the old id, then the new one.")
    symbols = table.find(*SYMBOL_NAMES) if table.width > 2 else None
    columns = profile(table.header, (row.cells[: table.width] for row in table.rows()))
    new = columns.pop(1 if symbols is None else symbols)
    synonyms = [x for x in columns if x.is_called("synonym")]
    ids = [x for x in columns if x.is_called("id") and "tax" not in x.name.lower()]
    # R and pandas give row names no heading. They are ids, unless they only number the rows.
    if table.header[:1] == [""] and not all(map(str.isdigit, columns[0].cells)):
        ids.insert(0, columns[0])
    old_columns = sorted({*ids, *synonyms}, key=lambda x: x.at) or columns[:1]
    file.read_as(f"a table of ids: {', '.join(map(str, old_columns))} renamed to {new}")

    # R writes NA for a missing name, but one NA alone is the gene of that name.
    no_id = (*NO_ID, "NA") if new.cells.count("NA") > 1 else NO_ID
    file.count("rows with no new id skipped", sum(name in no_id for name in new.cells))
    # pandas writes Entrez ids as 7157.0 if any is missing.
    names = (
        [x.removesuffix(".0") for x in new.cells] if new.all(WHOLE_NUMBER.fullmatch) else new.cells
    )
    file.count("new ids read without their '.0'", len(set(new.cells) - set(names)))
    for column in old_columns:
        is_id = column not in synonyms
        for name, cell in zip(names, column.cells, strict=True):
            for old in () if name in no_id else BETWEEN_IDS.split(cell):
                if old not in NO_ID:
                    yield name, old, is_id
