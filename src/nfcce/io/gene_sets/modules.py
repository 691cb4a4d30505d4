"""Read modules from nfcce or from another tool, and reduce them to a partition."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence

import numpy as np

from nfcce.data.gene_ids import Spellings, examples, natural_order, note_respellings, warn_of_dates
from nfcce.data.gene_sets import GeneSets
from nfcce.data.notes import Notes
from nfcce.data.organism_genes import OrganismGenes
from nfcce.data.partition import Partition, by_falling_size
from nfcce.io.files import StrPath
from nfcce.io.gene_sets.pairs import Purpose, incidence
from nfcce.io.gene_sets.raw import RawGeneSets, read_raw_sets
from nfcce.io.mapping import Renaming
from nfcce.io.sources import SetSource, Source
from nfcce.io.tables.input_file import InputFile


def read_modules(
    given: StrPath | SetSource,
    notes: Notes | None = None,
    known: Collection[str] = (),
    mapping: Sequence[Source] = (),
    organism: OrganismGenes | None = None,
) -> tuple[Partition, list[str], GeneSets | None]:
    """Return the partition (genes sorted), each label's name, and the sets if they overlap.

    A gene that is among the `known` in another version or letter case takes that spelling.
    """
    source = given if isinstance(given, SetSource) else SetSource(given)
    file = InputFile(source, Notes() if notes is None else notes)
    raw = read_raw_sets(file, source, Purpose("modules", partition=True, uses_term_details=False))
    if mapping:
        _rename(raw, Renaming(mapping, file.notes), known, file)
    if organism:
        _replace_names(raw, organism.onto(known, raw.terms_of, file.name, file.notes))
    respelt = Spellings(known).match(raw.terms_of)
    note_respellings(respelt, file.name, file.notes)
    raw.terms_of.update({new: raw.terms_of.pop(old) for old, new in respelt.items()})
    genes, module_of = sorted(raw.terms_of), _assign_modules(raw, file)
    warn_of_dates(genes, str(file.path), file.notes)

    names = sorted(set(module_of.values()), key=natural_order)
    label_of = {name: label for label, name in enumerate(names)}
    labels = np.array([label_of[module_of[gene]] if gene in module_of else -1 for gene in genes])
    if not (raw.from_nfcce and all(map(str.isdecimal, names))):  # Our numbers stay as they are.
        labels = by_falling_size(labels)
        named = {label: module_of.get(gene, "") for gene, label in zip(genes, labels, strict=True)}
        names = [named[label] for label in range(len(names))]
    membership = [raw.terms_of[gene].get(module_of.get(gene, ""), 0.0) for gene in genes]
    return Partition(genes, labels, np.array(membership)), names, _overlapping(raw, genes)


def _rename(raw: RawGeneSets, rename: Renaming, known: Collection[str], file: InputFile) -> None:
    """Rename the genes, unless as many of them are `known` without that.

    Modules that were found with this mapping have the new names, and must not be renamed twice.
    """

    def matched(genes: set[str]) -> int:
        return len((genes | set(Spellings(known).match(genes).values())).intersection(known))

    rename.respell(genes := set(raw.terms_of))
    if 0 < matched(genes) >= matched(set(map(rename, genes))):
        file.read_as("modules whose genes need no renaming")
        return
    _replace_names(raw, rename.apply(genes))


def _replace_names(raw: RawGeneSets, names: dict[str, str]) -> None:
    listed, raw.terms_of = raw.terms_of, defaultdict(dict)
    for gene, memberships in listed.items():
        merged = raw.terms_of[names.get(gene, gene)]
        merged |= {module: max(x, merged.get(module, 0.0)) for module, x in memberships.items()}


def _overlapping(raw: RawGeneSets, genes: list[str]) -> GeneSets | None:
    """Return the modules as sets weighted by membership, or None if no gene is in two."""
    rows = [raw.terms_of[gene] for gene in genes]
    if max(map(len, rows)) < 2:
        return None
    names = sorted(set().union(*rows), key=natural_order)
    matrix = incidence(rows, names).astype(float)
    matrix.data = np.maximum([membership for row in rows for membership in row.values()], 1e-9)
    return GeneSets(genes, names, names, matrix)


def _assign_modules(raw: RawGeneSets, file: InputFile) -> dict[str, str]:
    """Choose one module for each gene that has any, and warn if the modules overlap."""
    listed = {gene: modules for gene, modules in raw.terms_of.items() if modules}
    overlapping = [gene for gene, modules in listed.items() if len(modules) > 1]
    sizes = Counter(module for modules in listed.values() for module in modules)
    # A hierarchy lists its root first, and that would take every gene.
    if not raw.from_nfcce and min(sizes.values()) < max(sizes.values()) == len(listed):
        rule = "the smallest module that holds it, as they are nested"
        module_of = {gene: min(modules, key=sizes.__getitem__) for gene, modules in listed.items()}
    else:
        rule = "the module of its largest membership, or else in the first that lists it"
        module_of = {
            gene: max(modules, key=modules.__getitem__) for gene, modules in listed.items()
        }
    file.count("repeated genes merged", raw.repeats)
    file.count("genes in several modules", len(overlapping))
    if overlapping:
        file.warn(
            f"the modules overlap in {len(overlapping):,} genes "
            f"({examples(overlapping)}). They are scored as they are, but for the mutual "
            f"information, which needs a partition. There each gene is kept in {rule}."
        )
    return module_of
