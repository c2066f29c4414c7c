"""Salience, and papers that meet in what is salient."""

import json
import uuid

import pytest

import sameas
from sameas.errors import NotFound
from sameas.papers.api import build_papers, get_paper, remove_paper, split_concept

FILLER = " ".join(f"Then [{noun}] came." for noun in ("tea", "rain", "soup", "milk", "wind", "salt", "rice", "snow"))
TIDES = "[TideNet] predicts [sea level] from [gauge records]. [TideNet] outperforms [Kalman filtering]. "


def shared(paper):
    return {concept.label: set(concept.also_in) for concept in get_paper(paper["id"]).concepts if concept.also_in}


def test_a_name_at_the_centre_is_more_salient_than_a_commoner_word_or_an_author(marked):
    record = marked(TIDES + "The [code] ran. " * 4 + "[Ann Lee] came. " * 4 + FILLER) | {"authors": ["Ann Lee"]}
    alone = build_papers(record, save=False).papers[0]
    salience = {concept.label: concept.salience for concept in alone.concepts}
    assert max(salience, key=salience.get) == "TideNet"
    assert salience["Kalman filtering"] > salience["code"] > salience["Ann Lee"]
    assert all(0 <= value <= 1 for value in salience.values())
    assert build_papers([marked(FILLER + TIDES), record], save=False).papers[1] == alone


def test_of_two_like_terms_the_one_beside_the_papers_subject_is_more_salient(marked):
    text = (
        "[TideNet] is new. " + "Much is said. " * 120 + "[TideNet] met [Zorvia]. So [tea] met [Zarvia]. " + "End. " * 99
    )
    salience = {c.label: c.salience for c in build_papers(marked(text), save=False).papers[0].concepts}
    assert salience["Zorvia"] > salience["Zarvia"]


def test_papers_do_not_meet_in_what_is_salient_in_neither(marked):
    ending = " Much is said." * 120 + " The [code] ran." + " End." * 99
    one, other = marked(TIDES + FILLER + ending), marked("[WaveNet] beats [TideNet]. " + FILLER.upper() + ending)
    build_papers([one, other])
    assert "TideNet" in shared(one)
    assert "code" not in shared(one)


def test_variants_are_joined_in_cliques_and_part_when_a_paper_goes(marked, cypher):
    papers = [
        marked("We count [fenwort tumour cells] with [Zyquill]."),
        marked("We grow [fenwort tumor cells] and run the [Zyquill model]."),
        marked("We count [fenwort cells] in a [Zyquill 2] run."),
    ]
    for paper in papers:
        build_papers(paper)
    assert shared(papers[0]) == {"fenwort tumour cells": {papers[1]["id"]}, "Zyquill": {papers[1]["id"]}}
    assert shared(papers[2]) == {}
    build_papers(papers[1])
    assert len(shared(papers[1])) == 2
    remove_paper(papers[1]["id"])
    assert shared(papers[0]) == {}
    assert cypher("MATCH (:Term {sameas_id: 'zyquill'})-[edge]-(:Term) RETURN edge") == []


def test_an_acronym_joins_its_long_form_in_its_own_field_only(marked):
    speech = marked("A [hidden Markov model (HMM)] recognises speech from acoustic features.")
    muscle = marked("The [heavy mero myosin (HMM)] binds actin in the muscle of rabbits.")
    user = marked("Our speech recogniser scores acoustic frames with an [HMM].")
    ships = marked("[HMM] ships containers from Korean ports.")
    build_papers([speech, muscle, user])
    assert (shared(user), shared(muscle)) == ({"HMM": {speech["id"]}}, {})
    remove_paper(user["id"])
    build_papers(ships)
    assert shared(ships) == {}


def test_an_acronym_is_not_the_word_that_it_spells(marked):
    one, other = marked("We report [MOSS]."), marked("We grew a [moss].")
    build_papers([one, other])
    assert shared(one) == {}


def test_a_split_keeps_the_joins(marked):
    one, other = marked("[Zyquill] is small, and [it] runs."), marked("We run the [Zyquill model].")
    build_papers([one, other])
    split_concept(one["id"], "Zyquill", ["it"])
    assert shared(one) == {"Zyquill": {other["id"]}}


def test_a_folder_becomes_one_graph_that_about_reads(marked, cli, tmp_path):
    texts = {
        "a": "We present Zyquill, a dependency parser. Zyquill outperforms MaltParser.",
        "b": "We present LexSum. LexSum uses the Zyquill model.",
    }
    ids = {name: marked("", f"{name}{uuid.uuid4().hex}.txt")["id"] for name in texts}
    for name, text in texts.items():
        (tmp_path / ids[name]).write_text(text)
    assert cli("paper", "build", tmp_path).exit_code == 0
    about = sameas.about("zyquill")
    assert {(fact.predicate_name, fact.value) for fact in about.entity.facts} == {
        ("is a", "dependency parser"),
        ("compared with", "MaltParser"),
        ("used by", "LexSum"),
    }
    assert {concept.key for concept in about.concepts} == set(ids.values())
    assert sameas.about(about.concepts[1].place).claims == about.claims
    shown = cli("about", "Zyquill", "--html", tmp_path / "about.html")
    assert "LexSum uses the" in shown.stdout
    assert "MaltParser" in (tmp_path / "about.html").read_text()
    assert len(json.loads(cli("about", "Zyquill", "--json", "--limit", "2").stdout)["claims"]) == 2
    with pytest.raises(NotFound):
        sameas.about("Zyquillon the Unheard")
