"""Write the tables of scores over all data sets."""

from collections.abc import Sequence
from pathlib import Path

from nfcce.analysis.comparison.record import MethodComparison, Run
from nfcce.io.files import StrPath, write_table

# These columns follow those of the references, which differ from one data set to the next.
LAST = ("not_run", "similarity", "similarity_shuffled", "similarity_excess", "alpha", "seed")


def write_summary(
    path: StrPath, comparisons: Sequence[MethodComparison], more: Sequence[StrPath] = ()
) -> None:
    """Write a row for each data set, method and metric.

    `value` stays numerical, so a method that was not run gets `not_run 1`.
    `more` names tables of the same layout, whose rows follow. A sweep adds `alpha` and `seed`.
    """
    runs = [(each, run) for each in comparisons for run in each.methods]
    rows: list[Sequence[object]] = [
        (each.name, run.method, run.k or "auto", metric, value, run.alpha, run.seed)
        for each, first in runs
        for run in first.at_every_seed
        for metric, value in ({"not_run": 1} if run.not_run else run.metrics).items()
        if value is not None
    ]
    for table in more:
        lines = Path(table).read_text("utf-8").splitlines()[1:]
        rows += [(*line.split("\t"), None, None) for line in lines]
    header = ["dataset", "method", "k", "metric", "value"]
    if any(run.other_seeds or each.label(run) != run.label for each, run in runs):
        header += ["alpha", "seed"]
    write_table(path, header, (row[: len(header)] for row in rows))


def write_methods(path: StrPath, comparisons: Sequence[MethodComparison]) -> None:
    """Write a row for each fit, with the paper's figure beside ours."""
    rows = [
        {
            "dataset": comparison.name,
            **_cells(run, redundancy_published=comparison.published_for(run)),
        }
        for comparison in comparisons
        for first in comparison.methods
        for run in first.at_every_seed
    ]
    _write_wide(path, ["dataset"], rows)


def write_layers(path: StrPath, comparisons: Sequence[MethodComparison]) -> None:
    """Write a row for each layer alone, and one for their fusion."""
    rows = [
        {"dataset": comparison.name, "kind": kind, "layer": layer, **_cells(run)}
        for comparison in comparisons
        for kind, runs in (("layer", comparison.layers), ("fused", {"": comparison.fused}))
        for layer, first in runs.items()
        if first
        for run in first.at_every_seed
    ]
    _write_wide(path, ["dataset", "kind", "layer"], rows)


def write_left_out(path: StrPath, comparisons: Sequence[MethodComparison]) -> None:
    """Write a row for each layer that was left out, and each metric."""
    rows = (
        (each.name, layer, each.methods[0].method, each.methods[0].k or "auto", *scores)
        for each in comparisons
        for layer, *scores in each.left_out
    )
    write_table(path, ("dataset", "layer", "method", "k", "metric", "value", "change"), rows)


def _cells(run: Run, **extra: float | None) -> dict[str, object]:
    first = {"method": run.method, "k": run.k or "auto", "redundancy": None}
    last = {"not_run": run.not_run, "alpha": run.alpha, "seed": run.seed}
    return {**first, **extra, **run.metrics, **last}


def _write_wide(path: StrPath, keys: list[str], rows: list[dict[str, object]]) -> None:
    named = dict.fromkeys([*keys, *(column for row in rows for column in row)])
    columns = sorted(named, key=lambda column: LAST.index(column) if column in LAST else -1)
    write_table(path, columns, ([row.get(column) for column in columns] for row in rows))
