"""The peer of most jobs: the cosine of TF-IDF vectors of character 3-grams."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from sklearn.feature_extraction.text import TfidfVectorizer
from sparse_dot_topn import sp_matmul_topn


def vectors(texts: Sequence[str]) -> sparse.csr_matrix:
    grams = TfidfVectorizer(analyzer="char_wb", ngram_range=(3, 3), strip_accents="unicode", dtype=np.float32)
    return grams.fit_transform(texts)


def neighbours(left: sparse.csr_matrix, right: sparse.csr_matrix, count: int, least: float = 0) -> sparse.csr_matrix:
    return sp_matmul_topn(left, right.T.tocsr(), top_n=count, threshold=least)


def nearest(left: sparse.csr_matrix, right: sparse.csr_matrix) -> tuple[np.ndarray, np.ndarray]:
    """For each row on the left, the nearest on the right and their cosine."""
    found = neighbours(left, right, 1)
    return np.asarray(found.argmax(axis=1)).ravel(), found.max(axis=1).toarray().ravel()


def nearest_names(texts: Sequence[str], names: dict[str, str]) -> dict[str, tuple[str, float]]:
    """For each text, the IRI of the nearest name and their cosine."""
    distinct, iris = sorted(set(texts)), list(names.values())
    both = vectors([*distinct, *names])
    found = zip(distinct, *nearest(both[: len(distinct)], both[len(distinct) :]), strict=True)
    return {text: (iris[place], float(cosine)) for text, place, cosine in found}
