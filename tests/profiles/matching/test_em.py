import numpy as np
import pytest

from sameas.profiles.columns.column import Kind
from sameas.profiles.matching import em
from sameas.profiles.matching.comparing.fields import Field
from sameas.profiles.matching.rules import corrected_bits, refit

FIELDS = [Field(name, Kind.IDENTIFIER, False, name) for name in "abcd"]
M = np.array([[0.05, 0.05, 0.2, 0.7], [0.3, 0.1, 0.1, 0.5], [0.02, 0.03, 0.05, 0.9], [0.2, 0.2, 0.3, 0.3]])
U = np.array([[0.8, 0.1, 0.05, 0.05], [0.9, 0.05, 0.03, 0.02], [0.6, 0.1, 0.1, 0.2], [0.85, 0.1, 0.04, 0.01]])


def drawn(pairs=40_000, share=0.15):
    """Levels from a known mixture, a tenth of them missing, and which pairs are the matches."""
    random = np.random.default_rng(5)
    same = random.random(pairs) < share
    levels = np.array(
        [np.where(same, random.choice(4, pairs, p=m), random.choice(4, pairs, p=u)) for m, u in zip(M, U, strict=True)]
    )
    return np.where(random.random(levels.shape) < 0.1, -1, levels), same


@pytest.mark.parametrize("start", [-6, 1])
def test_known_parameters_are_recovered(start):
    levels, same = drawn()
    mixture = em.fit_mixture(levels, FIELDS, np.full(len(same), float(start)), reach=np.inf)
    assert mixture.settled
    assert np.array(mixture.m) == pytest.approx(M, abs=0.03)
    assert np.array(mixture.u) == pytest.approx(U, abs=0.01)
    assert mixture.chances.mean() == pytest.approx(0.15, abs=0.01)


def test_the_anchor_keeps_a_class_of_look_alikes_from_becoming_the_matches():
    levels, look_alike = drawn()
    anchor = np.full(len(look_alike), -12.0)
    assert em.fit_mixture(levels, FIELDS, anchor, reach=np.inf).chances.sum() > 5_000
    assert em.fit_mixture(levels, FIELDS, anchor).chances.sum() < 100


def test_an_estimate_that_is_cut_short_says_so(monkeypatch):
    monkeypatch.setattr(em, "MAX_ROUNDS", 2)
    levels, same = drawn(2_000)
    assert not em.fit_mixture(levels, FIELDS, np.zeros(len(same)), reach=np.inf).settled


def test_decisions_move_the_weights_of_the_field_that_tells_them_apart():
    # As many confirmed as rejected, all at even odds: no threshold could part them, and only field a does.
    levels = np.array([[3] * 10 + [0] * 10, [3, 0] * 10, [3] * 20, [-1] * 20])
    shift, corrections = refit(FIELDS, levels, np.zeros(20), np.arange(10), np.arange(10, 20))
    bits = corrected_bits(corrections, levels)
    assert bits[0, 0] > 1 and bits[0, 10] < -1
    assert (shift, np.abs(bits[1:]).max()) == pytest.approx((0, 0), abs=0.05)
