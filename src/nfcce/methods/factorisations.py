"""NF-CCE's four collective factorisations, and their baselines on the averaged layers."""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np
from scipy.sparse import csr_array, hstack

from nfcce.errors import InputError
from nfcce.methods.adjacency import Matrix, Weights, average, has_edges, normalise, to_csr32
from nfcce.methods.base import Method
from nfcce.methods.docstrings import with_shared_docs
from nfcce.methods.kernels import sparse
from nfcce.methods.kernels.parallel import parallel_map
from nfcce.methods.solvers import paper_solver, sparse_solver
from nfcce.methods.solvers.problem import Problem, Solution
from nfcce.progress import progress

log = logging.getLogger(__name__)

SOLVERS = {"sparse": sparse_solver.solve, "paper": paper_solver.solve}
# Up to this k a dense factor is cheap, and its spectral start finds weak modules.
MAX_K_FOR_PAPER_SOLVER = 20


@dataclass(eq=False, kw_only=True)
class Factorisation(Method):
    """An orthogonal non-negative factorisation of the mean of the normalised layers.

    A subclass sets `rule`, which names the update in `solvers.problem`. The parameters and the
    attributes are those of `CSNMF`, without `alpha`.
    """

    rule: ClassVar[str]

    n_modules: int = 100
    solver: str = "auto"
    max_iter: int | None = None
    tol: float | None = None

    @property
    def embedding_(self) -> np.ndarray:
        """The factor H in `factor_`, as a NumPy array."""
        return self.factor_.toarray()

    def _fit(self, layers: list[csr_array], weights: np.ndarray) -> np.ndarray:
        problem = Problem(self.rule, [average(layers, weights)], np.ones(1))
        return self._store_solution(self._solve(problem))

    def _solve(self, problem: Problem) -> Solution:
        """Solve on the genes that have an edge, with at most as many columns as such genes.

        The factor is then padded with zeros to the shape (genes, n_modules).
        """
        connected = has_edges(problem.layer_sum)
        if not connected.all():
            layers = [to_csr32(layer[connected][:, connected]) for layer in problem.layers]
            fusion_factor = problem.fusion_factor
            if fusion_factor is not None:
                fusion_factor = to_csr32(fusion_factor[connected])
            problem = Problem(problem.rule, layers, problem.weights, fusion_factor)
        k = min(self.n_modules, int(connected.sum()))
        rng = np.random.default_rng(self.random_state)
        automatic = "paper" if k <= MAX_K_FOR_PAPER_SOLVER else "sparse"
        solve = SOLVERS[automatic if self.solver == "auto" else self.solver]
        solution = solve(problem, k, rng, self.max_iter, self.tol)

        factor = solution.factor
        starts = factor.indptr[np.concatenate([[0], np.cumsum(connected)])]
        shape = (len(connected), self.n_modules)
        padded = csr_array((factor.data, factor.indices, starts), shape=shape)
        return solution._replace(factor=padded)

    def _store_solution(self, solution: Solution) -> np.ndarray:
        """Set the fitted attributes, and return each gene's label: its row's largest column."""
        self.factor_, self.objective_, self.n_iter_, self.converged_ = solution
        if not solution.converged:
            log.info("%s stopped at its limit of %d rounds", type(self).__name__, solution.rounds)
        best, assigned = sparse.keep_largest(self.factor_, 1), has_edges(self.factor_)
        labels = np.full(len(assigned), -1)
        labels[assigned] = best.indices
        self.membership_[assigned] = best.data / (self.factor_ @ np.ones(self.n_modules))[assigned]
        return labels


