"""Read gene sets. Each format is a line of `raw.FORMATS`, whose reader yields `Pair`s.

A reader only parses: `raw` filters, and `annotations` matches genes and propagates terms. A tool's
plain table needs no reader, only an entry in `signatures.toml`.
"""
