"""Download a file from the first URL that gives the right bytes, retrying those that are busy."""

import logging
from dataclasses import dataclass
from pathlib import Path
from time import monotonic, sleep
from typing import Any
from urllib.parse import quote

from nfcce.errors import InputError
from nfcce.io.files import StrPath
from nfcce.io.transfer import PermanentError, Transfer, TransferError, UnreachableError

log = logging.getLogger(__name__)

# The seconds before each new try.
PAUSES = (2, 4, 9, 15, 30, 60, 120, 120, 240)
PAUSES_OFFLINE = (1, 4)
LONGEST_PAUSE = 300  # Whatever the server asks for.


class DownloadError(InputError):
    """No URL gave the file."""

    def __init__(self, cause: str, cure: str) -> None:
        self.cause = cause
        super().__init__(f"{cause}\n{cure}")


@dataclass
class _Candidate:
    """A URL that may still give the file, and when to try it next."""

    transfer: Transfer
    next_try: float = 0
    failed_tries: int = 0
    most_bytes: int = 0
    reached: bool = False

    def postpone(self, failure: TransferError) -> bool:
        """Set the time of the next try. Returns whether there is to be one."""
        self.reached |= not isinstance(failure, UnreachableError)
        if self.transfer.size > self.most_bytes:  # Progress resets the count of failures.
            self.most_bytes, self.failed_tries = self.transfer.size, 0
        pauses = PAUSES if self.reached else PAUSES_OFFLINE
        if isinstance(failure, PermanentError) or self.failed_tries >= len(pauses):
            return False
        requested = min(failure.retry_after, LONGEST_PAUSE)
        self.next_try = monotonic() + max(pauses[self.failed_tries], requested)
        self.failed_tries += 1
        return True


def download(
    name: str,
    origin: dict[str, Any],
    target: StrPath,
    mirror: str | None = None,
    *,
    timeout: float = 30,
) -> None:
    """Download a file to `target`, and verify its checksum.

    `name` is tried under the mirror first, then each of the `urls` of `origin`, which holds the
    checksums too. If none gives the file, an InputError lists why each one failed.
    """
    urls = [_in_mirror(mirror, name), *origin["urls"]] if mirror else origin["urls"]
    transfers = [Transfer(url, name, Path(target), origin, timeout) for url in dict.fromkeys(urls)]
    candidates = [_Candidate(transfer) for transfer in transfers]
    failures: dict[str, TransferError] = {}
    while candidates:
        candidate = min(candidates, key=lambda candidate: candidate.next_try)
        url = candidate.transfer.url
        if (pause := candidate.next_try - monotonic()) > 0:
            log.info("%s: waiting %.0f s to try %s again", name, pause, url)
            sleep(pause)
        try:
            candidate.transfer.run()
        except TransferError as failure:
            log.info("%s: %s", url, failure)
            failures[url] = failure
            if not candidate.postpone(failure):
                candidates.remove(candidate)
        else:
            log.info("%s: fetched from %s", name, url)
            for transfer in transfers:
                transfer.discard()
            return
    tried = "".join(f"\n  {url}: {failure}" for url, failure in failures.items())
    kept = max((transfer.size for transfer in transfers), default=0)
    resume = f"\nRun again to go on from the {kept:,} bytes that came." if kept else ""
    raise DownloadError(
        f"could not download {name}.{tried}{resume}",
        f"You can fetch it on another machine and put it at {Path(target).resolve()}, or set "
        f"`mirror` to a folder that holds {name}.",
    )


def _in_mirror(mirror: str, name: str) -> str:
    if "://" in mirror:
        return f"{mirror.rstrip('/')}/{quote(name)}"
    return Path(mirror, name).expanduser().resolve().as_uri()
