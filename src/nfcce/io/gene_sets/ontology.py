"""Read an ontology in OBO 1.2 or 1.4, and find the ancestors of its terms."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter

import numpy as np
from scipy.sparse import csr_array

from nfcce.data.notes import Notes
from nfcce.io.gene_sets.pairs import incidence
from nfcce.io.sources import NAMESPACES, Source
from nfcce.io.tables.input_file import InputFile

MAX_DEPTH = 100  # GO's is under 20.
# A pattern that starts with a line break is found much faster than one that starts with ^.
USED_LINE = re.compile(
    r"\n[ \t]*(?:(\[\w+\])|(id|name|(?:default-)?namespace|alt_id|is_a|relationship|is_obsolete|"
    r"replaced_by)[ \t]*:((?:[^\\!\n]+|\\[\s\S])*))",  # Up to a comment. \ can join two lines.
)
# An escape, or {name=value} modifiers and all that follows. Chemical names hold other braces.
MARKUP = re.compile(r"\\(.)|\{\s*[\w:./#-]+\s*=.*", re.DOTALL)
# Line breaks and tabs become spaces, since a name must fit a cell of a table.
ESCAPES = {"n": " ", "t": " ", "W": " ", "\n": ""}
PART_OF = ("part_of", "OBO_REL:part_of", "BFO:0000050")


@dataclass
class Term:
    """The tags of an OBO term that nfcce uses."""

    name: str = ""
    namespace: str = ""
    obsolete: bool = False
    is_a: set[str] = field(default_factory=set)
    part_of: set[str] = field(default_factory=set)
    alt_ids: set[str] = field(default_factory=set)
    replaced_by: set[str] = field(default_factory=set)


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

    def parents_among(self, terms: list[str]) -> csr_array:
        """Return the `terms` x `terms` matrix of parents. A term of another kind has none."""
        chosen = incidence([[x] if x in self.names else [] for x in terms], list(self.names))
        return csr_array(chosen @ self.parents @ chosen.T)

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
    terms = _read_terms(file)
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


def _read_terms(file: InputFile) -> dict[str, Term]:
    """Return the terms by id. Several stanzas with one id describe one term."""
    terms: dict[str, Term] = {}
    stanzas = _stanzas(file)
    _, header = next(stanzas)
    namespace = dict(header).get("default-namespace", "")
    for kind, tags in stanzas:
        if kind != "[Term]" or not tags:
            continue
        ids = {value for tag, value in tags if tag == "id"}
        if len(ids) != 1:
            problem = f"the ids {' and '.join(sorted(ids)[:2])}" if ids else "no id"
            raise file.error(f"this is not valid OBO: a term has {problem}. Download it again.")
        term = terms.setdefault(ids.pop(), Term(namespace=namespace))
        for tag, value in tags:
            match tag, value.split():
                case "name", _:
                    term.name = term.name or value
                case "namespace", _:
                    term.namespace = value
                case "is_obsolete", _:
                    term.obsolete = value.lower() == "true"
                case "is_a", [parent, *_]:
                    term.is_a.add(parent)
                case "relationship", [relation, whole, *_] if relation in PART_OF:
                    term.part_of.add(whole)
                case "alt_id", others:
                    term.alt_ids.update(others)
                case "replaced_by", others:
                    term.replaced_by.update(others)
    return terms


def _stanzas(file: InputFile) -> Iterator[tuple[str, list[tuple[str, str]]]]:
    """Yield the header, then each stanza: its kind, and its tags and values in order."""
    kind, tags = "", list[tuple[str, str]]()
    blocks = file.blocks()
    for block in blocks:
        if block.endswith("\\\n"):
            block += next(blocks, "")
        for heading, tag, text in USED_LINE.findall("\n" + block):
            if heading:
                yield kind, tags
                kind, tags = heading, []
            elif value := _plain(text):
                tags.append((tag, value))
    yield kind, tags


def _plain(text: str) -> str:
    """Return a tag's value without its escapes and modifiers. Few values have any."""
    return (MARKUP.sub(_unescape, text) if "\\" in text or "{" in text else text).strip()


def _unescape(markup: re.Match[str]) -> str:
    return ESCAPES.get(markup[1], markup[1] or "")
