"""Which table of an explained partition goes into which file."""

from collections.abc import Iterator
from pathlib import Path

from nfcce.analysis.record import Description, Explanation, GeneRow, ModuleRow, SupportRow
from nfcce.data.table import Table
from nfcce.io.exports.cytoscape import write_graphml
from nfcce.io.exports.excel import write_workbook
from nfcce.io.exports.gsea import write_gmt
from nfcce.io.files import StrPath, write_table
from nfcce.scores.enrichment import TermRow

# The workbook's sheets. Activity is left out, since it can have millions of cells.
TABS = {
    "module_summary.tsv": "Modules",
    "genes": "Genes",
    "enrichment.tsv": "Terms",
    "layer_support.tsv": "Layers",
    "complex_summary.tsv": "Complexes",
    "complex genes": "Complex genes",
    "traits.tsv": "Traits",
    "conditions.tsv": "Conditions",
}


def sheets(explanation: Explanation) -> dict[str, Table]:
    """The tables, by the names of their files."""
    layers = [size.layer for size in explanation.layers]
    tables = {
        "module_summary.tsv": _summary(explanation, layers),
        "enrichment.tsv": Table(TermRow._fields, explanation.terms),
    }
    if layers:
        tables["layer_support.tsv"] = Table(SupportRow._fields, explanation.support)
    if complexes := explanation.complexes:
        score = {row.module: row.membership for row in complexes.genes}
        header, rows = _summary(complexes, layers)
        kept = [i for i, name in enumerate(header) if i and name != "stability"]
        scored = [(row[0], score[str(row[0])], *(row[i] for i in kept)) for row in rows]
        tables["complex_summary.tsv"] = Table(
            ["complex", "score", *(header[i] for i in kept)], scored
        )
    return tables


def write_exports(folder: StrPath, explanation: Explanation) -> None:
    """The two files that need layers are left out if there are none."""
    folder, tables = Path(folder), sheets(explanation)
    for name, sheet in tables.items():
        write_table(folder / name, *sheet)
    write_gmt(folder / "modules.gmt", _sets(explanation, "module"))
    if explanation.layers:
        write_graphml(folder / "modules.graphml", _nodes(explanation), _edges(explanation))
    tables |= explanation.tables | {"genes": Table(GeneRow._fields, explanation.genes)}
    if complexes := explanation.complexes:
        write_gmt(folder / "complexes.gmt", _sets(complexes, "complex"))
        rows = [
            (name, complexes.genes[i].gene) for name, x in complexes.members().items() for i in x
        ]
        tables["complex genes"] = Table(("complex", "gene"), rows)
    symbols = explanation.views.get("symbols", {})
    tabs = {TABS[name]: _with_symbols(tables[name], symbols) for name in TABS if name in tables}
    write_workbook(folder / "modules.xlsx", tabs)


def _with_symbols(sheet: Table, symbols: dict[str, str]) -> Table:
    """Add a last column that names the genes or the core genes by symbol."""
    for column, added in (("gene", "symbol"), ("core_genes", "core_symbols")):
        if symbols and column in sheet.header:
            cells = (str(row[sheet.header.index(column)] or "").split(", ") for row in sheet.rows)
            named = (", ".join(symbols.get(gene, gene) for gene in genes) for genes in cells)
            rows = [(*row, names) for row, names in zip(sheet.rows, named, strict=True)]
            return Table([*sheet.header, added], rows)
    return sheet


def _summary(found: Description, layers: list[str]) -> Table:
    fold = {(row.module, row.layer): row.fold for row in found.support}
    header = [*ModuleRow._fields, *(f"support_{layer}" for layer in layers)]
    return Table(
        header, [(*m, *(fold.get((m.module, x), 0.0) for x in layers)) for m in found.modules]
    )


def _sets(found: Description, kind: str) -> Iterator[tuple[str, str | None, list[str]]]:
    members = found.members()
    for row in found.modules:
        name = f"{kind}_{row.module}" if row.module.isdigit() else row.module
        yield name, row.name, [found.genes[i].gene for i in members[row.module]]


def _nodes(explanation: Explanation) -> Iterator[tuple[str, str, str, str, float, int | None]]:
    """A gene is one node, so of overlapping modules it shows the first."""
    names, seen = {row.module: row.name or "" for row in explanation.modules}, set()
    symbols = explanation.views.get("symbols", {})
    for gene, module, membership, rank in explanation.genes:
        if module is not None and gene not in seen:
            seen.add(gene)
            yield gene, symbols.get(gene, gene), module, names[module], membership, rank


def _edges(explanation: Explanation) -> Iterator[tuple[str, str, str, float]]:
    """Only those inside modules, so that any layout draws the modules apart."""
    genes = [row.gene for row in explanation.genes]
    for size, matrix in zip(explanation.layers, explanation.edges, strict=False):
        edges = matrix.tocoo()
        rows = zip(edges.row, edges.col, edges.data.tolist(), strict=True)
        yield from dict.fromkeys((genes[a], genes[b], size.layer, weight) for a, b, weight in rows)
