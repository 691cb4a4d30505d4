"""Read an organism's genes from STRING's protein.info and protein.aliases."""

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from pathlib import Path

from nfcce.data.notes import Notes
from nfcce.data.organism_genes import OrganismGenes, unambiguous
from nfcce.io import store
from nfcce.io.catalogue.cache import parsed_once
from nfcce.io.sources import Source
from nfcce.io.tables.input_file import InputFile

# The aliases' sources that are used. The others are descriptions, structures and the like.
ID = re.compile(
    r"Ensembl_(gene|transcript|HGNC_(ensembl_gene_id|entrez_id|hgnc_id|symbol))"
    r"|UniProt_(AC|ID|GN_Name|GN_OrderedLocusNames|DR_(GeneID|SGD|MGI|RGD|ZFIN|FlyBase|PomBase))"
    r"|KEGG_(GENEID|KEGGID_SHORT)|SGD_(NAME|PRIMARY)|RefSeq_(gene|locus)"
)
SYNONYM = re.compile(r"(?i).*(synonym.*|_(prev|alias)_symbol|_ORFNames)|KEGG_NAME")


def organism_genes(sources: Sequence[Source]) -> OrganismGenes | None:
    """Return the genes in the two files, or None if there are no files."""
    changed = tuple(Path(source.path).stat().st_mtime_ns for source in sources)
    return _remembered(tuple(sources), changed) if sources else None


@lru_cache(1)
def _remembered(sources: tuple[Source, ...], changed: tuple[int, ...]) -> OrganismGenes:
    """Keep the genes in memory, since every input of a run needs them."""
    return parsed_once(sources, lambda: _read(*sources), _save, _load)


def _read(info: Source, aliases: Source) -> OrganismGenes:
    symbol_of = {protein: symbol for protein, symbol, *_ in _rows(info, "preferred_name")}
    gene_of = {protein: gene for gene, protein in enumerate(symbol_of)}
    ids = [(protein.partition(".")[2], gene) for protein, gene in gene_of.items()]
    synonyms: list[tuple[str, int]] = []

    @cache
    def kind(source: str) -> list[tuple[str, int]] | None:
        names = source.split()  # Older releases join an alias's sources by spaces.
        if any(map(ID.fullmatch, names)):
            return ids
        return synonyms if any(map(SYNONYM.fullmatch, names)) else None

    for protein, alias, source, *_ in _rows(aliases, "alias"):
        if (pairs := kind(source)) is not None and protein in gene_of:
            pairs.append((alias, gene_of[protein]))
    symbols = list(symbol_of.values())
    own = gene_of | unambiguous((symbol, gene) for gene, symbol in enumerate(symbols))
    return OrganismGenes(symbols, unambiguous(ids) | own, unambiguous(synonyms))


def _rows(source: Source, second_column: str) -> Iterator[Sequence[str]]:
    file = InputFile(source, Notes())
    damaged = "this is not STRING's file of that name, or it is damaged. Delete it and run again."
    if file.plain_table.header[1:2] != [second_column]:
        raise file.error(damaged)
    for line, cells in file.plain_table.rows():
        if len(cells) < 3:
            raise file.error(damaged, line)
        yield cells


def _save(path: Path, genes: OrganismGenes) -> None:
    store.save(path, "aliases", symbols=genes.symbols, ids=genes.ids, synonyms=genes.synonyms)


def _load(path: Path) -> OrganismGenes:
    stored = store.load(path, "aliases")[1]
    return OrganismGenes(stored["symbols"], stored["ids"], stored["synonyms"])
