"""Decompress and decode a file into blocks of whole lines, within limits on its size."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from itertools import chain
from pathlib import Path, PurePosixPath
from typing import IO, Any

import numpy as np

from nfcce.data.gene_ids import examples
from nfcce.data.notes import Notes
from nfcce.errors import InputError, option
from nfcce.io.sources import LayerSource, Source
from nfcce.progress import progress

CHUNK = 2**16  # Small enough that the cells of a block stay in the processor's cache.
MAX_LINE = 32 * 2**20
MAX_SIZE = 32 * 2**30
# Limits on the compression ratio. A matrix of zeros compresses well too, so lines are counted.
MAX_BYTES_PER_BYTE, MAX_LINES_PER_BYTE, HARMLESS_SIZE = 900, 3, 4 * 2**20

DECOMPRESSORS: dict[bytes, Callable[..., Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d1AY": bz2.open,
    rb"\xfd7zXZ": lzma.open,
}
ZIP = (b"PK\x03\x04", b"PK\x05\x06")
READ_ERRORS = (
    OSError,
    EOFError,
    ValueError,
    RuntimeError,
    zlib.error,
    lzma.LZMAError,
    zipfile.error,
)
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # Before UTF-16's mark, with which it starts.
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# For the bytes that are not UTF-8, which the decoder hands over as surrogates.
WINDOWS_1252 = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(128, 256)}

# Files that are given in place of data by mistake: their first bytes, and what they are.
UNSUPPORTED = {
    rb"(?is)\s*(<\?xml.*?>\s*)?(<!--.*?-->\s*)?<(!doctype html|html|head|body)\b": (
        "a web page (HTML), not data. Download the raw file, not the page that shows it."
    ),
    rb"(?i)\s*([45]\d\d:? )?(not found|forbidden|unauthorized|access denied)\s*$": (
        "a server's error message, not data. Check the address, and download the file again."
    ),
    rb"version https://git-lfs": "a Git LFS pointer, not data. Fetch the file with `git lfs pull`.",
    rb"(\.\./)*(\.git)?/annex/objects/": "a git-annex pointer. Fetch it with `git annex get`.",
    rb"%PDF-": "a PDF. Export the data as a table.",
    rb"\{\\rtf": "rich text (RTF). Save it as plain text.",
    rb"%%MatrixMarket": "a Matrix Market file, which has no gene names. Export an edge list.",
    rb"(strict )?(di)?graph( \S+)?\s*\{": "a Graphviz drawing. Export an edge list, or GraphML.",
    rb"(?s).{257}ustar(\x00|  \x00)": "a tar archive. Unpack it, and give the files inside.",
    rb"# Created by Octave": "in Octave's text format. Save it with `save -v7`.",
    rb"\x89HDF|MATLAB 7\.3": "HDF5 or MATLAB 7.3. Save it with `save -v7`, or export a table.",
}
# These are read as networks, and as nothing else.
GRAPHS = {
    rb"\s*<(\?xml|graphml)": "XML. Export it as a table.",
    rb"(?i)\*vertices\s": "a Pajek file. Give it as a layer.",
    rb"(Creator .*\s*)?graph\s*\[": "GML. Give it as a layer.",
}


def short_name(path: Path) -> str:
    """Return the file's name without the suffixes of its format and its compression."""
    suffixes = r"(?i)(\.[a-z][a-z\d]{1,7})??(\.(gz|bz2|xz|zip))*$"
    return re.sub(suffixes, "", path.name, count=1) or path.name


def unpack(source: Source, members: list[str]) -> Iterator[bytes]:
    """Yield a file's decompressed content in chunks, and add a zip archive's files to `members`.

    The file is read once, so it may be a pipe.
    """
    path = Path(source.path)
    with ExitStack() as stack:
        try:
            raw = stack.enter_context(path.open("rb"))
        except OSError as error:
            raise InputError(f"{error.strerror}. Check the path.", path) from error
        size, lines = 0, 0
        advance = stack.enter_context(progress(f"reading {path.name}", None, "B"))
        try:
            stream = _open_content(raw, source, stack, members)
            while chunk := stream.read(CHUNK):
                size, lines = size + len(chunk), lines + count(chunk, "\n") + count(chunk, "\r")
                check_size(size, MAX_SIZE, source)
                if size > HARMLESS_SIZE and raw.seekable():
                    _refuse_bomb(size, lines, raw.tell(), source)
                advance(len(chunk))
                yield chunk
        except InputError:
            raise
        except READ_ERRORS as error:
            cause = f"the file is damaged or cut short ({error}). Download or copy it again."
            raise InputError(cause, path) from error


def count(text: str | bytes, mark: str) -> int:
    """Count an ASCII character in a chunk, ten times faster than `text.count` does."""
    codes = text.encode(errors="replace") if isinstance(text, str) else text
    return int(np.count_nonzero(np.frombuffer(codes, np.uint8) == ord(mark)))


def check_size(size: int, limit: int, source: Source) -> None:
    if size > limit:
        cause = f"the content is over the limit of {limit // 2**20:,} MiB. Keep only what you need."
        raise InputError(cause, source.path)


