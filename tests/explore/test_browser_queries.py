"""Each query for people, run on the demo's graph."""

import re

import pytest

import sameas
from sameas.explore.palette import LOOKS
from sameas.text.api import remove_document
from sameas.util.resources import CYPHER

QUERIES = {path.stem[:2]: path.read_text(encoding="utf-8") for path in (CYPHER / "browser").glob("*.cypher")}
# What one row of each answer holds, or for a picture how many paths it has.
ANSWERS = {
    "01": {"kind": "Paper"},
    "02": 7,
    "03": {"name": "Georgia"},
    "04": {"entity": "Dallas"},
    "05": {"entity": "Paris", "description": "City in Texas, United States", "links": 4},
    "06": {"entity": "Paris", "description": "City in Texas, United States", "kinds": 4},
    "07": 4,
    "08": {"one": "Dallas", "other": "Texarkana", "documents": 1},
    "09": {"document": "demo/rodeo", "places": 4},
    "10": {"text": "Paris", "description": "City in Texas, United States"},
    "11": {"name": "Xqzzyville", "times": 1},
    "12": {"header": "Inhabitants", "holds": "int", "role": "population of Depot"},
    "13": {"row": 3, "text": "Athens", "description": "City in Greece"},
    "14": {"name": "Athens", "records": ["sales:s4", "shipping:h3"]},
    "15": {"attribute": "name"},
    "16": {"concept": "mobile sensor", "mentions": 2},
    "17": {"subject": "mobile sensor", "object": "thermistor"},
    "18": {"source": "document:asked", "means": "Gone"},
    "19": {"kb": "asked", "iri": "urn:sameas:asked:gone", "text": "Xqzzyville", "by_a_person": True},
    "20": 0,  # The demo has no nodes of a user's. tests/nodes/ has.
    "21": 0,
}


@pytest.fixture(scope="module")
def with_troubles(demo, tmp_path_factory):
    """The demo has no unknown name, no correction and no vanished entity, so add one of each."""
    sheet = tmp_path_factory.mktemp("asked") / "asked.csv"
    sheet.write_text("id,name\ngone,Gone\n")
    sameas.load_kb(sheet)
    sameas.link_text("In Xqzzyville.", "demo", id="asked")
    sameas.correct_mention("asked", 3, 13, "Gone", "asked")
    sheet.write_text("id,name\nother,Other\n")
    sameas.load_kb(sheet)
    yield
    remove_document("asked")
    sameas.drop_kb("asked")


@pytest.mark.parametrize("number", sorted(QUERIES))
def test_the_answer(with_troubles, cypher, number):
    rows, expected = cypher(QUERIES[number]), ANSWERS[number]
    if isinstance(expected, int):
        assert len(rows) == expected
    else:
        assert expected in [{key: row[key] for key in expected} for row in rows]


def test_the_style_sheet_has_the_pictures_colours_and_captions():
    rules = dict(re.findall(r"node\.(\w+) \{(.*?)\n\}", (CYPHER / "browser/style.grass").read_text(), re.DOTALL))
    for label, look in LOOKS.items():
        assert look.hidden or (f"color: {look.colour};" in rules[label] and f'"{{{look.caption}}}"' in rules[label])
