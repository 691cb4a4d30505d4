"""The table of methods by name, with all that is known of each before it is imported.

No other file tells methods apart by name. Reading this one imports no numerical library.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

from nfcce.errors import InputError
from nfcce.methods import citations as cite
from nfcce.methods import costs

if TYPE_CHECKING:
    from nfcce.methods.base import Method


class Entry(NamedTuple):
    """One method: its label, where its class is, its parameters, its cost and its citations."""

    label: str
    long_name: str
    family: str
    module: str
    estimator: str
    parameters: tuple[str, ...]  # All but the seed and threads. The first sets the module size.
    cost: costs.Formula
    works: tuple[cite.Citation, ...] = (cite.NFCCE,)
    phrase: str | None = None  # What a methods paragraph calls it, if not by its long name.
    step_one: str | None = None  # The method that NF-CCE first runs on each layer alone.
    has_hierarchy: bool = False  # Such a method also reports overlapping complexes.

    @property
    def takes_k(self) -> bool:
        return "n_modules" in self.parameters

    def load(self) -> "type[Method]":
        """Import the method's estimator class."""
        return getattr(import_module(f"nfcce.methods.{self.module}"), self.estimator)


FACTORISATION_PARAMETERS = ("n_modules", "solver", "max_iter", "tol")
LEAST_SQUARES_PARAMETERS = ("scaling", "max_iter", "tol")
FACTORISATIONS = {
    "SNMF": "symmetric non-negative matrix factorisation",
    "PNMF": "projective non-negative matrix factorisation",
    "SNMTF": "symmetric non-negative matrix tri-factorisation",
    "SsNMTF": "symmetric semi-non-negative matrix tri-factorisation",
}
LONG_NAMES = {
    "MM": "modularity maximisation",
    "PMM": "principal modularity maximisation",
    "SNF": "similarity network fusion",
    "SC-ML": "spectral clustering on multi-layer graphs",
    "LMF": "linked matrix factorisation",
    "GraphFuse": "the GraphFuse tensor factorisation",
    "CGC-NMF": "co-regularised graph clustering",
    "Leiden": "the Leiden algorithm",
    "Infomap": "the Infomap algorithm",
}
MODULARITY = ("resolution", "max_iter")


def _collective(name: str, cost: costs.Formula) -> Entry:
    """Make the entry of an NF-CCE method. Its step 1 has its name without the leading C."""
    parameters = (*FACTORISATION_PARAMETERS, "alpha")
    return Entry(
        name,
        f"collective {FACTORISATIONS[name[1:]]}",
        "NF-CCE",
        "factorisations",
        name,
        parameters,
        cost,
        step_one=name[1:].lower(),
    )


def _baseline(name: str, cost: costs.Formula) -> Entry:
    return Entry(
        name,
        FACTORISATIONS[name],
        "baseline",
        "factorisations",
        name,
        FACTORISATION_PARAMETERS,
        cost,
    )


def _comparator(
    label: str, name: str, work: cite.Citation, *parameters: str, cost: costs.Formula = costs.dense
) -> Entry:
    """Make the entry of a comparator, whose class `name` is in a module of the same name."""
    module = f"comparators.{name.lower()}"
    phrase = f"nfcce's implementation of {LONG_NAMES[label]}"  # Not its authors' program.
    parameters = ("n_modules", *parameters)
    return Entry(
        label, LONG_NAMES[label], "comparator", module, name, parameters, cost, (work,), phrase
    )


def _igraph(
    label: str, family: str, name: str, parameters: tuple[str, ...], *works: cite.Citation
) -> Entry:
    return Entry(
        label, LONG_NAMES[label], family, "communities", name, parameters, costs.igraph, works
    )


METHODS = {
    "multiscale": Entry(
        label="Multiscale",
        long_name="nfcce's multiscale extension of NF-CCE",
        family="multiscale",
        module="multiscale",
        estimator="Multiscale",
        parameters=("similarity", "learn_weights"),
        cost=costs.multiscale,
        has_hierarchy=True,
    ),
    "csnmf": _collective("CSNMF", costs.factorisation),
    "cpnmf": _collective("CPNMF", costs.factorisation),
    "csnmtf": _collective("CSNMTF", costs.tri_factorisation),
    "cssnmtf": _collective("CSsNMTF", costs.tri_factorisation),
    "snmf": _baseline("SNMF", costs.factorisation),
    "pnmf": _baseline("PNMF", costs.factorisation),
    "snmtf": _baseline("SNMTF", costs.tri_factorisation),
    "ssnmtf": _baseline("SsNMTF", costs.tri_factorisation),
    "mm": _igraph("MM", "baseline", "Modularity", MODULARITY, cite.MODULARITY, cite.LEIDEN),
    "pmm": _comparator("PMM", "PMM", cite.PMM, "features_per_module"),
    "snf": _comparator(
        "SNF", "SNF", cite.SNF, "diffusion", "neighbours", "max_iter", "memory_mb", cost=costs.snf
    ),
    "scml": _comparator("SC-ML", "SCML", cite.SCML, "coupling"),
    "lmf": _comparator("LMF", "LMF", cite.LMF, "ridge", *LEAST_SQUARES_PARAMETERS),
    "graphfuse": _comparator(
        "GraphFuse", "GraphFuse", cite.GRAPHFUSE, "sparsity", *LEAST_SQUARES_PARAMETERS
    ),
    "cgc": _comparator("CGC-NMF", "CGC", cite.CGC, "coupling", *LEAST_SQUARES_PARAMETERS),
    "leiden": _igraph("Leiden", "peer", "Leiden", MODULARITY, cite.LEIDEN),
    "infomap": _igraph("Infomap", "peer", "Infomap", ("trials",), cite.INFOMAP),
}

DEFAULT = "multiscale"
DEFAULT_WITH_K = "csnmf"  # Also the fusion that the paper's figure compares with single layers.


def create(name: str, options: dict[str, Any] | None = None, **shared: Any) -> "Method":
    """Create the estimator of the method `name`, and check its parameters.

    Each of `options` must be a parameter of the method. Those of `shared` that are not are ignored.
    A value of None leaves a parameter at its default.
    """
    if name not in METHODS:
        raise InputError(f"there is no method '{name}'. Choose from: {', '.join(METHODS)}.")
    method = METHODS[name].load()()
    given = {key: value for key, value in shared.items() if key in method.get_params()}
    given |= options or {}
    method.set_params(**{key: value for key, value in given.items() if value is not None})
    method.check_parameters()
    return method
