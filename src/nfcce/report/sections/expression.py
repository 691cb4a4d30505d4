"""The modules in the samples: their activity, traits and conditions."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from nfcce.analysis.expression import conditions
from nfcce.analysis.expression.neighbours import NEIGHBOURS
from nfcce.analysis.expression.traits import contrast, groups_of
from nfcce.analysis.record import Analysis
from nfcce.data.gene_ids import natural_order
from nfcce.data.levels import PROGRAMME_LEVEL
from nfcce.io.outputs import (
    ACTIVITY,
    CONDITIONS,
    HUB_EFFECT,
    HUBS,
    MODULE_SUMMARY,
    PRESERVATION,
    PROGRAMMES,
    SAMPLE_QC,
    TRAITS,
)
from nfcce.io.report_tables import (
    DESIGN,
    HEAT_MAPS,
    OF_MODULES,
    SAMPLE_MAPS,
    TRAIT_VALUES,
    HeatMapRow,
    TraitValuesRow,
)
from nfcce.methods.citations import FDR
from nfcce.report.encoding import LARGEST_SCORE, Item, compact, encode_scores
from nfcce.report.sections.modules import items
from nfcce.report.text import AT_THE_RATE, counted, listed, tally
from nfcce.scores.enrichment import FALSE_DISCOVERY_RATE

HUBS_LISTED = 15
LAYER_TEXT = (
    f"In a co-expression layer each gene chooses up to {NEIGHBOURS} most correlated "
    "partners, after the leading principal components are damped, with weights that fall "
    "with rank and favour mutual choices. Genes that follow no other more closely than "
    "scrambled genes do were left without edges."
)


def findings(analysis: Analysis) -> Iterator[str]:
    yield from _traits(analysis)
    if shows_programmes(analysis):
        count = counted(len(analysis.programmes.rows(MODULE_SUMMARY)), "programme")
        yield " ".join([f"The modules form {count}.", *_traits(analysis.programmes, "programme")])
    yield from _conditions(analysis)


def _traits(analysis: Analysis, noun: str = "module") -> Iterator[str]:
    rows, hits = analysis.rows(TRAITS), defaultdict(set)
    for row in rows:
        if row.q <= FALSE_DISCOVERY_RATE:
            hits[row.trait].add(row.module)
    if hits:
        modules = counted(len(set().union(*hits.values())), noun)
        which = f"“{next(iter(hits))}”" if len(hits) == 1 else "a trait"
        each = f": {tally({x: len(hits[x]) for x in hits}, 'with')}" if len(hits) > 1 else ""
        yield f"The activity of {modules} goes with {which}, {AT_THE_RATE}{each}."
    elif rows:
        yield f"No {noun}'s activity goes with any trait {AT_THE_RATE}."


def _conditions(analysis: Analysis) -> Iterator[str]:
    by_verdict = defaultdict(set)
    for row in analysis.rows(CONDITIONS):
        by_verdict[row.verdict].add(row.module)
    if by_verdict:
        shared, unclear = (len(by_verdict.pop(verdict, ())) for verdict in ("shared", "unclear"))
        specific = {verdict.removeprefix("only in "): len(x) for verdict, x in by_verdict.items()}
        each = f" ({tally(specific, 'in')})" if specific else ""
        yield (
            f"The genes of {counted(shared, 'module')} go together in every condition, and those "
            f"of {sum(specific.values()):,} in one only{each}. "
            f"For {unclear:,} the samples cannot tell."
        )


def methods_text(analyses: Sequence[Analysis]) -> Iterator[str]:
    if any(ACTIVITY in each for each in analyses):
        yield "A module's activity is the first principal component of its scaled genes."
    if any(TRAITS in each for each in analyses):
        yield (
            "It was tested against numeric traits by correlation and against groups by "
            "analysis of variance, on both values and ranks, and the larger p-value was adjusted "
            f"over the modules of 3 or more genes, within each trait [{FDR}]."
        )
    designs = [row for each in analyses for row in each.rows(DESIGN)]
    if covariates := listed(name for row in designs for name in row.adjust):
        yield (
            f"The effects of {covariates} were regressed out of each gene before genes were "
            "correlated, and every test allowed for them."
        )
    if blocks := listed(row.block for row in designs if row.block):
        yield (
            f"Samples of one subject ({blocks}) were not taken to be independent. A trait that "
            "varies within subjects was tested with a term for each subject, and any other on the "
            "subjects' means."
        )
        if not all(PRESERVATION in each for each in analyses):  # Given modules have no such layer.
            yield "Support was tested between and within subjects."
    if any(CONDITIONS in each for each in analyses):
        yield (
            "A module coherent beyond chance is called shared if its genes' mean correlation in "
            f"every condition is at least {conditions.FAINT:.0%} of the highest. It is called "
            "specific if only one condition reaches that, is itself beyond chance, and leads by "
            f"{conditions.STANDARD_DEVIATIONS} standard deviations of {conditions.SHUFFLES} "
            "shuffles of the samples among groups of the same sizes."
        )


def add_page_data(analysis: Analysis, page: dict[str, Any]) -> None:
    """Describe each table, and the modules and programmes in it."""
    page["expression"] = [
        {"name": x.table, "samples": x.samples, "shown": x.shown}
        | {"traits": _traits_of(analysis, x.table)}
        | _sample_map(analysis, x.table)
        for x in analysis.rows(HEAT_MAPS)
    ]
    page["programmes"] = []
    if shows_programmes(analysis):
        page["programmes"] = list(items(analysis.programmes, OF_MODULES))
        _add_to_modules(analysis.programmes, page["programmes"])
    _add_to_modules(analysis, page["modules"])


def shows_programmes(analysis: Analysis) -> bool:
    """Tell whether programmes were tested against traits, and are not the modules themselves."""
    traits = analysis.tables.get(PROGRAMMES + TRAITS.name)
    return bool(traits and traits.rows) and analysis.level != PROGRAMME_LEVEL


def _add_to_modules(analysis: Analysis, listed_modules: list[Item]) -> None:
    """Give each module its values, hubs, traits and conditions."""
    modules, start = {module["id"]: module for module in listed_modules}, len(ACTIVITY.columns)
    labels: dict[tuple[str, str, str | None], str] = {}
    for table in analysis.rows(HEAT_MAPS):
        columns = slice(start, start := start + len(table.samples))
        activities = {row[0]: row[columns] for row in analysis.tables[ACTIVITY.name].rows}
        traits = _traits_of(analysis, table.table)
        labels |= {(table.table, x["column"], x["contrast"]): x["name"] for x in traits}
        hubs = _hubs(analysis, table.table, traits)
        for module, values in _values(table, activities, traits):
            modules[module].setdefault("values", []).append(values | {"hubs": hubs[module]})
    for test in analysis.rows(TRAITS):  # The table's traits have the contrast, once for all.
        row = compact(test._asdict(), without=("module", "contrast"))
        row["trait"] = labels.get((test.table, test.trait, test.contrast), test.trait)
        modules[test.module].setdefault("traits", []).append(row)
    for condition in analysis.rows(CONDITIONS):
        row = compact(condition._asdict(), without=("module",))
        modules[condition.module].setdefault("conditions", []).append(row)


def _hubs(analysis: Analysis, table: str, traits: list[Item]) -> dict[str, list[list[Any]]]:
    """List each module's best hubs, with their kME and their own effect for each trait."""
    hubs = defaultdict(list)
    header, rows = analysis.tables.get(HUBS.name, ((), []))
    for row in (dict(zip(header, cells, strict=True)) for cells in rows):
        if row["table"] == table and row["rank"] <= HUBS_LISTED:
            numbers = [row["kme"], *(row.get(HUB_EFFECT + trait["name"]) for trait in traits)]
            hubs[row["module"]].append([row["gene"], *(x and round(x, 2) for x in numbers)])
    return hubs


