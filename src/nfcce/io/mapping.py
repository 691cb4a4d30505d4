"""Tables that rename genes."""

import re
from collections.abc import Collection, Iterator, Sequence

from nfcce.data.gene_ids import Aliases, covers_paralogues, examples, likely_cause
from nfcce.data.notes import Notes
from nfcce.io.gene_sets import gaf
from nfcce.io.sources import Source
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.kinds import refuse_other_kinds
from nfcce.io.tables.sniff import phrase

SYMBOL_NAMES = (
    "preferred name",
    "symbol",
    "gene symbol",
    "approved symbol",
    "hgnc symbol",
    "gene name",
)
ID_WORDS = re.compile(r"id\b|\b(ids|entrez|ensembl|uniprot|accession|entry|orf|locus|systematic)\b")
SYNONYM_WORDS = re.compile(r"\b(synonyms?|alias|aliases|previous|prev)\b")
NO_ID = ("", "-", "N/A", "#N/A")


class Renaming:
    """The mapping files, applied one after the other."""

    def __init__(self, sources: Sequence[Source], notes: Notes) -> None:
        documents = [InputFile(source, notes) for source in sources]
        self._steps = [(document, _read_aliases(document)) for document in documents]

    def __call__(self, gene: str) -> str:
        for _, aliases in self._steps:
            gene = aliases.rename(gene)
        return gene

    def apply(self, genes: Collection[str]) -> dict[str, str]:
        """Return each gene's new name, and note what every file did."""
        current = set(genes)
        for document, aliases in self._steps:
            unknown = {gene for gene in current if not aliases.candidates(gene)}
            ambiguous = [gene for gene in current if len(aliases.candidates(gene)) > 1]
            renamed = set(map(aliases.rename, current))
            document.count("genes matched", len(current) - len(unknown) - len(ambiguous))
            document.count("genes renamed", sum(aliases.rename(gene) != gene for gene in current))
            document.count("genes not listed, left as they are", len(unknown))
            document.count("ids merged with another of the same gene", len(current) - len(renamed))
            document.count("ambiguous genes, left as they are", len(ambiguous))
            if ambiguous:
                document.notes.warn(
                    f"{document.path} gives {len(ambiguous)} ids more than one name "
                    f"({examples(ambiguous)}). They are left as they are."
                )
            if current and unknown == current:
                document.notes.warn(
                    f"{document.path} renames no gene of the networks. They have "
                    f"{examples(current)}; it renames {examples(aliases.ids)}. "
                    f"{likely_cause(current, aliases.ids)}"
                )
            current = renamed
        return {gene: self(gene) for gene in genes}


def _read_aliases(document: InputFile) -> Aliases:
    aliases = Aliases()
    entries: Iterator[tuple[str, str, bool]]
    if document.is_json:
        document.read_as("a mapping in JSON", "keys renamed to values")
        entries = ((name, old, True) for old, name in _json_entries(document))
    elif gaf.recognises(document):
        document.read_as("a GAF", "ids and synonyms renamed to symbols")
        known = {(gene, p.symbol, p.synonyms) for p in gaf.pairs(document) for gene in p.genes}
        for gene, symbol, listed in known:
            synonyms = listed.split("|")
            shared = covers_paralogues(symbol, synonyms)
            aliases.add(symbol or gene, gene, symbol, [] if shared else synonyms)
        return aliases
    else:
        entries = _table_entries(document)
    for name, old, is_id in entries:
        aliases.symbols[name].add(name)
        (aliases.ids if is_id else aliases.synonyms)[old].add(name)
    return aliases


def _json_entries(document: InputFile) -> Iterator[tuple[str, str]]:
    content = document.json()
    shape = 'an object of old and new ids, such as {"YFL039C": "ACT1"}'
    if not isinstance(content, tuple):
        raise document.error(f"the JSON must be {shape}.")
    for old, value in content:
        for name in value if isinstance(value, list) else [value]:
            if not isinstance(name, str | None):
                raise document.error(f"'{old[:40]}' has no new id. The JSON must be {shape}.")
            if name and name.strip():
                yield old.strip(), name.strip()


def _table_entries(document: InputFile) -> Iterator[tuple[str, str, bool]]:
    """Yield a new name, an old one, and whether the old one is an id rather than a synonym."""
    refuse_other_kinds(document, "a table of ids")
    table = document.table
    if table.width < 2:
        raise document.error("a table of ids needs two columns: the old id, then the new one.")
    symbols = table.find(*SYMBOL_NAMES) if table.width > 2 else None
    new = 1 if symbols is None else symbols
    names = {i: phrase(name) for i, name in enumerate(table.header) if i != new}
    synonyms = [i for i, name in names.items() if SYNONYM_WORDS.search(name)]
    ids = [i for i, name in names.items() if ID_WORDS.search(name) and "tax" not in name]
    rows = [row.cells + [""] * (table.width - len(row.cells)) for row in table.rows()]
    # R and pandas give row names no heading. They are ids, unless they only number the rows.
    if names.get(0) == "" and not all(cells[0].isdigit() for cells in rows):
        ids.insert(0, 0)
    if not ids and not synonyms:
        ids = [1 if new == 0 else 0]
    olds = ", ".join(map(table.describe, sorted({*ids, *synonyms})))
    document.read_as("a table of ids", f"{olds} renamed to {table.describe(new)}")

    # R writes NA for a missing name, but one NA alone is the gene of that name.
    no_id = (*NO_ID, "NA") if sum(cells[new] == "NA" for cells in rows) > 1 else NO_ID
    named = [cells for cells in rows if cells[new] not in no_id]
    document.count("rows with no new id skipped", len(rows) - len(named))
    for cells in named:
        for position in ids + synonyms:
            for old in re.split(r"\s*[|;]\s*|, ", cells[position]):
                if old not in NO_ID:
                    yield cells[new], old, position not in synonyms
