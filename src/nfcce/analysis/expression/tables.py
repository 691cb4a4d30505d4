"""Tabulate the modules in the expression tables: their activity, traits and conditions."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from nfcce.analysis.expression.conditions import compare
from nfcce.analysis.expression.design import Design
from nfcce.analysis.expression.eigengenes import eigengene
from nfcce.analysis.expression.members import rows_by_name, whole_module_names
from nfcce.analysis.expression.neighbours import unit_rows
from nfcce.analysis.expression.outliers import sample_map, sample_quality
from nfcce.analysis.expression.traits import Comparison, TraitModel, comparisons, contrast
from nfcce.analysis.fit import Fit
from nfcce.data.expression import Expression, Samples
from nfcce.data.loaded import Data
from nfcce.io.output_specs import Tables
from nfcce.io.outputs import (
    ACTIVITY,
    CONDITIONS,
    HUB_EFFECT,
    HUBS,
    SAMPLE_QC,
    TRAITS,
    ConditionRow,
    HubRow,
    TraitRow,
)
from nfcce.io.report_tables import (
    DESIGN,
    HEAT_MAPS,
    SAMPLE_MAPS,
    TRAIT_VALUES,
    HeatMapRow,
    TraitValuesRow,
)
from nfcce.methods.kernels.parallel import threads
from nfcce.scores.ranks import benjamini_hochberg

FEWEST_TESTED = 3  # Genes. A pair is no module worth a test.
GENES_SHOWN, SAMPLES_SHOWN = 15, 120  # In a module's heat map.


class ModuleActivity(NamedTuple):
    """The modules that have two or more genes in one table, by name."""

    table: Expression
    design: Design
    models: list[tuple[Comparison, TraitModel]]  # Of the traits that can be tested.
    rows: dict[str, np.ndarray]
    eigengenes: dict[str, np.ndarray]


def expression_tables(data: Data, fit: Fit, seed: int) -> Tables:
    """Return the tables of the samples, and of the modules in them."""
    if not (data.expression and fit.partition):
        return {}
    with threads(1):  # The number of threads must change no rounding.
        tables = SAMPLE_QC.table(row for x in data.expression for row in sample_quality(x))
        tables |= SAMPLE_MAPS.table(map(sample_map, data.expression))
    tables |= DESIGN.table([(data.samples.adjust, data.samples.block)])
    if data.samples.traits:
        values = (row for x in data.expression for row in _trait_values(x, data.samples))
        tables |= TRAIT_VALUES.table(values)
    return tables | module_activity_tables(data, fit, seed)


def module_activity_tables(data: Data, fit: Fit, seed: int) -> Tables:
    """Return the modules' activity, heat maps, hubs, traits and conditions."""
    names = whole_module_names(fit)
    with threads(1):
        activities = [_activity(table, data.samples, fit) for table in data.expression]
        tables = _activity_table(activities, names) | _hub_table(activities)
        tables |= HEAT_MAPS.table(map(_heat_map, activities))
        if data.samples.traits:
            tables |= TRAITS.table(_trait_rows(activities, names))
        if any(table.conditions for table in data.expression):
            tables |= CONDITIONS.table(row for x in activities for row in _conditions(x, seed))
    return tables


def _activity(table: Expression, samples: Samples, fit: Fit) -> ModuleActivity:
    rows, design = rows_by_name(fit, table), Design.of(table, samples)
    eigengenes = {name: eigengene(table.values[x]).astype(float) for name, x in rows.items()}
    models = [
        (trait, model)
        for trait in comparisons(table, samples)
        if (model := TraitModel.of(trait.values, design, trait.control))
    ]
    return ModuleActivity(table, design, models, rows, eigengenes)


def _in_file_order(table: Expression, of_samples: Any) -> list[Any]:
    return np.asarray(of_samples)[table.file_order].tolist()


def _activity_table(activities: Sequence[ModuleActivity], modules: list[str]) -> Tables:
    """Lay out a row for each module, and a column for each sample of every table."""
    columns = [
        (table.name, sample)
        for table, *_ in activities
        for sample in _in_file_order(table, table.samples)
    ]
    samples = [sample for _, sample in columns]
    if len(set(samples)) < len(samples):
        samples = [f"{table}:{sample}" for table, sample in columns]

    def cells(module: str) -> Iterator[float | None]:
        for table, *_, eigengenes in activities:
            if module in eigengenes:
                yield from _in_file_order(table, eigengenes[module].round(4))
            else:
                yield from [None] * len(table.samples)

    return ACTIVITY.table(([module, *cells(module)] for module in modules), samples)