def _traits_of(analysis: Analysis, table: str) -> list[Item]:
    return [_trait(row) for row in analysis.rows(TRAIT_VALUES) if row.table == table]


def _sample_map(analysis: Analysis, table: str) -> Item:
    odd = [row.outlier for row in analysis.rows(SAMPLE_QC) if row.table == table]
    outliers = np.flatnonzero(odd).tolist()
    for name, points, shares in analysis.rows(SAMPLE_MAPS):
        if name == table:
            return {"map": {"points": points, "shares": shares, "outliers": outliers}}
    return {}


def _values(
    table: HeatMapRow, activities: dict[str, Sequence[float]], traits: list[Item]
) -> Iterator[tuple[str, Item]]:
    """Yield each module's heat map, its activity, and its mean activity in each group."""
    heat_maps = defaultdict(list)
    for module, gene, scores in zip(table.modules, table.genes, table.scores, strict=True):
        heat_maps[module].append([gene, encode_scores(scores)])
    groups = [_members(trait) for trait in traits]
    for module, genes in heat_maps.items():
        activity = np.array(activities[module])
        beyond = np.flatnonzero(abs(activity) > LARGEST_SCORE).tolist()
        values = {
            "table": table.table,
            "genes": genes,
            "activity": encode_scores(activity),
            "extremes": [[at, round(activity[at], 1)] for at in beyond],
            "means": [(x @ activity / x.sum(axis=1)).round(2).tolist() for x in groups],
        }
        yield module, values


def _trait(row: TraitValuesRow) -> Item:
    labels = np.array([value if isinstance(value, str) else "" for value in row.values])
    groups = groups_of(labels, row.control)
    if len(groups) > 2:  # No sign depends on their order.
        groups.sort(key=natural_order)
    return {
        "name": row.label,
        "column": row.trait,
        "values": row.values,
        "groups": groups,
        "contrast": contrast(labels, row.control),
    }


def _members(trait: Item) -> np.ndarray:
    """Mark the samples of each group, as groups x samples."""
    marks = [[value == group for value in trait["values"]] for group in trait["groups"]]
    return np.reshape(marks, (-1, len(trait["values"])))
