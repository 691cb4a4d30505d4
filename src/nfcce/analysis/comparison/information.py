"""The information content of each term, as goatools computes it on its graph of the ontology."""

from dataclasses import replace

import numpy as np
from goatools.godag.consts import NAMESPACE2GO
from goatools.obo_parser import GOTerm
from goatools.semantic import TermCounts, get_info_content

from nfcce.data.gene_sets import GeneSets
from nfcce.io.gene_sets.ontology import Ontology


def with_information(annotations: GeneSets, ontology: Ontology | None) -> GeneSets:
    """Add each term's -ln of the share that has it, among the genes annotated in its branch."""
    graph, matrix = _go_graph(annotations.terms, ontology), annotations.matrix
    if ontology:  # goatools propagates by itself, so each gene's most specific terms are enough.
        matrix = matrix > matrix @ ontology.parents_among(annotations.terms)
    terms = np.array(annotations.terms, object)
    rows = np.split(terms[matrix.indices], matrix.indptr[1:-1])
    counts = TermCounts(graph, {gene: set(row) for gene, row in enumerate(rows) if len(row)})
    information = [get_info_content(term, counts) for term in annotations.terms]
    return replace(annotations, information=np.array(information, np.float32))


def _go_graph(terms: list[str], ontology: Ontology | None) -> dict[str, GOTerm]:
    """Link goatools' terms by is_a and part_of. One with no parent goes below its branch's root.

    goatools' own reader would stop at the damaged or packed files that ours takes.
    """
    graph = {term: GOTerm() for term in (*terms, *NAMESPACE2GO.values())}
    branch_of = (ontology.namespaces if ontology else {}) | {x: y for y, x in NAMESPACE2GO.items()}
    if ontology:
        for child, parent in zip(*ontology.parents_among(terms).nonzero(), strict=True):
            graph[terms[child]].parents.add(graph[terms[parent]])
    for key, term in graph.items():
        term.id = term.item_id = key
        term.level = term.depth = 0
        is_go = branch_of.get(key) in NAMESPACE2GO
        term.namespace = branch_of[key] if is_go else "biological_process"
        if not term.parents and (root := graph[NAMESPACE2GO[term.namespace]]) is not term:
            term.parents.add(root)
    return graph
