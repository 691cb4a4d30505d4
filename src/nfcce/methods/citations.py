"""The publications that nfcce's methods are based on. A DOI is given only where confirmed."""

from typing import NamedTuple


class Citation(NamedTuple):
    """A publication to cite."""

    key: str  # Authors and year, as a text cites it.
    title: str
    venue: str
    doi: str | None = None

    def __str__(self) -> str:
        return self.key

    @property
    def details(self) -> str:
        """Return the text that follows the key in a list of references."""
        return f"{self.title}. {self.venue}." + (f" doi:{self.doi}" if self.doi else "")


NFCCE = Citation(
    "Gligorijević et al. 2019",
    "Non-negative matrix factorizations for multiplex network analysis",
    "IEEE Transactions on Pattern Analysis and Machine Intelligence 41(4), 928",
)
RESNIK = Citation(
    "Resnik 1995",
    "Using information content to evaluate semantic similarity in a taxonomy",
    "Proceedings of the 14th International Joint Conference on Artificial Intelligence, 448",
)
GOATOOLS = Citation(
    "Klopfenstein et al. 2018",
    "GOATOOLS: a Python library for Gene Ontology analyses",
    "Scientific Reports 8, 10872",
)
STRING = Citation(
    "Szklarczyk et al. 2023",
    "The STRING database in 2023: protein-protein association networks and functional enrichment "
    "analyses for any sequenced genome of interest",
    "Nucleic Acids Research 51(D1), D638",
)
MODULARITY = Citation(
    "Newman and Girvan 2004",
    "Finding and evaluating community structure in networks",
    "Physical Review E 69, 026113",
    "10.1103/PhysRevE.69.026113",
)
LEIDEN = Citation(
    "Traag et al. 2019",
    "From Louvain to Leiden: guaranteeing well-connected communities",
    "Scientific Reports 9, 5233",
    "10.1038/s41598-019-41695-z",
)
INFOMAP = Citation(
    "Rosvall and Bergstrom 2008",
    "Maps of random walks on complex networks reveal community structure",
    "Proceedings of the National Academy of Sciences 105(4), 1118-1123",
    "10.1073/pnas.0706851105",
)
# Both would be "Tang et al. 2009", so their keys name all three authors.
PMM = Citation(
    "Tang, Wang and Liu 2009",
    "Uncovering groups via heterogeneous interaction analysis",
    "Ninth IEEE International Conference on Data Mining",
)
LMF = Citation(
    "Tang, Lu and Dhillon 2009",
    "Clustering with multiple graphs",
    "Ninth IEEE International Conference on Data Mining",
)
SNF = Citation(
    "Wang et al. 2014",
    "Similarity network fusion for aggregating data types on a genomic scale",
    "Nature Methods 11(3), 333-337",
    "10.1038/nmeth.2810",
)
SCML = Citation(
    "Dong et al. 2014",
    "Clustering on multi-layer graphs via subspace analysis on Grassmann manifolds",
    "IEEE Transactions on Signal Processing 62(4), 905-918",
    "10.1109/TSP.2013.2295553",
)
GRAPHFUSE = Citation(
    "Papalexakis et al. 2013",
    "Do more views of a graph help? Community detection and clustering in multi-graphs",
    "16th International Conference on Information Fusion",
)
CGC = Citation(
    "Cheng et al. 2013",
    "Flexible and robust co-regularized multi-domain graph clustering",
    "19th ACM SIGKDD International Conference on Knowledge Discovery and Data Mining",
)
FDR = Citation(
    "Benjamini and Hochberg 1995",
    "Controlling the false discovery rate: a practical and powerful approach to multiple testing",
    "Journal of the Royal Statistical Society B 57(1), 289-300",
    "10.1111/j.2517-6161.1995.tb02031.x",
)
BIONIC = Citation(
    "Forster et al. 2022",
    "BIONIC: biological network integration using convolutions",
    "Nature Methods 19(10), 1250-1261",
    "10.1038/s41592-022-01616-x",
)
GO = Citation(
    "Ashburner et al. 2000",
    "Gene Ontology: tool for the unification of biology",
    "Nature Genetics 25(1), 25-29",
    "10.1038/75556",
)
SNAKEMAKE = Citation(
    "Mölder et al. 2021",
    "Sustainable data analysis with Snakemake",
    "F1000Research 10, 33",
    "10.12688/f1000research.29032.2",
)

CITATIONS = [work for work in list(globals().values()) if isinstance(work, Citation)]
