"""The folders of a sweep over k, alpha and seeds, and the settings that each name stands for.

The first alpha and the first seed go without saying, as in `k100`. Any other is in the name, as in
`k100-alpha0.1-seed2`. So a value that is added at the end of its list moves no folder.
"""

import re
from typing import NamedTuple

from nfcce.methods.registry import METHODS
from nfcce.workflow.config import Config

SEED = r"(?:-seed\d+)?"
NAME = rf"(?:k[1-9]\d*|auto)(?:-alpha[\d.]+(?:e[+-]\d+)?)?{SEED}"


class Setting(NamedTuple):
    k: int | None
    alpha: float
    seed: int


class Sweep:
    def __init__(self, config: Config) -> None:
        self._config = config
        self.alphas = config["alpha"] if isinstance(config["alpha"], list) else [config["alpha"]]
        self.seeds = config.get("seeds") or [config["seed"]]

    def names(self, method: str) -> list[str]:
        """Name a method's fits at the first seed. One with no alpha is fitted once for all."""
        entry, own = METHODS[method], self._config["options"].get(method, {})
        others = self.alphas[1:] if "alpha" in entry.parameters and "alpha" not in own else []
        return [
            k + alpha
            for k in ([f"k{k}" for k in self._config["k"]] if entry.takes_k else ["auto"])
            for alpha in ["", *(f"-alpha{float(x)!r}".removesuffix(".0") for x in others)]
        ]

    def with_seeds(self, name: str) -> list[str]:
        """Return a folder's name or path, and those of the same fit at the other seeds."""
        return [name, *(f"{name}-seed{seed}" for seed in self.seeds[1:])]

    def setting(self, name: str) -> Setting:
        k, alpha, seed = (
            re.search(x, name) for x in (r"^k(\d+)", r"alpha(.+?)(-s|$)", r"seed(\d+)")
        )
        return Setting(
            int(k[1]) if k else None,
            float(alpha[1]) if alpha else self.alphas[0],
            int(seed[1]) if seed else self.seeds[0],
        )


def without_alpha(name: str) -> str:
    """Name the folder of step 1, which all values of alpha share."""
    return re.sub(r"-alpha.+?(?=-seed|$)", "", name)
