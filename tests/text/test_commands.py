import json
import re
from html.parser import HTMLParser

import pytest
import rdflib

import sameas
from sameas_loaders.documents.nif import parse_nif
from sameas_loaders.tables import read_table

DBR = "http://dbpedia.org/resource/"


@pytest.fixture
def text(cli, encyclopedia):
    return lambda *arguments, **options: cli("text", *arguments, "--kb", encyclopedia, **options)


def stored_links(cypher, name):
    return cypher(
        "MATCH (:Document {name: $name})-[:HAS_MENTION]->(m) OPTIONAL MATCH (m)-[link:REFERS_TO]->(e) "
        "RETURN m.text AS text, e.name AS entity, link.method AS method, link.confirmed AS confirmed ORDER BY m.start",
        name=name,
    )


def test_files_standard_input_and_text_give_the_same(text, tmp_path):
    (tmp_path / "a.txt").write_text("From Lyon to Paris.")
    runs = [
        ([tmp_path / "a.txt"], None),
        ([tmp_path], None),
        ([], "From Lyon to Paris."),
        (["--text", "From Lyon to Paris."], None),
    ]
    results = [
        json.loads(text("link", *given, "--format", "jsonl", "--no-save", stdin=stdin).stdout) for given, stdin in runs
    ]
    assert [[(m["start"], m["end"], m["entity"]) for m in result["mentions"]] for result in results] == [
        [(5, 9, DBR + "Lyon"), (13, 18, DBR + "Paris")]
    ] * 4


def test_gold_fields_are_not_read(text):
    line = json.dumps({"id": "g", "text": "Lyon", "mentions": [{"start": 0, "end": 4, "entity": DBR + "Dallas"}]})
    assert (
        json.loads(text("link", "--format", "jsonl", "--no-save", stdin=line).stdout)["mentions"][0]["name"] == "Lyon"
    )


def test_links_are_stored_replaced_listed_and_removed(text, cli, cypher, tmp_path):
    path = tmp_path / "stored.txt"
    path.write_text("In Lyon.")
    text("link", path, "--no-save")
    assert stored_links(cypher, path.name) == []
    text("link", path)
    path.write_text("In Dallas.")
    assert "Dallas" in text("link", path, "--method", "paths").stdout
    assert stored_links(cypher, path.name) == [
        {"text": "Dallas", "entity": "Dallas", "method": "paths", "confirmed": False}
    ]
    assert str(path) in cli("text", "list").stdout
    assert DBR + "Dallas" in text("show", path.name).stdout
    mentions = cypher("MATCH (m:Mention) RETURN count(m) AS n")[0]["n"]
    assert cli("text", "remove", path.name).exit_code == 0
    assert cypher("MATCH (m:Mention) RETURN count(m) AS n") == [{"n": mentions - 1}]
    assert "No document 'stored.txt' is stored" in text("show", path.name).stderr


def test_a_correction_outlives_reruns_edits_and_reloads(cli, cypher, make_kb, tmp_path):
    turtle = ':a rdfs:label "Avalon" . :b rdfs:label "Brigadoon" .'
    make_kb(turtle)
    path = tmp_path / "corrected.txt"
    path.write_text("Avalon, the isle, and Brigadoon.")
    cli("text", "link", path, "--kb", "scratch")
    for correction in (["Avalon", "urn:t:b"], ["22-31", "--none"], ["isle", "urn:t:a"]):
        assert cli("text", "correct", path, *correction, "--kb", "scratch").exit_code == 0
    make_kb(turtle + ':c rdfs:label "Camelot" .')
    path.write_text("We saw Avalon, the isle, and Brigadoon.")
    cli("text", "link", path, "--kb", "scratch")
    assert [tuple(link.values()) for link in stored_links(cypher, path.name)] == [
        ("Avalon", "Brigadoon", "person", True),
        ("isle", "Avalon", "person", True),
        ("Brigadoon", None, None, None),
    ]
    cli("text", "correct", path, "Avalon", "--forget", "--kb", "scratch")
    assert [link["entity"] for link in stored_links(cypher, path.name)] == ["Avalon", "Avalon", None]
    assert cli("text", "correct", path, "Avalon", "urn:t:zzz", "--kb", "scratch").exit_code == 1
    cli("text", "remove", path)
    assert cypher("MATCH (d:LinkDecision {kb: 'scratch'}) RETURN d") == []


