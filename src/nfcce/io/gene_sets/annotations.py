"""Gene sets from a file: on its own genes, or matched to those of a multiplex."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import compress
from typing import TYPE_CHECKING

import numpy as np
from scipy.sparse import csr_array, hstack

from nfcce.data.gene_ids import Aliases, covers_paralogues, examples, likely_cause, warn_of_dates
from nfcce.data.gene_sets import GeneSets
from nfcce.data.notes import Notes
from nfcce.errors import option
from nfcce.io.gene_sets.pairs import Role, incidence
from nfcce.io.gene_sets.raw import RawGeneSets, read_listing
from nfcce.io.mapping import Renaming
from nfcce.io.sources import SetSource, Source
from nfcce.io.tables.input_file import InputFile

if TYPE_CHECKING:
    from nfcce.io.gene_sets.ontology import Ontology

FEW_MATCHED = 0.25
MANY_UNKNOWN = 0.05


def read_sets(source: SetSource) -> GeneSets:
    """Return the sets as the file has them, on its own genes."""
    document = InputFile(source, Notes())
    listing = read_listing(document, source, Role("gene sets"))
    genes = sorted(listing.terms_of)
    rows = [listing.terms_of[gene] for gene in genes]
    terms = sorted(set().union(*rows))
    return _finish(genes, terms, incidence(rows, terms), listing, source, document)


def read_annotations(
    source: SetSource,
    genes: Sequence[str],
    ontology: Source | None = None,
    mapping: Sequence[Source] = (),
) -> GeneSets:
    """Return a row for each of `genes`, and a column for each term that has one of them."""
    notes = Notes()
    document, rename, network = InputFile(source, notes), Renaming(mapping, notes), set(genes)
    known = network | set(map(rename, network))
    role = Role("annotations", lambda name: name in known or rename(name) in known)
    listing = read_listing(document, source, role)

    matches = _match(genes, listing, rename, document)
    rows = [set[str]().union(*(listing.terms_of[name] for name in match)) for match in matches]
    terms = sorted(set().union(*rows))
    matrix = incidence(rows, terms)
    if ontology is not None:
        from nfcce.io.gene_sets.ontology import read_ontology

        graph = read_ontology(ontology, notes)
        listing.names |= {term: name for term, name in graph.names.items() if name}
        listing.namespaces |= graph.namespaces
        if not listing.propagated:
            matrix, terms = _propagate(matrix, terms, graph, document)
    annotations = _finish(list(genes), terms, matrix, listing, source, document)
    if not annotations.terms:
        raise document.error("no annotation of the network's genes is left. Loosen the filters.")
    document.count("genes annotated", int(np.count_nonzero(np.diff(annotations.matrix.indptr))))
    return replace(annotations, symbols=_symbols(genes, matches, listing, rename))


def _symbols(
    genes: Sequence[str], matches: list[set[str]], listing: RawGeneSets, rename: Renaming
) -> dict[str, str]:
    """Give each gene the file's symbol, or else what a mapping makes of another tool's id.

    A gene keeps its id if the symbol may be that of another gene.
    """
    known = {
        symbol
        for _, symbol, synonyms in listing.identities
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


def _finish(
    genes: list[str],
    terms: list[str],
    matrix: csr_array,
    listing: RawGeneSets,
    source: SetSource,
    document: InputFile,
) -> GeneSets:
    if source.namespaces:
        matrix, terms = _keep_namespaces(matrix, terms, listing.namespaces, source, document)
    matrix = csr_array(matrix, dtype=np.float32)
    matrix.sort_indices()
    names = [listing.names.get(term, term) for term in terms]
    return GeneSets(genes, terms, names, matrix, document.notes).sized(1)


def _match(
    genes: Sequence[str], listing: RawGeneSets, rename: Renaming, document: InputFile
) -> list[set[str]]:
    """Return what the file calls each gene, and say how well the two sides' ids met."""
    aliases = Aliases()
    for gene, symbol, synonyms in listing.identities:
        aliases.add(symbol or gene, rename(gene), rename(symbol), map(rename, synonyms.split("|")))
    # Modules from another tool have not been through the mapping yet.
    names = [gene if aliases.candidates(gene) else rename(gene) for gene in genes]
    outright = [aliases.ids.get(name) or aliases.symbols.get(name) or set() for name in names]
    claimed = set[str]().union(*outright)
    matches, ambiguous = [], []
    for name, match in zip(names, outright, strict=True):
        if not match and (match := aliases.candidates(name)):  # noqa: SIM102
            # A synonym of a gene that is there under its own name likely means another gene.
            if len(match) > 1 or match <= claimed:
                ambiguous.append(name)
                match = set()
        matches.append(match)

    matched = sum(map(bool, matches))
    theirs = set(aliases.symbols or aliases.ids)
    warn_of_dates(theirs, str(document.path), document.notes)
    if matched < max(1, FEW_MATCHED * min(len(genes), len(theirs))):
        message = (
            f"{f'only {matched:,}' if matched else 'none'} of the network's {len(genes):,} genes "
            f"match the annotations. The network has {examples(set(genes) - theirs)}; this file "
            f"has {examples(theirs - set(genes))}. {likely_cause(genes, theirs)}"
        )
        if not matched:
            raise document.error(message)
        document.notes.warn(f"{document.path}: {message}")
    elif matched < FEW_MATCHED / 5 * len(genes):
        document.notes.warn(
            f"{document.path} covers only {matched:,} of the network's {len(genes):,} genes."
        )
    document.count("genes matched", matched)
    document.count("genes matched by a synonym", matched - sum(map(bool, outright)))
    document.count("genes left unmatched, as their synonym is ambiguous", len(ambiguous))
    document.count("genes not found", len(genes) - matched - len(ambiguous))
    return matches


