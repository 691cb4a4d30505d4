"""A methods paragraph that can go into a paper, and the works that it cites."""

import re
from collections.abc import Sequence
from typing import Any

from nfcce import __version__
from nfcce.analysis.comparison.record import MethodComparison, Run
from nfcce.analysis.record import Analysis
from nfcce.io.outputs import ENRICHMENT
from nfcce.io.report_tables import LAYER_SIZES
from nfcce.methods import citations
from nfcce.methods.citations import BIONIC, FDR, GO, GOATOOLS, NFCCE, RESNIK, SNAKEMAKE
from nfcce.report.credits import data_credits
from nfcce.report.sections import SECTIONS, expression
from nfcce.report.settings_text import MethodNames, inputs_text
from nfcce.report.text import listed
from nfcce.scores import agreement, enrichment, redundancy, similarity

PACKAGE_NAMES = {"python": "Python", "numpy": "NumPy", "scipy": "SciPy", "numba": "Numba"}
PACKAGE_NAMES |= {"goatools": "GOATOOLS", "matplotlib": "Matplotlib"}
GO_TERM = re.compile(r"GO:[0-8]\d{6}")  # The example's simulated terms begin with 9.


def methods_paragraph(
    comparisons: Sequence[MethodComparison],
    analyses: Sequence[Analysis],
    provenance: dict[str, Any],
) -> str:
    """Describe all that was run, with a comparison and an analysis for each data set."""
    featured = [analysis.run for analysis in analyses]
    fits, names = [run.fit for run in featured], MethodNames()
    others = [run for each in comparisons for run in each.methods if run.fit not in fits]
    sentences = list(dict.fromkeys(inputs_text(comparisons, analyses, provenance)))
    if any(row.from_expression for each in analyses for row in each.rows(LAYER_SIZES)):
        sentences.append(expression.LAYER_TEXT)
    if found := names(featured):
        sentences.append(f"Modules were found by {found}.")
    if compared := names(others):
        sentences.append(f"They were compared with those of {compared}.")
    if fused := names(each.fused for each in comparisons if each.fused):
        sentences.append(f"For comparison with the single layers, all were fused by {fused}.")
    if alone := names(run for each in comparisons for run in _at_full_k(each)):
        sentences.append(f"Each layer alone was factorised by {alone}.")
        sentences.append("In a layer with fewer genes than that, k was their number.")
    if any(run.metrics.get("enriched_terms") is not None for run in featured + others):
        sentences += [
            f"Redundancy [{NFCCE}] was computed on the terms of {_range(redundancy.TERM_SIZES)} "
            f"genes, and compared with {redundancy.SHUFFLES} shuffles of the genes among modules "
            "of the same sizes.",
            f"Terms of {_range(enrichment.TERM_SIZES)} genes were tested for enrichment by "
            "Fisher's one-sided exact test against the annotated genes that could have been in a "
            "module, at a false "
            f"discovery rate of {enrichment.FALSE_DISCOVERY_RATE:.0%} within each module [{FDR}].",
        ]
    if any(run.values("similarity") for run in featured + others):
        sentences.append(
            f"The semantic similarity of two genes is the largest of their terms' [{RESNIK}], with "
            f"information content from GOATOOLS [{GOATOOLS}]. It was averaged over up to "
            f"{similarity.PAIRS_IN_A_MODULE} random pairs in each module, and then over modules."
        )
    repeated = [run for each in comparisons for run in each.methods if run.other_seeds]
    if seeds := listed(str(run.seed) for first in repeated for run in first.at_every_seed):
        sentences.append(f"Each fit was repeated with the seeds {seeds}.")
    if any(comparison.left_out for comparison in comparisons):
        sentences.append(
            "The first method was refitted without each layer in turn, and both fits were scored "
            "on the genes of the other layers."
        )
    if any(GO_TERM.fullmatch(row.term) for each in analyses for row in each.rows(ENRICHMENT)):
        sentences.append(f"Terms came from the Gene Ontology [{GO}].")
    if references := listed(name for comparison in comparisons for name in comparison.references):
        sentences.append(
            f"Agreement with {references} is the adjusted mutual information, averaged over "
            f"{agreement.DRAWS} random choices of non-overlapping sets [{BIONIC}]."
        )
    sentences += [sentence for section in SECTIONS for sentence in section.methods_text(analyses)]
    return " ".join([*sentences, *data_credits(provenance), _software(provenance)])


def works_cited(text: str) -> dict[str, str]:
    """Return the references that the text cites, by their keys."""
    return {work.key: work.details for work in sorted(citations.CITATIONS) if work.key in text}


def _software(provenance: dict[str, Any]) -> str:
    versions = {"nfcce": __version__, **provenance.get("versions", {})}
    known = {name: version for name, version in versions.items() if version != "not found"}
    snakemake = " ".join(filter(None, ["Snakemake", known.pop("snakemake", None)]))
    used = [f"{PACKAGE_NAMES.get(name, name)} {version}" for name, version in known.items()]
    # Snakemake is installed beside the commands too, but only the workflow has data sets.
    if "datasets" in provenance.get("config", {}):
        used.append(f"{snakemake} [{SNAKEMAKE}]")
    seeded = f", with seed {provenance['seed']}" if "seed" in provenance else ""
    return f"The analysis used {listed(used)}{seeded}."


def _at_full_k(comparison: MethodComparison) -> list[Run]:
    """Return the runs on single layers, but for those whose k had to be lowered."""
    runs = comparison.layers.values()
    return [run for run in runs if run.k == max(x.k or 0 for x in runs)]


def _range(sizes: tuple[int, int]) -> str:
    return f"{sizes[0]} to {sizes[1]}"
