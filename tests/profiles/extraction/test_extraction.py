import pytest

from llm_server import serving
from sameas.profiles import api
from sameas.profiles.extraction.documents import by_rules


def facts(text):
    return {
        " ".join([thing.id, value.attribute, value.text, *(day for _, day in value.provenance)])
        for thing in by_rules(text).by_id.values()
        for value in thing.attributes + thing.relations
    }


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Ann Lee lived in Leeds from 1989 to 1995.", {"ann-lee lives_in leeds 1989 1995"}),
        ("From 1989 to 1995, Ann Lee lived in Leeds.", {"ann-lee lives_in leeds 1989 1995"}),
        ("Ann Lee was born in York on 3 May 1970.", {"ann-lee born_in york", "ann-lee birth date 1970-05-03"}),
        (
            "Ann Lee works as a nurse at Mercy Hospital.",
            {"ann-lee works_for mercy-hospital", "ann-lee occupation nurse"},
        ),
        ("Ann Lee, who lives in Bath, owns Acme Ltd.", {"ann-lee lives_in bath", "ann-lee owns acme-ltd"}),
        ("Ann Lee lives in Bath and Peter Kay lives in Hull.", {"ann-lee lives_in bath", "peter-kay lives_in hull"}),
        ("Ann Lee's brother Peter Lee lives in Hull.", {"ann-lee brother peter-lee", "peter-lee lives_in hull"}),
        ("Ann Lee and Wei Zhang work at IBM.", {"ann-lee works_for ibm", "wei-zhang works_for ibm"}),
        ("Ann Lee is the CEO of Initech.", {"ann-lee ceo_of initech"}),
        ("Ann Lee visited Paris and Rome.", {"ann-lee visited paris", "ann-lee visited rome"}),
        ("Mr Peter Kay met Ann Lee. She lives in Bath.", {"peter-kay met ann-lee", "ann-lee lives_in bath"}),
        ("Ann Lee founded Acme Ltd. It is based in Hull.", {"ann-lee founded acme-ltd", "acme-ltd based_in hull"}),
        ("Ann Lee is tall. Her phone is 0113 496 0101.", {"ann-lee phone 0113 496 0101"}),
        ("Ann Lee, who lives in Bath, said that Peter Kay owns Acme Ltd.", {"ann-lee lives_in bath"}),
        ("Ann Lee loves Peter Kay and lives in Bath.", {"ann-lee lives_in bath"}),
    ],
)
def test_statements(text, expected):
    assert facts(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "If Ann Lee lives in Bath, she owns Acme Ltd.",
        "Ann Lee might work for Acme Ltd.",
        "John said that, Peter Kay lives in Bath.",
        "Peter Kay lives in Bath, John said.",
        "According to John, Peter Kay lives in Bath.",
        '"Peter Kay is rich. Ann Lee lives in Bath," John said.',
        "Ann Lee hates Peter Kay.",
        "Ann Lee is afraid of Peter Kay.",
        "Ann Lee doesn't live in Bath.",
        "Does Ann Lee live in Bath?",
    ],
)
def test_what_is_supposed_reported_felt_or_denied_is_left_out(text):
    assert facts(text) == set()


def test_a_person_in_a_text_is_resolved_with_the_tables(people, data, cli):
    for _ in range(2):
        outcome = cli("profiles", "extract", data / "report.txt", "--collection", people)
        assert outcome.exit_code == 0 and "12-maple-boulevard (from 1999 until 2010)" in outcome.stdout
    members = api.get_identity("richard-okafor", collection=people).members
    assert [member.ref for member in members] == ["customers:1", "customers:2", "report.txt:richard-okafor"]


def test_a_model_is_believed_only_where_the_text_bears_it_out(name, monkeypatch):
    def statement(property, value, status="fact", start=""):
        return {"subject": "Xiadani", "property": property, "value": value, "start": start, "end": "", "status": status}

    entities = {"Xiadani Bautista": "person", "Oaxaca": "location", "Invented Corp": "organisation"}
    answer = {
        "entities": [{"name": text, "type": kind} for text, kind in entities.items()],
        "statements": [
            statement("lives in", "Oaxaca", start="2011"),
            statement("occupation", "potter", start="1990"),
            statement("occupation", "spy", "reported"),
            statement("works for", "Invented Corp"),
        ],
    }
    text = "Oaxaca has been home to the potter Xiadani Bautista since 2011. Some call her a spy."
    with serving(lambda question, request: answer, monkeypatch) as model:
        for _ in range(2):
            person, place = api.extract_profiles(text=text, collection=name, llm="small").profiles
    assert len(model.requests) == 1
    assert person.profile.as_object()["attributes"][1:] == [{"full name": "Xiadani Bautista"}, {"occupation": "potter"}]
    assert person.profile.as_object()["relations"] == [{"lives_in": place.profile.id, "from": "2011"}]
