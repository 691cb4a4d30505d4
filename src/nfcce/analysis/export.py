"""Write an analysis as files: its tables, and its exports for Excel, Cytoscape and GSEA."""

from collections.abc import Callable, Iterator
from pathlib import Path

from nfcce.analysis.record import Analysis
from nfcce.data.table import Table
from nfcce.io import outputs
from nfcce.io.exports.cytoscape import write_graphml
from nfcce.io.exports.excel import write_workbook
from nfcce.io.exports.gsea import write_gmt
from nfcce.io.files import write_json, write_table
from nfcce.io.output_specs import TableSpec
from nfcce.io.report_tables import OF_COMPLEXES, OF_MODULES, SYMBOLS, SetSpecs

SYMBOL_COLUMNS = {"gene": "symbol", "core_genes": "core_symbols"}


def export(analysis: Analysis, path: Path) -> None:
    """Write the output that `path` is named after. A table that is absent gets its bare header."""
    spec = outputs.OUTPUTS[path.name]
    if not isinstance(spec, TableSpec):
        return WRITERS[path.name](analysis, path)
    folder = outputs.PROGRAMMES if path.parent.match(outputs.PROGRAMMES) else ""
    write_table(path, *analysis.tables.get(folder + path.name, Table(spec.columns, [])).flat())


def _write_gmt(analysis: Analysis, path: Path, specs: SetSpecs, prefix: str) -> None:
    genes, members = analysis.rows(specs.genes), specs.members(analysis.tables)
    sets = (
        (f"{prefix}_{key}" if key.isdigit() else key, row.name, [genes[at].gene for at in rows])
        for row, (key, rows) in zip(analysis.rows(specs.summary), members.items(), strict=True)
    )
    write_gmt(path, sets)


def _write_workbook(analysis: Analysis, path: Path) -> None:
    symbols, sheets = dict(analysis.rows(SYMBOLS)), {}
    for spec in outputs.TABLES:
        if spec.tab and (spec in analysis or spec is outputs.MODULE_SUMMARY):
            table = analysis.tables.get(spec.name, Table(spec.columns, []))
            if spec in (outputs.TRAITS, outputs.CONDITIONS):  # These sheets have numbers as keys.
                rows = [(int(key) if key.isdecimal() else key, *rest) for key, *rest in table.rows]
                table = Table(table.header, rows)
            sheets[spec.tab] = _with_symbols(table, symbols).flat()
    write_workbook(path, sheets)


def _with_symbols(table: Table, symbols: dict[str, str]) -> Table:
    """Add a last column that names the genes, or the core genes, by symbol."""
    column = next((name for name in SYMBOL_COLUMNS if name in table.header), None)
    if not (symbols and column):
        return table
    rows = []
    for row in table.rows:
        cell = row[table.header.index(column)]
        genes: list[str] = cell if isinstance(cell, list) else [cell]
        rows.append((*row, ", ".join(symbols.get(gene, gene) for gene in genes)))
    return Table([*table.header, SYMBOL_COLUMNS[column]], rows)


def _nodes(analysis: Analysis) -> Iterator[tuple[str, str, str, str, float, int | None]]:
    """Yield each gene that is in a module. Of overlapping modules, it shows the first."""
    names = {row.module: row.name or "" for row in analysis.rows(outputs.MODULE_SUMMARY)}
    symbols, seen = dict(analysis.rows(SYMBOLS)), set()
    for gene, module, membership, rank in analysis.rows(outputs.GENES):
        if module is not None and gene not in seen:
            seen.add(gene)
            yield gene, symbols.get(gene, gene), module, names[module], membership, rank


def _edges(analysis: Analysis) -> Iterator[tuple[str, str, str, float]]:
    """Yield the edges inside modules, so that any layout draws the modules apart."""
    genes = [row.gene for row in analysis.rows(outputs.GENES)]
    for layer, sources, targets, weights in analysis.rows(OF_MODULES.edges):
        rows = zip(sources.tolist(), targets.tolist(), weights.tolist(), strict=True)
        yield from dict.fromkeys((genes[a], genes[b], layer, weight) for a, b, weight in rows)


WRITERS: dict[str, Callable[[Analysis, Path], None]] = {
    outputs.MODULES_GMT.name: lambda x, path: _write_gmt(x, path, OF_MODULES, "module"),
    outputs.COMPLEXES_GMT.name: lambda x, path: _write_gmt(x, path, OF_COMPLEXES, "complex"),
    outputs.GRAPHML.name: lambda x, path: write_graphml(path, _nodes(x), _edges(x)),
    outputs.WORKBOOK.name: _write_workbook,
    outputs.SUMMARY.name: lambda x, path: write_json(path, x.run.metrics),
}
