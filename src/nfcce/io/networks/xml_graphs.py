"""Parse XML element by element. No entity is expanded, and nothing is fetched."""

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from nfcce.io.networks.graphs.text import HINT, check_depth, opening
from nfcce.io.tables.input_file import InputFile

STEP = 2**20
MAX_TAG = 8 * 2**20  # The parser starts an unfinished tag again at each step.
ROOT = re.compile(r"(?s)(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*(?:\[.*?\]\s*)?>)*+<([\w:.-]+)")
ENTITY = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)\w+;")


@dataclass(slots=True)
class Element:
    """An XML element, with its text and children if they were asked for."""

    tag: str  # Without its prefix.
    attributes: dict[str, str]
    line: int
    depth: int  # The root's is 0.
    pieces: list[str] = field(default_factory=list)
    children: list["Element"] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(self.pieces).strip()

    def find(self, tag: str) -> Iterator["Element"]:
        """Yield the descendants with this tag, in document order."""
        waiting = self.children[::-1]
        while waiting:
            if (element := waiting.pop()).tag == tag:
                yield element
            waiting += element.children[::-1]


def root(file: InputFile) -> str | None:
    """Return the outermost tag, or None if the file is not XML."""
    found = ROOT.match(opening(file))
    return found[1].rpartition(":")[2] if found else None


def elements(
    text: str, file: InputFile, whole: Container[str], bare: Container[str] = ()
) -> Iterator[Element]:
    """Yield elements as they end: those in `whole` with their content, those in `bare` without."""
    parser = expat.ParserCreate("utf-8")
    stack, ended = list[Element](), list[Element]()
    keeping = 0  # How many of the open elements are wanted whole.

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal keeping
        element = Element(name.rpartition(":")[2], attributes, parser.CurrentLineNumber, len(stack))
        check_depth(element.depth, file, element.line)
        if keeping:
            stack[-1].children.append(element)
        keeping += element.tag in whole
        stack.append(element)

    def end(_: str) -> None:
        nonlocal keeping
        element = stack.pop()
        keeping -= element.tag in whole
        if element.tag in whole or element.tag in bare:
            ended.append(element)

    def characters(piece: str) -> None:
        if keeping:
            stack[-1].pieces.append(piece)

    def doctype(_: str, system: str | None, public: str | None, declarations: int) -> None:
        # Under a DOCTYPE that is not read, the parser would drop an entity in silence.
        if declarations or ENTITY.search(text):
            cause = "the XML has entities or other declarations of its own, which are not read"
            raise file.error(f"{cause}. Export it without them.", parser.CurrentLineNumber)

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = characters, doctype
    # The text is decoded already, and its declaration would be refused below a blank line.
    prologue = re.match(r"(\s*<\?xml[^>]*>)?", text)
    assert prologue
    fed, blank = 0, "\n" * prologue[0].count("\n")
    for at in range(prologue.end(), len(text) + 1, STEP):
        piece, blank = (blank + text[at : at + STEP]).encode(errors="replace"), ""
        try:
            parser.Parse(piece, at + STEP > len(text))
        except expat.ExpatError as error:
            cause = f"the XML is damaged or cut short ({expat.ErrorString(error.code)}). {HINT}"
            raise file.error(cause, error.lineno) from None
        if (fed := fed + len(piece)) - parser.CurrentByteIndex > MAX_TAG:
            cause = f"a tag or comment is over the limit of {MAX_TAG // 2**20} MiB. {HINT}"
            raise file.error(cause, parser.CurrentLineNumber)
        yield from ended
        ended.clear()
