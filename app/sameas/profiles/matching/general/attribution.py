"""Each field's share in a pair's score: what it adds, averaged over orders of adding the fields (Shapley, 1953)."""

from collections.abc import Sequence

import numpy as np

from sameas.profiles.matching.arrays import Floats
from sameas.profiles.matching.comparing.comparison import MISSING, Comparisons
from sameas.profiles.matching.comparing.descriptions import Description, Descriptions
from sameas.profiles.matching.comparing.fields import Field
from sameas.profiles.matching.general.features import views
from sameas.profiles.matching.general.model import Statistics, score_alone, timing_bits

ORDERS = 4


def field_shares(
    pair: tuple[Description, Description], compared: Comparisons, fields: Sequence[Field], statistics: Statistics
) -> Floats:
    """They add up to the evidence of the pair alone. `compared` holds just this pair."""
    present = np.flatnonzero(compared.levels[:, 0] != MISSING)
    shares = timing_bits(compared)[:, 0]
    if not len(present):
        return shares
    random = np.random.default_rng(0)
    orders = [order[::way] for order in (random.permutation(present) for _ in range(ORDERS)) for way in (1, -1)]
    hidden = [order[shown:] for order in orders for shown in range(1, len(present) + 1)]
    partly = compared.select(np.zeros(len(hidden), np.int64))
    descriptions = []
    for column, rows in enumerate(hidden):
        partly.levels[rows, column] = partly.alike[rows, column] = MISSING
        names = {fields[row].name for row in rows}
        descriptions += [{f: v for f, v in side.items() if f not in names} for side in pair]
    texts, _ = views(Descriptions.listed(descriptions), fields, statistics.counts)
    firsts = np.arange(0, len(descriptions), 2)
    bits = score_alone(texts, firsts, firsts + 1, partly, fields, statistics.profiles).bits + statistics.prior
    np.add.at(shares, np.array(orders), np.diff(bits.reshape(len(orders), -1), prepend=0) / len(orders))
    return shares
