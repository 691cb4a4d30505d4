"""Annotation formats: one module each, listed in `nfcce.io.sources.SET_FORMATS`.

A module has `recognises(document) -> bool` and `read(document, source, wanted) -> Iterator[Pair]`,
where `wanted(name)` tells whether a name is one of the network's genes. It only parses: filters,
the matching of genes and propagation are dealt with in `annotations`.
"""
