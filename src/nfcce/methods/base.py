"""The base class of every method: scikit-learn's protocol, and the checks of the input."""

from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from scipy.sparse import csr_array, issparse

from nfcce.errors import InputError, TooLargeError
from nfcce.methods.adjacency import Matrix, Weights, as_layer, content_order, has_edges
from nfcce.methods.docstrings import with_shared_docs
from nfcce.methods.kernels.parallel import parallel_map, threads
from nfcce.methods.parameters import check

if TYPE_CHECKING:
    from sklearn.utils import Tags


@with_shared_docs
@dataclass(eq=False, kw_only=True)
class Method:
    """The base class of the methods: a scikit-learn clusterer of genes in several layers.

    A subclass adds dataclass fields and writes `_fit`. It follows scikit-learn's protocol without
    inheriting from it, because that import takes a second.

    Parameters
    ----------
    $common_parameters

    Attributes
    ----------
    $labels
    membership_ : ndarray of shape (n_genes,)
        From 0 to 1, how firmly each gene belongs to its module.
    layer_weights_ : ndarray of shape (n_layers,)
        The weight that each layer had.
    objective_, n_iter_, converged_ : float, int, bool
        How the optimisation ended. Each is None where it does not apply.
    """

    random_state: int | None = 0
    n_jobs: int | None = None

    @with_shared_docs
    def fit(
        self, layers: Iterable[Matrix], y: None = None, *, weights: Weights | None = None
    ) -> Self:
        """Find modules in the layers.

        Parameters
        ----------
        $fit_parameters

        $fit_result

        $two_cliques
        >>> nfcce.Multiscale().fit(layers, weights=[1, 3]).layer_weights_
        array([0.5, 1.5])
        """
        return self._run(layers, weights)

    @with_shared_docs
    def fit_predict(
        self,
        layers: Iterable[Matrix],
        y: None = None,
        *,
        weights: Weights | None = None,
        **given: Any,
    ) -> np.ndarray:
        """Find modules in the layers, and return each gene's module.

        Parameters
        ----------
        $fit_parameters
        **given
            Any further arguments of `fit`.

        Returns
        -------
        $labels

        $two_cliques
        >>> nfcce.Multiscale().fit_predict(layers)
        array([0, 0, 0, 0, 0, 0, 1, 1, 1, 1])
        """
        return self.fit(layers, weights=weights, **given).labels_

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        """Return the estimator's parameters.

        Parameters
        ----------
        deep : bool, default True
            Ignored, since no parameter is an estimator. It is there for scikit-learn.

        Returns
        -------
        dict
            The value of each parameter, by name.
        """
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def set_params(self, **params: Any) -> Self:
        """Change parameters. Their values are checked by the next `fit`.

        Parameters
        ----------
        **params
            New values, by the parameter's name.

        Returns
        -------
        self
            The estimator.

        Raises
        ------
        InputError
            If the estimator has no parameter of such a name.

        Examples
        --------
        >>> import nfcce
        >>> nfcce.CSNMF().set_params(alpha=2).get_params()["alpha"]
        2
        """
        for name, value in params.items():
            if name not in (known := self.get_params()):
                raise InputError(
                    f"{type(self).__name__} has no parameter '{name}'. It has: {', '.join(known)}."
                )
            setattr(self, name, value)
        return self

    def check_parameters(self) -> None:
        """Check the value of every parameter, as `fit` does first.

        Raises
        ------
        InputError
            If a parameter has a value that it may not take.
        """
        for field in fields(self):
            value = getattr(self, field.name)
            if value is not None or not isinstance(None, field.type):  # type: ignore[arg-type]
                check(field.name, value)

    def __sklearn_tags__(self) -> "Tags":
        from sklearn.utils import InputTags, Tags, TargetTags

        input_tags = InputTags(three_d_array=True, sparse=True, positive_only=True)
        return Tags("clusterer", TargetTags(required=False), input_tags=input_tags)

    def __sklearn_is_fitted__(self) -> bool:
        return "labels_" in vars(self)

    if not TYPE_CHECKING:  # A type checker would then accept any misspelt attribute.

        def __getattr__(self, name: str) -> Any:
            if name.endswith("_") and not name.startswith("_") and not self.__sklearn_is_fitted__():
                from sklearn.exceptions import NotFittedError  # It is an AttributeError too.

                raise NotFittedError(f"{type(self).__name__} has no {name} yet. Call fit first.")
            return object.__getattribute__(self, name)

    def _run(self, layers: Iterable[Matrix], weights: Weights | None, **fit_params: Any) -> Self:
        """Check the layers, sort them by content, call `_fit`, and store the common results."""
        self.check_parameters()
        with threads(self.n_jobs):
            checked = _check_layers(layers)
            given_weights = _check_weights(weights, len(checked))
            used = [i for i, layer in enumerate(checked) if layer.nnz and given_weights[i] > 0]
            if not used:
                raise InputError("no layer has both edges and a weight above 0.")
            self._order = [i for i in content_order(checked, given_weights) if i in used]
            connected = np.any([has_edges(checked[i]) for i in used], axis=0)
            self._check_size(int(connected.sum()))

            self.membership_ = np.ones(len(connected))
            self.objective_: float | None = None
            self.n_iter_: int | None = None
            self.converged_: bool | None = None
            self.layer_weights_ = np.zeros(len(checked))
            self.layer_weights_[used] = given_weights[used] / np.sort(given_weights[used]).mean()
            ordered = [checked[i] for i in self._order]
            labels = self._fit(ordered, self.layer_weights_[self._order], **fit_params)
        self.labels_ = np.where(connected, labels, -1)
        self.membership_ = np.where(self.labels_ >= 0, self.membership_, 0.0)
        return self

    def _fit(self, layers: list[csr_array], weights: np.ndarray) -> np.ndarray:
        """Return the labels, and set whichever other attributes apply.

        The layers are float32, symmetric, not empty, and scaled to a largest weight of 1 but not
        normalised. The weights are positive, with a mean of 1.
        """
        raise NotImplementedError

    def _check_size(self, n_genes: int) -> None:
        """Raise a TooLargeError if more modules are asked for than there are genes with an edge."""
        if (k := getattr(self, "n_modules", 0)) > n_genes:
            raise TooLargeError(
                f"{k} modules were asked for, but only {n_genes} genes have an edge. "
                "Choose a smaller k (n_modules)."
            )


def _check_layers(layers: Iterable[Matrix]) -> list[csr_array]:
    """Check each layer, and that all have the same size. A single matrix is one layer."""
    if issparse(layers) or getattr(layers, "ndim", None) == 2:
        layers = [layers]
    checked = parallel_map(lambda item: as_layer(item[1], f"layers[{item[0]}]"), enumerate(layers))
    if len(sizes := {layer.shape[0] for layer in checked}) > 1:
        raise InputError(
            f"the layers have different sizes: {sorted(sizes)}. Give every layer a row and a "
            "column for every gene, in the same order."
        )
    return checked


def _check_weights(weights: Weights | None, n_layers: int) -> np.ndarray:
    """Return the layer weights as an array, with 1 for each layer if none are given."""
    values = np.ones(n_layers) if weights is None else np.asarray(weights, float)
    if values.shape != (n_layers,) or not (np.isfinite(values) & (values >= 0)).all():
        raise InputError(f"weights must be {n_layers} numbers of 0 or more, not {weights!r}.")
    return values
