import csv
import io
import json

import openpyxl
import pytest

import sameas
from sameas.kb import links
from sameas.tables import api
from sameas.tables.streaming import slices

WD = "http://www.wikidata.org/entity/"
FIGURE_3 = "\nMicrosoft,Bill Gates,Redmond\nGoogle,Larry Page,Mountain View\nApple,,\nAmazon,,\n"
FIGURE_4 = (
    '\nAlabama,"5,024,279","135,767"\nCalifornia,"39,538,223","423,967"\n'
    'Georgia,"10,711,908","153,910"\nHawaii,"1,455,271","28,313"\n'
)


def rows(text, **dialect):
    return list(csv.reader(io.StringIO(text), **dialect))


def test_figure_3_semantic_flash_fill(table):
    filled = table("fill", FIGURE_3, "--no-header")
    assert rows(filled.stdout)[3:] == [["Apple", "Steve Jobs", "Cupertino"], ["Amazon", "Jeff Bezos", "Seattle"]]
    assert "Filled 4 cells" in filled.stderr


def test_figure_4_fact_checking(table):
    checked = table("check", FIGURE_4, "--json")
    [wrong] = json.loads(checked.stdout)["disagreements"]
    assert (checked.exit_code, wrong["row"], wrong["value"], wrong["expected"]) == (1, 4, "28,313", ["28,311"])
    assert "1 of 8 checked cells disagrees" in table("check", FIGURE_4).stdout
    assert table("check", FIGURE_4, "--tolerance", "0.001").exit_code == 0
    assert table("check", FIGURE_4.replace("28,313", "28,300")).exit_code == 0  # Rounded, and rightly.


def test_check_finds_wrong_entities_and_dates(wikidata):
    checked = sameas.check_table(
        [
            ["Company", "Seat", "Since"],
            ["Microsoft", "Redmond", 1975],
            ["Apple", "Seattle", 1976],
            ["Amazon", "Seattle", 1995],
        ],
        wikidata,
    )
    assert [(wrong.value, wrong.expected) for wrong in checked.disagreements] == [
        ("Seattle", ["Cupertino"]),
        ("1995", ["1994"]),
    ]


def test_fill_writes_as_the_column_does(table):
    filled = table("fill", "State;Area (sq mi);Population\nAlabama;52.419,9;\nHawaii;;\n")
    assert rows(filled.stdout, delimiter=";")[2] == ["Hawaii", "10.930,9", "1455271"]


def test_fill_takes_the_parent_of_the_columns_type(table):
    assert (
        rows(table("fill", "City,In\nRedmond,United States\nSeattle,United States\nCupertino,\n").stdout)[3][1]
        == "United States"
    )


def test_add_appends_columns_and_never_overwrites_the_input(table, tmp_path):
    content = "Company\nMicrosoft\nApple\n"
    assert rows(table("fill", content, "--add", "P112", "--add", "headquarters").stdout) == [
        ["Company", "founded by", "headquarters location"],
        ["Microsoft", "Bill Gates; Paul Allen", "Redmond"],
        ["Apple", "Steve Jobs; Steve Wozniak", "Cupertino"],
    ]
    assert "The entities of this table have: " in table("fill", content, "--add", "colour").stderr
    for command in ("fill", "check", "annotate"):
        assert table(command, content, "--out", tmp_path / "t.csv").exit_code == 2
    assert (tmp_path / "t.csv").read_text() == content


@pytest.mark.parametrize(
    ("content", "first_row"),
    [
        (b"State,Area\nAlabama,135767.0\nGeorgia,153910.0\n", 1),
        ("Our states\r\n\r\nState;Area\r\nAlabama;135.767,0\r\nGeorgia;153.910,0\r\n".encode("utf-16"), 3),
        (b"Alabama\t135 767\nGeorgia\t153 910\t\n\n", 0),
    ],
)
def test_semtab_counts_rows_as_the_users_file_does(table, tmp_path, content, first_row):
    table("annotate", content, "--format", "semtab", "--out", tmp_path / "out", "--no-save")
    assert {task: rows((tmp_path / f"out/{task}.csv").read_text()) for task in ("cea", "cta", "cpa")} == {
        "cea": [["t", str(first_row), "0", WD + "Q173"], ["t", str(first_row + 1), "0", WD + "Q1428"]],
        "cta": [["t", "0", WD + "Q5"]],
        "cpa": [["t", "0", "1", "http://www.wikidata.org/prop/direct/P2046"]],
    }


MUSEUMS = "Museum,Note,Change\nArt Museum,=1+1,-5\nHistory Museum,@x,+2\n"


