import json
import uuid

import pytest
import rdflib
from rdflib.compare import isomorphic

from sameas.errors import NotFound, UsageError
from sameas.kb.api import drop_kb, load_kb
from sameas.papers.api import (
    build_papers,
    explain_concept,
    get_paper,
    list_papers,
    remove_paper,
    reset_splits,
    split_concept,
)

TEXT = "We propose [Quill]. [It] uses [contracts]. The [Quill model] is small, and [it] runs. [Quill] is free."
WHOLE = [["Quill", "It", "Quill model", "it", "Quill"]]


@pytest.fixture
def file(marked, tmp_path):
    record = marked(TEXT)
    path = tmp_path / f"{record['id']}.jsonl"
    path.write_text(json.dumps(record))
    return path


def test_a_stored_paper_comes_back_the_same_and_is_removed_without_trace(marked, cypher):
    def count():
        return cypher("MATCH (n) WHERE n.sameas_id IS NOT NULL AND NOT n:Lock RETURN count(n) AS nodes")

    record = marked(TEXT) | {"title": "On `Quill`'s {use}", "authors": "Ann Lee, Bo Chen"}
    build_papers(record, save=False)
    before = count()
    build_papers(record)
    [paper] = build_papers(record).papers
    assert get_paper(paper.id) == paper
    assert [(p.title, p.mentions, p.concepts) for p in list_papers() if p.id == paper.id] == [(record["title"], 6, 2)]
    split_concept(paper.id, "Quill")
    remove_paper(paper.id)
    assert count() == before


def test_a_split_takes_its_pronouns_along_and_outlives_a_rebuild_of_an_edited_paper(marked, merged):
    [paper] = build_papers(marked(TEXT)).papers
    assert merged(paper) == WHOLE
    parted = [["Quill", "It", "Quill"], ["Quill model", "it"]]
    assert merged(split_concept(paper.id, "quill", ["Quill model"])) == parted
    assert merged(build_papers(marked("A new opening. " + TEXT, paper.id)).papers[0]) == parted
    assert explain_concept(paper.id, "Quill model").steps[-1].outcome == "split"
    assert merged(reset_splits(paper.id)) == merged(get_paper(paper.id)) == WHOLE


def test_a_split_of_one_mention_moves_its_relations(marked):
    [paper] = build_papers(marked(TEXT)).papers
    split = split_concept(paper.id, "Quill", at=[paper.mentions[1].start])
    assert [relation.subject for relation in split.relations] == [f"{paper.iri}/concept/it"]
    with pytest.raises(UsageError, match="as it is"):
        split_concept(paper.id, "contracts")
    with pytest.raises(NotFound, match="It has: Quill"):
        split_concept(paper.id, "Quill", ["Slate"])


def test_papers_meet_in_what_they_share(marked):
    one, other = marked("A [zonal wave filter (ZWF)] and a [method]."), marked("[Zonal wave filters] are a [method].")
    build_papers(one)
    assert [concept.also_in for concept in build_papers(other).papers[0].concepts] == [(one["id"],), ()]
    remove_paper(one["id"])
    assert get_paper(other["id"]).concepts[0].also_in == ()


def test_concepts_link_to_a_knowledge_base_and_keep_their_links_in_a_split(marked, tmp_path):
    kb = f"tools-{uuid.uuid4().hex[:8]}"
    (tmp_path / "tools.csv").write_text(
        "id,name,description\nq1,Quill,a parser of contracts\nq2,It,a novel\nq3,Contracts Act,a law\n"
    )
    load_kb(tmp_path / "tools.csv", kb)
    [paper] = build_papers(marked(TEXT), kb=kb).papers
    quill = f"urn:sameas:{kb}:q1"
    assert [concept.entity for concept in paper.concepts] == [quill, None]
    assert get_paper(paper.id) == paper
    split_concept(paper.id, "Quill", at=[paper.mentions[1].start])
    assert [concept.entity for concept in get_paper(paper.id).concepts] == [quill, None, None]
    drop_kb(kb)
    assert get_paper(paper.id).concepts[0].entity is None


