"""Read gene sets as they are, or as annotations of the genes of a multiplex."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import compress
from typing import TYPE_CHECKING

import numpy as np
from scipy.sparse import csr_array, hstack

from nfcce.data.gene_ids import (
    Aliases,
    Spellings,
    covers_paralogues,
    examples,
    likely_cause,
    note_respellings,
    warn_of_dates,
)
from nfcce.data.gene_sets import GeneSets
from nfcce.data.notes import Notes
from nfcce.data.organism_genes import AMBIGUOUS, OrganismGenes
from nfcce.io.gene_sets.pairs import Purpose, incidence
from nfcce.io.gene_sets.raw import RawGeneSets, read_raw_sets
from nfcce.io.mapping import Renaming
from nfcce.io.sources import SetSource, Source
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.numbers import MISSING

if TYPE_CHECKING:
    from nfcce.io.gene_sets.ontology import Ontology

FEW_MATCHED = 0.25
MANY_UNKNOWN = 0.05


def read_sets(source: SetSource) -> GeneSets:
    """Return the sets as the file has them, on its own genes."""
    file = InputFile(source, Notes())
    raw = read_raw_sets(file, source, Purpose("gene sets"))
    genes = sorted(raw.terms_of)
    rows = [raw.terms_of[gene] for gene in genes]
    terms = sorted(set().union(*rows))
    return _to_gene_sets(genes, terms, incidence(rows, terms), raw, source, file)


def read_annotations(
    source: SetSource,
    genes: Sequence[str],
    ontology: Source | None = None,
    mapping: Sequence[Source] = (),
    organism: OrganismGenes | None = None,
) -> GeneSets:
    """Read gene sets, match them to `genes`, and propagate their terms through the ontology.

    The result has a row for each of `genes`, and a column for each term that has one of them.
    """
    notes = Notes()
    file, rename, network = InputFile(source, notes), Renaming(mapping, notes, organism), set(genes)
    rename.respell(network)  # Modules from another tool have not been through the mapping yet.
    spellings = Spellings(network | set(map(rename, network)))

    def knows(name: str) -> bool:
        if name in spellings.known or rename(name) in spellings.known:
            return True
        is_filler = name.lower() in MISSING or name == "1.0"  # And not the gene NA, or the gene 1.
        return not is_filler and bool(spellings.find(rename(rename.spelling(name) or name)))

    raw = read_raw_sets(file, source, Purpose("annotations", knows, network))
    if mapping:
        rename.respell({name for row in raw.aliases for name in row[:2] if name} - network)

    matches = _match(genes, raw, rename, file)
    rows = [set[str]().union(*(raw.terms_of[name] for name in match)) for match in matches]
    terms = sorted(set().union(*rows))
    matrix = incidence(rows, terms)
    if ontology is not None:
        from nfcce.io.gene_sets.ontology import read_ontology

        graph = read_ontology(ontology, notes)
        raw.names |= {term: name for term, name in graph.names.items() if name}
        raw.namespaces |= graph.namespaces
        if not raw.propagated:
            matrix, terms = _propagate(matrix, terms, graph, file)
    annotations = _to_gene_sets(list(genes), terms, matrix, raw, source, file)
    if not annotations.terms:
        raise file.error("no annotation of the network's genes is left. Loosen the filters.")
    file.count("genes annotated", int(np.count_nonzero(np.diff(annotations.matrix.indptr))))
    symbols = _symbols(genes, matches, raw, rename)
    names = zip(genes, _names_in_file(matches, raw), _aliases(genes, rename, organism), strict=True)
    synonyms = {
        gene: others
        for gene, in_file, aliases in names
        if (others := sorted((in_file | aliases) - {"", gene, symbols.get(gene, gene)}))
    }
    return replace(annotations, symbols=symbols, synonyms=synonyms)


def _symbols(
    genes: Sequence[str], matches: list[set[str]], raw: RawGeneSets, rename: Renaming
) -> dict[str, str]:
    """Give each gene the file's symbol, or else what a mapping makes of another tool's id.

    A gene keeps its id if the symbol may be that of another gene.
    """
    known = {
        symbol
        for _, symbol, synonyms in raw.aliases
        if not covers_paralogues(symbol, synonyms.split("|"))
    }
    symbols = [
        min(match & known, default=rename(gene)) for gene, match in zip(genes, matches, strict=True)
    ]
    uses = Counter(symbols)
    return {
        gene: symbol
        for gene, symbol in zip(genes, symbols, strict=True)
        if symbol != gene and uses[symbol] == 1
    }


def _names_in_file(matches: list[set[str]], raw: RawGeneSets) -> list[set[str]]:
    """Return all the ids, symbols and synonyms that the file has for each gene."""
    names: dict[str, set[str]] = defaultdict(set)
    for gene, symbol, synonyms in raw.aliases:
        # The reader of a GAF adds the id again, with its database before it.
        others = (name.strip() for name in synonyms.split("|") if not name.endswith(f":{gene}"))
        names[symbol or gene].update([gene, symbol], others)
    return [set[str]().union(*(names[name] for name in match)) for match in matches]


def _aliases(
    genes: Sequence[str], rename: Renaming, organism: OrganismGenes | None
) -> list[set[str]]:
    """Return the organism's symbol and synonyms for each gene.

    Its ids are left out: with one for every transcript, they would outweigh the rest of the report.
    """
    if not organism:
        return [set() for _ in genes]
    names: dict[int | None, set[str]] = {at: {x} for at, x in enumerate(organism.symbols)}
    for synonym, at in organism.synonyms.items():
        if at != AMBIGUOUS:
            names[at].add(synonym)
    renamed = list(map(rename, genes))
    found = organism.genes_of(renamed)
    return [names.get(found.get(name), set()) for name in renamed]


def _to_gene_sets(
    genes: list[str],
    terms: list[str],
    matrix: csr_array,
    raw: RawGeneSets,
    source: SetSource,
    file: InputFile,
) -> GeneSets:
    """Build the GeneSets, without empty terms and those outside the chosen namespaces."""
    if source.namespaces:
        matrix, terms = _keep_namespaces(matrix, terms, raw.namespaces, source, file)
    matrix = csr_array(matrix, dtype=np.float32)
    matrix.sort_indices()
    names = [raw.names.get(term, term) for term in terms]
    return GeneSets(genes, terms, names, matrix, file.notes).sized(1)


def _match(
    genes: Sequence[str], raw: RawGeneSets, rename: Renaming, file: InputFile
) -> list[set[str]]:
    """Return the file's names for each gene, and note or warn of how many genes matched."""
    aliases = Aliases()
    for gene, symbol, synonyms in raw.aliases:
        others = map(rename, synonyms.split("|")) if synonyms else ()
        aliases.add(symbol or gene, rename(gene), rename(symbol), others)
    names = [gene if aliases.candidates(gene) else rename(gene) for gene in genes]
    names = _respell(names, aliases, file)
    direct = [aliases.ids.get(name) or aliases.symbols.get(name) or set() for name in names]
    claimed = set[str]().union(*direct)
    matches, ambiguous = [], []
    for name, match in zip(names, direct, strict=True):
        if not match and (match := aliases.candidates(name)):  # noqa: SIM102
            # A synonym of a gene that is there under its own name likely means another gene.
            if len(match) > 1 or match <= claimed:
                ambiguous.append(name)
                match = set()
        matches.append(match)

    matched = sum(map(bool, matches))
    file_genes = set(aliases.symbols or aliases.ids)
    warn_of_dates(file_genes, str(file.path), file.notes)
    if matched < max(1, FEW_MATCHED * min(len(genes), len(file_genes))):
        message = (
            f"{f'only {matched:,}' if matched else 'none'} of the network's {len(genes):,} genes "
            f"match the annotations. The network has {examples(set(genes) - file_genes)}; "
            f"this file has {examples(file_genes - set(genes))}. "
            f"{likely_cause(genes, file_genes)}"
        )
        if not matched:
            raise file.error(message)
        file.warn(message)
    elif matched < FEW_MATCHED / 5 * len(genes):
        file.notes.warn(
            f"{file.path} covers only {matched:,} of the network's {len(genes):,} genes."
        )
    file.count("genes matched", matched)
    file.count("genes matched by a synonym", matched - sum(map(bool, direct)))
    file.count("genes left unmatched, as their synonym is ambiguous", len(ambiguous))
    file.count(
        "genes of the network that are in none of its sets", len(genes) - matched - len(ambiguous)
    )
    return matches


