"""A methods paragraph that can go into a paper, and the works that it cites."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from nfcce import __version__
from nfcce.analysis.comparison.record import MethodComparison, Run
from nfcce.analysis.expression import conditions
from nfcce.analysis.expression.neighbours import NEIGHBOURS
from nfcce.analysis.modules import stability
from nfcce.analysis.record import Explanation
from nfcce.methods import citations
from nfcce.methods.citations import BIONIC, FDR, GO, NFCCE, SNAKEMAKE
from nfcce.methods.registry import METHODS
from nfcce.report.findings import alarms, network_layers
from nfcce.scores import agreement, enrichment, redundancy

GO_TERM = re.compile(r"GO:[0-8]\d{6}")  # The example's simulated terms begin with 9.

NOT_SETTINGS = ("n_modules", "random_state", "n_jobs")  # Stated elsewhere, or of no effect.


def methods_paragraph(
    cards: Sequence[MethodComparison],
    explanations: Sequence[Explanation],
    provenance: dict[str, Any],
) -> str:
    featured = [explanation.run for explanation in explanations]
    labels = {run.label for run in featured}
    others = [run for card in cards for run in card.methods if run.label not in labels]
    sentences = list(_coexpression(explanations))
    if found := _listed(_cited(run) + _settings(run) for run in featured if _was_run(run)):
        sentences.append(f"Modules were found by {found}.")
    if compared := _listed(_cited(run) for run in others if _was_run(run)):
        sentences.append(f"They were compared with those of {compared}.")
    fusions = [card.fused for card in cards if card.fused and _was_run(card.fused)]
    if fused := _listed(_cited(run) + _settings(run) for run in fusions):
        sentences.append(f"Each layer alone was compared with the layers fused by {fused}.")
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
    if any(GO_TERM.fullmatch(row.term) for each in explanations for row in each.terms):
        sentences.append(f"Terms came from the Gene Ontology [{GO}].")
    if references := _listed(name for card in cards for name in card.references):
        sentences.append(
            f"Agreement with {references} is the adjusted mutual information, averaged over "
            f"{agreement.DRAWS} random choices of non-overlapping sets [{BIONIC}]."
        )
    sentences += _support(explanations)
    if refits := _listed(str(each.refits) for each in explanations if each.refits):
        sentences.append(
            "A module's stability is its Jaccard index with the closest module of a refit on a "
            f"random {stability.EDGES_KEPT:.0%} of the edges, averaged over refits (n = {refits})."
        )
    sentences += [*_complexes(explanations), *_samples(explanations), *_lists(explanations)]
    return " ".join([*sentences, _software(provenance)])


def works_cited(text: str) -> dict[str, str]:
    return {work.key: work.details for work in sorted(citations.WORKS) if work.key in text}


def _coexpression(explanations: Sequence[Explanation]) -> Iterator[str]:
    if any("expression" in each.views for each in explanations):
        yield (
            f"In a co-expression layer each gene chooses up to {NEIGHBOURS} most correlated "
            "partners, after the leading principal components are damped, with weights that fall "
            "with rank and favour mutual choices. Genes that follow no other more closely than "
            "scrambled genes do were left without edges."
        )


def _support(explanations: Sequence[Explanation]) -> Iterator[str]:
    tested = [each for each in explanations if each.support]
    if any(map(network_layers, tested)):
        yield (
            "A network layer supports a module if, with its edges rewired at the same degrees, "
            "fewer than one set of genes as tightly linked is expected among all sets of that size."
        )
    if any(len(network_layers(each)) < len(each.layers) for each in tested):
        yield (
            "A co-expression layer supports a module if fewer than one set of that size is "
            "expected to be as coherent among unrelated genes, in both the expression values and "
            "their ranks."
        )


def _complexes(explanations: Sequence[Explanation]) -> Iterator[str]:
    if any(each.complexes and each.complexes.modules for each in explanations):
        yield (
            "Complexes are overlapping, cohesive sets of genes in the weighted sum of the layers."
        )
        yield (
            "Their scores compare them with those of layers rewired at the same degrees, which "
            "is too weak a null for these data."
            if any(map(alarms, explanations))
            else "A complex's score is 1 minus a false discovery rate, estimated by the same "
            "search in layers rewired at the same degrees."
        )


def _samples(explanations: Sequence[Explanation]) -> Iterator[str]:
    tables = {name for each in explanations for name in each.tables}
    if "activity.tsv" in tables:
        yield "A module's activity is the first principal component of its scaled genes."
    if "traits.tsv" in tables:
        yield (
            "It was tested against numeric traits by correlation and against groups by one-way "
            "analysis of variance, on both values and ranks, and the larger p-value was adjusted "
            f"over all modules and traits [{FDR}]."
        )
    if "conditions.tsv" in tables:
        yield (
            "A module coherent beyond chance is called shared if its genes' mean correlation in "
            f"every condition is at least {conditions.FAINT:.0%} of the highest. It is called "
            "specific if only one condition reaches that, is itself beyond chance, and leads by "
            f"{conditions.STANDARD_DEVIATIONS} standard deviations of {conditions.SHUFFLES} "
            "shuffles of the samples among groups of the same sizes."
        )


def _lists(explanations: Sequence[Explanation]) -> Iterator[str]:
    if any(each.views.get("lists") for each in explanations):
        yield (
            "Candidates for a gene list were ranked from the layers and the list alone. A list is "
            "called coherent if its held-out members are recovered better than those of random "
            "lists of the same size and degrees. Its overlap with each module was tested against "
            "genes of the same degrees and main layers."
        )


def _software(provenance: dict[str, Any]) -> str:
    versions = {"nfcce": __version__, **provenance.get("versions", {})}
    known = {name: version for name, version in versions.items() if version != "not found"}
    snakemake = " ".join(filter(None, ["Snakemake", known.pop("snakemake", None)]))
    used = [f"{name} {version}" for name, version in known.items()]
    # Snakemake is installed beside the commands too, but only the workflow has data sets.
    if "datasets" in provenance.get("config", {}):
        used.append(f"{snakemake} [{SNAKEMAKE}]")
    seeded = f", with seed {provenance['seed']}" if "seed" in provenance else ""
    return f"The analysis used {_listed(used)}{seeded}."


def _cited(run: Run) -> str:
    entry = METHODS[run.method]
    return f"{entry.phrase or entry.label} [{'; '.join(work.key for work in entry.works)}]"


def _was_run(run: Run) -> bool:
    return run.method in METHODS and not run.not_run


def _settings(run: Run) -> str:
    given = run.fit.get("parameters", {}).items()
    settings = [f"{name} = {x}" for name, x in given if x is not None and name not in NOT_SETTINGS]
    return f" with {_listed(settings)}" if settings else ""


def _listed(items: Iterable[str]) -> str:
    """Each item once, as "a, b and c"."""
    distinct = list(dict.fromkeys(items))
    return " and ".join(filter(None, [", ".join(distinct[:-1]), *distinct[-1:]]))


def _range(sizes: tuple[int, int]) -> str:
    return f"{sizes[0]} to {sizes[1]}"
