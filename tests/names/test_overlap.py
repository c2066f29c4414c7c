import pytest

from sameas.names.codes import code_key, is_code
from sameas.names.overlap import covered, overlap


def rarity(word):
    return 0.2 if word in ("physics", "research") else 1.0


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Orvane Mfg. Co., Ltd.", "Orvane Manufacturing"),
        ("Sons & Tessel", "Tessel and Sons GmbH"),
        ("BrightWater", "Bright Water"),
        ("Henry VIII School", "Henry 8th School"),
        ("Finnish Museum", "Museum of Finland"),
        ("Москва Банк", "Moskva Bank"),
        ("北京 Bank", "Beijing Bank"),
        ("Dept. of Physics, University of Leeds, UK", "Leeds University"),
    ],
)
def test_the_same_words(text, name):
    assert overlap(text, name, rarity).share == 1


def test_the_rest_of_the_text_and_the_names_qualifier_stand_apart():
    found = overlap("Physics, Kestrel Research, York", "Kestrel Research (Canada)", rarity)
    words = [[each.word.text for each in side] for side in (found.text, found.rest, found.qualifier)]
    assert words == [["kestrel", "research"], ["physics", "york"], ["canada"]]


def test_words_weigh_by_their_rarity_and_initials_count_in_part():
    assert covered(overlap("Kestrel Physics", "Kestrel Research", rarity).text) == pytest.approx(1 / 1.2)
    assert covered(overlap("Kestrel Physics", "Osprey Physics", rarity).text) == pytest.approx(0.2 / 1.2)
    assert overlap("NRF", "Northern Rail Freight", rarity).share == pytest.approx(0.85)
    assert overlap("", "!!!", rarity).share == 0


def test_codes():
    assert code_key("00 12-3.4") == code_key("1234") != code_key("12340")
    assert list(map(is_code, ["GB 100 200", "a@b.org", "X-1234", "1234", "Unit 12 North", "Leeds"])) == [
        1,
        1,
        1,
        0,
        0,
        0,
    ]
