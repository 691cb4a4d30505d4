"""How modules are to be found: the arguments that `find_modules` and `nfcce cluster` share."""

import logging
from dataclasses import dataclass, field
from typing import Any

from nfcce.data.levels import DEFAULT_LEVEL, LEVELS
from nfcce.errors import InputError, option
from nfcce.methods.parameters import ALLOWED
from nfcce.methods.registry import DEFAULT, DEFAULT_WITH_K, METHODS, create

log = logging.getLogger(__name__)

REFITS = 5


@dataclass(frozen=True)
class Settings:
    method: str | None = None
    k: int | None = None
    alpha: float | None = None
    options: dict[str, Any] = field(default_factory=dict)
    seed: int = 0
    refits: int = REFITS
    threads: int | None = None
    level: str = DEFAULT_LEVEL

    def __post_init__(self) -> None:
        rules = {
            "k": "n_modules",
            "threads": "n_jobs",
            "seed": "random_state",
            "refits": "random_state",
        }
        for name, like in rules.items():
            value, is_optional = getattr(self, name), name in ("k", "threads")
            if not (is_optional if value is None else ALLOWED[like].accepts(value)):
                raise InputError(f"`{name}` must be {ALLOWED[like].description}, not {value!r}.")
        check_level(self.level, self.method_name)

    @property
    def method_name(self) -> str:
        return self.method or (DEFAULT_WITH_K if self.k else DEFAULT)

    def estimator(self) -> tuple[str, dict[str, Any]]:
        """Return the method's name and checked parameters, and warn of a setting that it lacks."""
        name = self.method_name
        shared = {"n_modules": self.k, "alpha": self.alpha, "random_state": self.seed}
        parameters = create(name, self.options, **shared).get_params()
        if self.k and not METHODS[name].takes_k:
            log.warning("%s chooses the number of modules itself, so `k` (-k) is not used", name)
        if self.alpha is not None and "alpha" not in parameters:
            log.warning("%s has no alpha, so %s is not used", name, option("alpha"))
        del parameters["n_jobs"]
        return name, parameters

    def refuse_fitting(self) -> None:
        """Refuse the settings of a fit, for modules that are given."""
        for name in ("method", "k", "alpha", "options", "level"):
            if getattr(self, name) != getattr(Settings(), name):
                raise InputError(f"`{name}` is for finding modules. Leave it out, or `modules`.")

    def record(self) -> dict[str, Any]:
        """Return those that the provenance keeps, under the names of their flags."""
        return {
            "method": self.method,
            "k": self.k,
            "alpha": self.alpha,
            "option": list(self.options.items()),
            "seed": self.seed,
            "refits": None if self.refits == REFITS else self.refits,
        }


def check_level(level: str, method: str) -> None:
    if level not in LEVELS:
        raise InputError(f"{option('level')} must be one of {', '.join(LEVELS)}, not {level!r}.")
    if level != DEFAULT_LEVEL and not (method in METHODS and METHODS[method].has_hierarchy):
        raise InputError(f"{option('level')} needs a hierarchy, which only {DEFAULT} finds.")
