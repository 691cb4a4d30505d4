"""Write the tables of scores over all data sets."""

from collections.abc import Sequence
from pathlib import Path

from nfcce.analysis.comparison.record import MethodComparison, Run
from nfcce.io.files import StrPath, write_table


def write_summary(
    path: StrPath, comparisons: Sequence[MethodComparison], more: Sequence[StrPath] = ()
) -> None:
    """Write a row for each data set, method and metric.

    `value` stays numerical, so a method that was not run gets `not_run 1`.
    `more` names tables of the same layout, whose rows follow.
    """
    rows: list[Sequence[object]] = [
        (comparison.name, run.method, run.k or "auto", metric, value)
        for comparison in comparisons
        for run in comparison.methods
        for metric, value in ({"not_run": 1} if run.not_run else run.metrics).items()
        if value is not None
    ]
    for table in more:
        rows += [line.split("\t") for line in Path(table).read_text("utf-8").splitlines()[1:]]
    write_table(path, ("dataset", "method", "k", "metric", "value"), rows)


def write_methods(path: StrPath, comparisons: Sequence[MethodComparison]) -> None:
    """Write a row for each method and k, with the paper's figure beside ours."""
    rows = [
        {
            "dataset": comparison.name,
            **_cells(run, redundancy_published=comparison.published_for(run)),
        }
        for comparison in comparisons
        for run in comparison.methods
    ]
    _write_wide(path, ["dataset"], rows)


def write_layers(path: StrPath, comparisons: Sequence[MethodComparison]) -> None:
    """Write a row for each layer alone, and one for their fusion."""
    rows = [
        {"dataset": comparison.name, "kind": kind, "layer": layer, **_cells(run)}
        for comparison in comparisons
        for kind, runs in (("layer", comparison.layers), ("fused", {"": comparison.fused}))
        for layer, run in runs.items()
        if run
    ]
    _write_wide(path, ["dataset", "kind", "layer"], rows)


def _cells(run: Run, **extra: float | None) -> dict[str, object]:
    first = {"method": run.method, "k": run.k or "auto", "redundancy": None}
    return {**first, **extra, **run.metrics, "not_run": run.not_run}


def _write_wide(path: StrPath, keys: list[str], rows: list[dict[str, object]]) -> None:
    named = dict.fromkeys([*keys, *(column for row in rows for column in row)])
    columns = sorted(named, key=lambda column: column == "not_run")
    write_table(path, columns, ([row.get(column) for column in columns] for row in rows))
