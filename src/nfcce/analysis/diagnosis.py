"""Say when a fit has gone wrong in a way that its modules do not show."""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from nfcce.data.gene_ids import examples
from nfcce.data.multiplex import Multiplex
from nfcce.data.partition import Partition
from nfcce.methods.registry import METHODS

SILENCED = 0.25  # Of the weight that a layer was given.
MOST_ALONE = 0.5  # Of the genes, in modules of 1 or 2 or in none.
MOST_TOGETHER = 0.8  # Of the genes, in the largest module.

# By the parameter that sets the modules' sizes: how to get larger ones, and smaller ones.
CURES = {
    "n_modules": ("Lower `k` (-k)", "Raise `k` (-k), or use the method multiscale"),
    "resolution": tuple(
        f"{way} the option `resolution` (--option resolution={x})"
        for way, x in (("Lower", 1), ("Raise", 20))
    ),
    "similarity": tuple(
        f"{way} the option `similarity` (--option similarity={x})"
        for way, x in (("Lower", 0.4), ("Raise", 0.7))
    ),
}


def diagnose(name: str, modules: Partition, multiplex: Multiplex, weights: np.ndarray) -> list[str]:
    """Warnings, each with its cure. `weights` are those that the layers had in the fit."""
    return [*_silenced(modules, multiplex, weights), *_sizes(name, modules, multiplex, weights)]


def _silenced(modules: Partition, multiplex: Multiplex, weights: np.ndarray) -> Iterator[str]:
    given = np.array(multiplex.weights)
    for layer, weight, due in zip(
        multiplex.layers, weights, given / given[given > 0].mean(), strict=True
    ):
        if weight < SILENCED * due:
            lost = list(compress(modules.genes, multiplex.linked([layer]) & (modules.labels < 0)))
            effect = f" {len(lost):,} of its genes are in no module ({examples(lost)})."
            yield (
                f"the layer '{layer}' got the weight {weight:.2g} in place of {due:.2g}, as its "
                f"edges are too few or too like random ones to be trusted.{effect * bool(lost)} "
                "To give every layer its full weight, turn off the option `learn_weights` "
                "(--option learn_weights=false)."
            )


def _sizes(
    name: str, modules: Partition, multiplex: Multiplex, weights: np.ndarray
) -> Iterator[str]:
    sizes, genes = modules.sizes, multiplex.linked(compress(multiplex.layers, weights)).sum()
    larger, smaller = CURES.get(METHODS[name].parameters[0], ("Use the method multiscale",) * 2)
    if (alone := genes - sizes[sizes >= 3].sum()) > MOST_ALONE * genes:
        yield f"{alone:,} of the {genes:,} genes are in no module of 3 or more. {larger}."
    elif sizes[0] > MOST_TOGETHER * genes:
        yield f"one module holds {sizes[0]:,} of the {genes:,} genes. {smaller}."