def _respell(names: list[str], aliases: Aliases, file: InputFile) -> list[str]:
    """Give the file's spelling to the genes that it has only in another version or letter case."""
    if not (unknown := {name for name in names if not aliases.candidates(name)}):
        return names
    claimed = set[str]().union(*map(aliases.candidates, names))
    found = {
        name: theirs
        for name, theirs in Spellings([*aliases.ids, *aliases.symbols]).match(names).items()
        if name in unknown and claimed.isdisjoint(aliases.candidates(theirs))
    }
    note_respellings({theirs: name for name, theirs in found.items()}, file.name, file.notes)
    return [found.get(name, name) for name in names]


def _propagate(
    matrix: csr_array, terms: list[str], ontology: "Ontology", file: InputFile
) -> tuple[csr_array, list[str]]:
    """Bring the terms up to date, and give each gene its terms' ancestors.

    Terms of another kind than the ontology's, such as pathways beside GO, stay as they are.
    """
    current = [ontology.current(term) for term in terms]
    if not any(current):
        file.warn(
            f"the ontology has none of its terms ({examples(terms)}), so they are used as they are."
        )
        return matrix, terms
    sizes = np.bincount(matrix.indices, minlength=len(terms))
    prefixes = {_prefix(term) for term in ontology.names}
    other_kind = np.array([_prefix(term) not in prefixes for term in terms])
    unresolved = np.array([not successors for successors in current]) & ~other_kind
    obsolete = np.array([term in ontology.successors for term in terms])
    unknown = sizes[unresolved & ~obsolete].sum()
    file.count(
        "annotations moved from a merged or replaced term", sizes[obsolete & ~unresolved].sum()
    )
    file.count("annotations to an obsolete term dropped", sizes[obsolete & unresolved].sum())
    file.count("annotations to a term not in the ontology dropped", unknown)
    if unknown > MANY_UNKNOWN * matrix.nnz:
        file.warn(
            f"{unknown / matrix.nnz:.0%} of the annotations were dropped, as the "
            "ontology lacks their terms. Use a whole ontology, as new as the annotations."
        )
    file.count("annotations of other kinds than the ontology's kept", sizes[other_kind].sum())
    both = hstack([matrix @ ontology.ancestry(terms), matrix[:, np.flatnonzero(other_kind)]], "csr")
    return both, [*ontology.names, *compress(terms, other_kind)]


def _prefix(term: str) -> str:
    """Return "GO" for GO:0006412, and nothing for a term with no prefix."""
    return term.rpartition(":")[0]


def _keep_namespaces(
    matrix: csr_array,
    terms: list[str],
    namespaces: Mapping[str, str],
    source: SetSource,
    file: InputFile,
) -> tuple[csr_array, list[str]]:
    """Keep the terms in the branches of GO that the user chose."""
    if terms and not any(map(namespaces.get, terms)):
        why = "the file does not give its terms' namespaces"
        file.reject_option("namespaces", why, hint="Give the ontology too, or leave it out.")
        return matrix, terms
    kept = [i for i, term in enumerate(terms) if namespaces.get(term) in source.namespaces]
    narrowed = matrix[:, kept]
    file.count("annotations in other namespaces dropped", matrix.nnz - narrowed.nnz)
    return narrowed, [terms[i] for i in kept]
