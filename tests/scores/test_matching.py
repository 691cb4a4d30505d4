import numpy as np
import pytest
from scipy.sparse import csr_array

from nfcce.scores.matching import match


def sets(*members):
    return csr_array(np.array([np.isin(range(20), genes) for genes in members]).reshape(-1, 20).T)


def test_a_case_worked_out_on_paper():
    reference = sets([0, 1, 2, 3], [2, 3, 4, 5, 6], [10, 11, 12, 13], [17, 18, 19])
    predicted = sets([0, 1, 2, 3, 4], [0, 1, 2], [10, 11, 14, 15], [7, 8, 9], [6, 7, 17])
    # Overlaps above .2: 16/20 and 9/12 with the first reference, 9/25 of the first prediction
    # with the second, and 4/16 with the third, which is enough to pair but not to match.
    # The best pairing forgoes the best pair.
    ratio = (9 / 12 + 9 / 25 + 4 / 16) / 4
    accuracy = np.sqrt((4 + 3 + 2 + 1) / 16 * (4 + 3 + 2 + 0 + 1) / (7 + 4 + 2 + 0 + 2))
    expected = (2 / 4, accuracy, ratio, 2 / 4 + accuracy + ratio, 2 / 5)
    assert match(predicted, reference) == pytest.approx(expected)


def test_disjoint_sets_match_themselves_in_full():
    reference = sets([0, 1, 2], [3, 4, 5, 6])
    assert match(reference, reference) == pytest.approx((1, 1, 1, 3, 1))


@pytest.mark.parametrize("other", [sets(), sets([]), sets([7, 8, 9])])
def test_nothing_in_common_scores_nothing(other):
    assert match(other, sets([0, 1, 2])) == match(sets([0, 1, 2]), other) == (0, 0, 0, 0, 0)


def test_a_slight_overlap_counts_for_accuracy_alone():
    assert match(sets([2, 3, 4]), sets([0, 1, 2])) == pytest.approx((0, 3**-0.5, 0, 3**-0.5, 0))
