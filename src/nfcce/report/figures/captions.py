"""The title and caption of each figure. Reading this table imports no numerical library."""

from typing import NamedTuple


class Caption(NamedTuple):
    """The title of a figure, and the text below it."""

    title: str
    text: str


CAPTIONS = {
    "references": Caption(
        "Agreement with known gene sets",
        "Adjusted mutual information (AMI) between each method's modules and the reference sets: "
        "0 by chance, 1 for a perfect match. The share of genes in modules of 3 to 100 shows "
        "whether a method gains by leaving genes out.",
    ),
    "methods": Caption(
        "Redundancy by method",
        "Mean redundancy of each method's modules. Smaller modules score higher whatever their "
        "genes, so judge a bar by how far it passes its value for shuffled genes.",
    ),
    "layers_vs_fused": Caption(
        "Each layer alone against their fusion",
        "Mean redundancy of the modules found in each layer alone (blue) and in all layers fused "
        "(red). The black mark is the value for modules of the same sizes with the genes shuffled.",
    ),
    "layers_vs_fused_excess": Caption(
        "The same, above chance",
        "Mean redundancy less its value for shuffled genes. This takes away the lead that a "
        "small layer gets from its small modules.",
    ),
    "layers_vs_fused_enrichment": Caption(
        "Functions found in each layer and in the fusion",
        "The number of distinct terms that are enriched in some module, and of genes in modules "
        "that have such a term.",
    ),
}
