"""Scores, exports and a report for modules from any tool."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from nfcce.analysis.explain import explain
from nfcce.analysis.outputs import write_exports
from nfcce.data.gene_sets import GeneSets
from nfcce.data.multiplex import Multiplex
from nfcce.data.notes import Notes
from nfcce.data.partition import Partition
from nfcce.io.exports.names import EXPORTS
from nfcce.io.files import StrPath, write_json
from nfcce.io.folder import clear
from nfcce.report.page import write_report
from nfcce.scores.metrics import Metrics
from nfcce.scores.scorecard import Scorecard


def report_modules(
    folder: StrPath,
    modules: Partition,
    names: Sequence[str] | None,
    annotations: GeneSets | None,
    references: dict[str, GeneSets],
    multiplex: Multiplex | None = None,
    *,
    title: str = "Modules",
    notes: Notes | None = None,
    provenance: dict[str, Any] | None = None,
    seed: int = 0,
) -> Metrics:
    """Write summary.json, the exports and report.html. `notes` are those of the modules' file."""
    fit = {"method": "Modules as given"}
    explanation = explain(fit, modules, multiplex, annotations, references, names=names, seed=seed)
    explanation = replace(explanation, notes=(notes or Notes()) + explanation.notes)
    card = Scorecard(title, title, [explanation.run])
    provenance = {"seed": seed, **(provenance or {})}
    clear(folder, (*EXPORTS, "summary.json", "report.html"))
    write_exports(folder, explanation)
    write_report(Path(folder, "report.html"), [card], [explanation], None, provenance)
    write_json(Path(folder, "summary.json"), explanation.run.metrics)
    return explanation.run.metrics