def _hub_table(activities: Sequence[ModuleActivity]) -> Tables:
    """Lay out the hubs, with a column for each gene's own effect for each trait."""
    labels = list(dict.fromkeys(trait.label for x in activities for trait, _ in x.models))
    rows = (row for activity in activities for row in _hubs(activity, labels))
    return HUBS.table(rows, (HUB_EFFECT + label for label in labels))


def _hubs(activity: ModuleActivity, labels: list[str]) -> Iterator[tuple[Any, ...]]:
    """Correlate each gene with its module's eigengene, and rank the module's genes by that."""
    table, values = activity.table, unit_rows(activity.table.values)
    effects = {
        trait.label: model.effect(values).round(4).tolist() for trait, model in activity.models
    }
    for module, rows in activity.rows.items():
        kme = values[rows] @ activity.eigengenes[module] / np.sqrt(len(table.samples) - 1)
        order = np.argsort(-(abs(kme) if table.unsigned else kme), kind="stable")
        for rank, at in enumerate(order, start=1):
            hub = HubRow(module, table.genes[rows[at]], round(float(kme[at]), 4), rank, table.name)
            yield *hub, *(effects[x][rows[at]] if x in effects else None for x in labels)


def _trait_rows(activities: Sequence[ModuleActivity], modules: list[str]) -> list[TraitRow]:
    """Test every module against every trait, and correct each trait's p-values on their own."""
    by_trait = defaultdict(list)
    for activity in activities:
        for row in _trait_tests(activity):
            by_trait[row.table, row.trait].append(row)
    rows = []
    for tests in by_trait.values():
        q_values = benjamini_hochberg(np.array([row.p for row in tests])).tolist()
        rows += [row._replace(q=q) for row, q in zip(tests, q_values, strict=True)]
    order = {module: place for place, module in enumerate(modules)}
    return sorted(rows, key=lambda row: order[row.module])


def _trait_tests(activity: ModuleActivity) -> Iterator[TraitRow]:
    modules = [name for name, rows in activity.rows.items() if len(rows) >= FEWEST_TESTED]
    eigengenes = np.array([activity.eigengenes[name] for name in modules])
    for trait, model in activity.models if modules else ():
        found = model.test(eigengenes)
        shared = found.samples, activity.table.name, contrast(trait.values, trait.control)
        tests = zip(modules, found.effect.tolist(), found.p.tolist(), found.highest, strict=True)
        for module, effect, p, highest in tests:
            yield TraitRow(module, trait.trait, effect, p, p, highest, *shared)


def _trait_values(table: Expression, samples: Samples) -> Iterator[TraitValuesRow]:
    for name, trait, control, label in comparisons(table, samples):
        values = [None if x != x or x == "" else x for x in _in_file_order(table, trait)]
        yield TraitValuesRow(table.name, name, values, control, label)


def _conditions(activity: ModuleActivity, seed: int) -> Iterator[ConditionRow]:
    table = activity.table
    modules = [table.values[rows] for rows in activity.rows.values()]
    compared = compare(
        modules, table.conditions, len(table.genes), table.unsigned, seed, activity.design
    )
    for module, (correlations, e_values, verdict) in zip(activity.rows, compared, strict=True):
        for name, correlation, e_value in zip(
            table.conditions, correlations, e_values, strict=True
        ):
            samples = len(table.conditions[name])
            yield ConditionRow(module, name, samples, correlation, e_value, verdict, table.name)


def _heat_map(activity: ModuleActivity) -> HeatMapRow:
    """Pick the genes that follow each module best, and their values in evenly spaced samples."""
    table, count = activity.table, len(activity.table.samples)
    shown = np.linspace(0, count - 1, min(SAMPLES_SHOWN, count)).round().astype(int)
    modules, genes, scores = [], [], [np.empty((0, len(shown)))]
    for module, rows in activity.rows.items():
        scaled = unit_rows(table.values[rows]) * np.sqrt(count)
        best = np.argsort(-abs(scaled @ activity.eigengenes[module]), kind="stable")[:GENES_SHOWN]
        modules += [module] * len(best)
        genes += [table.genes[row] for row in rows[best]]
        scores.append(scaled[best][:, table.file_order][:, shown].round(1))
    samples = _in_file_order(table, table.samples)
    return HeatMapRow(
        table.name, samples, shown.tolist(), modules, genes, np.vstack(scores, dtype="f")
    )
