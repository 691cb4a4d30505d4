"""Read network files. Each format is a module, listed in `nfcce.io.sources.LAYER_FORMATS`.

A module has `recognises(file) -> bool` and `read(file, source, genes) -> Iterator[Edges]`, and
declares its options with `file.takes_options`. It only parses: `build` deals with negative weights,
thresholds, repeats and renaming. A plain table of edges needs no module, only an entry in
`tables.toml`.
"""
