"""Which table of an explained partition goes into which file."""

from collections.abc import Iterator
from pathlib import Path

from nfcce.data.sheet import Sheet
from nfcce.io.exports.cytoscape import write_graphml
from nfcce.io.exports.excel import write_workbook
from nfcce.io.exports.gsea import write_gmt
from nfcce.io.files import StrPath, write_table
from nfcce.scores.enrichment import TermRow
from nfcce.scores.explanation import Explanation, GeneRow, ModuleRow, SupportRow

TABS = {"module_summary.tsv": "Modules", "enrichment.tsv": "Terms", "layer_support.tsv": "Layers"}


def sheets(explanation: Explanation) -> dict[str, Sheet]:
    """The tables, by the names of their files."""
    layers = [size.layer for size in explanation.layers]
    fold = {(row.module, row.layer): row.fold for row in explanation.support}
    header = [*ModuleRow._fields, *(f"support_{layer}" for layer in layers)]
    rows = [(*m, *(fold.get((m.module, x), 0.0) for x in layers)) for m in explanation.modules]
    tables = {
        "module_summary.tsv": Sheet(header, rows),
        "enrichment.tsv": Sheet(TermRow._fields, explanation.terms),
    }
    if layers:
        tables["layer_support.tsv"] = Sheet(SupportRow._fields, explanation.support)
    return tables


def write_exports(folder: StrPath, explanation: Explanation) -> None:
    """The two files that need layers are left out if there are none."""
    folder, tables = Path(folder), sheets(explanation)
    for name, sheet in tables.items():
        write_table(folder / name, *sheet)
    tabs = {
        "Modules": tables["module_summary.tsv"],
        "Genes": Sheet(GeneRow._fields, explanation.genes),
    }
    write_workbook(folder / "modules.xlsx", tabs | {TABS[name]: tables[name] for name in tables})
    write_gmt(folder / "modules.gmt", _sets(explanation))
    if explanation.layers:
        write_graphml(folder / "modules.graphml", _nodes(explanation), _edges(explanation))


def _sets(explanation: Explanation) -> Iterator[tuple[str, str | None, list[str]]]:
    members = explanation.members()
    for row in explanation.modules:
        name = f"module_{row.module}" if row.module.isdigit() else row.module
        yield name, row.name, [explanation.genes[i].gene for i in members[row.module]]


def _nodes(explanation: Explanation) -> Iterator[tuple[str, str, str, float, int | None]]:
    names = {row.module: row.name or "" for row in explanation.modules}
    for gene, module, membership, rank in explanation.genes:
        if module is not None:
            yield gene, module, names[module], membership, rank


def _edges(explanation: Explanation) -> Iterator[tuple[str, str, str, float]]:
    """Only those inside modules, so that any layout draws the modules apart."""
    genes = [row.gene for row in explanation.genes]
    for size, matrix in zip(explanation.layers, explanation.edges, strict=False):
        edges = matrix.tocoo()
        for a, b, weight in zip(edges.row, edges.col, edges.data.tolist(), strict=True):
            yield genes[a], genes[b], size.layer, weight
