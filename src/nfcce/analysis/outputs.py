"""Write every table and export of an explained partition."""

from collections.abc import Sequence
from pathlib import Path

from nfcce.io.exports.cytoscape import write_graphml
from nfcce.io.exports.excel import write_workbook
from nfcce.io.files import StrPath, write_table, write_text
from nfcce.scores.explanation import Explanation, GeneRow, ModuleRow, SupportRow, TermRow


def write_exports(folder: StrPath, explanation: Explanation) -> None:
    """The two files that need layers are left out if there are none."""
    folder = Path(folder)
    modules = _module_table(explanation)
    terms = (TermRow._fields, explanation.terms)
    sheets = {"Modules": modules, "Genes": (GeneRow._fields, explanation.genes), "Terms": terms}
    write_table(folder / "module_summary.tsv", *modules)
    write_table(folder / "enrichment.tsv", *terms)
    write_gmt(folder / "modules.gmt", explanation)
    if explanation.layers:
        sheets["Layers"] = (SupportRow._fields, explanation.support)
        write_table(folder / "layer_support.tsv", *sheets["Layers"])
        write_graphml(folder / "modules.graphml", explanation)
    write_workbook(folder / "modules.xlsx", sheets)


def write_gmt(path: StrPath, explanation: Explanation) -> None:
    members = explanation.members()
    lines = []
    for row in explanation.modules:
        name = f"module_{row.module}" if row.module.isdigit() else row.module
        genes = [explanation.genes[i].gene for i in members[row.module]]
        # GMT has no quoting, and some readers drop an empty description and so lose a gene.
        fields = [" ".join(field.split()) for field in (name, row.name or "na", *genes)]
        lines.append("\t".join(fields) + "\n")
    write_text(path, "".join(lines))


def _module_table(explanation: Explanation) -> tuple[Sequence[str], Sequence[Sequence[object]]]:
    layers = [size.layer for size in explanation.layers]
    fold = {(row.module, row.layer): row.fold for row in explanation.support}
    header = [*ModuleRow._fields, *(f"support_{layer}" for layer in layers)]
    return header, [
        (*row, *(fold.get((row.module, layer), 0.0) for layer in layers))
        for row in explanation.modules
    ]
