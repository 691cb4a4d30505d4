"""Find gene modules in multi-layer gene networks.

The names in `__all__` are the public interface; every submodule is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from nfcce.errors import InputError

if TYPE_CHECKING:
    from nfcce.api.functions import find_modules, load, read_networks
    from nfcce.api.result import Result
    from nfcce.methods.factorisations import CPNMF, CSNMF, CSNMTF, CSsNMTF
    from nfcce.methods.multiscale import Multiscale

__version__ = "0.3.0"
__all__ = [
    "CPNMF",
    "CSNMF",
    "CSNMTF",
    "CSsNMTF",
    "InputError",
    "Multiscale",
    "Result",
    "find_modules",
    "load",
    "read_networks",
]

_MODULES = {
    **dict.fromkeys(("find_modules", "load", "read_networks"), "api.functions"),
    "Result": "api.result",
    "Multiscale": "methods.multiscale",
    **dict.fromkeys(("CPNMF", "CSNMF", "CSNMTF", "CSsNMTF"), "methods.factorisations"),
}


def __getattr__(name: str) -> Any:
    # Names load on first use: `nfcce --help` and the Snakefile need no numerical library.
    if name in _MODULES:
        return getattr(import_module(f"nfcce.{_MODULES[name]}"), name)
    raise AttributeError(f"module 'nfcce' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
