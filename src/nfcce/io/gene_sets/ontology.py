"""Read an OBO ontology, and find the ancestors of its terms."""

from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

import numpy as np
from scipy.sparse import csr_array

from nfcce.data.notes import Notes
from nfcce.io.gene_sets.obo import read_terms
from nfcce.io.gene_sets.pairs import incidence
from nfcce.io.sources import NAMESPACES, Source
from nfcce.io.tables.input_file import InputFile

MAX_DEPTH = 100  # GO's is under 20.


@dataclass(frozen=True)
class Ontology:
    """The terms in use with their parents, and the successors of those that are not."""

    names: dict[str, str]  # Of the terms in use, sorted.
    namespaces: dict[str, str]
    parents: csr_array  # Terms x terms, by is_a and part_of.
    successors: dict[str, set[str]]  # Of merged and obsolete terms.

    def current(self, term: str) -> set[str]:
        """Return the terms in use that stand for this one: itself, its successors, or none."""
        seen, pending = {term}, [term]
        while pending:
            following = self.successors.get(pending.pop(), set()) - seen
            seen |= following
            pending += following
        return {term for term in seen if term in self.names}

    def ancestry(self, terms: list[str]) -> csr_array:
        """Return the `terms` x all terms matrix that marks their current terms and ancestors."""
        reached = frontier = incidence([self.current(term) for term in terms], list(self.names))
        while frontier.nnz:
            frontier = frontier @ self.parents
            reached = reached + frontier
        return reached


def read_ontology(source: Source, notes: Notes) -> Ontology:
    """Read an OBO file, without links to missing terms or part_of links between GO's branches."""
    file = InputFile(source, notes)
    file.takes_options("an OBO file")
    terms = read_terms(file)
    live = {key: term for key, term in terms.items() if not term.obsolete}
    if not live:
        raise file.error("there is no [Term] here. Give an OBO file, such as go-basic.obo.")
    successors = {key: term.replaced_by for key, term in terms.items() if term.obsolete}
    successors |= {old: {key} for key in terms for old in terms[key].alt_ids if old not in live}

    parents, dangling, crossing = {}, 0, 0
    for key, term in live.items():
        stated = term.is_a | term.part_of
        known = {parent for parent in stated if parent in live}
        across = {p for p in known - term.is_a if _are_branches(term.namespace, live[p].namespace)}
        parents[key] = known - across
        dangling += len(stated - known)
        crossing += len(across)
    file.count("links to missing or obsolete terms ignored", dangling)
    file.count("part_of links between branches of GO ignored", crossing)
    names = {key: live[key].name for key in sorted(live)}
    namespaces = {key: term.namespace for key, term in live.items()}
    return Ontology(names, namespaces, _parent_matrix(parents, file), successors)


def _are_branches(first: str, second: str) -> bool:
    """Tell whether these are two of GO's branches. Elsewhere a namespace is only a label."""
    return first != second and first in NAMESPACES and second in NAMESPACES


def _parent_matrix(parents: dict[str, set[str]], file: InputFile) -> csr_array:
    """Return the terms x terms matrix of parents. Refuse a cycle, or too great a depth."""
    terms = sorted(parents)
    step = incidence([parents[term] for term in terms], terms)
    has_path = np.ones(len(terms), bool)  # Of as many steps as there have been rounds.
    for _ in range(MAX_DEPTH):
        has_path = step @ has_path
        if not has_path.any():
            return step
    try:
        TopologicalSorter(parents).prepare()
        problem = f"is over {MAX_DEPTH} terms deep"
    except CycleError as error:
        problem = f"has a cycle ({' > '.join(error.args[1][:10])})"
    hint = "Use one that is safe to propagate over, such as go-basic.obo."
    raise file.error(f"the ontology {problem}. {hint}")
