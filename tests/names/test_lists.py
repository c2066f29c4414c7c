import pytest

from sameas.language.words import lemma, stem
from sameas.names.companies import without_legal_form
from sameas.names.compare import likeness, other_numbers
from sameas.names.forms import respellings
from sameas.names.missing import codes_that_look_missing, is_missing


@pytest.mark.parametrize(
    ("name", "bare"),
    [
        ("Orvane Co., Ltd.", "Orvane"),
        ("Orvane GmbH & Co. KG", "Orvane"),
        ("Tessel & Sons S.p.A.", "Tessel & Sons"),
        ("ООО Ромашка", "Ромашка"),
        ("Cancer Research UK", "Cancer Research UK"),
        ("Limited", "Limited"),
    ],
)
def test_legal_forms(name, bare):
    assert without_legal_form(name) == bare


@pytest.mark.parametrize(
    ("name", "form"),
    [
        ("St. Anne Hosp", "saint anne hospital"),
        ("Main St", "main street"),
        ("Henry 8", "henry viii"),
        ("A & B", "a and b"),
    ],
)
def test_respellings(name, form):
    assert form in respellings(name)


def test_a_word_by_itself_is_no_abbreviation():
    assert respellings("CO") == respellings("II") == []


def test_likeness_knows_the_lists():
    assert likeness("Orvane Mfg Ltd", "Orvane Manufacturing Limited") == likeness("Part II", "Part 2") == 0.98
    assert other_numbers("Type II", "Type III") and not other_numbers("Type II", "type 2")


def test_missing_values_and_codes_that_look_like_them():
    assert [is_missing(text) for text in ("N/A", "NaN", "not available", "-", "Nan", "0")] == [True] * 4 + [False] * 2
    assert codes_that_look_missing(["NA", "DE", "FR", "n/a"]) == {"NA"}
    assert codes_that_look_missing(["NA", "Germany", "FR"]) == set()


def test_other_languages_come_with_the_libraries():
    assert (lemma("Häuser", "de"), stem("chevaux", "french")) == ("Haus", "cheval")
