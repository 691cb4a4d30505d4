"""Decode a graph file as a whole. It is not read by lines, since XML or JSON may be just one."""

import html
import re
from dataclasses import replace

from nfcce.io.tables import decoding
from nfcce.io.tables.input_file import InputFile

MAX_SIZE = 2**29
MAX_DEPTH = 100
HINT = "Export or download the file again."
# Unicode is detected from the bytes, whatever is declared. idna and punycode are for host names.
DECLARED_ENCODING = re.compile(
    rb"""(?i)\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf-?(?:8|16|32)|ucs|unicode|idna|puny)([\w.-]+)"""
)


def opening(file: InputFile) -> str:
    """Return the ASCII characters at the file's start, in any encoding, without consuming them."""
    return file.start.replace(b"\0", b"").decode("ascii", "ignore")


def whole(file: InputFile) -> str:
    """Return all the text, decoded as the user or else the XML declaration says."""
    source, start = file.source, file.start
    if not source.encoding and (declared := DECLARED_ENCODING.match(start)):
        source = replace(source, encoding=declared[1].decode())
    pieces, size = [], 0
    for piece in decoding.decode_chunks(file.chunks(), start, source, file.notes):
        decoding.check_size(size := size + len(piece), MAX_SIZE, source)
        pieces.append(piece)
    text = "".join(pieces).lstrip("\ufeff").removesuffix("\x1a")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if not text or text.isspace():
        raise file.error("the file is empty.")
    if (at := text.find("\0")) >= 0:
        raise file.error(f"this is binary, not text. {HINT}", text.count("\n", 0, at) + 1)
    return text


def check_depth(depth: int, file: InputFile, line: int) -> None:
    if depth > MAX_DEPTH:
        cause = f"the nesting is over the limit of {MAX_DEPTH} levels. Is this the right file?"
        raise file.error(cause, line)


def unquote(token: str) -> str:
    """Remove the quotes and HTML escapes from a value of GML or Pajek."""
    value = token.strip('"')
    if "&" not in value:
        return value
    return re.sub(r"&#?\w{1,10};", lambda found: html.unescape(found[0]), value)
