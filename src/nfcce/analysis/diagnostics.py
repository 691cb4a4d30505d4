"""Say when a fit has gone wrong in a way that its modules do not show."""

from collections.abc import Iterator, Sequence
from itertools import compress

import numpy as np

from nfcce.data.expression import Expression, Samples
from nfcce.data.gene_ids import examples
from nfcce.data.multiplex import Multiplex
from nfcce.data.partition import Partition
from nfcce.methods.base import Method
from nfcce.methods.kernels.parallel import threads
from nfcce.methods.registry import METHODS
from nfcce.methods.rewiring import has_structure

CLEAR_E_VALUE = 0.01
MOST_ALONE = 0.5  # Of the genes, in modules of 1 or 2 or in none.
MOST_TOGETHER = 0.8  # Of the genes, in the largest module.

KEEP_ALL = (
    "To give every layer its full weight, turn off the option `learn_weights` "
    "(--option learn_weights=false)."
)
CHECK_IDS = (
    "A real screen can do that, but so can gene ids that were mixed up, as by a bad join or by "
    "sorting one column alone. Check a few edges against their source."
)
# By the parameter that sets the modules' sizes: how to get larger ones, and smaller ones.
SIZE_HINTS = {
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
    """List the warnings about a fitted `model`, each with what to do about it."""
    weights, names = model.layer_weights_, np.array(list(multiplex.layers), object)
    unconfirmed, random = (
        getattr(model, verdict, np.zeros(len(names), bool))
        for verdict in ("_unconfirmed", "_random")
    )
    dropped = f"Such a layer gets no weight. {KEEP_ALL}"
    kept = "Such a layer is kept. If its ids are wrong, leave it out: it spoils the modules."
    return [
        *_unconfirmed(names[unconfirmed & (weights == 0)], dropped),
        *_unconfirmed(names[unconfirmed & (weights > 0)], kept),
        *(_random(names[i], weights[i], modules, multiplex) for i in np.flatnonzero(random)),
        *_sizes(name, modules, multiplex, weights),
    ]


def _unconfirmed(layers: np.ndarray, effect: str) -> Iterator[str]:
    if len(layers):
        listed = ", ".join(f"'{layer}'" for layer in sorted(layers))
        which = f"the layer {listed} agrees" if len(layers) == 1 else f"the layers {listed} agree"
        yield f"{which} with no other layer more than by chance. {CHECK_IDS} {effect}"


def _random(layer: str, weight: float, modules: Partition, multiplex: Multiplex) -> str:
    cause = f"the edges of the layer '{layer}' are too like random ones to be trusted"
    if weight:
        return f"{cause}, but too few to be sure. It is kept, at a lower weight. {KEEP_ALL}"
    lost = list(compress(modules.genes, multiplex.linked([layer]) & (modules.labels < 0)))
    effect = f" {len(lost):,} of its genes are in no module ({examples(lost)})." if lost else ""
    return f"{cause}, so it gets no weight.{effect} {KEEP_ALL}"


def _sizes(
    name: str, modules: Partition, multiplex: Multiplex, weights: np.ndarray
) -> Iterator[str]:
    """Warn if most genes are in tiny modules, or in one giant module."""
    sizes, genes = modules.sizes, multiplex.linked(compress(multiplex.layers, weights)).sum()
    larger, smaller = SIZE_HINTS.get(
        METHODS[name].parameters[0], ("Use the method multiscale",) * 2
    )
    if (alone := genes - sizes[sizes >= 3].sum()) > MOST_ALONE * genes:
        yield f"{alone:,} of the {genes:,} genes are in no module of 3 or more. {larger}."
    elif sizes[0] > MOST_TOGETHER * genes:
        yield f"one module holds {sizes[0]:,} of the {genes:,} genes. {smaller}."


def is_noise(
    modules: Partition, multiplex: Multiplex, tables: Sequence[Expression], samples: Samples
) -> bool:
    """Test whether the data show no structure as a whole, nor in any one module."""
    networks = [x for name, x in multiplex.layers.items() if name not in multiplex.coexpression]
    if networks and has_structure(networks):
        return False
    # Most fits have stopped above, and need not wait for these imports.
    from nfcce.analysis.expression.significance import is_structured, module_e_values
    from nfcce.scores.support import support

    # Subjects and covariates make samples alike even in noise, so then only the modules can tell.
    plain = [] if samples.adjust or samples.block else tables
    with threads(1):  # The number of threads must change no rounding.
        if multiplex.coexpression and (not tables or any(is_structured(x.values) for x in plain)):
            return False
    labels = modules.labels_of(multiplex.genes)
    e_values = [
        support(layer, labels, module_e_values(modules, tables, samples, name)).e_value
        for name, layer in multiplex.layers.items()
    ]
    return bool(np.concatenate(e_values).min(initial=1) * len(multiplex.layers) >= CLEAR_E_VALUE)
