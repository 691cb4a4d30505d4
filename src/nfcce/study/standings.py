"""Summarise the study's fits, which have a row each, into its result tables."""

from collections.abc import Iterable, Mapping

import pandas as pd

from nfcce.io.files import StrPath, write_table
from nfcce.methods.registry import METHODS
from nfcce.study.network import NO_CLASS, LabelledNetwork

METRICS = ["purity", "nmi", "ari"]


def read(paths: Iterable[StrPath]) -> pd.DataFrame:
    """Read tab-separated tables, and concatenate them."""
    return pd.concat([pd.read_csv(path, sep="\t") for path in paths], ignore_index=True)


def write(path: StrPath, table: pd.DataFrame) -> None:
    """Write a table, with None in place of each missing value."""
    cells = table.astype(object).where(table.notna(), None)
    write_table(path, list(table.columns), cells.itertuples(index=False))


def labelled_scores(fits: pd.DataFrame, published: pd.DataFrame) -> pd.DataFrame:
    """Tabulate the default, tuned and published scores of each method on each labelled network.

    A default score is the mean over seeds. Tuned scores all come from the fit with the best NMI.
    """
    rows = []
    for (dataset, method, k), runs in fits.groupby(["dataset", "method", "k"], sort=False):
        default, tuned = (runs[runs.protocol == name] for name in ("default", "tuned"))
        best = tuned.sort_values("nmi", ascending=False, kind="stable").iloc[0]
        rows += [
            {
                "dataset": dataset,
                "method": method,
                "k": k if METHODS[method].takes_k else "auto",
                "metric": metric,
                "default": default[metric].mean(),
                "default_sd": default[metric].std(),
                "tuned": best[metric],
                "tuned_options": best.options,
                "tuned_seed": best.seed,
                "fits_refused": runs.failure.count(),
            }
            for metric in METRICS
        ]
    table = pd.DataFrame(rows).round(6).sort_values("dataset", kind="stable", ignore_index=True)
    paper = table.merge(published, "left", ["dataset", "method", "metric"]).value
    table.insert(table.columns.get_loc("tuned") + 1, "published", paper)
    return table


def summary(scores: pd.DataFrame) -> pd.DataFrame:
    """Return the default protocol's scores, in the layout of results/summary.tsv."""
    rows = scores.rename(columns={"default": "value"})[
        ["dataset", "method", "k", "metric", "value"]
    ]
    rows.loc[rows.value.isna(), ["metric", "value"]] = "not_run", 1
    return rows.drop_duplicates()


def synthetic_scores(fits: pd.DataFrame) -> pd.DataFrame:
    """Tabulate the mean and SD of each method's NMI at each level of the simulated series."""
    points = fits.groupby(["series", "method", "level"], sort=False).nmi
    table = points.agg(draws="count", nmi="mean", nmi_sd="std").round(6).reset_index()
    return table.sort_values("series", kind="stable", ignore_index=True)


def network_sizes(networks: Mapping[str, LabelledNetwork]) -> pd.DataFrame:
    """Tabulate the size of each labelled network, with the notes from building it."""
    return pd.DataFrame(
        {
            "dataset": name,
            "nodes": len(network.classes),
            "layers": len(network.layers),
            "edges": sum(layer.nnz for layer in network.layers) // 2,
            "classes": len(set(network.classes) - {NO_CLASS}),
            "k": network.k,
            "notes": "; ".join(f"{c.source}, {c.what}: {c.number}" for c in network.notes.counts),
        }
        for name, network in networks.items()
    )
