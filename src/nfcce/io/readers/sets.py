"""Read GO annotations or reference sets for the genes of a multiplex."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from scipy.sparse import csr_array

from nfcce.data.gene_ids import Aliases, examples, likely_cause, warn_of_dates
from nfcce.data.gene_sets import GeneSets
from nfcce.data.notes import Notes
from nfcce.errors import option
from nfcce.io.files import StrPath
from nfcce.io.readers.document import Document
from nfcce.io.readers.mapping import Renaming
from nfcce.io.readers.pairs import Pair, incidence, namespace_of
from nfcce.io.sources import SET_FORMATS, SetSource

if TYPE_CHECKING:
    from nfcce.io.readers.ontology import Ontology

MAX_TAXA = 100
FEW_MATCHED = 0.25
MANY_UNKNOWN = 0.05

Sets = defaultdict[str, set[str]]


@dataclass
class _Listing:
    """What a file says, in its own ids. A gene goes by its symbol, if the file has symbols."""

    terms_of: Sets = field(default_factory=lambda: defaultdict(set))
    names: dict[str, str] = field(default_factory=dict)
    namespaces: dict[str, str] = field(default_factory=dict)
    aliases: Aliases = field(default_factory=Aliases)


def read_annotations(
    source: SetSource,
    genes: Sequence[str],
    ontology: StrPath | None = None,
    mapping: Sequence[StrPath] = (),
) -> GeneSets:
    """Return a row for each of `genes`, and a column for each term that has one of them."""
    notes = Notes()
    document, rename, network = Document(source, notes), Renaming(mapping, notes), set(genes)
    reader = document.reader("set_formats", SET_FORMATS, source.format)
    known = network | set(map(rename, network))
    pairs = reader.read(document, source, lambda name: name in known or rename(name) in known)
    listing = _collect(pairs, source, rename, document)

    rows = _match(genes, listing, rename, document)
    terms = sorted(set().union(*rows))
    matrix = incidence(rows, terms)
    if ontology is not None:
        from nfcce.io.readers.ontology import read_ontology

        graph = read_ontology(ontology, notes)
        listing.names |= {term: name for term, name in graph.names.items() if name}
        listing.namespaces |= graph.namespaces
        if not getattr(reader, "PROPAGATED", False):
            matrix, terms = _propagate(matrix, terms, graph, document)
    if source.namespaces:
        matrix, terms = _keep_namespaces(matrix, terms, listing.namespaces, source, document)

    matrix = csr_array(matrix, dtype=np.float32)
    matrix.sort_indices()
    names = [listing.names.get(term, term) for term in terms]
    annotations = GeneSets(list(genes), terms, names, matrix, notes).sized(1)
    if not annotations.terms:
        raise document.error("no annotation of the network's genes is left. Loosen the filters.")
    document.count("genes annotated", int(np.count_nonzero(np.diff(matrix.indptr))))
    return annotations


def _collect(
    pairs: Iterable[Pair], source: SetSource, rename: Renaming, document: Document
) -> _Listing:
    listing, dropped, taxa = _Listing(), Counter[str](), Counter[str]()
    included = {code.upper() for code in source.evidence}
    excluded = {code.upper() for code in source.exclude_evidence}
    taxon = "" if source.taxon is None else str(source.taxon)
    identities, has_evidence = set(), False
    for pair in pairs:
        taxa[pair.taxon] += 1
        if taxon and pair.taxon and pair.taxon != taxon:
            dropped["annotations of other organisms dropped"] += 1
            continue
        if not taxon and len(taxa) > MAX_TAXA:
            raise document.error(f"there are over {MAX_TAXA} organisms. Set {option('taxon')}.")
        # Even a row that is dropped tells which gene a name belongs to.
        identities.add((pair.gene, pair.symbol, pair.synonyms))
        evidence = pair.evidence.upper()
        has_evidence = has_evidence or bool(evidence)
        if pair.negated:
            dropped["NOT annotations dropped"] += 1
        elif evidence == "ND":
            dropped["ND (no data) annotations dropped"] += 1
        elif evidence in excluded or (included and evidence not in included):
            dropped["annotations dropped for their evidence code"] += 1
        else:
            listing.terms_of[pair.symbol or pair.gene].add(pair.term)
            if pair.name:
                listing.names.setdefault(pair.term, pair.name)
            if pair.namespace and pair.term not in listing.namespaces:
                listing.namespaces[pair.term] = namespace_of(pair.namespace)
    for gene, symbol, synonyms in identities:
        names = map(rename, synonyms.split("|"))
        listing.aliases.add(symbol or gene, rename(gene), rename(symbol), names)

    for what, number in dropped.items():
        document.count(what, number)
    commonest = ", ".join(name for name, _ in taxa.most_common(5) if name)
    if (included or excluded) and identities and not has_evidence:
        setting = option("evidence" if included else "exclude_evidence")
        raise document.error(f"there are no evidence codes here, so {setting} cannot be used.")
    if taxa and not identities:
        raise document.error(f"nothing is of {option('taxon')} {taxon}. The file has {commonest}.")
    if not listing.terms_of:
        why = "".join(f" {what}: {number:,}." for what, number in dropped.items())
        raise document.error(f"there are no annotations to use.{why}")
    if not taxon and max(taxa.values()) < 0.99 * taxa.total():
        document.notes.warn(
            f"{document.path} mixes organisms ({commonest}). To keep one, set {option('taxon')}."
        )
    return listing


def _match(
    genes: Sequence[str], listing: _Listing, rename: Renaming, document: Document
) -> list[set[str]]:
    """Return the terms of each gene, and say how well the two sides' ids met."""
    aliases = listing.aliases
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
    return [set[str]().union(*(listing.terms_of[gene] for gene in match)) for match in matches]


def _propagate(
    matrix: csr_array, terms: list[str], graph: "Ontology", document: Document
) -> tuple[csr_array, list[str]]:
    """Bring the terms up to date, and give each gene its terms' ancestors."""
    current = [graph.current(term) for term in terms]
    if not any(current):
        document.notes.warn(
            f"{document.path}: the ontology has none of its terms ({examples(terms)}), "
            "so they are used as they are."
        )
        return matrix, terms
    sizes = np.bincount(matrix.indices, minlength=len(terms))
    lost = np.array([not successors for successors in current])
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
    return matrix @ graph.ancestry(terms), list(graph.names)


def _keep_namespaces(
    matrix: csr_array,
    terms: list[str],
    namespaces: Mapping[str, str],
    source: SetSource,
    document: Document,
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
