import pytest

from sameas.errors import UsageError
from sameas.profiles import api


def found(query, name):
    return [hit.found.profile.id for hit in api.search_profiles(query, collection=name)]


def test_structured_search_keeps_a_value_and_its_period_together(certus):
    assert set(found("name John, lives_at 1 Brown street until 2000", certus)) == {"P1", "P2"}
    assert found("name: John, lives_at: 1 Brown in 1989", certus) == ["P1"]
    assert found("name John since 1995", certus) == ["P1"]
    assert found("lives_at 69 Brown from 2001", certus) == ["P2"]
    assert found("lives_at 69 Brown until 2000", certus) == []
    assert found("friend Bob", certus) == ["P1"]


def test_keyword_search(people):
    assert found("Dick Okafor", people) == ["2", "1"]
    assert set(found("maple blvd", people)) == {"1", "2", "3"}
    assert set(found("Witaker", people)) == {"8", "9"}
    assert set(found("01134960101", people)) == {"1", "3"}
    assert found('nowak) AND sameas_keys:* "', people) == []
    with pytest.raises(UsageError, match="no words"):
        found("*", people)


def test_relations_follow_their_targets(certus, cypher):
    def homes():
        query = "MATCH (p:Profile {collection: $name})-[:RELATED_TO]->(t) RETURN p.id + '>' + t.id AS r"
        return sorted(row["r"] for row in cypher(query, name=certus))

    before = homes()
    api.update_profile("L2", {"street": "Quay Road"}, collection=certus, keep_others=True)
    assert (found("lives_at 69 Quay", certus), homes()) == (["P2"], before)
    api.delete_profiles(["L2"], collection=certus)
    assert found("Quay", certus) == []
    api.add_profiles([{"id": "L2", "street": "Mill Lane"}], collection=certus, source="certus")
    assert (found("lives_at Mill", certus), homes()) == (["P2"], before)
