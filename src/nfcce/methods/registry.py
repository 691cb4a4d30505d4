"""Every method by name. Reading this table imports no numerical library."""

from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

from nfcce.errors import InputError

if TYPE_CHECKING:
    from nfcce.methods.base import Method


class Entry(NamedTuple):
    label: str
    family: str
    module: str
    estimator: str
    parameters: tuple[str, ...]  # Beside the seed and the threads. The first sets modules' sizes.
    step_one: str | None = None  # The method that NF-CCE first runs on each layer alone.

    @property
    def takes_k(self) -> bool:
        return "n_modules" in self.parameters

    def load(self) -> "type[Method]":
        return getattr(import_module(f"nfcce.methods.{self.module}"), self.estimator)


FACTORISING = ("n_modules", "solver", "max_iter", "tol")
LEAST_SQUARES = ("scaling", "max_iter", "tol")


def _collective(name: str) -> Entry:
    parameters = (*FACTORISING, "alpha")
    return Entry(name, "NF-CCE", "factorisations", name, parameters, step_one=name[1:].lower())


def _baseline(name: str) -> Entry:
    return Entry(name, "baseline", "factorisations", name, FACTORISING)


def _comparator(label: str, name: str, *parameters: str) -> Entry:
    module = f"comparators.{name.lower()}"
    return Entry(label, "comparator", module, name, ("n_modules", *parameters))


METHODS = {
    "multiscale": Entry(
        "Multiscale", "multiscale", "multiscale", "Multiscale", ("similarity", "learn_weights")
    ),
    "csnmf": _collective("CSNMF"),
    "cpnmf": _collective("CPNMF"),
    "csnmtf": _collective("CSNMTF"),
    "cssnmtf": _collective("CSsNMTF"),
    "snmf": _baseline("SNMF"),
    "pnmf": _baseline("PNMF"),
    "snmtf": _baseline("SNMTF"),
    "ssnmtf": _baseline("SsNMTF"),
    "mm": Entry("MM", "baseline", "communities", "Modularity", ("resolution", "max_iter")),
    "pmm": _comparator("PMM", "PMM", "features_per_module"),
    "snf": _comparator("SNF", "SNF", "diffusion", "neighbours", "max_iter", "memory_mb"),
    "scml": _comparator("SC-ML", "SCML", "coupling"),
    "lmf": _comparator("LMF", "LMF", "ridge", *LEAST_SQUARES),
    "graphfuse": _comparator("GraphFuse", "GraphFuse", "sparsity", *LEAST_SQUARES),
    "cgc": _comparator("CGC-NMF", "CGC", "coupling", *LEAST_SQUARES),
    "leiden": Entry("Leiden", "peer", "communities", "Leiden", ("resolution", "max_iter")),
    "infomap": Entry("Infomap", "peer", "communities", "Infomap", ("trials",)),
}


def create(name: str, options: dict[str, Any] | None = None, **shared: Any) -> "Method":
    """Make a method from those `shared` settings that it has, and `options` that it must have.

    A setting or an option that is None is left at its default.
    """
    if name not in METHODS:
        raise InputError(f"there is no method '{name}'. Choose from: {', '.join(METHODS)}.")
    method = METHODS[name].load()()
    given = {key: value for key, value in shared.items() if key in method.get_params()}
    given |= options or {}
    method.set_params(**{key: value for key, value in given.items() if value is not None})
    method.check_parameters()
    return method