def _propagate(
    matrix: csr_array, terms: list[str], graph: "Ontology", document: InputFile
) -> tuple[csr_array, list[str]]:
    """Bring the terms up to date, and give each gene its terms' ancestors.

    Terms of another kind than the ontology's, such as pathways beside GO, stay as they are.
    """
    current = [graph.current(term) for term in terms]
    if not any(current):
        document.notes.warn(
            f"{document.path}: the ontology has none of its terms ({examples(terms)}), "
            "so they are used as they are."
        )
        return matrix, terms
    sizes = np.bincount(matrix.indices, minlength=len(terms))
    prefixes = {_prefix(term) for term in graph.names}
    foreign = np.array([_prefix(term) not in prefixes for term in terms])
    lost = np.array([not successors for successors in current]) & ~foreign
    obsolete = np.array([term in graph.successors for term in terms])
    unknown = sizes[lost & ~obsolete].sum()
    document.count(
        "annotations moved from a merged or replaced term", sizes[obsolete & ~lost].sum()
    )
    document.count("annotations to an obsolete term dropped", sizes[obsolete & lost].sum())
    document.count("annotations to a term not in the ontology dropped", unknown)
    if unknown > MANY_UNKNOWN * matrix.nnz:
        document.notes.warn(
            f"{document.path}: {unknown / matrix.nnz:.0%} of the annotations were dropped, as the "
            "ontology lacks their terms. Use a whole ontology, as new as the annotations."
        )
    document.count("annotations of other kinds than the ontology's kept", sizes[foreign].sum())
    both = hstack([matrix @ graph.ancestry(terms), matrix[:, np.flatnonzero(foreign)]], "csr")
    return both, [*graph.names, *compress(terms, foreign)]


def _prefix(term: str) -> str:
    """Return "GO" for GO:0006412, and nothing for a term with no prefix."""
    return term.rpartition(":")[0]


def _keep_namespaces(
    matrix: csr_array,
    terms: list[str],
    namespaces: Mapping[str, str],
    source: SetSource,
    document: InputFile,
) -> tuple[csr_array, list[str]]:
    if terms and not any(map(namespaces.get, terms)):
        raise document.error(
            f"the file does not give its terms' namespaces, so {option('namespaces')} needs "
            "the ontology too."
        )
    kept = [i for i, term in enumerate(terms) if namespaces.get(term) in source.namespaces]
    narrowed = matrix[:, kept]
    document.count("annotations in other namespaces dropped", matrix.nnz - narrowed.nnz)
    return narrowed, [terms[i] for i in kept]