def test_an_acronym_is_linked_only_if_the_paper_spells_the_entity_out(marked, tmp_path):
    kb = f"ills-{uuid.uuid4().hex[:8]}"
    (tmp_path / "ills.csv").write_text("id,name,aliases\nd1,Coffin-Lowry syndrome,CLS\nd2,Goiter,\n")
    load_kb(tmp_path / "ills.csv", kb)
    texts = ["The [CLS] token finds [goiters].", "A [Coffin-Lowry syndrome (CLS)] case. [CLS] is rare."]
    papers = build_papers(map(marked, texts), kb=kb, save=False).papers
    drop_kb(kb)
    assert [[c.entity and c.entity[-2:] for c in paper.concepts] for paper in papers] == [[None, "d2"], ["d1"]]


def test_another_paper_of_the_same_file_name_is_not_overwritten(marked, tmp_path):
    name = marked("", f"{uuid.uuid4().hex}.md")["id"]
    for title in ("Tides", "Winds"):
        (tmp_path / title).mkdir()
        (tmp_path / title / name).write_text(f"# {title}\n\nGauges record them.")
    build_papers(tmp_path / "Tides" / name)
    with pytest.raises(UsageError, match="another stored paper"):
        build_papers(tmp_path / "Winds" / name)
    assert get_paper(name.removesuffix(".md")).title == "Tides"


def test_the_commands(cli, file):
    built = cli("paper", "build", file)
    assert "6 mentions, 2 concepts, 1 relation. Mode: rules, no LLM." in built.stdout
    assert cli("paper", "show", file.stem).stdout == built.stdout
    assert file.stem in cli("paper", "list").stdout
    assert "the same name with model" in cli("paper", "explain", file.stem, "Quill").stdout
    assert "Did you mean 'Quill'?" in cli("paper", "explain", file.stem, "Quil").stderr
    assert "concept/quill-model" in cli("paper", "split", file.stem, "Quill", "Quill model").stdout
    assert cli("paper", "split", file.stem, "--reset").exit_code == 0
    assert cli("paper", "remove", file.stem).exit_code == 0
    assert cli("paper", "show", file.stem).exit_code == 1


@pytest.mark.parametrize("options", [["--threshold", "2"], ["--dry-run"], ["--format", "pdf"], ["--llm", ""]])
def test_wrong_usage(cli, file, options):
    assert cli("paper", "build", file, *options).exit_code == 2


def test_a_bad_file_stores_none_of_the_others(cli, file):
    assert cli("paper", "build", file, file.with_name("absent.pdf")).exit_code == 1
    assert file.stem not in [paper.id for paper in list_papers()]


def test_json_lines_out_can_go_in_again(cli, file, tmp_path):
    cli("paper", "build", file, "--no-save", "--out", tmp_path / "out.jsonl")
    record = json.loads((tmp_path / "out.jsonl").read_text())
    assert [m["entity"].rpartition("/")[2] for m in record["mentions"]] == ["quill"] * 2 + ["contracts"] + ["quill"] * 3
    assert record["mode"] == "rules"
    assert json.loads(cli("paper", "build", tmp_path / "out.jsonl", "--no-save", "--format", "jsonl").stdout) == record


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_turtle_and_json_ld_say_the_same(cli, file):
    turtle, json_ld = (
        rdflib.Graph().parse(data=cli("paper", "build", file, "--no-save", "--format", form).stdout, format=form)
        for form in ("turtle", "json-ld")
    )
    assert isomorphic(turtle, json_ld)
    query = """SELECT ?label ?sentence { ?s rdf:subject/skos:prefLabel ?label; sameas:sentence ?sentence }"""
    assert [tuple(map(str, row)) for row in turtle.query(query)] == [("Quill", "It uses contracts.")]


def test_a_paper_with_no_title_is_replaced_only_by_a_version_of_itself(marked, tmp_path):
    id = marked("", uuid.uuid4().hex)["id"]

    def build(name, text):
        (tmp_path / name).write_text(json.dumps({"id": id, "text": text}))
        build_papers(tmp_path / name)

    build("tides.jsonl", "Gauges record the tides in the harbour.")
    with pytest.raises(UsageError, match="another stored paper"):
        build("soils.jsonl", "Probes record the water in a field.")
    build("tides-2.jsonl", "Gauges record the tides in the old harbour.")
    assert "old harbour" in get_paper(id).text
