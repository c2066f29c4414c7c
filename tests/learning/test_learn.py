"""Corrections teach names at once, and weights when asked."""

import json

import pytest

import sameas
from sameas.tables.api import list_tables, remove_table
from sameas.text.api import forget_correction, list_documents, remove_document

NAMES = [f"{first}{last}" for first in ("Quill", "Orv", "Tess", "Bran") for last in ("haven", "by", "wick", "ford")]
# Each name is one entity's label and another's alias. This user always means the alias.
KB = "".join(f':own{n} rdfs:label "{n}" . :alias{n} rdfs:label "New {n}ia" ; skos:altLabel "{n}" . ' for n in NAMES)


@pytest.fixture(autouse=True)
def kb(make_kb):
    make_kb(KB)
    yield
    for document in list_documents():
        if document.id.startswith("lesson"):
            remove_document(document.key)
    for table in list_tables():
        if table.name.startswith("lesson"):
            remove_table(table.key)


def meant(text, **options):
    return [m.entity and m.entity[6:] for m in sameas.link_text(text, "scratch", save=False, **options).mentions]


def gold(path, prefix, names=NAMES[:-1]):
    marked = ({"start": 0, "end": len(name), "entity": f"urn:t:{prefix}{name}"} for name in names)
    lines = (json.dumps({"id": name, "text": name, "mentions": [m]}) for name, m in zip(names, marked, strict=True))
    path.write_text("\n".join(lines))
    return path


def test_a_corrected_name_is_known_in_other_documents_and_tables():
    sameas.link_text("We sailed to the old harbour.", "scratch", id="lesson")
    assert meant("Back at the old harbour") == []
    sameas.correct_mention("lesson", 17, 28, "urn:t:ownOrvby", "scratch")
    assert meant("Back at the old harbour") == ["ownOrvby"]
    cells = sameas.annotate_table([["Port"], ["Old Harbour"], ["Tessby"]], "scratch", save=False).cells
    assert cells[0].entity == "urn:t:ownOrvby"
    forget_correction("lesson", 17, 28, "scratch")
    assert meant("Back at the old harbour") == []


def test_a_name_that_was_corrected_in_a_table_is_known_in_texts():
    sameas.annotate_table([["Port"], ["Xanthe Quay"], ["Tessby"]], "scratch", name="lesson")
    sameas.correct_cell("lesson", 1, 0, "urn:t:ownOrvby", "scratch")
    assert meant("We left Xanthe Quay.") == ["ownOrvby"]


def test_a_corrected_pronoun_is_no_name():
    sameas.link_text("So she left.", "scratch", id="lesson", spans=[(3, 6)])
    sameas.correct_mention("lesson", 3, 6, "urn:t:ownOrvby", "scratch")
    assert meant("Then she came.", spans=[(5, 8)]) == [None]


def test_weights_from_gold_hold_for_other_names_outlive_a_reload_and_can_be_forgotten(cli, make_kb, tmp_path):
    unseen = NAMES[-1]
    assert meant(unseen) == [f"own{unseen}"]
    [text] = sameas.learn("scratch", gold(tmp_path / "gold.jsonl", "alias")).models
    assert (text.job, text.answers, text.before, text.after, text.adopted) == ("text", 15, 0, 1, True)
    make_kb(KB + ':x rdfs:label "Xanthe" .')
    assert meant(unseen) == [f"alias{unseen}"]
    assert "kept as they were" in cli("learn", "--kb", "scratch", tmp_path / "gold.jsonl").stdout
    assert meant(unseen) == [f"alias{unseen}"]
    assert "shipped weights" in cli("learn", "--kb", "scratch", "--forget").stdout
    assert meant(unseen) == [f"own{unseen}"]


def test_weights_that_are_no_better_are_not_adopted(tmp_path):
    [text] = sameas.learn("scratch", gold(tmp_path / "gold.jsonl", "own")).models
    assert (text.before, text.adopted) == (1, False)


def test_weights_from_stored_corrections(cli):
    assert "Nothing to fit" in cli("learn", "--kb", "scratch").stdout
    for name in NAMES[:-1]:
        sameas.link_text(name, "scratch", id=f"lesson {name}")
        sameas.correct_mention(f"lesson {name}", 0, len(name), f"urn:t:alias{name}", "scratch")
    [text] = json.loads(cli("learn", "--kb", "scratch", "--json").stdout)["models"]
    assert text["adopted"]
    assert meant(NAMES[-1]) == [f"alias{NAMES[-1]}"]


@pytest.mark.parametrize("source", ["corrections", "gold"])
def test_weights_of_tables(tmp_path, source):
    def unseen():
        return sameas.annotate_table([["Port"], [NAMES[-1]]], "scratch", header=True, save=False).cells[0].entity

    (tmp_path / "tables").mkdir()
    (file := tmp_path / "tables/lesson.csv").write_text("\n".join(["Port", *NAMES[:-1]]))
    right = [(row, f"urn:t:alias{name}") for row, name in enumerate(NAMES[:-1], 1)]
    if source == "gold":
        (tmp_path / "gold").mkdir()
        (tmp_path / "gold/cea.csv").write_text("\n".join(f"lesson,{row},0,{iri}" for row, iri in right))
    else:
        sameas.annotate_table(file, "scratch")
        for row, iri in right:
            sameas.correct_cell("lesson", row, 0, iri, "scratch")
    assert unseen() != f"urn:t:alias{NAMES[-1]}"
    [tables] = sameas.learn("scratch", [tmp_path] if source == "gold" else []).models
    assert (tables.job, tables.answers, tables.adopted) == ("tables", 15, True)
    assert unseen() == f"urn:t:alias{NAMES[-1]}"


def test_gold_that_cannot_teach_is_refused(tmp_path):
    with pytest.raises(sameas.InputError, match="scratch has none of its entities"):
        sameas.learn("scratch", gold(tmp_path / "other.jsonl", "other"))
    (tmp_path / "notes.txt").write_text("Quillby")
    with pytest.raises(sameas.InputError, match="no gold file"):
        sameas.learn("scratch", tmp_path / "notes.txt")
    with pytest.raises(sameas.InputError, match=r"gone\.jsonl"):
        sameas.learn("scratch", tmp_path / "gone.jsonl")


def test_a_correction_between_namesakes_is_only_evidence_elsewhere():
    sameas.link_text("Orvby", "scratch", id="lesson")
    sameas.correct_mention("lesson", 0, 5, "urn:t:aliasOrvby", "scratch")
    [mention] = sameas.link_text("To Orvby", "scratch", save=False).mentions
    assert (mention.entity, mention.confirmed) == ("urn:t:aliasOrvby", False)
    assert mention.score < 0.9