def test_nif_goes_out_and_comes_back_in(text, tmp_path):
    text("link", "--text", '"Lyon" 😀 and Xqzzy', "--out", tmp_path / "a.ttl", "--no-save")
    turtle = (tmp_path / "a.ttl").read_text()
    said = (
        rdflib.Graph().parse(data=turtle).objects(None, rdflib.URIRef("http://www.w3.org/2005/11/its/rdf#taIdentRef"))
    )
    assert set(map(str, said)) == {DBR + "Lyon", "http://aksw.org/notInWiki/Xqzzy"}
    assert parse_nif(turtle)[0].spans == ((1, 5), (13, 18))
    again = text("link", tmp_path / "a.ttl", "--format", "nif", "--no-save").stdout
    assert re.sub(r"0\.\d+", "", again) == re.sub(r"0\.\d+", "", turtle)  # A given span scores higher.


def test_in_the_html_page_text_stays_text(make_kb, cli):
    make_kb(
        '<javascript:alert(1)> rdfs:label "Avalon" ; rdfs:comment "<img src=x>" . '
        '<https://x.test/b> rdfs:label "Bree" .'
    )
    page = cli("text", "link", "--kb", "scratch", "--format", "html", stdin="<script>x</script> Avalon, Bree").stdout
    tags = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes).get("href")))
    parser.feed(page)
    assert [tag for tag in tags if tag[0] in ("script", "img", "a")] == [("a", "https://x.test/b")]
    assert "&lt;img src=x&gt;" in page


def test_explain_and_topics(text):
    explained = text("link", "--text", "From Lyon to Paris.", "--explain", "--no-save").stdout
    assert "Paris –is part of→ France ←is part of– Lyon" in explained
    corpus = '{"text": "Dallas"}\n{"text": "Texas"}'
    assert len(text("topics", "--format", "jsonl", "--no-save", stdin=corpus).stdout.splitlines()) == 2
    assert (
        "Texas"
        in text("topics", "--corpus", "--ranking", "aggregation", "--no-save", stdin=corpus).stdout.splitlines()[3]
    )


def test_wrong_usage(text, cli, make_kb, tmp_path):
    make_kb(':a rdfs:label "A" .')
    assert text("link", "--text", "x", "--centrality", "hits").exit_code == 2
    assert "Choose one with --kb" in cli("text", "link", "--text", "x").stderr
    assert "absent.txt: there is no such file" in text("link", tmp_path / "absent.txt").stderr
    with pytest.raises(sameas.NotFound, match="These are loaded"):
        sameas.link_text("x", "absent")


@pytest.mark.parametrize("command", ["link", "topics"])
def test_out_never_replaces_a_file_of_the_folder_that_is_read(text, tmp_path, command):
    (tmp_path / "monday.txt").write_text("Dallas")
    assert "is also an input" in text(command, tmp_path, "--out", tmp_path / "monday.txt", "--no-save").stderr
    assert (tmp_path / "monday.txt").read_text() == "Dallas"


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx"])
def test_a_sheet_has_a_row_for_each_mention(text, tmp_path, suffix):
    (tmp_path / "a.jsonl").write_text('{"id": "=1+1", "text": "From Dallas to Xqzzy"}')
    text("link", tmp_path / "a.jsonl", "--out", tmp_path / f"links.{suffix}", "--no-save")
    table = read_table(tmp_path / f"links.{suffix}")
    name = "=1+1" if suffix == "xlsx" else "'=1+1"
    assert table.header[:7] == ("id", "text", "start", "end", "entity", "name", "score")
    assert [row.cells[:5] for row in table.rows()] == [
        (name, "Dallas", "5", "11", DBR + "Dallas"),
        (name, "Xqzzy", "15", "20", ""),
    ]


def test_documents_of_one_name_have_their_own_iris(text, tmp_path):
    for folder, town in (("a", "Dallas"), ("b", "Austin")):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "report.txt").write_text(f"In {town}.")
    turtle = text("link", tmp_path, "--format", "nif", "--no-save").stdout
    assert sorted(document.text for document in parse_nif(turtle)) == ["In Austin.", "In Dallas."]