def _refuse_bomb(size: int, lines: int, packed: int, source: Source) -> None:
    """Raise an error if the file expands further than real data does."""
    if packed and (size > MAX_BYTES_PER_BYTE * packed or lines > MAX_LINES_PER_BYTE * packed):
        raise InputError(
            "the file is packed more tightly than data can be, like a decompression bomb. "
            "If it is real data, unpack it first.",
            source.path,
        )


def _open_content(
    raw: io.BufferedReader, source: Source, stack: ExitStack, members: list[str]
) -> IO[bytes]:
    """Open the data inside a zip archive or a compressed file. A workbook stays packed."""
    stream: Any = raw
    if raw.peek(4).startswith(ZIP):
        archive = stack.enter_context(zipfile.ZipFile(raw))
        if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):  # A workbook.
            raw.seek(0)
            return raw
        members += [name for name in archive.namelist() if not _is_auxiliary(name)]
        stream = stack.enter_context(archive.open(choose_sheet(members, "files", source)))
    for _ in range(2):  # A download is sometimes compressed once more on its way.
        for signature, decompress in DECOMPRESSORS.items():
            if re.match(signature, stream.peek(8)):
                stream = stack.enter_context(decompress(stream))
    return stream


def _is_auxiliary(name: str) -> bool:
    """Tell whether an archive's member is a folder, a hidden file, a README or a licence."""
    leaf = PurePosixPath(name).name.lower()
    return name.endswith("/") or leaf.startswith((".", "readme", "license", "licence"))


def choose_sheet(names: Sequence[str], kind: str, source: Source) -> str:
    """Return the sheet of a workbook, or the file of an archive, that is to be read."""
    if not names:
        raise InputError("the file is empty.", source.path)
    if source.sheet is None and len(names) == 1:
        return names[0]
    for name in names:
        if str(source.sheet) in (name, PurePosixPath(name).name):
            return name
    problem = (
        f"there are several {kind}" if source.sheet is None else f"there is no '{source.sheet}'"
    )
    raise InputError(
        f"{problem}. Set {option('sheet')} to one of: {examples(names, 12)}", source.path
    )


def refuse_unsupported(start: bytes, source: Source) -> None:
    """Raise an error that names the file's type, if its first bytes show that it is not data."""
    for pattern, what in (
        UNSUPPORTED | ({} if isinstance(source, LayerSource) else GRAPHS)
    ).items():
        if re.match(pattern, start[:2000].removeprefix(codecs.BOM_UTF8)):
            raise InputError(f"this is {what}", source.path)


def decode(chunks: Iterable[bytes], start: bytes, source: Source, notes: Notes) -> Iterator[str]:
    """Yield blocks of whole lines, each of which ends with a line feed."""
    newlines = io.IncrementalNewlineDecoder(None, translate=True)
    unfinished, line = "", 1
    for piece in decode_chunks(chunks, start, source, notes):
        piece = newlines.decode(piece)
        if "\0" in piece:
            raise InputError(
                "this is binary, not text. Export it as a table, or if it is text, "
                f"set {option('encoding')}.",
                source.path,
                line + piece.count("\n", 0, piece.index("\0")),
            )
        end = piece.rfind("\n") + 1
        if end:
            yield normalise(unfinished + piece[:end])
            unfinished, line = "", line + count(piece, "\n")
        unfinished += piece[end:]
        if len(unfinished) > MAX_LINE:
            cause = (
                f"the line is over the limit of {MAX_LINE // 2**20} MiB. Is this the right file?"
            )
            raise InputError(cause, source.path, line)
    if unfinished := unfinished.removesuffix("\x1a"):  # DOS's end-of-file mark.
        yield normalise(unfinished + "\n")


def decode_chunks(
    chunks: Iterable[bytes], start: bytes, source: Source, notes: Notes
) -> Iterator[str]:
    """Decode bytes into pieces of text, which may end within a line.

    Unless an encoding is given, bytes that are not UTF-8 are read as Windows-1252, with a warning.
    """
    encoding = source.encoding or _wide_encoding(start)
    make_decoder = codecs.getincrementaldecoder(encoding or "utf-8")
    decoder, guessed = make_decoder("strict" if encoding else "surrogateescape"), False
    for chunk in chain(chunks, [b""]):
        try:
            text = decoder.decode(chunk, final=not chunk)
        except UnicodeError:
            cause = f"the text is not valid {encoding}. Set {option('encoding')}."
            raise InputError(cause, source.path) from None
        if not text.isascii() and re.search("[\udc80-\udcff]", text):
            text, guessed = text.translate(WINDOWS_1252), True
        yield text
    if guessed:
        notes.warn(
            f"{source.path} is not UTF-8, and was read as Windows-1252. "
            f"If accents look wrong, set {option('encoding')}."
        )


def _wide_encoding(start: bytes) -> str | None:
    """Detect UTF-16 or UTF-32, by a byte-order mark or by the NUL bytes of ASCII text."""
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return encoding
    if re.match(rb"([^\0]\0){4}", start):
        return "utf-16-le"
    return "utf-16-be" if re.match(rb"(\0[^\0]){4}", start) else None


def normalise(text: str) -> str:
    """Remove invisible characters and compose accents, so that ids that look equal are equal."""
    if text.isascii():
        return text
    visible = re.sub("[\ufeff\u200b\u200e\u200f\u2060]", "", text).replace("\xa0", " ")
    return unicodedata.normalize("NFC", visible)
