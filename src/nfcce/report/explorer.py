"""The data behind the page's tables and pictures, cut down to what the page shows."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from nfcce.analysis.record import Description, Explanation, ModuleRow
from nfcce.report.findings import STABLE, alarms
from nfcce.report.samples import expression_tables
from nfcce.scores.enrichment import FALSE_DISCOVERY_RATE, TermRow

GENES_DRAWN = 40
TERMS_LISTED = 8

Item = dict[str, Any]  # A module, a complex or a list: a row of one of the page's tables.


def explorer_data(explanation: Explanation) -> dict[str, Any]:
    views, layers = explanation.views, [size.layer for size in explanation.layers]
    folded = views.get("folded", {})
    modules = _items(explanation, layers, folded.get("modules", {}))
    expression = _add_expression(modules, explanation)
    complexes = []
    if found := explanation.complexes:
        scores = {row.module: _short(row.membership) for row in found.genes}
        items = _items(found, layers, folded.get("complexes", {}))
        complexes = [item | {"score": scores[item["id"]]} for item in items]
    genes = {row.gene for row in explanation.genes}
    return {
        "modules": sorted(modules, key=_interest),
        "complexes": complexes,
        "lists": sorted(map(_list, views.get("lists", [])), key=_doubt),
        "expression": expression,
        "unassigned": [row.gene for row in explanation.genes if row.module is None],
        "symbols": {gene: x for gene, x in views.get("symbols", {}).items() if gene in genes},
        "map": views.get("map", {"parents": {}, "links": []}),
        "doubted": bool(alarms(explanation)),
        "layerCount": len(layers),
        "genesDrawn": GENES_DRAWN,
        "significant": FALSE_DISCOVERY_RATE,
    }


def _items(found: Description, layers: list[str], folded: dict[str, dict[str, str]]) -> list[Item]:
    members, edges = found.members(), _drawn_edges(found, layers)
    terms, support = defaultdict(list), defaultdict(list)
    for term in found.terms:
        terms[term.module].append(term)
    for row in found.support:
        drawn = _packed(edges[row.module, row.layer])
        support[row.module].append([row.layer, row.edges, _short(row.fold), row.supports, drawn])
    return [
        {
            **_present(row._asdict() | {"module": None, "core_genes": None}),
            "id": row.module,
            "merits": _merits(row),
            "ranked": bool(row.core_genes),
            "members": [found.genes[i].gene for i in members[row.module]],
            "layers": support[row.module],
            "terms": _terms(terms[row.module], folded.get(row.module, {})),
        }
        for row in found.modules
    ]


def _merits(row: ModuleRow) -> list[str]:
    stable = (row.stability or 0) >= STABLE
    met = {"named": row.name, "stable": stable, "supported": row.supporting_layers}
    return [merit for merit, holds in met.items() if holds]


def _interest(module: Item) -> tuple[Any, ...]:
    """The modules worth a look come first. A pair is stable at little cost, so it comes last."""
    return module["genes"] < 3, -len(module["merits"]), module.get("best_q", 1), -module["genes"]


def _terms(rows: list[TermRow], folded: dict[str, str]) -> list[list[Any]]:
    """The best terms, each with the id and name of those that are folded under it."""
    alike = defaultdict(list)
    for row in rows:
        alike[folded.get(row.term)].append(row)
    return [
        [x.term, x.name, x.shared, x.term_size, _short(x.q), [y[1:3] for y in alike[x.term]]]
        for x in alike[None][:TERMS_LISTED]
    ]


def _drawn_edges(found: Description, layers: list[str]) -> dict[Any, list[Sequence[int]]]:
    """By module and layer, the edges among the most central genes, as places in that order."""
    place = np.array([(row.rank or 0) - 1 for row in found.genes])
    drawn: dict[Any, list[Sequence[int]]] = defaultdict(list)
    for layer, matrix in zip(layers, found.edges, strict=False):
        genes, partners = matrix.nonzero()
        ends = np.column_stack([place[genes], place[partners]])
        kept = ends.max(axis=1) < GENES_DRAWN
        for gene, edge in zip(genes[kept].tolist(), ends[kept].tolist(), strict=True):
            drawn[found.genes[gene].module, layer].append(edge)
    return drawn


def _packed(edges: Iterable[Sequence[int]]) -> str:
    """A character for each end, counted from "?", which keeps the page small."""
    return "".join(chr(ord("?") + end) for edge in edges for end in sorted(edge))


def _add_expression(modules: list[Item], explanation: Explanation) -> list[dict[str, Any]]:
    """Give each module its values, traits and conditions, and return what the tables share."""
    tables, views = explanation.tables, list(expression_tables(explanation))
    for view in views:  # These and the tables number the modules from 1.
        for number, values in view.pop("modules").items():
            modules[int(number) - 1].setdefault("values", []).append(values)
    for topic in ("traits", "conditions"):
        header, rows = tables.get(f"{topic}.tsv", ((), ()))
        for row in rows:
            record = _present(dict(zip(header, row, strict=True)))
            record.pop("contrast", None)  # The table's traits have it, once for all modules.
            modules[record.pop("module") - 1].setdefault(topic, []).append(record)
    return views


def _list(given: dict[str, Any]) -> Item:
    shares = dict.fromkeys(given["edges"], 0) | given["layers"]
    layers = [[x, _short(shares[x]), _packed(given["edges"].get(x, ()))] for x in shares]
    candidates = [_present(candidate) for candidate in given["candidates"]]
    own = {"id": given["name"], "layers": layers, "candidates": candidates}
    return _present(given | {"name": None, "edges": None} | own)


def _doubt(found: Item) -> tuple[bool, bool]:
    """Coherent lists come first, and of those the ones that are drawn."""
    return not found.get("coherent"), not found["members"]


def _present(record: dict[str, Any]) -> dict[str, Any]:
    return {key: short for key, value in record.items() if (short := _short(value)) is not None}


def _short(value: Any) -> Any:
    if not isinstance(value, float):
        return value
    return float(f"{value:.4g}") if math.isfinite(value) else None
