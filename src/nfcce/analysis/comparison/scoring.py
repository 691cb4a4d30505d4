"""Score every stored partition of a data set."""

from collections.abc import Sequence
from pathlib import Path

from nfcce.analysis.comparison.record import MethodComparison, Run
from nfcce.analysis.fit import Fit
from nfcce.data.gene_sets import GeneSets
from nfcce.data.multiplex import Multiplex
from nfcce.io import store
from nfcce.io.files import StrPath, atomic_archive, write_table
from nfcce.progress import progress
from nfcce.scores.metrics import assess, eligible, number

REDUNDANCY_COLUMNS = ("module", "genes", "redundancy", "redundancy_shuffled")

Rows = list[tuple[int, int, float | None, float | None]]


def score_dataset(
    name: str,
    title: str,
    *,
    methods: Sequence[StrPath],
    layers: dict[str, StrPath],
    fused: StrPath | None,
    layer_tables: StrPath,
    multiplex: Multiplex,
    annotations: GeneSets | None,
    references: dict[str, GeneSets],
    published: dict[str, float] | None = None,
    seed: int = 0,
) -> MethodComparison:
    """Score the partition in each folder, and write redundancy.tsv beside it.

    The layers' tables go into the archive `layer_tables`, from which the workflow deals them out.
    """
    whole = [*methods, fused] if fused else methods
    runs: dict[StrPath, Run] = {}
    rows: dict[StrPath, Rows] = {}
    with progress(f"Scoring {name}", len(whole) + len(layers), "partitions") as advance:
        for folder in (*whole, *layers.values()):
            runs[folder], rows[folder] = _score_folder(
                folder, multiplex, annotations, references, seed
            )
            advance(1)
    for folder in whole:
        write_table(Path(folder, "redundancy.tsv"), REDUNDANCY_COLUMNS, rows[folder])
    with atomic_archive(layer_tables) as tables:
        for place, folder in enumerate(layers.values()):
            write_table(tables / str(place) / "redundancy.tsv", REDUNDANCY_COLUMNS, rows[folder])
    return MethodComparison(
        name,
        title,
        [runs[folder] for folder in methods],
        {layer: runs[folder] for layer, folder in layers.items()},
        runs[fused] if fused else None,
        dict(published or {}),
    )


def _score_folder(
    folder: StrPath,
    multiplex: Multiplex,
    annotations: GeneSets | None,
    references: dict[str, GeneSets],
    seed: int,
) -> tuple[Run, Rows]:
    stored = Fit.read(folder)
    fit, modules = stored.record, stored.partition
    if modules is None:
        return Run(fit), []
    metrics, scores, _ = assess(
        modules, annotations, references, seed, eligible(modules, multiplex, fit)
    )
    columns = zip(modules.sizes, scores.observed, scores.shuffled, strict=True)
    return Run(fit, metrics), [
        (module, int(size), number(observed), number(shuffled))
        for module, (size, observed, shuffled) in enumerate(columns, start=1)
    ]


def load_sets(
    annotations: Sequence[StrPath], references: Sequence[StrPath]
) -> tuple[GeneSets | None, dict[str, GeneSets]]:
    """A data set's stored annotations, if it has any, and its references by name."""
    by_name = {Path(path).stem: store.load_sets(path) for path in references}
    return (store.load_sets(annotations[0]) if annotations else None), by_name
