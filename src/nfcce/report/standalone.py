"""Scores, exports and a report for modules from any tool."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from nfcce import outputs
from nfcce.annotations import Annotations
from nfcce.exports.folder import write_exports
from nfcce.exports.names import EXPORTS
from nfcce.files import StrPath, write_json
from nfcce.modules import Modules
from nfcce.multiplex import Multiplex
from nfcce.notes import Notes
from nfcce.report.page import write_report
from nfcce.scores.explain import explain
from nfcce.scores.scorecard import Scorecard
from nfcce.scores.summary import Metrics


def report_modules(
    folder: StrPath,
    modules: Modules,
    names: Sequence[str] | None,
    annotations: Annotations | None,
    references: dict[str, Annotations],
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
    outputs.clear(folder, (*EXPORTS, "summary.json", "report.html"))
    write_exports(folder, explanation)
    write_report(Path(folder, "report.html"), [card], [explanation], None, provenance)
    write_json(Path(folder, "summary.json"), explanation.run.metrics)
    return explanation.run.metrics
