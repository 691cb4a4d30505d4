"""Download from one URL, resuming from the bytes of an earlier try (RFC 9110, section 14)."""

import hashlib
import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from email.message import Message
from email.utils import parsedate_to_datetime
from http import HTTPStatus
from http.client import HTTPException, InvalidURL
from io import BufferedIOBase
from pathlib import Path
from typing import Any, BinaryIO
from urllib.error import HTTPError, URLError
from urllib.request import Request, urlopen

from nfcce.io import locks
from nfcce.io.checksums import DIGESTS, mismatch
from nfcce.io.files import atomic
from nfcce.progress import progress

log = logging.getLogger(__name__)

RETRY_STATUSES = (408, 425, 429)  # With 5xx, the statuses that are worth another try.


class TransferError(Exception):
    """A failure of the server or the connection, which may pass.

    Local errors, such as a full disk, are not among these: they are no reason to try elsewhere.
    """

    def __init__(self, reason: object, retry_after: float = 0) -> None:
        super().__init__(reason)
        self.retry_after = retry_after


class UnreachableError(TransferError):
    """No connection was made."""


class PermanentError(TransferError):
    """A failure that another try would only repeat."""


class _ResumeError(Exception):
    """The partial download cannot be resumed."""


class Transfer:
    """A resumable download from one URL.

    The bytes gather in a hidden file beside the target, which outlives a failed or killed job. A
    second hidden file names the version of the source that they belong to.
    """

    def __init__(
        self, url: str, name: str, target: Path, checksums: dict[str, Any], timeout: float
    ) -> None:
        self.url, self.name, self.target = url, name, target
        self.checksums, self.timeout = checksums, timeout
        stem = f".{target.name}.{hashlib.sha256(url.encode()).hexdigest()[:8]}"
        self._partial = target.with_name(f"{stem}.partial")
        self._version = target.with_name(f"{stem}.version")

    @property
    def size(self) -> int:
        """The number of bytes that the next try can resume from."""
        try:
            # Without one of these, the halves of two different files could be joined unnoticed.
            checkable = self._version.read_bytes() or DIGESTS.keys() & self.checksums
            return self._partial.stat().st_size if checkable else 0
        except FileNotFoundError:
            return 0

    def run(self) -> None:
        """Download and verify the target, or raise a TransferError."""
        with atomic(self.target) as scratch, self._open_locked() as file:
            try:
                self._receive(file, self.size)
            except _ResumeError as error:
                log.info("%s: starting afresh, since %s", self.name, error)
                file.truncate(0)
                self._receive(file, 0)
            self._partial.replace(scratch)

    def discard(self) -> None:
        self._partial.unlink(missing_ok=True)
        self._version.unlink(missing_ok=True)

    @contextmanager
    def _open_locked(self) -> Iterator[BinaryIO]:
        """Open and lock the partial file, since projects may share a download folder."""
        with self._partial.open("ab") as file:
            if not locks.acquire(file, self._partial):
                raise TransferError("another run is fetching it")
            try:
                yield file
            finally:
                file.flush()
                if not self.size:
                    self.discard()

    def _receive(self, file: BinaryIO, start: int) -> None:
        """Request the bytes from `start` on, append them, and verify the whole file."""
        headers = {"User-Agent": "nfcce"}  # Some hosts turn away Python's default agent.
        if start:
            headers["Range"] = f"bytes={start}-"
            if version := self._version.read_text("latin-1"):
                headers["If-Range"] = version
        with _classify_errors(self.url, resuming=start > 0):
            response = urlopen(Request(self.url, headers=headers), timeout=self.timeout)
        with response:
            if response.status != HTTPStatus.PARTIAL_CONTENT:  # All of it, whatever was asked.
                start, total = 0, _number(response.headers.get("Content-Length", ""))
                file.truncate(0)
                self._version.write_text(_version(response.headers), "latin-1")
            elif start:
                total = _total_if_continued(response.headers, start, headers.get("If-Range"))
                log.info("%s: going on from byte %s", self.name, f"{start:,}")
            else:
                raise PermanentError("a part came in place of the whole file")
            with progress(self.name, total or None, "B") as advance:
                advance(start)
                for chunk in _chunks(response, self.url):
                    advance(file.write(chunk))
        file.flush()
        if (size := self._partial.stat().st_size) < total:
            raise TransferError(f"cut off after {size:,} of {total:,} bytes")
        if problem := mismatch(self._partial, self.checksums) or _why_not_data(self._partial):
            file.truncate(0)
            raise _ResumeError(problem) if start else PermanentError(problem)


def _chunks(response: BufferedIOBase, url: str) -> Iterator[bytes]:
    with _classify_errors(url):
        while chunk := response.read1(1 << 16):  # Unlike read, it loses nothing to a timeout.
            yield chunk


@contextmanager
def _classify_errors(url: str, resuming: bool = False) -> Iterator[None]:
    """Turn network errors into TransferErrors that say whether another try is worthwhile."""
    try:
        yield
    except HTTPError as error:
        error.close()
        if error.code >= 500 or error.code in RETRY_STATUSES:
            raise TransferError(error, _retry_after(error.headers)) from error
        if resuming and error.code == HTTPStatus.REQUESTED_RANGE_NOT_SATISFIABLE:
            raise _ResumeError("the server has nothing after the bytes that were kept") from error
        raise PermanentError(error) from error
    except URLError as error:
        kind = PermanentError if url.startswith("file:") else UnreachableError
        raise kind(error.reason) from error
    except (ValueError, InvalidURL) as error:
        raise PermanentError(error) from error
    except (OSError, HTTPException) as error:
        raise TransferError(str(error) or type(error).__name__) from error


def _retry_after(headers: Message) -> float:
    """Return the seconds to wait that the server asks for, as a number or as a date."""
    asked = headers.get("Retry-After", "")
    with suppress(ValueError, OverflowError):
        now = _date(headers["Date"]) if "Date" in headers else datetime.now(UTC)  # Clocks differ.
        return (_date(asked) - now).total_seconds()
    return _number(asked)


def _date(text: str) -> datetime:
    return parsedate_to_datetime(text).replace(tzinfo=UTC)  # HTTP knows no other zone.


def _number(text: str) -> int:
    return int(text) if text.strip().isdecimal() else 0


def _version(headers: Message) -> str:
    """Return the ETag or date for If-Range. A weak tag is no use, as the bytes may differ."""
    version = headers.get("ETag") or headers.get("Last-Modified", "")
    return "" if version.startswith("W/") else version


def _total_if_continued(headers: Message, start: int, version: str | None) -> int:
    """Return the whole file's size, after checking that the response continues the partial file.

    Some servers heed Range, but not If-Range.
    """
    if version and _version(headers) not in (version, ""):
        raise _ResumeError("the file has changed")
    if not (sent := re.fullmatch(rf"bytes {start}-\d+/(\d+)", headers.get("Content-Range", ""))):
        raise _ResumeError("the server sent another part than the one asked for")
    return int(sent[1])


def _why_not_data(path: Path) -> str | None:
    """Return the reason if a download is a web page, a pointer or empty, or else None.

    Without a checksum, a proxy's login page would otherwise be kept as the file.
    """
    with path.open("rb") as file:
        start = file.read(200).lstrip().lower()
    if start.startswith((b"<!doctype html", b"<html")):
        return "a web page came in place of the file"
    if re.match(rb"version https://git-lfs|(\.\./)*(\.git)?/annex/objects/", start):
        return "a pointer of Git LFS or git-annex came in place of the file"
    return None if start else "the file is empty"
