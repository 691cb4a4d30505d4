"""Small inputs for the tests of scores, exports, figures and the report."""

import csv

import numpy as np
from scipy.sparse import csr_array

from nfcce.analysis.annotate import annotate
from nfcce.analysis.fit import Fit
from nfcce.analysis.modules.stability import Stability, with_stability
from nfcce.analysis.modules.stability import stability as measure_stability
from nfcce.analysis.provenance import Provenance
from nfcce.api.pipeline import Pipeline
from nfcce.api.settings import Settings
from nfcce.data.gene_sets import GeneSets
from nfcce.data.loaded import Data, GivenModules
from nfcce.data.multiplex import Multiplex
from nfcce.data.notes import Notes
from nfcce.data.partition import Partition
from nfcce.io.dataset import Dataset
from nfcce.io.sources import LayerSource, SetSource
from nfcce.progress import show_messages


def gene_sets(genes, sets):
    """Annotations T0, T1... from lists of gene numbers. `genes` is their names or their number."""
    genes = [f"g{i:03}" for i in range(genes)] if isinstance(genes, int) else genes
    matrix = np.zeros((len(genes), len(sets)), np.float32)
    for term, members in enumerate(sets):
        matrix[list(members), term] = 1
    terms = [f"T{i}" for i in range(len(sets))]
    return GeneSets(genes, terms, [f"process {i}" for i in range(len(sets))], csr_array(matrix))


def network(genes, edges):
    """A layer from (a, b) or (a, b, weight)."""
    matrix = np.zeros((genes, genes), np.float32)
    for a, b, *weight in edges:
        matrix[a, b] = matrix[b, a] = weight[0] if weight else 1
    return csr_array(matrix)


HTML_GENE = '<img src=x onerror="window.broken=1">'
HTML_LAYER = "</script><b>$a_b$</b>"
ODD_GENES = [HTML_GENE, "=A1", "SEPT2", "NA", "007", "{=A1}"]


def awkward():
    """Five modules of 6 genes and 2 genes in none, with names that programs like to misread.

    One layer has a star in every module, and the other a triangle in the first.
    The last module has no term of its own.
    """
    genes = ODD_GENES + [f"g{i:03}" for i in range(6, 32)]
    labels = np.array([i // 6 for i in range(30)] + [-1, -1])
    stars = [(start + 2, i) for start in range(0, 30, 6) for i in range(start, start + 6)]
    layers = {
        "stars": network(32, [(a, b) for a, b in stars if a != b]),
        HTML_LAYER: network(32, [(0, 1), (1, 2), (0, 2), (7, 13), (8, 14), (9, 20), (30, 31)]),
    }
    terms = gene_sets(genes, [*(range(i, i + 6) for i in range(0, 24, 6)), range(32)])
    references = {"complexes": gene_sets(genes, [[0, 1, 2, 3], [6, 7, 30]])}
    return Partition.numbered(genes, labels), Multiplex(genes, layers, [1, 1]), terms, references


def expression(sizes, genes, samples, seed=0, loading=(0.7, 0.95)):
    """Simulated standard scores of genes x samples, and each gene's planted module or -1."""
    rng = np.random.default_rng(seed)
    truth = np.r_[np.repeat(np.arange(len(sizes)), sizes), np.full(genes - sum(sizes), -1)]
    share = np.where(truth >= 0, rng.uniform(*loading, genes), 0)[:, None]
    factors, noise = rng.normal(size=(len(sizes) + 1, samples)), rng.normal(size=(genes, samples))
    return share * factors[truth.astype(int)] + np.sqrt(1 - share**2) * noise, truth


def read_tsv(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def annotated(record, modules, multiplex, terms, references, stability=None):
    """The analysis of these modules, as if the method of `record` had found them."""
    data = Data(multiplex, annotations=terms, references=references)
    return with_stability(annotate(data, Fit(record, modules)), stability or Stability())


def report_modules(folder, modules, names, terms, references, multiplex=None):
    """Write what `nfcce score` would, and return the metrics."""
    given = GivenModules(modules, names, None, Notes())
    data = Data(multiplex, annotations=terms, references=references, modules=given)
    dataset = Dataset(layers=[LayerSource("edges")] * bool(multiplex), modules=SetSource("Modules"))
    pipeline = Pipeline(
        dataset, data, Fit.given(given), Settings(refits=0), Provenance({"seed": 0})
    )
    with show_messages():
        pipeline.write(folder, report=True)
    return pipeline.analysis.run.metrics


def refit(modules, multiplex, method, **how):
    """Measure the stability of a plain partition."""
    method.n_jobs = 1
    return measure_stability({"module": modules.labels}, Data(multiplex), method, **how)
