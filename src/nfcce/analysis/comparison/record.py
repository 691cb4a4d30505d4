"""The scores of all fits of one data set, which the tables, figures and report compare."""

from dataclasses import asdict, dataclass, field
from typing import Any, Self

from nfcce.io import store
from nfcce.io.files import StrPath
from nfcce.methods.registry import METHODS

PAPER_K = 100


@dataclass(frozen=True)
class Run:
    """One fit's record, as in fit.json, and its metrics."""

    fit: dict[str, Any]
    metrics: dict[str, float | None] = field(default_factory=dict)

    @property
    def method(self) -> str:
        return self.fit["method"]

    @property
    def k(self) -> int | None:
        return self.fit.get("parameters", {}).get("n_modules")

    @property
    def not_run(self) -> str | None:
        return self.fit.get("not_run")

    @property
    def label(self) -> str:
        name = METHODS[self.method].label if self.method in METHODS else self.method
        return f"{name} (k = {self.k})" if self.k else name


@dataclass(frozen=True)
class MethodComparison:
    """Every method's run on a data set, and the paper's runs on single and on fused layers."""

    name: str
    title: str
    methods: list[Run]
    layers: dict[str, Run] = field(default_factory=dict)
    fused: Run | None = None
    published: dict[str, float] = field(default_factory=dict)

    @property
    def references(self) -> list[str]:
        metrics = dict.fromkeys(metric for run in self.methods for metric in run.metrics)
        return [metric.removeprefix("ami_") for metric in metrics if metric.startswith("ami_")]

    def published_for(self, run: Run) -> float | None:
        """Return the paper's redundancy, which holds only at the paper's k."""
        return self.published.get(run.method) if run.k in (None, PAPER_K) else None

    def save(self, path: StrPath) -> None:
        store.save(path, "scores", card=asdict(self))

    @classmethod
    def load(cls, path: StrPath) -> Self:
        stored = store.load(path, "scores")[1]["card"]
        stored["methods"] = [Run(**run) for run in stored["methods"]]
        stored["layers"] = {name: Run(**run) for name, run in stored["layers"].items()}
        stored["fused"] = stored["fused"] and Run(**stored["fused"])
        return cls(**stored)
