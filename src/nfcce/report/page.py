"""Fill the template, with its styles, script, figures and data inlined."""

import base64
import json
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jinja2

from nfcce import __version__
from nfcce.analysis.comparison.record import MethodComparison
from nfcce.analysis.record import Analysis
from nfcce.io.files import StrPath, write_text
from nfcce.io.outputs import SUPPORT
from nfcce.io.report_tables import LAYER_SIZES
from nfcce.methods.registry import METHODS
from nfcce.report.bundle import bundle
from nfcce.report.confidence import confidence
from nfcce.report.figures.captions import CAPTIONS
from nfcce.report.findings import against_others, discoveries, warnings
from nfcce.report.methods_text import methods_paragraph, works_cited
from nfcce.report.sections import SECTIONS
from nfcce.report.text import counted

ASSETS = Path(__file__).with_name("assets")

# Each metric's heading, format and meaning.
COLUMNS = {
    "modules": ("Modules", "{:,.0f}", "How many modules the method found."),
    "share_in_modules_3_to_100": (
        "Genes in modules of 3 to 100",
        "{:.0%}",
        "The share of all genes that are in a module of a size that can be interpreted.",
    ),
    "redundancy": (
        "Redundancy",
        "{:.3f}",
        "How much the genes of a module share their terms, from 0 to 1. Small modules raise it.",
    ),
    "redundancy_shuffled": (
        "Genes shuffled",
        "{:.3f}",
        "The redundancy of random modules of the same sizes.",
    ),
    "redundancy_excess": ("Above chance", "{:z.3f}", "Redundancy less that of random modules."),
    "similarity_excess": (
        "Similarity above chance",
        "{:z.2f}",
        "GO semantic similarity of genes in one module, less that of random pairs.",
    ),
    "enriched_terms": (
        "Enriched terms",
        "{:,.0f}",
        "Distinct terms enriched in at least one module.",
    ),
    "genes_in_enriched_modules": (
        "Genes in enriched modules",
        "{:,.0f}",
        "Genes whose module has an enriched term.",
    ),
}
AMI = "Adjusted mutual information with the sets of {}: 0 by chance, and 1 if they are the modules."
# More is not better in these, so the table marks no best value.
UNRANKED = ("modules", "redundancy", "redundancy_shuffled", "genes_in_enriched_modules")


def write_report(
    path: StrPath,
    comparisons: Sequence[MethodComparison],
    analyses: Sequence[Analysis],
    figures: StrPath | None,
    provenance: dict[str, Any],
) -> None:
    """Write the page, from a comparison and an analysis for each data set.

    `figures` is the folder that `draw_figure` filled. `provenance` is shown in full.
    """
    pairs = list(zip(comparisons, analyses, strict=True))
    paragraph = methods_paragraph(comparisons, analyses, provenance)
    parameters = {
        comparison.name: found for comparison in comparisons if (found := _parameters(comparison))
    }
    records = {**provenance, "parameters": parameters} if parameters else provenance
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(ASSETS),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    environment.filters["counted"] = counted
    page = environment.get_template("report.html.jinja").render(
        version=__version__,
        datasets=[_dataset(comparison, analysis) for comparison, analysis in pairs],
        figures=_figures(Path(figures), comparisons) if figures else [],
        long_names=_long_names(comparisons),
        paragraph=paragraph,
        works=works_cited(paragraph),
        provenance={key: _as_text(value) for key, value in records.items()},
        asset=lambda name: (ASSETS / name).read_text(encoding="utf-8"),
        script=bundle(ASSETS / "main.js"),
    )
    write_text(path, page)


def page_data(analysis: Analysis) -> dict[str, Any]:
    """Return the data that the page's JavaScript shows."""
    page: dict[str, Any] = {}
    for section in SECTIONS:
        section.add_page_data(analysis, page)
    return page


def _dataset(comparison: MethodComparison, analysis: Analysis) -> dict[str, Any]:
    """Return all that the template shows of one data set."""
    columns = COLUMNS | {
        f"ami_{name}": (f"AMI {name}", "{:z.3f}", AMI.format(name))
        for name in comparison.references
    }
    values = {
        metric: [value for run in comparison.methods if (value := run.mean(metric)) is not None]
        for metric in columns
    }
    ranked = [metric for metric in columns if metric not in UNRANKED and len(values[metric]) > 1]
    return {
        "comparison": comparison,
        "analysis": analysis,
        "layers": analysis.rows(LAYER_SIZES),
        "alarm": " ".join(analysis.alarms),
        "discoveries": discoveries(analysis),
        "confidence": confidence(analysis),
        "against_others": against_others(comparison, analysis.run),
        "page_data": page_data(analysis),
        "warnings": warnings(comparison, analysis),
        "columns": {metric: column for metric, column in columns.items() if values[metric]},
        "best": {metric: max(values[metric]) for metric in ranked},
        "weights": analysis.run.fit.get("layer_weights") or {},
        "supported": Counter(row.layer for row in analysis.rows(SUPPORT) if row.supports),
    }


def _figures(folder: Path, comparisons: Sequence[MethodComparison]) -> list[dict[str, Any]]:
    # Imported here so that a page without figures does not wait for Matplotlib.
    from nfcce.report.figures.comparisons import panels

    return [
        {
            "caption": caption,
            "png": base64.b64encode((folder / f"{name}.png").read_bytes()).decode(),
        }
        for name, caption in CAPTIONS.items()
        if panels(name, comparisons)
    ]


def _long_names(comparisons: Sequence[MethodComparison]) -> dict[str, str]:
    """Spell out the label of each method that the page names."""
    runs = (run for x in comparisons for run in (*x.methods, x.fused, *x.layers.values()) if run)
    return {run.name: METHODS[run.method].long_name for run in runs if run.method in METHODS}


def _parameters(comparison: MethodComparison) -> dict[str, Any]:
    return {
        comparison.label(run): run.fit["parameters"]
        for run in comparison.methods
        if "parameters" in run.fit
    }


def _as_text(value: Any) -> str:
    return json.dumps(value, indent=2, ensure_ascii=False, default=str)