def test_the_csv_copy_has_link_columns_and_no_formulas(table):
    header, first, _ = rows(table("annotate", MUSEUMS, "--format", "csv", "--no-save").stdout)
    assert header[3:] == ["Museum IRI", "Museum label", "Museum score"]
    assert first[:5] == ["Art Museum", "'=1+1", "-5", WD + "Q42", "'=Art Museum"]


def test_the_xlsx_copy_has_hyperlinks_and_no_formulas(table, tmp_path):
    table("annotate", MUSEUMS, "--out", tmp_path / "out.xlsx", "--no-save")
    row = openpyxl.load_workbook(tmp_path / "out.xlsx").active[2]
    assert [(cell.value, cell.data_type) for cell in row[1:5]] == [
        ("=1+1", "s"),
        (-5, "n"),
        (WD + "Q42", "s"),
        ("=Art Museum", "s"),
    ]
    assert row[3].hyperlink.target == WD + "Q42"


def test_an_xlsx_file_keeps_its_other_sheets_and_formats(table, tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = "Notes"
    sheet = book.create_sheet("Data")
    for number, (state, people) in enumerate([("State", "People"), ("Alabama", 5_024_279), ("Hawaii", None)], 3):
        sheet.cell(number, 2, state), sheet.cell(number, 3, people)
    sheet["C4"].number_format = "#,##0"
    book.save(saved_book := io.BytesIO())
    table("fill", saved_book.getvalue(), "--sheet", "Data", "--out", tmp_path / "out.xlsx", name="t.xlsx")
    copy = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert (copy.sheetnames, copy["Data"]["C4"].number_format, copy["Data"]["C5"].value) == (
        ["Sheet", "Data"],
        "#,##0",
        1_455_271,
    )


def test_annotations_are_stored_corrected_and_removed(table, cli, cypher, wikidata, tmp_path):
    def stored():
        return [(cell.text, cell.name, cell.confirmed) for cell in api.get_table(str(path), wikidata).cells]

    def nodes():
        return cypher("MATCH (n:Table|Column|Cell|LinkDecision) RETURN count(n) AS n")

    path, before = tmp_path / "t.csv", nodes()
    printed = json.loads(table("annotate", "Company,Since\nApple,1976\nAmazon,1994\n", "--format", "json").stdout)
    assert json.loads(cli("table", "show", path, "--kb", wikidata, "--json").stdout) == printed | {
        "cells": [cell | {"candidates": []} for cell in printed["cells"]]
    }
    cli("table", "correct", path, 1, 0, WD + "Q95", "--kb", wikidata)
    cli("table", "correct", path, 2, 0, "--none", "--kb", wikidata)
    assert stored() == [("Apple", "Google", True), ("Amazon", None, True)]
    shown = table("annotate", "Company,Since\nMicrosoft,1975\nAmazon,1994\nApple,1976\n", "--explain").stdout
    assert stored() == [("Microsoft", "Microsoft", False), ("Amazon", None, True), ("Apple", "Google", True)]
    assert "inception of Company" in shown
    assert str(path) in cli("table", "list").stdout
    assert cli("table", "correct", path, 2, 0, "--forget", "--kb", wikidata).exit_code == 0
    assert cli("table", "remove", path).exit_code == 0
    assert nodes() == before


@pytest.mark.parametrize(("rows", "drafts"), [(1, 0), (60, 1)], ids=["one slice", "two slices"])
def test_a_run_that_fails_leaves_the_earlier_annotation(wikidata, cypher, monkeypatch, rows, drafts):
    def annotate(state, rows=1):
        sameas.annotate_table([["State"], *[[state]] * rows], wikidata, name="halfway")

    def left_over():
        return len(cypher("MATCH (c:Column {sameas_draft: 'halfway'}) RETURN c"))

    annotate("Alabama")
    monkeypatch.setattr(slices, "SLICE_CELLS", 1)
    for _ in range(2):
        with monkeypatch.context() as failing, pytest.raises(ZeroDivisionError):
            failing.setattr(links, "move_decisions", lambda *_: 1 / 0)  # The last step before the switch.
            annotate("Hawaii", rows)
    assert ([cell.name for cell in api.get_table("halfway", wikidata).cells], left_over()) == (["Alabama"], drafts)
    annotate("Hawaii")
    stored = api.get_table("halfway", wikidata)
    assert ([cell.text for cell in stored.cells], len(stored.columns), left_over()) == (["Hawaii"], 1, 0)
    api.remove_table("halfway")
