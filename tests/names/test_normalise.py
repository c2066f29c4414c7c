import pytest
from hypothesis import given
from hypothesis import strategies as st

from sameas.names.normalise import fold, name_key


@pytest.mark.parametrize(
    ("text", "folded"),
    [
        ("São-Tomé", "sao tome"),
        ("U.S.A.", "usa"),
        ("St. John’s", "st johns"),
        ("Łódź", "lodz"),
        ("Straße", "strasse"),
        ("İSTANBUL", "istanbul"),
        ("ＡＣ/ＤＣ", "ac dc"),
        ("co\u00adoperate", "cooperate"),
        ("दिल्ली", "दिल्ली"),
    ],
)
def test_folding(text, folded):
    assert fold(text) == folded


@given(st.text())
def test_folding_twice_changes_nothing(text):
    assert fold(fold(text)) == fold(text)


@given(st.text(st.characters(max_codepoint=127)))
def test_plain_text_folds_as_it_does_beside_other_letters(text):
    assert fold(f"{text} e") == fold(f"{text} é")


@pytest.mark.parametrize(
    "spellings",
    [
        ["c plus plus", "C++"],
        ["c sharp", "C#", "C sharp"],
        ["il 1 beta", "IL-1β", "IL-1beta", "il 1 Beta"],
        ["nf kappa b", "NF-κB", "NF-kappaB"],
        ["tnf alpha", "TNFα", "TNFalpha"],
        ["αθηνα athens", "Αθήνα (Athens)"],
        ["alphabet beta", "Alphabet Beta"],
        ["a b", "A+B", "a #b"],
    ],
)
def test_keys_spell_out_signs_and_greek_letters(spellings):
    assert set(map(name_key, spellings)) == {spellings[0]}
