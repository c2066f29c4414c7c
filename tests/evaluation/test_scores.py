import json

import pytest


@pytest.fixture
def evaluate(cli, tmp_path):
    def scores(job, files, gold, output):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(content)
        done = cli("evaluate", job, tmp_path / gold, tmp_path / output, "--json")
        return json.loads(done.stdout) if done.exit_code == 0 else done.stderr

    return scores


def document(field, values):
    return json.dumps({"id": "d", "mentions": [{"start": n, "end": n + 1, field: v} for n, v in enumerate(values)]})


def test_text(evaluate):
    files = {"g": document("entity", ["a", "b", None, "c"]), "o": document("entity", ["a", "x", "y", None, "z"])}
    assert evaluate("text", files, "g", "o") == pytest.approx(
        {"precision": 1 / 3, "in_kb_accuracy": 1 / 3, "f1": 1 / 3, "end_to_end_f1": 2 / 7}, abs=1e-4
    )
    assert "line 1: this is not a document" in evaluate("text", {"o": '{"mentions": [{}]}'}, "g", "o")


def test_tables(evaluate):
    files = {
        "g/cea.csv": "t,1,0,u:a u:b\nt,2,0,u:c\n",
        "g/nil.csv": "t,3,0\nt,4,0\n",
        "o/cea.csv": "t,1,0,u:b\nt,3,0,u:x\nt,9,9,u:y\n",
    }
    assert evaluate("tables", files, "g", "o") == {"cea_precision": 1, "cea_f1": 0.6667, "nil_left_unlinked": 0.5}


def test_a_link_on_a_nil_target_costs_precision_and_its_absence_no_recall(evaluate):
    files = {"g/cea.csv": "t,1,0,u:a\nt,2,0,NIL\nt,3,0,NIL\n", "o/cea.csv": "t,1,0,u:a\nt,2,0,u:x\n"}
    assert evaluate("tables", files, "g", "o") == {"cea_precision": 0.5, "cea_f1": 0.6667}


def test_topics_are_the_first_five_of_each_document(evaluate):
    gold = [{"id": "d", "concepts": ["a", "b", "f"]}, {"id": "unanswered", "concepts": ["a"]}]
    said = {"id": "d", "topics": [{"entity": iri} for iri in "abcdef"]}
    files = {"g": "\n".join(map(json.dumps, gold)), "o": json.dumps(said)}
    assert evaluate("topics", files, "g", "o") == {"f1_at_5": 0.25}
    assert "line 1: this is not a document with an id and topics" in evaluate("topics", {"o": '{"id": 1}'}, "g", "o")


def test_records_with_no_duplicates_are_scored_by_how_many_stay_alone(evaluate):
    files = {"g.csv": "source,id,cluster\na,1,w\na,2,x\na,3,y\na,4,z\n", "o.csv": "source,id,cluster\na,1,7\na,2,7\n"}
    assert evaluate("records", files, "g.csv", "o.csv") == {"left_alone": 0.5}


def test_records_of_two_sources_count_only_pairs_across_them(evaluate):
    files = {
        "g.csv": "source,id,cluster\na,1,x\na,2,y\nb,1,x\nb,2,y\n",
        "o.csv": "cluster,source,id\n7,a,1\n7,a,2\n7,b,1\n",
    }
    assert evaluate("records", files, "g.csv", "o.csv") == {"precision": 0.5, "recall": 0.5, "f1": 0.5}


def test_papers(evaluate):
    files = {"g": document("cluster", [0, 0, 0, 1, 1, 2]), "o": document("entity", ["a", "a", "b", "b", "b", "c"])}
    # MUC keeps 2 of 3 links each way; B-cubed is (5/3 + 2) / 5 each way; both alignments have a Dice of 0.8.
    assert evaluate("papers", files, "g", "o") == {"muc": 0.6667, "b3": 0.7333, "ceaf_e": 0.8, "conll": 0.7333}
