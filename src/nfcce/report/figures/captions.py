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
    "redundancy_by_module": Caption(
        "The modules behind the bars",
        "Each module's redundancy against its size. Redundancy falls with size even for shuffled "
        "genes, so larger modules make a shorter bar. A module is above chance if it passes its "
        "shuffled value by more than any shuffle of a module of half its size or more does.",
    ),
    "layers_vs_fused_similarity": Caption(
        "Each layer against their fusion, by semantic similarity",
        "Mean GO semantic similarity (Resnik's, of the best pair of terms) of two genes in one "
        "module. Its value for shuffled genes does not depend on the modules' sizes.",
    ),
    "scores_by_k": Caption(
        "Scores by the number of modules",
        "Each method at every k, with the first alpha. A band is the range over the seeds.",
    ),
    "scores_by_alpha": Caption(
        "Scores by alpha",
        "Each method at every alpha, with the first k. A band is the range over the seeds.",
    ),
    "leave_one_out": Caption(
        "What each layer adds",
        "The change in each score when the first method is fitted without one layer. Both fits are "
        "scored on the genes of the other layers. A bar to the left means that the layer helps.",
    ),
}
