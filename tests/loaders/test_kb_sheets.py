"""Which rows and sheets of a knowledge base become which entities."""

from collections import defaultdict

import openpyxl
import pytest

from sameas_loaders.errors import InputError
from sameas_loaders.kb import Reading, read_triples
from sameas_loaders.kb.triples import LABEL, XSD


@pytest.fixture
def read(tmp_path):
    def triples(**files):
        for name, text in files.items():
            (tmp_path / f"{name}.csv").write_text(text)
        return list(read_triples([tmp_path / f"{name}.csv" for name in files], Reading("u:")))

    return triples


def names(triples):
    found = defaultdict(set)
    for iri, predicate, value, _ in triples:
        if predicate == LABEL and not iri.startswith(("u:property:", "u:type:")):
            found[iri.removeprefix("u:").replace("%20", " ")].add(value)
    return found


@pytest.mark.parametrize("order", [1, -1])
def test_namesakes_are_different_entities_whose_ids_do_not_depend_on_their_order(read, caplog, order):
    rows = ["Newport,Wales,159600", "Bath,England,94000", "Newport,England,26100"][::order]
    found = names(read(towns="name,land,people\n" + "\n".join(rows)))
    assert set(found) == {"Newport (Wales)", "Newport (England)", "Bath"}
    assert "'Newport' (" in caplog.text
    assert "row 2, 4" in caplog.text


def test_rows_that_differ_only_in_aliases_are_one_entity(read, caplog):
    assert set(names(read(a="name,alias,land\nBern,Berne,CH\nBern,Berna,CH\nBern,Berna,\n"))) == {"Bern"}
    assert not caplog.text


def test_a_code_that_things_share_is_no_id(read):
    triples = read(a="name,code\nAsh,T\nYew,T\nCod,F\n")
    assert names(triples) == {"T (Ash)": {"Ash"}, "T (Yew)": {"Yew"}, "F": {"Cod"}}
    assert any(triple[:3] == ("u:T%20(Ash)", "u:property:code", "T") for triple in triples)


def test_an_id_with_several_names_is_one_entity_and_that_is_said(read, caplog):
    assert names(read(a="id,name\n7,Ash\n7,Fraxinus\n")) == {"7": {"Ash", "Fraxinus"}}
    assert "read as one entity, with all their names: '7'" in caplog.text


def test_files_that_each_count_from_one_keep_their_entities_and_their_references(read, caplog):
    triples = read(
        countries="id,name,parent_id\n1,Europe,\n2,Spain,1\n",
        towns="id,name,country_id\n1,Vigo,2\n2,Lugo,2\n3,Jaca,2\n",
    )
    assert {key: name for key, (name,) in names(triples).items()} == {
        "countries/1": "Europe",
        "countries/2": "Spain",
        "towns/1": "Vigo",
        "towns/2": "Lugo",
        "towns/3": "Jaca",
    }
    assert ("u:towns/1", "u:property:country_id", "u:countries/2", None) in triples
    assert ("u:countries/2", "u:property:parent_id", "u:countries/1", None) in triples
    assert "have the same ids for different names" in caplog.text


@pytest.mark.parametrize("more", ["id,name\nQ72,Zurigo\n", "id,people\nQ72,421878\n", "id,name\nQ72,Zürich\nQ1,All\n"])
def test_a_second_file_may_say_more_of_the_same_entities(read, more):
    assert {"Q72", "Q70"} <= set(names(read(a="id,name\nQ72,Zürich\nQ70,Bern\n", b=more)))


def test_a_reference_that_could_mean_two_entities_is_not_guessed(read, caplog):
    towns = "name,land,twin\nNewport,Wales,Bath\nNewport,England,Bath\nBath,England,Newport\n"
    triples = read(towns=towns)
    assert ("u:Bath", "u:property:twin", "Newport", XSD + "string") in triples
    assert "could each mean several entities, and are kept as text: 'Newport'" in caplog.text
    with pytest.raises(InputError, match="row 2: 'Newport' could mean several"):
        read(towns=towns, edges="subject,relation,object\nNewport,near,Bath\n")


def test_every_sheet_of_a_workbook_is_read_or_named(tmp_path, caplog):
    book = openpyxl.Workbook()
    sheets = {
        "Notes": [["About"], ["Made in May"]],
        "trees": [["id", "name"], ["ash", "Ash"]],
        "fish": [["id", "name"], ["cod", "Cod"]],
        "links": [["from", "relation", "to"], ["cod", "fears", "ash"]],
        "old": [["id", "name"], ["elm", "Elm"]],
    }
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book["old"].sheet_state = "hidden"
    book.save(tmp_path / "a.xlsx")
    triples = list(read_triples([tmp_path / "a.xlsx"], Reading("u:")))
    assert set(names(triples)) == {"ash", "cod"}
    assert ("u:cod", "u:property:fears", "u:ash", None) in triples
    assert "skipping the sheets Notes" in caplog.text
    assert "skipping the hidden sheets old" in caplog.text


def test_named_things_with_a_source_and_a_target_are_no_edges(read, caplog):
    drugs = "id,name,source,property,target\nasa,Aspirin,willow,acid,COX-1\nqn,Quinine,cinchona,bitter,heme\n"
    assert set(names(read(drugs=drugs))) == {"asa", "qn"}
    edges = "label,source,relation,target\nfirst,asa,older than,qn\n"
    assert ("u:asa", "u:property:older%20than", "u:qn", None) in read(drugs=drugs, edges=edges)
    assert "These are skipped: label" in caplog.text


def test_a_date_that_lost_its_format_is_a_date(read):
    assert ("u:a", "u:property:opened", "2024-01-01", XSD + "date") in read(a="id,name,opened\na,Mill,45292\n")
