"""How sure each cluster is."""

from collections.abc import Sequence

import numpy as np

from sameas.profiles.matching.arrays import Floats, Ints


def confidences(clusters: Sequence[str], left: Ints, right: Ints, chances: Floats) -> dict[str, float]:
    """The probability of the weakest match that a cluster needs to hold together.

    For a profile that is alone, the probability that its likeliest partner is another thing.
    `clusters` has each profile's, and the pairs are places in it.
    """
    numbers = {cluster: number for number, cluster in enumerate(dict.fromkeys(clusters))}
    own = np.array([numbers[cluster] for cluster in clusters], dtype=np.int64)
    sure, is_inside = np.ones(len(numbers)), own[left] == own[right]
    for ends in (own[left], own[right]):
        is_alone = np.bincount(own)[ends] == 1
        np.minimum.at(sure, ends[is_alone], 1 - chances[is_alone])
    if is_inside.any():
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import minimum_spanning_tree

        pairs = left[is_inside].astype(np.int32), right[is_inside].astype(np.int32)
        # A length of 0 would be no edge at all.
        tree = minimum_spanning_tree(coo_array((2 - chances[is_inside], pairs), shape=(len(own), len(own)))).tocoo()
        np.minimum.at(sure, own[tree.row], 2 - tree.data)
    return dict(zip(numbers, sure.round(3).tolist(), strict=True))