@dataclass(eq=False, kw_only=True)
class Collective(Factorisation):
    """NF-CCE: factorise each layer alone, then all together, drawn towards those factors."""

    alpha: float = 0.5

    @with_shared_docs
    def fit(
        self,
        layers: Iterable[Matrix],
        y: None = None,
        *,
        weights: Weights | None = None,
        step_one: Sequence[csr_array] = (),
    ) -> Self:
        """Find modules in the layers.

        Parameters
        ----------
        $fit_parameters
        step_one : sequence of scipy.sparse.csr_array, optional
            For each layer, the `factor_` of this method's baseline on that layer alone. Step 1
            does not depend on `alpha`, so it can be stored and reused. By default it is computed.

        $fit_result

        $two_cliques
        >>> nfcce.CSNMF(n_modules=2).fit(layers, weights=[1, 3]).layer_weights_
        array([0.5, 1.5])
        """
        return self._run(layers, weights, step_one=step_one)

    def _fit(
        self, layers: list[csr_array], weights: np.ndarray, step_one: Sequence[csr_array] = ()
    ) -> np.ndarray:
        """Run step 1, unless it is given or alpha is 0, and then step 2."""
        fusion_factor = None
        if self.alpha > 0:
            fusion_weights = self.alpha * weights / (1 if self.rule == "pnmf" else 2)
            factors = self._reorder_step_one(step_one) if step_one else self._step_one(layers)
            scaled = [h * scale for h, scale in zip(factors, np.sqrt(fusion_weights), strict=True)]
            fusion_factor = to_csr32(hstack(scaled))
        problem = Problem(self.rule, parallel_map(normalise, layers), weights, fusion_factor)
        return self._store_solution(self._solve(problem))

    def _reorder_step_one(self, factors: Sequence[csr_array]) -> list[csr_array]:
        """Check the step-1 factors that were passed in, and sort them as the layers were sorted."""
        n_layers, n_genes = len(self.layer_weights_), len(self.membership_)
        if [factor.shape[0] for factor in factors] != [n_genes] * n_layers:
            raise InputError(f"step_one must hold {n_layers} factors, each with {n_genes} rows.")
        return [to_csr32(factors[i]) for i in self._order]

    def _step_one(self, layers: list[csr_array]) -> list[csr_array]:
        """Factorise each layer alone, and return the factors."""
        with progress("step 1", len(layers), "layers") as advance:

            def factorise(layer: csr_array) -> csr_array:
                solution = self._solve(Problem(self.rule, [normalise(layer)], np.ones(1)))
                advance(1)
                return solution.factor

            return parallel_map(factorise, layers)


class SNMF(Factorisation):
    """Symmetric NMF, A ~ HH'."""

    rule = "snmf"


class PNMF(Factorisation):
    """Projective NMF, A ~ HH'A."""

    rule = "pnmf"


class SNMTF(Factorisation):
    """Symmetric tri-factorisation, A ~ HSH' with S >= 0."""

    rule = "snmtf"


class SsNMTF(Factorisation):
    """Symmetric semi-non-negative tri-factorisation, A ~ HSH' with S of any sign."""

    rule = "ssnmtf"


@with_shared_docs
class CSNMF(Collective):
    """Find modules by collective symmetric NMF: A_i ~ HH'.

    $collective_sections

    $two_cliques
    >>> labels = nfcce.CSNMF(n_modules=2).fit_predict(layers)
    >>> sorted(np.bincount(labels).tolist())
    [4, 6]
    """

    rule = "snmf"


@with_shared_docs
class CPNMF(Collective):
    """Find modules by collective projective NMF: A_i ~ HH'A_i.

    $collective_sections

    $two_cliques
    >>> labels = nfcce.CPNMF(n_modules=2).fit_predict(layers)
    >>> sorted(np.bincount(labels).tolist())
    [4, 6]
    """

    rule = "pnmf"


@with_shared_docs
class CSNMTF(Collective):
    """Find modules by collective symmetric tri-factorisation: A_i ~ H S_i H' with S_i >= 0.

    $collective_sections

    $two_cliques
    >>> labels = nfcce.CSNMTF(n_modules=2).fit_predict(layers)
    >>> sorted(np.bincount(labels).tolist())
    [4, 6]
    """

    rule = "snmtf"


@with_shared_docs
class CSsNMTF(Collective):
    """Find modules by collective semi-non-negative tri-factorisation: A_i ~ H S_i H'.

    The S_i may have entries of any sign.

    $collective_sections

    $two_cliques
    >>> labels = nfcce.CSsNMTF(n_modules=2).fit_predict(layers)
    >>> sorted(np.bincount(labels).tolist())
    [4, 6]
    """

    rule = "ssnmtf"
