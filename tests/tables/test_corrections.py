"""A correction stays with its cell, whatever becomes of the table."""

import openpyxl
import pytest

from sameas.tables import api

GOOGLE = "http://www.wikidata.org/entity/Q95"
FIRST = "Company,Seat\nApple,Cupertino\nAmazon,Seattle\nApple,Redmond\n"


@pytest.fixture
def corrected(wikidata, tmp_path):
    """The rows that hold a correction when the file has this content. The first content's first cell is corrected."""
    paths = set()

    def rows(content, name="firms.csv"):
        path = tmp_path / name
        path.write_text(content) if isinstance(content, str) else content.save(path)
        cells = api.annotate_table(path, wikidata, subject="0" if not paths else None).cells
        if not paths:
            paths.add(path)
            api.correct_cell(str(path), 1, 0, GOOGLE, wikidata)
        return [cell.row for cell in cells if cell.confirmed]

    yield rows
    for table in api.list_tables():
        if table.key.startswith(str(tmp_path)):
            api.remove_table(table.key)


def test_a_correction_follows_its_row_or_waits(corrected, caplog, wikidata, tmp_path):
    corrected(FIRST)
    assert corrected("SEAT,Founder,Firm\nSeattle,Jeff Bezos,Amazon\nCUPERTINO,Steve Jobs,Apple\n") == [2]
    assert not caplog.text
    assert corrected("Company,Seat\nApple,Redmond\nAmazon,Seattle\n") == []
    assert "firms: setting aside the correction of 'Apple'" in caplog.text
    assert corrected("company,seat,founder\nApple,Redmond,Steve Jobs\nApple,Cupertino,Steve Jobs\n") == [2]
    api.forget_cell_correction(str(tmp_path / "firms.csv"), 2, 0, wikidata)
    assert corrected(FIRST) == []


def test_a_correction_outlives_a_new_sheet(corrected):
    book = openpyxl.Workbook()
    for line in FIRST.splitlines():
        book.active.append(line.split(","))
    corrected(book, "firms.xlsx")
    book.create_sheet("Notes").append(["From the registry"])
    assert corrected(book, "firms.xlsx") == [1]


def test_a_date_that_lost_its_format_is_checked_as_a_date(table, tmp_path):
    firms = "Company,Founded\nMicrosoft,27488\nGoogle,36042\nApple,27851\nAmazon,30000\n"
    table("check", firms, "--out", tmp_path / "wrong.csv")
    assert (tmp_path / "wrong.csv").read_text().splitlines()[1:] == ["4,Founded,Amazon,30000,1994-07-05"]
