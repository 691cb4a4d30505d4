"""Test whether a module's genes are markers: raised or lowered together in a few samples.

Ranks flatten such genes, and values alone take a few outliers for a module. So this test counts
the table's genes that mark the module's samples, and compares that with what is left when one of
those samples is swapped for another. An odd sample has as many markers with any companions, and
heavy tails or zeros give as many to any set of samples. A tissue's markers need every member.

The count is over the whole table, so it is the same for each piece of a module that was cut up.
"""

import numpy as np
from scipy.special import comb, gammaln

from nfcce.analysis.expression.design import Stratum, residuals
from nfcce.analysis.expression.eigengenes import aligned
from nfcce.analysis.expression.neighbours import unit_rows

FEWEST_CARRIERS = 3  # Samples, and subjects too.
MOST_CARRIERS = 10  # With more, one swap changes too little, and ranks see the module.
LEAST_EXPLAINED = 0.5  # The share of the variance of a module's mean that its carriers explain.
GENE_SHARES = np.array([0.5, 0.75, 1])  # Of a module's genes, which must count as markers.
ROUNDING = 1e-5  # Of a correlation. Sparse counts have many that are equal.


class MarkerTest:
    """The test for one stratum of a whole table. A module's carriers are the samples it marks."""

    def __init__(self, stratum: Stratum, unsigned: bool) -> None:
        self.unsigned, self.subjects, self.removed = unsigned, stratum.subjects, stratum.removed
        rows = unit_rows(residuals(unit_rows(stratum.values), self.removed.astype(np.float32)))
        self.columns = np.ascontiguousarray(rows.T)  # (samples, genes)
        self.peaks = {sign: self._directed(rows, sign).max(axis=1) for sign in (1, -1)}
        self.samples = len(self.columns)
        self.most = min(MOST_CARRIERS, self.samples // 2)

    def e_value(self, genes: np.ndarray) -> float:
        """Estimate how many sets of samples would have as many such markers by chance.

        It is infinite if that is over 1, or if these rows of the table are not shaped like markers.
        """
        carriers, sign = self._carriers(genes)
        if len(set(self.subjects[carriers])) < FEWEST_CARRIERS:
            return np.inf
        size = len(carriers)
        length = self._lengths(size, self.removed[carriers].sum(axis=0))
        correlations = self._directed(self.columns[carriers].sum(axis=0), sign) / length
        # A marker is any gene that follows the carriers as closely as the module's own do.
        cutoffs = np.quantile(correlations[genes], 1 - GENE_SHARES, method="lower") - ROUNDING
        found = np.count_nonzero(correlations >= cutoffs[:, None], axis=1)
        # The search chose the carriers, their number, their direction and the cutoff.
        choices = comb(self.samples, size) * (self.most - FEWEST_CARRIERS + 1) * 2 * len(cutoffs)
        swapped = np.zeros((size, len(cutoffs), self.samples - size))
        for leaving in range(size):
            swapped[leaving] = self._markers_after_swaps(carriers, leaving, sign, cutoffs)
            # The carrier that is needed least. One is added, as no marker seen is not a rate of 0.
            odd = swapped.mean(axis=2).max(axis=0) + 1 / swapped.shape[2]
            # The best stand-in. Depth comes by degrees, so the shallowest samples always have one.
            alike = swapped.mean(axis=0).max(axis=1)
            # A Poisson count reaches n with a chance of at most rate ** n / n!.
            log_p = (found * np.log(np.maximum(odd, alike)) - gammaln(found + 1)).min()
            if (log_e := log_p + np.log(choices)) > 0:  # Further swaps can only raise it.
                return np.inf
        return float(np.exp(log_e))

    def _carriers(self, genes: np.ndarray) -> tuple[np.ndarray, int]:
        """Return the few samples in which the genes stand out, if any, and -1 if they are lower."""
        profile = aligned(self.columns[:, genes].T, self.unsigned).mean(axis=0)
        sizes, signs = np.arange(1, self.most + 1), np.array([[1], [-1]])
        tops = np.argsort(-signs * profile, kind="stable")[:, : self.most]
        lengths = self._lengths(sizes, self.removed[tops].cumsum(axis=1))
        # A tie goes to fewer samples: once adjusted, one high sample leaves all its batch low.
        fits = signs * profile[tops].cumsum(axis=1) / lengths - ROUNDING * sizes
        side, last = np.unravel_index(fits.argmax(), fits.shape)
        stand_out = fits[side, last] > np.sqrt(LEAST_EXPLAINED * profile @ profile)
        return tops[side, : sizes[last] if stand_out else 0], int(signs[side, 0])

    def _markers_after_swaps(
        self, carriers: np.ndarray, leaving: int, sign: int, cutoffs: np.ndarray
    ) -> np.ndarray:
        """Count the markers with each other sample in one carrier's place, as cutoffs x others."""
        kept, others = np.delete(carriers, leaving), np.delete(np.arange(self.samples), carriers)
        lengths = self._lengths(
            len(carriers), self.removed[kept].sum(axis=0) + self.removed[others]
        )
        needed = (cutoffs[:, None] * lengths).astype(np.float32)
        sums = self.columns[kept].sum(axis=0)
        # Few genes could reach a cutoff, even with their most extreme sample.
        near = np.flatnonzero(self._directed(sums, sign) + self.peaks[sign] >= needed.min())
        reached = self._directed(self.columns.take(near, axis=1)[others] + sums[near], sign)
        return np.count_nonzero(reached >= needed[:, :, None], axis=2)

    def _lengths(self, size: int | np.ndarray, removed: np.ndarray) -> np.ndarray:
        """Return the length of the 0/1 vectors of sets of samples, once centred and adjusted.

        `removed` is each set's sum over its rows of the basis. A set that the design explains,
        such as a whole batch, gets a huge length, so that no gene follows it.
        """
        squared = size - size**2 / self.samples - np.square(removed).sum(axis=-1)
        return np.sqrt(np.where(squared > ROUNDING, squared, 1e30))

    def _directed(self, sums: np.ndarray, sign: int) -> np.ndarray:
        return abs(sums) if self.unsigned else sign * sums
