"""Three made-up modules, and ways to write them out as a file and to read them back."""

from nfcce.io.gene_sets.modules import read_modules

GENES = [f"G{group}{i + 1}" for group, n in zip("ABC", (5, 4, 3), strict=True) for i in range(n)]
MODULES = [set(GENES[:5]), set(GENES[5:9]), set(GENES[9:])]


def modules(source, notes=None):
    partition, names, _ = read_modules(source, notes)
    placed = list(zip(partition.genes, partition.labels, strict=True))
    return [{gene for gene, at in placed if at == label} for label in range(len(names))]


def rows(template, header=""):
    """A line for each gene: {g} is the gene, {i} its position and {m} its module, from 1."""
    lines = (template.format(g=g, i=i, m="ABC".index(g[1]) + 1) for i, g in enumerate(GENES))
    return "\n".join([header, *lines]).lstrip("\n") + "\n"


def lines(template, between, header=""):
    """A line for each module: {genes} are its genes, {n} their number and {m} its own, from 1."""
    filled = (
        template.format(genes=between.join(sorted(genes)), n=len(genes), m=m)
        for m, genes in enumerate(MODULES, 1)
    )
    return "\n".join([header, *filled]).lstrip("\n") + "\n"
