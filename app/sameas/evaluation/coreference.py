"""MUC (Vilain et al.), B-cubed (Bagga and Baldwin) and entity CEAF (Luo), and CoNLL's mean of the three."""

from collections.abc import Sequence
from statistics import fmean

import numpy as np
from numpy.typing import NDArray

from sameas.evaluation.counts import Figures, f_score

Chains = list[set[tuple[int, int]]]
_Matrix = NDArray[np.float64]
METRICS = ("muc", "b3", "ceaf_e")


def conll(documents: Sequence[tuple[Chains, Chains]]) -> Figures:
    """Each document is its gold chains and its found chains. Counts are summed over documents before dividing."""
    from scipy.optimize import linear_sum_assignment

    recall, precision = np.zeros((len(METRICS), 2)), np.zeros((len(METRICS), 2))
    for gold, found in documents:
        shared = np.array([[len(one & other) for other in found] for one in gold], float).reshape(len(gold), len(found))
        gold_sizes, found_sizes = (np.array([len(chain) for chain in chains], float) for chains in (gold, found))
        dice = 2 * shared / np.add.outer(gold_sizes, found_sizes)
        aligned = dice[linear_sum_assignment(dice, maximize=True)].sum()
        recall += _fractions(shared, gold_sizes, aligned)
        precision += _fractions(shared.T, found_sizes, aligned)
    figures = {
        metric: f_score(*(float(side[row, 0] / max(side[row, 1], 1)) for side in (precision, recall)))
        for row, metric in enumerate(METRICS)
    }
    return figures | {"conll": fmean(figures.values())}


def _fractions(shared: _Matrix, sizes: _Matrix, aligned: float) -> _Matrix:
    """For each metric, the numerator and the denominator, seen from the chains that are the rows."""
    muc = shared.sum() - np.count_nonzero(shared), (sizes - 1).sum()
    b_cubed = ((shared**2).sum(axis=1) / sizes).sum(), sizes.sum()
    return np.array([muc, b_cubed, (aligned, len(sizes))])
