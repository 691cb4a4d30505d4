"""Read gene sets. Each format is a module, listed in `nfcce.io.sources.SET_FORMATS`.

A module has `recognises(file) -> bool` and `read(file, source, purpose) -> Iterator[Pair]`, and
declares its options with `file.takes_options`. It only parses: `raw` filters, and `annotations`
matches genes and propagates terms. A tool's plain table needs no module, only an entry in
`signatures.toml`.
"""
