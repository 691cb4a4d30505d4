"""The scores of all fits of one data set, which the tables, figures and report compare."""

from dataclasses import asdict, dataclass, field
from statistics import fmean
from typing import Any, NamedTuple, Self

from nfcce.io import store
from nfcce.io.files import StrPath
from nfcce.methods.registry import METHODS

PAPER_K = 100


class Change(NamedTuple):
    """A score without one layer, and how far that is above the score with it."""

    layer: str
    metric: str
    value: float
    change: float


@dataclass(frozen=True)
class Run:
    """One fit's record, as in fit.json, and its metrics."""

    fit: dict[str, Any]
    metrics: dict[str, float | None] = field(default_factory=dict)
    other_seeds: list["Run"] = field(default_factory=list)  # The same fit, with those seeds.
    # For each scored module: its size, redundancy, shuffled redundancy, and 1 if above chance.
    by_module: list[list[float]] = field(default_factory=list)

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> Self:
        others = [Run(**run) for run in stored.get("other_seeds", [])]
        return cls(stored["fit"], stored["metrics"], others, stored.get("by_module", []))

    @property
    def method(self) -> str:
        return self.fit["method"]

    @property
    def k(self) -> int | None:
        return self.fit.get("parameters", {}).get("n_modules")

    @property
    def alpha(self) -> float | None:
        return self.fit.get("parameters", {}).get("alpha")

    @property
    def seed(self) -> int | None:
        return self.fit.get("parameters", {}).get("random_state")

    @property
    def not_run(self) -> str | None:
        return self.fit.get("not_run")

    @property
    def name(self) -> str:
        return METHODS[self.method].label if self.method in METHODS else self.method

    @property
    def label(self) -> str:
        return f"{self.name} (k = {self.k})" if self.k else self.name

    @property
    def at_every_seed(self) -> list["Run"]:
        return [self, *self.other_seeds]

    def values(self, metric: str) -> list[float]:
        """Return a metric at every seed that has it."""
        return [x for run in self.at_every_seed if (x := run.metrics.get(metric)) is not None]

    def mean(self, metric: str) -> float | None:
        return fmean(values) if (values := self.values(metric)) else None


@dataclass(frozen=True)
class MethodComparison:
    """Every method's run on a data set, and the paper's runs on single and on fused layers."""

    name: str
    title: str
    methods: list[Run]
    layers: dict[str, Run] = field(default_factory=dict)
    fused: Run | None = None
    published: dict[str, float] = field(default_factory=dict)
    left_out: list[Change] = field(default_factory=list)  # Of the first of the methods.

    @property
    def references(self) -> list[str]:
        metrics = dict.fromkeys(metric for run in self.methods for metric in run.metrics)
        return [metric.removeprefix("ami_") for metric in metrics if metric.startswith("ami_")]

    def label(self, run: Run) -> str:
        """Label a run, with its alpha if its method ran at several."""
        if len({x.alpha for x in self.methods if x.method == run.method}) < 2:
            return run.label
        return f"{run.name} (k = {run.k}, alpha = {run.alpha:g})"

    def published_for(self, run: Run) -> float | None:
        """Return the paper's redundancy, which holds only at the paper's k."""
        return self.published.get(run.method) if run.k in (None, PAPER_K) else None

    def save(self, path: StrPath) -> None:
        store.save(path, "scores", card=asdict(self))

    @classmethod
    def load(cls, path: StrPath) -> Self:
        stored = store.load(path, "scores")[1]["card"]
        stored["methods"] = list(map(Run.from_dict, stored["methods"]))
        stored["layers"] = {name: Run.from_dict(run) for name, run in stored["layers"].items()}
        stored["fused"] = stored["fused"] and Run.from_dict(stored["fused"])
        stored["left_out"] = [Change(*row) for row in stored.get("left_out", [])]
        return cls(**stored)
