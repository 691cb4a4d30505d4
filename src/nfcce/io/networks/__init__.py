"""Network formats: one module each, listed in `nfcce.io.sources.LAYER_FORMATS`.

A module has `recognises(document) -> bool` and `read(document, source, genes) -> Iterator[Edges]`.
It only parses: negative weights, thresholds, repeats and renaming are dealt with in `networks`.
A plain table of edges needs no module, only an entry in `tables.toml`.
"""
