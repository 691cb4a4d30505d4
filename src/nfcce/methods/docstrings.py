"""The numpydoc text that several estimators share. A docstring names a piece as `$name`."""

from collections.abc import Callable
from inspect import cleandoc
from string import Template
from typing import TypeVar

Documented = TypeVar("Documented", bound=Callable[..., object])

COMMON_PARAMETERS = """\
random_state : int or None, default 0
    The seed. The same seed gives the same modules, and None draws a fresh one.
n_jobs : int or None, default None
    The number of threads. None or -1 uses every core. It never changes the result."""

LABELS = """\
labels_ : ndarray of shape (n_genes,)
    Each gene's module, from 0, or -1 for none. A gene with no edge is in no module."""

FIT_PARAMETERS = """\
layers : iterable of matrices of shape (n_genes, n_genes), or one such matrix
    SciPy sparse or NumPy adjacency matrices over the same genes, with no negative weight.
    Self-loops are ignored, and a pair given both ways keeps its larger weight. The order of
    the layers does not matter.
y : None
    Ignored. It is there for scikit-learn's pipelines.
weights : sequence of float, optional
    The relative weight of each layer, 0 or more. By default all are equal."""

FIT_RESULT = """\
Returns
-------
self
    The fitted estimator. The modules are in `labels_`.

Raises
------
InputError
    If a parameter, a layer or a weight is invalid, or no layer has both edges and a weight."""

NFCCE_REFERENCE = """\
References
----------
Gligorijević, Panagakis and Zafeiriou (2019). Non-negative matrix factorizations for multiplex
network analysis. IEEE Transactions on Pattern Analysis and Machine Intelligence 41(4), 928.
arXiv 1612.00750."""

COLLECTIVE_SECTIONS = f"""\
This is one of NF-CCE's four methods. Step 1 factorises each normalised layer A_i alone. Step 2
finds one non-negative, nearly orthonormal H for all layers, drawn towards the factors of step 1.
A gene goes to the largest entry of its row of H.

Parameters
----------
n_modules : int, default 100
    k, the number of columns of H. It may not exceed the number of genes with an edge. A network
    may yield fewer modules.
alpha : float, default 0.5
    How strongly H is drawn towards the subspaces of the single layers. At 0, step 1 is skipped.
solver : {{"auto", "paper", "sparse"}}, default "auto"
    "paper" is the paper's multiplicative update on a dense factor. "sparse" seeks the same
    stationary points on a row-sparse factor, in a time that hardly depends on k. "auto" takes
    "paper" for up to 20 modules, or 20 genes with an edge, and "sparse" above.
max_iter : int or None, default None
    The most rounds for one factorisation. None means 300 ("paper") or 100 ("sparse").
tol : float or None, default None
    Stop at a smaller relative change in one round. None means 1e-4 of the factor ("paper") or
    3e-4 of the objective ("sparse").
{COMMON_PARAMETERS}

Attributes
----------
{LABELS}
membership_ : ndarray of shape (n_genes,)
    The largest entry's share of the gene's row of H, or 0 for a gene in no module.
factor_ : scipy.sparse.csr_array of shape (n_genes, n_modules)
    The factor H.
embedding_ : ndarray of shape (n_genes, n_modules)
    The same as a NumPy array.
layer_weights_ : ndarray of shape (n_layers,)
    The given weights, scaled to a mean of 1 over the layers used. A layer with no edge has 0.
objective_ : float
    The trace term of step 2, which the solver maximises.
n_iter_ : int
    The number of rounds in step 2.
converged_ : bool
    Whether step 2 met `tol` within `max_iter` rounds.

{NFCCE_REFERENCE}"""

TWO_CLIQUES = """\
Examples
--------
Two layers over ten genes, which form a clique of six and a clique of four:

>>> import numpy as np
>>> import nfcce
>>> clique = np.repeat([0, 1], [6, 4])
>>> layers = [clique[:, None] == clique] * 2"""

SHARED = {
    "common_parameters": COMMON_PARAMETERS,
    "labels": LABELS,
    "fit_parameters": FIT_PARAMETERS,
    "fit_result": FIT_RESULT,
    "nfcce_reference": NFCCE_REFERENCE,
    "collective_sections": COLLECTIVE_SECTIONS,
    "two_cliques": TWO_CLIQUES,
}


def with_shared_docs(documented: Documented) -> Documented:
    """Replace each `$name` in the docstring of a class or function with its shared text."""
    if documented.__doc__:  # `python -OO` strips docstrings.
        documented.__doc__ = Template(cleandoc(documented.__doc__)).substitute(SHARED)
    return documented
