"""The modules: their sizes, functions, support and stability."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import median
from typing import Any

import numpy as np

from nfcce.analysis.modules.resampling import KEPT
from nfcce.analysis.modules.stability import STABLE
from nfcce.analysis.record import Analysis
from nfcce.io.outputs import ENRICHMENT, GENES, MODULE_SUMMARY, SUPPORT, TermRow
from nfcce.io.report_tables import (
    LAYER_SIZES,
    LINKS,
    OF_COMPLEXES,
    OF_MODULES,
    PARENTS,
    SYMBOLS,
    SYNONYMS,
    SetSpecs,
)
from nfcce.report.confidence import resampled
from nfcce.report.encoding import Item, compact, encode_edges, rounded
from nfcce.report.text import AT_THE_RATE, counted, listed
from nfcce.scores.enrichment import FALSE_DISCOVERY_RATE

GENES_DRAWN = 40


def findings(analysis: Analysis) -> Iterator[str]:
    rows, metrics = analysis.rows(GENES), analysis.run.metrics
    genes = len({row.gene for row in rows})
    if sizes := {row.module: row.genes for row in analysis.rows(MODULE_SUMMARY) if row.genes >= 3}:
        held = len({row.gene for row in rows if row.module in sizes})
        yield (
            f"{held:,} of the {genes:,} genes are in {counted(len(sizes), 'module')} of 3 or "
            f"more. Their median size is {median(sizes.values()):g}, and the largest has "
            f"{max(sizes.values()):,} genes."
        )
    else:
        yield f"None of the {counted(genes, 'gene')} is in a module of 3 or more."

    if (enriched := metrics["enriched_modules"]) is None:
        yield "No annotations were given, so the modules have no names."
    elif enriched:
        yield (
            f"{metrics['genes_in_enriched_modules']:,} genes are in {counted(enriched, 'module')} "
            f"with an enriched term, {AT_THE_RATE}. These cover "
            f"{counted(metrics['enriched_terms'] or 0, 'distinct term')}."
        )
    else:
        yield f"No module is enriched for any term {AT_THE_RATE}."


def methods_text(analyses: Sequence[Analysis]) -> Iterator[str]:
    layers = [row for each in analyses if each.rows(SUPPORT) for row in each.rows(LAYER_SIZES)]
    if not all(row.from_expression for row in layers):
        yield (
            "A network layer supports a module if, with its edges rewired at the same degrees, "
            "fewer than one set of genes as tightly linked is expected among all sets of that size."
        )
    if any(row.from_expression for row in layers):
        yield (
            "A co-expression layer supports a module if fewer than one set of that size is "
            "expected to be as coherent among unrelated genes, in both the expression values and "
            "their ranks, or if its genes mark a few samples from 3 or more subjects and the table "
            "holds far fewer such markers once any of those samples is swapped for another."
        )
    if refits := listed(str(each.refits) for each in analyses if each.refits):
        yield (
            "A module's stability is its Jaccard index with the closest module of a refit on a "
            f"random {KEPT:.0%} of the {resampled(analyses)}, averaged over refits (n = {refits})."
        )


def add_page_data(analysis: Analysis, page: dict[str, Any]) -> None:
    rows = analysis.rows(GENES)
    genes = {row.gene for row in rows}
    parents = {module: levels for module, *levels in analysis.rows(PARENTS)}
    page |= {
        "modules": sorted(items(analysis, OF_MODULES), key=_by_interest),
        "unassigned": [row.gene for row in rows if row.module is None],
        "symbols": {gene: symbol for gene, symbol in analysis.rows(SYMBOLS) if gene in genes},
        "synonyms": {gene: names for gene, names in analysis.rows(SYNONYMS) if gene in genes},
        "termNames": _term_names(analysis),
        "map": {"parents": parents, "links": analysis.rows(LINKS)},
        "doubted": bool(analysis.alarms),
        "layerCount": len(analysis.rows(LAYER_SIZES)),
        "genesDrawn": GENES_DRAWN,
        "significant": FALSE_DISCOVERY_RATE,
    }


def items(analysis: Analysis, specs: SetSpecs) -> Iterator[Item]:
    """Yield each module or complex with its genes, its terms and its edges by layer."""
    genes, members = analysis.rows(specs.genes), specs.members(analysis.tables)
    edges = _drawn_edges(analysis, specs)
    terms, support = defaultdict(list), defaultdict(list)
    similar: dict[str, dict[str, str]] = defaultdict(dict)
    for term in analysis.rows(specs.terms):
        terms[term.module].append(term)
    for module, similar_term, better_term in analysis.rows(specs.similar_terms):
        similar[module][similar_term] = better_term
    for layer in analysis.rows(specs.support):
        drawn = edges.get((layer.module, layer.layer), "")
        support[layer.module].append(
            [layer.layer, layer.edges, rounded(layer.fold), layer.supports, drawn]
        )
    for row in analysis.rows(specs.summary):
        key = row[0]
        yield compact(row._asdict(), without=(row._fields[0], "core_genes")) | {
            "id": key,
            "merits": _merits(row),
            "ranked": bool(row.core_genes),
            "members": [genes[at].gene for at in members[key]],
            "layers": support[key],
            "terms": _folded_terms(terms[key], similar[key]),
        }


def _merits(row: Any) -> list[str]:
    is_stable = (getattr(row, "stability", None) or 0) >= STABLE
    met = {"named": row.name, "stable": is_stable, "supported": row.supporting_layers}
    return [merit for merit, holds in met.items() if holds]


def _by_interest(module: Item) -> tuple[Any, ...]:
    """Put the modules worth a look first. A pair is stable at little cost, so it comes last."""
    return module["genes"] < 3, -len(module["merits"]), module.get("best_q", 1), -module["genes"]


def _term_names(analysis: Analysis) -> dict[str, str]:
    """Name each term that is enriched anywhere. The items then need only its id."""
    of_programmes = analysis.programmes.rows(ENRICHMENT)
    rows = *analysis.rows(ENRICHMENT), *analysis.rows(OF_COMPLEXES.terms), *of_programmes
    return {row.term: row.name for row in rows}


def _folded_terms(rows: list[TermRow], better: dict[str, str]) -> list[list[Any]]:
    """List all the terms, the best first, each with the ids of those that are folded under it."""
    folded = defaultdict(list)
    for row in rows:
        folded[better.get(row.term)].append(row)
    return [
        [x.term, x.shared, x.term_size, rounded(x.q), [y.term for y in folded[x.term]]]
        for x in folded[None]
    ]


def _drawn_edges(analysis: Analysis, specs: SetSpecs) -> dict[Any, str]:
    """Encode the edges among the most central genes, by module and layer. Ends are ranks from 0."""
    genes = analysis.rows(specs.genes)
    place = np.array([(row.rank or 0) - 1 for row in genes])
    # There are many edges, but few pairs of ranks.
    ranks = range(GENES_DRAWN)
    codes = np.array([[encode_edges([(a, b)]) for b in ranks] for a in ranks], object)
    modules, drawn = [row.module for row in genes], defaultdict(list)
    for layer, sources, targets, _ in analysis.rows(specs.edges):
        a, b = place[sources], place[targets]
        kept = np.maximum(a, b) < GENES_DRAWN
        for gene, code in zip(sources[kept].tolist(), codes[a[kept], b[kept]], strict=True):
            drawn[modules[gene], layer].append(code)
    return {key: "".join(edges) for key, edges in drawn.items()}
