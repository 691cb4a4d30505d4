"""Say when a fit has gone wrong in a way that its modules do not show."""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from nfcce.data.gene_ids import examples
from nfcce.data.multiplex import Multiplex
from nfcce.data.partition import Partition
from nfcce.methods.base import Method
from nfcce.methods.registry import METHODS

SILENCED = 0.25  # Of the weight that a layer was given.
MOST_ALONE = 0.5  # Of the genes, in modules of 1 or 2 or in none.
MOST_TOGETHER = 0.8  # Of the genes, in the largest module.

KEEP_ALL = (
    "To give every layer its full weight, turn off the option `learn_weights` "
    "(--option learn_weights=false)."
)
UNDECIDED = (
    "No layer lost its weight for this, as there is no telling which is right. "
    "Leave out the faulty one, or cluster each alone."
)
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


def diagnose(name: str, modules: Partition, multiplex: Multiplex, model: Method) -> list[str]:
    """Warnings about the fitted `model`, each with its cure."""
    weights, given = model.layer_weights_, np.array(multiplex.weights)
    due = given / given[given > 0].mean()
    silenced = weights < SILENCED * due
    strangers = getattr(model, "_strangers", np.zeros(len(due), bool))
    names = np.array(list(multiplex.layers), object)
    return [
        *_strangers(names[strangers & silenced], f"Such a layer gets no weight. {KEEP_ALL}"),
        *_strangers(names[strangers & ~silenced], UNDECIDED),
        *(
            _like_noise(names[i], weights[i], due[i], modules, multiplex)
            for i in np.flatnonzero(silenced & ~strangers)
        ),
        *_sizes(name, modules, multiplex, weights),
    ]


def _strangers(layers: np.ndarray, effect: str) -> Iterator[str]:
    if len(layers):
        listed = ", ".join(f"'{layer}'" for layer in layers)
        which = f"the layer {listed} agrees" if len(layers) == 1 else f"the layers {listed} agree"
        yield (
            f"{which} with no other layer more than by chance. The likely cause is gene ids that "
            "were mixed up, as by a bad join or by sorting one column alone: check a few edges "
            f"against their source. {effect}"
        )


def _like_noise(
    layer: str, weight: float, due: float, modules: Partition, multiplex: Multiplex
) -> str:
    lost = list(compress(modules.genes, multiplex.linked([layer]) & (modules.labels < 0)))
    effect = f" {len(lost):,} of its genes are in no module ({examples(lost)})."
    return (
        f"the layer '{layer}' got the weight {weight:.2g} in place of {due:.2g}, as its "
        f"edges are too like random ones to be trusted.{effect * bool(lost)} {KEEP_ALL}"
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
