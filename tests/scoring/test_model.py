import numpy as np
import pytest

from sameas.errors import SameasError
from sameas.scoring import Feature, Model, chances
from sameas.scoring.fitting import Choice, examples, fit
from sameas.scoring.model import SHIPPED, read_weights
from scoreboard import left_out
from scoreboard.trials import kin_of

MODEL = Model(
    "toy",
    (
        Feature("base", "name", "it is there"),
        Feature("alike", "name", "the names are alike"),
        Feature("clash", "row", "a fact differs"),
        Feature("listed", "row", "your list has it", held=True),
    ),
)
WEIGHTS = {"base": -1.0, "alike": 3.0, "clash": -2.0, "listed": 0.5}


def test_a_score_is_explained_by_part_and_in_words():
    values = {"base": 1.0, "alike": 1.0, "clash": 1.0}
    with MODEL.using(WEIGHTS):
        assert (MODEL.log_odds(values), MODEL.parts(values)) == (0.0, {"name": 2.0, "row": -2.0})
        assert MODEL.reasons(values) == ["for: the names are alike", "against: a fact differs"]
    assert chances([0.0, np.log(2)]) == pytest.approx([0.25, 0.5])
    assert chances([1000.0, -1000.0]) == [1.0, 0.0]


def test_weights_for_other_features_are_refused():
    with pytest.raises(SameasError, match=r"other features \(base, clash, listed\)"), MODEL.using({"alike": 1.0}):
        pass


def test_fitting_recovers_the_weights_that_made_the_choices_and_keeps_a_held_one():
    random, choices = np.random.default_rng(0), []
    with MODEL.using(WEIGHTS):
        for _ in range(4_000):
            rivals = [{"base": 1.0, "alike": random.random(), "clash": float(random.random() < 0.4)} for _ in range(2)]
            own = chances(map(MODEL.log_odds, rivals))
            choices.append(Choice(rivals, random.multinomial(1, [*own, 1 - sum(own)]).tolist()))
        assert fit(MODEL, [examples(MODEL, choices)], pull=0.01) == pytest.approx(WEIGHTS, abs=0.2)


@pytest.mark.parametrize("model", left_out.MODELS, ids=lambda model: model.name)
def test_every_set_of_a_fit_has_weights_that_never_saw_it_or_its_kin(model):
    fitted_on = read_weights(SHIPPED / f"{model.name}.json").fitted_on
    assert fitted_on and model.weights
    for name in fitted_on:
        without = read_weights(left_out.file_without(model, name))
        assert set(without.fitted_on) == set(fitted_on) - set(kin_of(name))
        with left_out.weights_without(name):
            assert model.weights == without.weights
