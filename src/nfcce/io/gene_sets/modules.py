"""Modules from nfcce or from another tool: gene sets, and their cut to a partition."""

from collections import Counter

import numpy as np

from nfcce.data.gene_ids import examples, natural_order, warn_of_dates
from nfcce.data.gene_sets import GeneSets
from nfcce.data.notes import Notes
from nfcce.data.partition import Partition, by_falling_size
from nfcce.io.files import StrPath
from nfcce.io.gene_sets.pairs import Role, incidence
from nfcce.io.gene_sets.raw import RawGeneSets, read_listing
from nfcce.io.sources import SetSource
from nfcce.io.tables.input_file import InputFile


def read_modules(
    given: StrPath | SetSource, notes: Notes | None = None
) -> tuple[Partition, list[str], GeneSets | None]:
    """A partition with genes sorted, each label's name, and the whole sets if they overlap."""
    source = given if isinstance(given, SetSource) else SetSource(given)
    document = InputFile(source, Notes() if notes is None else notes)
    listing = read_listing(document, source, Role("modules", partition=True))
    genes, placed = sorted(listing.terms_of), _place(listing, document)
    warn_of_dates(genes, str(document.path), document.notes)

    names = sorted(set(placed.values()), key=natural_order)
    label_of = {name: label for label, name in enumerate(names)}
    labels = np.array([label_of[placed[gene]] if gene in placed else -1 for gene in genes])
    if not (listing.ours and all(map(str.isdecimal, names))):  # Our numbers stay as they are.
        labels = by_falling_size(labels)
        named = {label: placed.get(gene, "") for gene, label in zip(genes, labels, strict=True)}
        names = [named[label] for label in range(len(names))]
    membership = [listing.terms_of[gene].get(placed.get(gene, ""), 0.0) for gene in genes]
    return Partition(genes, labels, np.array(membership)), names, _overlapping(listing, genes)


def _overlapping(listing: RawGeneSets, genes: list[str]) -> GeneSets | None:
    rows = [listing.terms_of[gene] for gene in genes]
    if max(map(len, rows)) < 2:
        return None
    names = sorted(set().union(*rows), key=natural_order)
    matrix = incidence(rows, names).astype(float)
    matrix.data = np.maximum([membership for row in rows for membership in row.values()], 1e-9)
    return GeneSets(genes, names, names, matrix)


def _place(listing: RawGeneSets, document: InputFile) -> dict[str, str]:
    """The one module of each gene that has any."""
    listed = {gene: modules for gene, modules in listing.terms_of.items() if modules}
    overlapping = [gene for gene, modules in listed.items() if len(modules) > 1]
    sizes = Counter(module for modules in listed.values() for module in modules)
    # A hierarchy lists its root first, and that would take every gene.
    if not listing.ours and min(sizes.values()) < max(sizes.values()) == len(listed):
        rule = "the smallest module that holds it, as they are nested"
        placed = {gene: min(modules, key=sizes.__getitem__) for gene, modules in listed.items()}
    else:
        rule = "the module of its largest membership, or else in the first that lists it"
        placed = {gene: max(modules, key=modules.__getitem__) for gene, modules in listed.items()}
    document.count("repeated genes merged", listing.repeats)
    document.count("genes in several modules", len(overlapping))
    if overlapping:
        document.notes.warn(
            f"{document.path}: the modules overlap in {len(overlapping):,} genes "
            f"({examples(overlapping)}). They are scored as they are, but for the mutual "
            f"information, which needs a partition. There each gene is kept in {rule}."
        )
    return placed
