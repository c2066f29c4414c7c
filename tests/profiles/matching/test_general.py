import numpy as np
import pytest

from sameas.errors import SameasError
from sameas.profiles.matching.general import model
from sameas.profiles.matching.general.overlap import texts_of
from sameas.profiles.values.words import with_digits


def overlap(one, other):
    return {
        name: float(values[0])
        for name, values in texts_of([one, other])[0].compare(np.array([0]), np.array([1])).items()
    }


@pytest.mark.parametrize(
    ("one", "other", "unshared"),
    [
        ("agility drive 60 gb", "agility drive 90 gb", {"number"}),
        ("growth fund ii", "growth fund 2", set()),
        ("growth fund ii", "growth fund iii", {"number"}),
        ("lumix dmc gx85", "lumix dmcgx85", set()),
        ("speaker mx100", "speaker mx1000", {"code", "number"}),
        ("kowalski printing", "kowlaski print", set()),
        ("kowalski printing", "kowalski roofing", {"word"}),
        ("kowalski printing", "zielinski printing", {"name"}),
        ("tides part a", "tides part b", {"mark"}),
    ],
)
def test_what_both_sides_lack_of_each_other(one, other, unshared):
    found = overlap(one, other)
    assert {
        kind for kind in ("word", "name", "code", "number", "mark") if found[f"count unshared {kind}, less"]
    } == unshared
    assert found == pytest.approx(overlap(other, one))


def test_an_empty_text_says_nothing():
    assert not any(overlap("", "acme").values())


@pytest.mark.parametrize(
    ("text", "number"), [("二〇二八", "2028"), ("廿四", "24"), ("三百五十", "350"), ("十一", "11")]
)
def test_han_numerals(text, number):
    assert with_digits(f"町{text}番") == f"町 {number} 番"


def test_the_shipped_weights_never_count_agreement_against_a_pair():
    weights = model.read_weights(model.SHIPPED)
    for network in weights.alone, weights.in_context:
        features = dict(zip(network.inputs, np.random.default_rng(0).random((len(network.inputs), 200)), strict=True))
        before = network.bits(features)
        for name, sign in {"title: alike": 1, "record: cosine": 1, "phone: same": 1, "given: different": -1}.items():
            assert (sign * (network.bits(features | {name: features[name] + 0.5}) - before) >= -1e-4).all()


def test_weights_for_other_features_are_refused():
    with pytest.raises(SameasError, match=r"lack the features new one\. Run `make weights`"):
        model.read_weights(model.SHIPPED).alone.bits({"new one": np.ones(1)})
