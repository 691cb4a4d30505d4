"""Simulated gene multiplexes with planted modules, and the built-in example made of one."""

import math
from pathlib import Path

import numpy as np
from scipy.sparse import csr_array, triu

from nfcce.io.files import StrPath, write_text

EXAMPLE_GENES = 1500
MODULES_PER_PATHWAY = 4


def plant_modules(genes: int, rng: np.random.Generator, largest: int = 60) -> np.ndarray:
    """Assign each gene to a random module. Like real complexes, most modules are small."""
    sizes = np.minimum(5 * rng.random(genes) ** -0.7, largest).astype(int)
    return rng.permutation(np.repeat(np.arange(genes), sizes)[:genes])


def simulate_layer(
    labels: np.ndarray, edges: int, rng: np.random.Generator, noise: float = 0.4, seen: float = 0.7
) -> csr_array:
    """Simulate a weighted layer with about `edges` edges over the modules in `labels`.

    A share `noise` of the edges is random. The rest lie inside modules, of which the layer detects
    a share `seen`.
    """
    n, sizes = len(labels), np.bincount(labels)
    members, starts = np.argsort(labels, kind="stable"), np.cumsum(sizes) - sizes
    visible = np.flatnonzero((rng.random(len(sizes)) < seen)[labels])
    activity = rng.lognormal(0, 0.5, n)
    inside = rng.choice(visible, round(edges * (1 - noise)))
    partners = members[starts[labels[inside]] + rng.integers(sizes[labels[inside]])]
    random_ends = rng.choice(n, (2, edges - len(inside)), p=activity / activity.sum())
    ends = np.sort(np.hstack([[inside, partners], random_ends]), axis=0)
    a, b = np.divmod(np.unique((ends[0] * n + ends[1])[ends[0] != ends[1]]), n)
    upper = csr_array((rng.uniform(0.3, 1, len(a)).round(3), (a, b)), shape=(n, n))
    return upper + upper.T


def write_example(folder: StrPath) -> None:
    """Write three layers, an ontology, annotations and the planted modules, in real formats."""
    folder, rng = Path(folder), np.random.default_rng(0)
    labels = plant_modules(EXAMPLE_GENES, rng)
    genes = [f"SIM{number:04d}" for number in range(1, EXAMPLE_GENES + 1)]
    for name, header, row, edges, noise in (
        ("binding.tsv", "gene_a\tgene_b", "{}\t{}", 4000, 0.25),
        ("coexpression.txt", "Gene_A\tGene_B\tWeight", "{}\t{}\t{}", 8000, 0.5),
        ("genetic.csv", "query,array,score", "{},{},{}", 5000, 0.5),
    ):
        upper = triu(simulate_layer(labels, edges, rng, noise), format="coo")
        pairs = zip(*upper.coords, upper.data, strict=True)
        rows = [row.format(genes[a], genes[b], weight) for a, b, weight in pairs]
        _write_lines(folder / name, ["# Simulated data", header, *rows])

    modules = [[genes[i] for i in np.flatnonzero(labels == m)] for m in range(labels.max() + 1)]
    sets = [
        f"complex_{m + 1}\tsimulated\t" + "\t".join(members) for m, members in enumerate(modules)
    ]
    _write_lines(folder / "planted.gmt", sets)
    _write_lines(folder / "ontology.obo", _obo_lines(len(modules)))
    _write_lines(folder / "annotations.gaf", _gaf_lines(genes, labels, rng))


def _go_id(kind: int, number: int) -> str:
    return f"GO:9{kind}{number:05d}"  # Far above the ids that GO has given out.


def _obo_lines(modules: int) -> list[str]:
    """Return an ontology: a root, pathways below it, and a term for each module in a pathway."""
    terms = [(_go_id(0, 0), "simulated process", "")]
    for p in range(math.ceil(modules / MODULES_PER_PATHWAY)):
        terms.append((_go_id(1, p), f"simulated pathway {p + 1}", f"is_a: {_go_id(0, 0)}\n"))
    for m in range(modules):
        parent = f"relationship: part_of {_go_id(1, m // MODULES_PER_PATHWAY)}\n"
        terms.append((_go_id(2, m), f"simulated complex {m + 1} assembly", parent))
    stanza = "[Term]\nid: {}\nname: {}\nnamespace: biological_process\n{}"
    return ["format-version: 1.2\ndata-version: simulated\n", *(stanza.format(*t) for t in terms)]


def _gaf_lines(genes: list[str], labels: np.ndarray, rng: np.random.Generator) -> list[str]:
    """Return annotations in which most genes have their module's term, and some another's."""
    lines = ["!gaf-version: 2.2", "!Simulated data"]
    for gene, label in zip(genes, labels, strict=True):
        for module, probability in ((label, 0.75), (rng.integers(labels.max() + 1), 0.5)):
            if rng.random() < probability:
                row = ["SIM", gene, gene, "involved_in", _go_id(2, module), "GO_REF:0000001", "IDA"]
                row += ["", "P", "simulated gene", "", "protein", "taxon:32630", "20000101", "SIM"]
                lines.append("\t".join([*row, "", ""]))
    return lines


def _write_lines(path: Path, lines: list[str]) -> None:
    write_text(path, "\n".join(lines) + "\n")
