"""Open the explanation.npz and query.npz that 0.1.0 and 0.2.0 stored, in format version 1."""

from typing import Any

import numpy as np
from scipy.sparse import csr_array

from nfcce.analysis.messages import NOISE
from nfcce.analysis.modules.tables import Description, complex_tables, module_tables
from nfcce.io import outputs, report_tables
from nfcce.io.output_specs import Tables
from nfcce.io.outputs import ModuleRow, SupportRow
from nfcce.io.report_tables import OF_COMPLEXES, OF_MODULES, SetSpecs

Stored = dict[str, Any]


def from_version_1(stored: Stored, edges: list[csr_array]) -> Stored:
    """Turn the old records, and the page's `views`, into tables."""
    views, layers = stored.get("views", {}), [name for name, *_ in stored["layers"]]

    def described(old: Stored, matrices: list[csr_array]) -> Description:
        modules = [ModuleRow(*row) for row in old["modules"]]
        return Description(
            [x._replace(core_genes=_names(x.core_genes)) for x in modules],
            [outputs.GeneRow(*row) for row in old["genes"]],
            [outputs.TermRow(*row) for row in old["terms"]],
            [
                SupportRow._make([*row, None][:7]) for row in old["support"]
            ],  # 0.1.0 had no E-values.
            matrices,
        )

    tables = module_tables(described(stored, edges[: len(layers)]), layers)
    if stored.get("complexes"):
        tables |= complex_tables(described(stored["complexes"], edges[len(layers) :]), layers)
    for kind, specs in (("modules", OF_MODULES), ("complexes", OF_COMPLEXES)):
        tables |= _similar_terms(views.get("folded", {}).get(kind, {}), specs)
    tables |= _expression(stored.get("tables", {}), views.get("expression", []))
    tables |= _lists(views["lists"], layers) if "lists" in views else {}
    tables |= report_tables.SYMBOLS.table(views.get("symbols", {}).items())
    if "map" in views:
        parents = views["map"]["parents"].items()
        tables |= report_tables.PARENTS.table((module, *levels) for module, levels in parents)
        tables |= report_tables.LINKS.table(views["map"]["links"])
    # The layers made from expression came last: one for each condition, or else for each table.
    conditions = {(row.table, row.condition) for row in outputs.CONDITIONS.rows(tables)}
    networks = len(layers) - len(conditions or views.get("expression", []))
    sizes = ((*size, at >= networks) for at, size in enumerate(stored["layers"]))
    tables |= report_tables.LAYER_SIZES.table(sizes)
    return stored | {"tables": tables, "alarms": [NOISE] if stored.get("noise") else []}


def _names(joined: Any) -> list[str]:
    return joined.split(", ") if joined else []


def _similar_terms(folded: dict[str, dict[str, str]], specs: SetSpecs) -> Tables:
    rows = ((module, *pair) for module, terms in folded.items() for pair in terms.items())
    return specs.similar_terms.table(rows)


def _expression(old_tables: Stored, views: list[Stored]) -> Tables:
    """Convert the tables of activity, traits and conditions, and the heat maps."""
    tables: Tables = {}
    for spec in (outputs.ACTIVITY, outputs.TRAITS, outputs.CONDITIONS):
        if spec.name in old_tables:
            header, rows = old_tables[spec.name]
            added = [None] * (len(spec.columns) - len(header))
            rows = [(str(module), *rest, *added) for module, *rest in rows]
            tables |= spec.table(rows, header[len(spec.columns) :])
    heat_maps = []
    for view in views:
        rows = [(n, *gene) for n, module in view["modules"].items() for gene in module["genes"]]
        modules, genes, letters = ([row[column] for row in rows] for column in range(3))
        # A letter stood for tenths of a standard deviation, counted from "^".
        scores = np.array([[(ord(x) - ord("^")) / 10 for x in row] for row in letters], "f")
        heat_maps.append((view["name"], view["samples"], view["shown"], modules, genes, scores))
    traits = ((x["name"], *trait, None, trait[0]) for x in views for trait in x["traits"].items())
    return (
        tables | report_tables.HEAT_MAPS.table(heat_maps) | report_tables.TRAIT_VALUES.table(traits)
    )


def _lists(views: list[Stored], layers: list[str]) -> Tables:
    """Convert what the page showed of the lists. Their whole tables are in the files beside it."""

    def row(spec: Any, view: Stored, known: Stored) -> list[Any]:
        return [view["name"], *map(known.get, spec.columns[1:])]

    summaries = [[*row(outputs.LISTS, x, x), *map(x["layers"].get, layers)] for x in views]
    tables = outputs.LISTS.table(summaries, (f"share_{layer}" for layer in layers))
    for spec, key in ((outputs.CANDIDATES, "candidates"), (outputs.LIST_MODULES, "modules")):
        tables |= spec.table(row(spec, view, each) for view in views for each in view[key])
    drawn = ((x["name"], x["members"], x["edges"]) for x in views if x["members"])
    return tables | report_tables.LIST_NETWORKS.table(drawn)
