"""The values that each parameter of a method may take.

No numerical library is imported, so that a config can be checked without one.
"""

import math
from collections.abc import Callable
from numbers import Integral, Real
from typing import Any, NamedTuple

from nfcce.errors import InputError


class Allowed(NamedTuple):
    """A test of a parameter's value, with the description that an error message gives."""

    description: str
    accepts: Callable[[object], bool]


def _number(description: str, in_range: Callable[[Any], bool], kind: type = Real) -> Allowed:
    return Allowed(description, lambda value: isinstance(value, kind) and in_range(value))


def _one_of(*choices: str) -> Allowed:
    return Allowed(f"one of {', '.join(choices)}", lambda value: value in choices)


POSITIVE_INTEGER = _number("a whole number of 1 or more", lambda x: x >= 1, Integral)
NON_NEGATIVE = _number("a number of 0 or more", lambda x: 0 <= x < math.inf)

# A name means the same in every method that has it.
ALLOWED = {
    **dict.fromkeys(
        ("n_modules", "max_iter", "trials", "neighbours", "memory_mb"), POSITIVE_INTEGER
    ),
    **dict.fromkeys(("alpha", "tol", "resolution", "coupling", "ridge", "sparsity"), NON_NEGATIVE),
    "features_per_module": NON_NEGATIVE,
    "random_state": _number("a whole number of 0 or more", lambda x: x >= 0, Integral),
    "n_jobs": _number(POSITIVE_INTEGER.description, lambda x: x >= 1 or x == -1, Integral),
    "similarity": _number("a number between 0 and 1", lambda x: 0 < x < 1),
    # The kernel's series sums to exp(diffusion), which float32 must hold.
    "diffusion": _number("above 0 and at most 50", lambda x: 0 < x <= 50),
    "learn_weights": Allowed("true or false", lambda value: value in (True, False)),
    "solver": _one_of("auto", "sparse", "paper"),
    "scaling": _one_of("padded", "normalised", "raw"),
}


def check(name: str, value: object) -> None:
    """Raise an InputError if the parameter `name` may not take this value."""
    if not ALLOWED[name].accepts(value):
        raise InputError(f"{name} must be {ALLOWED[name].description}, not {value!r}.")
