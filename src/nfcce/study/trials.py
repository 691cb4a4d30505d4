"""List the fits of each protocol. The workflow reads this, so it imports nothing numerical."""

from collections.abc import Collection
from itertools import product
from typing import Any, NamedTuple

from nfcce.errors import suggestion
from nfcce.methods.registry import METHODS
from nfcce.workflow.config import Config, bad_key, check_option


class Trial(NamedTuple):
    """One fit to make. Its protocol is "default" or "tuned"."""

    protocol: str
    options: dict[str, Any]
    seed: int


def plan(study: Config, datasets: Collection[str], seed: int) -> dict[str, list[Trial]]:
    """Check the config's `study` against the known `datasets`, and list each method's trials."""
    _check_names("study.datasets", study["datasets"], datasets)
    _check_names("study.methods", study["methods"], METHODS)
    _check_names("study.grids", study.get("grids", {}), METHODS)
    default = [Trial("default", {}, seed + repeat) for repeat in range(study["repeats"])]
    return {method: default + _tuned_trials(method, study, seed) for method in study["methods"]}


def _tuned_trials(method: str, study: Config, seed: int) -> list[Trial]:
    """Cycle through the method's grid, with a new seed on each lap, until the budget is spent."""
    key = f"study.grids.{method}"
    grid = study.get("grids", {}).get(method, {})
    for name, values in grid.items():
        for value in values:
            check_option(f"{key}.{name}", method, name, value)
    settings = [dict(zip(grid, values, strict=True)) for values in product(*grid.values())]
    if len(settings) > study["budget"]:
        raise bad_key(
            key,
            f"it has {len(settings)} settings, and the budget is {study['budget']} fits. "
            "Shorten it, or raise study.budget for every method.",
        )
    places = (divmod(fit, len(settings)) for fit in range(study["budget"]))
    return [Trial("tuned", settings[i], seed + lap) for lap, i in places]


def _check_names(key: str, names: Collection[str], known: Collection[str]) -> None:
    for name in names:
        if name not in known:
            raise bad_key(key, f"there is no '{name}'. {suggestion(name, known)}")
