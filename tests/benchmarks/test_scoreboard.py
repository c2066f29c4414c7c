import gzip
import json
from collections import Counter

import pytest

import sameas
from scoreboard import board, cache, record_shapes, tables, text
from scoreboard.trials import read_lines, write_rows

LABEL, COMMENT = "<http://www.w3.org/2000/01/rdf-schema#label>", "<http://www.w3.org/2000/01/rdf-schema#comment>"
TOWNS = ["Wexcombe", "Harlowe", "Dunmarsh"]


@pytest.fixture
def data(tmp_path, monkeypatch):
    monkeypatch.setenv("SCOREBOARD_CACHE", str(tmp_path / "cache"))
    kb = "".join(
        f'<u:{town}> {LABEL} "{town}" .\n<u:{town}> {COMMENT} "A town" .\n<u:{town}> <u:in> <u:shire> .\n'
        for town in TOWNS
    )
    for folder in (tmp_path / "text/tiny", tmp_path / "tables/tiny"):
        folder.mkdir(parents=True)
        (folder / "kb.nt.gz").write_bytes(gzip.compress(kb.encode()))
    documents = [{"id": t, "text": t, "mentions": [{"start": 0, "end": len(t), "entity": f"u:{t}"}]} for t in TOWNS]
    (tmp_path / "text/tiny/docs.jsonl").write_text("\n".join(map(json.dumps, documents)))
    write_rows(tmp_path / "tables/tiny/tables/t.csv", [["town"], *([town] for town in TOWNS)])
    write_rows(tmp_path / "tables/tiny/gold/cea.csv", [["t", row, 0, f"u:{t}"] for row, t in enumerate(TOWNS, 1)])
    return tmp_path


def test_one_set_is_scored_beside_its_peer_and_then_remembered(graph, data):
    def run():
        return [row[:6] for row in board.rows(data, ["tables"], ["tiny"], ["whole"])]

    assert run() == [["tables", "tiny", "whole", "f1", "1.000", "1.000"]]
    sameas.drop_kb("tiny")
    assert run() == [["tables", "tiny", "whole", "f1", "1.000", "1.000"]]
    assert "tiny" not in [kb.name for kb in sameas.list_kbs()]


def test_each_reshape_of_a_knowledge_base_takes_away_its_own_part(data):
    trials = {trial.shape: trial.folder for trial in cache.trials(text.JOB, data / "text/tiny", text.RESHAPES)}
    kbs = {shape: gzip.decompress((folder / "kb.nt.gz").read_bytes()).decode() for shape, folder in trials.items()}
    assert {shape: (kb.count(LABEL), kb.count(COMMENT), kb.count("<u:in>")) for shape, kb in kbs.items()} == {
        "no-descriptions": (3, 0, 3),
        "no-edges": (3, 3, 0),
        "third-missing": (2, 2, 2),
        "best-known": (1, 1, 0),
        "short-list": (2, 2, 0),
    }
    documents = read_lines(trials["third-missing"] / "docs.jsonl")
    [lost] = [document["text"] for document in documents if document["mentions"][0]["entity"] is None]
    assert lost not in kbs["third-missing"]
    [trial] = cache.trials(tables.JOB, data / "tables/tiny", ["third-missing"])
    assert sorted(map(len, tables.gold(trial.folder).values())) == [0, 1, 1]


def test_records_are_thinned_cut_and_joined(data):
    folder = data / "records/tiny"
    write_rows(folder / "a.csv", [["id", "kind", "name"], *([n, "x", f"thing {n // 3}"] for n in range(540))])
    write_rows(folder / "gold.csv", [["source", "id", "cluster"], *(["a", n, n // 3] for n in range(540))])
    trials = cache.trials(board.JOBS["records"], folder, record_shapes.RESHAPES)
    shapes = {trial.shape: record_shapes.read_records(trial.folder) for trial in trials}
    assert Counter(map(len, shapes["10%-duplicates"].clusters())) == {1: 160, 2: 20}
    assert Counter(map(len, shapes["1%-duplicates"].clusters())) == {1: 178, 2: 2}
    assert Counter(map(len, shapes["40-rows"].clusters())) == {3: 13, 1: 1}
    assert shapes["main-column"].tables["a"][:2] == [["id", "name"], ["0", "thing 0"]]
    assert shapes["one-column"].tables["a"][:2] == [["id", "record"], ["0", "x thing 0"]]
    assert shapes["no-headers"].tables["a"][0] == ["id", "f1", "f2"]
