import pytest

from sameas.kb.literals import typed_value
from sameas.kb.names import name_from_iri
from sameas.kb.settings import read_settings
from sameas.kb.vocabulary import Role, known_role
from sameas.names.normalise import bare_name
from sameas_loaders.errors import InputError
from sameas_loaders.kb.triples import XSD


def test_names_from_labels_and_iris():
    assert [bare_name(label) for label in ("Paris, Texas", "Georgia (country)", "Lyon")] == ["Paris", "Georgia", None]
    assert name_from_iri("http://dbpedia.org/resource/AC/DC_%28band%29") == "AC/DC (band)"
    assert name_from_iri("urn:sameas:parts:a/b:c%20d") == "a/b:c d"


@pytest.mark.parametrize(
    ("iri", "role"),
    [
        ("https://schema.org/name", Role.NAME),
        ("http://schema.org/alternateName", Role.ALIAS),
        ("https://www.geonames.org/ontology#parentADM1", Role.PARENT),
        ("http://www.wikidata.org/prop/direct/P31", Role.TYPE),
        ("http://www.w3.org/2002/07/owl#sameAs", Role.REFERENCE),
        ("http://my.test/vocabulary#synonym", Role.ALIAS),
        ("http://dbpedia.org/ontology/parent", Role.FACT),
    ],
)
def test_vocabularies_need_no_settings(iri, role):
    assert known_role(iri)[0] is role


@pytest.mark.parametrize(
    ("text", "value"), [("12", 12), ("1.5e3", 1500.0), ("n/a", "n/a"), ("1e999", "1e999"), ("9" * 30, "9" * 30)]
)
def test_a_number_that_cannot_be_kept_exactly_stays_text(text, value):
    assert typed_value(text, XSD + "decimal") == value


@pytest.mark.parametrize(
    ("toml", "message"),
    [
        ("name = ['a']", "Did you mean names"),
        ("names = 3", "not a list of texts"),
        ("[weights]\na = -1", "weights must be numbers"),
        ("names = [", "not TOML"),
    ],
)
def test_bad_settings(tmp_path, toml, message):
    (tmp_path / "kb.toml").write_text(toml)
    with pytest.raises(InputError, match=message):
        read_settings(tmp_path / "kb.toml")
