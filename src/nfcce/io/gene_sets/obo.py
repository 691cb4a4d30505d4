"""Parse the terms of an OBO file, by versions 1.2 and 1.4 of the format."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from nfcce.io.tables.input_file import InputFile

USED_LINE = re.compile(
    r"^[ \t]*(?:(\[\w+\])|(id|name|(?:default-)?namespace|alt_id|is_a|relationship|is_obsolete|"
    r"replaced_by)[ \t]*:((?:[^\\!\n]+|\\[\s\S])*))",  # Up to a comment. \ can join two lines.
    re.MULTILINE,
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


def read_terms(file: InputFile) -> dict[str, Term]:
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
        for heading, tag, text in USED_LINE.findall(block):
            if heading:
                yield kind, tags
                kind, tags = heading, []
            elif value := MARKUP.sub(_unescape, text).strip():
                tags.append((tag, value))
    yield kind, tags


def _unescape(markup: re.Match[str]) -> str:
    return ESCAPES.get(markup[1], markup[1] or "")
