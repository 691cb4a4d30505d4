"""Formats of gene sets: one module each, listed in `nfcce.io.sources.SET_FORMATS`.

A module has `recognises(document) -> bool` and `read(document, source, role) -> Iterator[Pair]`.
It only parses, and says how: `listing` filters, and `sets` matches genes and propagates terms.
A tool's plain table needs no module, only an entry in `signatures.toml`.
"""
