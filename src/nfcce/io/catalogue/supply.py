"""Download what `dataset` and `organism` stand for into the cache, for the commands and Python."""

import logging

from nfcce.errors import InputError, option
from nfcce.io.catalogue.cache import File, cache_folder, fetch, in_cache, is_cached
from nfcce.io.catalogue.entries import supplied_for
from nfcce.io.dataset import FILE_KEYS, Entry, files_under, map_files
from nfcce.io.download import DownloadError

log = logging.getLogger(__name__)


def supply(entry: Entry) -> Entry:
    """Return the keys that the entry's names add, with every file fetched."""
    keys, choices = supplied_for(entry, fits=not entry.get("modules"))
    if entry.get("layers") or entry.get("expression"):  # The user's files then name the result.
        keys.pop("title", None)
    elif "string_links" in keys:
        keys.setdefault("title", f"STRING, {entry['organism']}")
    if not all(isinstance(file, dict) for file in _files(keys)):
        cause = f"{option('dataset')} is '{entry['dataset']}', which only the workflow simulates."
        raise InputError(f"{cause} To try it: nfcce run")
    if entry.get("ontology"):
        choices = [{"annotations": choice["annotations"]} for choice in choices]
    if not is_cached(required := _files(keys)):
        log.info("Downloading into %s, once", cache_folder())
        try:
            fetch([*required, *(x for choice in choices[:1] for x in _files(choice))])
        except DownloadError:
            if not is_cached(required):
                raise
    return map_files(keys | _annotations(choices), lambda _, file: in_cache(file))


def _annotations(choices: list[Entry]) -> Entry:
    """Take the best GO terms that are at hand, or else can be had. Modules can do without."""
    chosen = next((choice for choice in choices if is_cached(_files(choice))), None)
    for choice in [] if chosen else choices:
        try:
            fetch(_files(chosen := choice))
            break
        except DownloadError:
            chosen = None
    if choices and chosen is not choices[0]:
        urls = " and ".join(f"{x['url'][0]} as {x['path']}" for x in _files(choices[0]))
        effect = "those in STRING's file are used" if chosen else "the modules get no names"
        log.warning(
            f"the files of GO could not be downloaded, so {effect}. Give "
            f"{option('annotations')} and {option('ontology')}, or fetch {urls} "
            f"in {cache_folder()}."
        )
    return chosen or {}


def _files(entry: Entry) -> list[File]:
    return [file for key in FILE_KEYS for file in files_under(entry, key)]
