"""The user's cache folder, which holds each download once, and what was parsed from it."""

import hashlib
import logging
import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from nfcce import __version__
from nfcce.data.notes import Notes
from nfcce.errors import InputError
from nfcce.io.checksums import DIGESTS, verified
from nfcce.io.download import DownloadError, download
from nfcce.io.locks import exclusive
from nfcce.io.sources import Source

log = logging.getLogger(__name__)

File = dict[str, Any]  # A `path` in the download folder, its `url`, checksums and reading options.
Parsed = TypeVar("Parsed")

CURE = "or set NFCCE_MIRROR to a folder that holds them under the same names"


def cache_folder() -> Path:
    """Return NFCCE_CACHE, or else the folder that the platform has for the purpose."""
    from platformdirs import user_cache_path

    return Path(os.environ.get("NFCCE_CACHE") or user_cache_path("nfcce")).expanduser().absolute()


def is_cached(files: Sequence[File]) -> bool:
    return all((cache_folder() / file["path"]).is_file() for file in files)


def origin_of(file: File) -> dict[str, Any]:
    """Return a file's URLs and checksums, as `download` takes them."""
    urls = [file["url"]] if isinstance(file["url"], str) else file["url"]
    return {"urls": urls} | {key: file[key] for key in DIGESTS if key in file}


def fetch(files: Sequence[File], mirror: str | None = None) -> None:
    """Download those that the cache lacks. If one fails, the error lists all that are missing."""
    mirror = mirror or os.environ.get("NFCCE_MIRROR")
    for file in files:
        if (target := cache_folder() / file["path"]).is_file():
            continue
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            with exclusive(target.with_name(f".{target.name}.lock")):
                if not target.is_file():  # Another run may have fetched it meanwhile.
                    download(file["path"], origin_of(file), target, mirror)
        except DownloadError as error:
            raise DownloadError(error.cause, _how_to_fetch(files)) from error
        except OSError as error:
            cause = f"the cache cannot be written ({error.strerror})."
            raise InputError(
                f"{cause} Set NFCCE_CACHE to another folder.", target.parent
            ) from error


def _how_to_fetch(files: Sequence[File]) -> str:
    missing = {x["path"]: origin_of(x)["urls"][0] for x in files if not is_cached([x])}
    lines = "".join(f"\n  {name}  from  {url}" for name, url in missing.items())
    return f"Fetch these on another machine, and put them in {cache_folder()}, {CURE}:{lines}"


def in_cache(file: File) -> File:
    """Return a fetched file as a reader takes it: its path and its reading options."""
    local = {key: value for key, value in file.items() if key != "url"}
    return verified(local | {"path": cache_folder() / file["path"]})


def parsed_once(
    sources: Sequence[Source],
    parse: Callable[[], Parsed],
    save: Callable[[Path, Parsed], None],
    load: Callable[[Path], Parsed],
    *depends_on: object,
) -> Parsed:
    """Parse files, or load what an earlier run stored if they all are downloads in the cache."""
    paths = [source.path for source in sources]
    # The workflow's paths are text. It stores each step by itself.
    if not all(isinstance(x, Path) and x.is_relative_to(cache_folder()) for x in paths):
        return parse()
    stamps = [(stat.st_size, stat.st_mtime_ns) for stat in map(os.stat, paths)]
    key = hashlib.sha256(repr((__version__, sources, stamps, depends_on)).encode()).hexdigest()
    stored = cache_folder() / "parsed" / f"{Path(paths[0]).name}.{key[:16]}.npz"
    with suppress(OSError, InputError):  # It is absent or damaged, and so is made anew.
        loaded = load(stored)
        for warning in getattr(loaded, "notes", Notes()).warnings:
            log.warning(warning)
        return loaded
    parsed = parse()
    with suppress(OSError):  # A cache that cannot be written only costs time.
        save(stored, parsed)
    return parsed
