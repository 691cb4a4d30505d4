"""Add STRING's layers to the user's own, under the user's gene ids."""

from collections.abc import Sequence
from dataclasses import replace

from nfcce.data.multiplex import Multiplex
from nfcce.data.notes import Notes
from nfcce.io import store
from nfcce.io.catalogue.aliases import organism_genes
from nfcce.io.catalogue.cache import parsed_once
from nfcce.io.dataset import Dataset
from nfcce.io.networks.build import build_multiplex, warn_of_low_overlap


def with_string(
    own: Multiplex | None, dataset: Dataset, other_genes: Sequence[str] = ()
) -> Multiplex | None:
    """Return the multiplex, if any, with the STRING layers that the data set asks for.

    STRING's genes go by their symbols, unless the multiplex or `other_genes` has another id.
    """
    if not (links := dataset.string_links):
        return own
    (info, _), notes = dataset.aliases, Notes()
    string = parsed_once(
        [links, info],
        lambda: build_multiplex([links], [info]),
        store.save_multiplex,
        store.load_multiplex,
    )
    known = [*(own.genes if own else []), *other_genes]
    if not (known and (organism := organism_genes(dataset.aliases))):
        return string
    renamed = organism.onto(known, string.genes, "STRING", notes)
    string = replace(string, genes=[renamed.get(gene, gene) for gene in string.genes])
    joined = Multiplex.joined([string, own] if own else [string])
    warn_of_low_overlap(joined.layers, joined.genes, notes)
    return replace(joined, notes=joined.notes + notes, coexpression=own.coexpression if own else [])
