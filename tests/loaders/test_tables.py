import csv
import datetime
import gzip
import io
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sameas_loaders.errors import InputError
from sameas_loaders.tables import read_table, table_from_rows, workbooks

HEADER = ("city", "country", "people")
DATA = [("Zürich", "Switzerland", "421878"), ("Paris, Texas", "United States", "24476"), ("Málaga", "Spain", "578460")]


def as_text(rows, separator=",", newline="\n"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=newline).writerows(rows)
    return text.getvalue()


@pytest.fixture
def saved(tmp_path):
    def save(content, name="cities.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


def cells(table):
    rows = [row.cells for row in table.rows()]
    assert len(rows) == table.row_count
    return rows


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_any_encoding_separator_and_line_end_gives_the_same_table(saved, encoding, separator, newline):
    table = read_table(saved(as_text([HEADER, *DATA], separator, newline).encode(encoding)))
    assert (table.name, table.header, table.header_row, table.separator) == ("cities", HEADER, 0, separator)
    assert cells(table) == cells(table) == DATA


def test_compressed_file(saved):
    table = read_table(saved(gzip.compress(as_text([HEADER, *DATA]).encode()), "cities.csv.gz"))
    assert (table.name, cells(table)) == ("cities", DATA)


@pytest.mark.parametrize(
    "top", ["Cities\n", "Cities,,\n,,\n", "Cities\nExported:,2024-01-05\n\n", "\n\n", "sep=,\n", "Cities, by size\n\n"]
)
def test_rows_above_the_header_are_skipped_but_counted(saved, top):
    table = read_table(saved(top + as_text([HEADER, *DATA])))
    assert (table.header, table.header_row) == (HEADER, top.count("\n"))
    assert [row.number - table.header_row for row in table.rows()] == [1, 2, 3]


def test_blank_ragged_and_repeated_header_rows(saved):
    table = read_table(saved('a,b,,\n x ,"two\r\nlines"\n\n,,\ny\na,b\nz,1,extra\n'))
    assert table.header == ("a", "b", "")
    assert list(table.rows()) == [(1, ("x", "two\nlines", "")), (4, ("y", "", "")), (6, ("z", "1", "extra"))]
    assert table.row_count == 3


@pytest.mark.parametrize(
    ("text", "has_header"),
    [
        (as_text(DATA), False),
        ("name,country\nParis,France\nRome,Italy\n", True),
        ("Paris,France\nLyon,France\nRome,Italy\n", False),
        ("country,1990,2000\nPeru,21.8,26.4\nChad,5.9,8.3\n", True),
        ("Jaws,1975\nAlien,1979\n", False),
        ("Ann,ann@example.org\nBob,bob@example.org\n", False),
        ("Paris,,\nRome,Italy,5\nBern,Switzerland,6\n", False),
        (",name\n0,Ann\n1,Bob\n", True),
        ("name,phone\n", True),
        (",Country:,People,Area\n1,Peru,33,1285\n2,Chad,17,1284\n", True),
    ],
)
def test_header_is_found_from_evidence(saved, text, has_header):
    table = read_table(saved(text))
    assert (table.header is not None) == has_header
    assert len(cells(table)) == text.count("\n") - has_header


def test_the_user_overrules_the_header(saved):
    assert read_table(saved("Paris,France\nRome,Italy\n"), header=False).row_count == 2
    assert read_table(saved(as_text(DATA)), header=True).header == DATA[0]


def test_one_column_keeps_its_commas(saved):
    assert cells(read_table(saved("place\nParis, Texas\nRome, Georgia\n"))) == [("Paris, Texas",), ("Rome, Georgia",)]
    assert cells(read_table(saved("share\n1,5\n2,25\n"))) == [("1,5",), ("2,25",)]


def test_decimal_commas_do_not_pass_for_separators(saved):
    assert cells(read_table(saved("Bern;1,5\nRome;2,5\n"))) == [("Bern", "1,5"), ("Rome", "2,5")]


def test_quotes_in_unquoted_tsv_are_text(saved):
    table = read_table(saved('song\tby\n"Heroes" (live)\tBowie\n"Help\tThe Beatles\n', "songs.tsv"))
    assert cells(table) == [('"Heroes" (live)', "Bowie"), ('"Help', "The Beatles")]


def test_open_quote_is_refused_with_its_row(saved):
    with pytest.raises(InputError, match=r"cities\.csv, row 3: a quote is opened"):
        read_table(saved('a,b\n1,2\n3,"four\n5,6\n'))


def test_a_code_fence_is_no_row(saved):
    assert cells(read_table(saved(f"```csv\n{as_text([HEADER, *DATA])}```\n"))) == DATA


def test_empty_file_is_an_empty_table(saved):
    table = read_table(saved(""))
    assert (table.header, table.width, cells(table)) == (None, 0, [])


@pytest.mark.parametrize("content", ["<!DOCTYPE html><p>Sign in", '[{"a": 1}]', b"PK\x03\x04 cut short"])
def test_other_formats_are_refused(saved, content):
    with pytest.raises(InputError, match="is not a"):
        read_table(saved(content))


@pytest.fixture
def workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "Notes"
    book.active["A1"] = "See the next sheet"
    sheet = book.create_sheet("People")
    sheet["B2"] = "Staff list"
    for row, values in enumerate([("name", "born", "desk"), ("Ann", datetime.datetime(1980, 2, 1), 12.0)], 4):
        for column, value in enumerate(values, 2):
            sheet.cell(row, column, value)
    book.save(tmp_path / "staff.xlsx")
    return tmp_path / "staff.xlsx"


def test_workbook_keeps_its_row_and_column_numbers(workbook):
    table = read_table(workbook)
    assert (table.sheet, table.other_sheets, table.header_row) == ("People", ("Notes",), 3)
    assert list(table.rows()) == [(4, ("", "Ann", "1980-02-01", "12"))]


def test_sheets_by_name_or_number(workbook):
    assert read_table(workbook, sheet="notes").sheet == read_table(workbook, sheet="1").sheet == "Notes"
    with pytest.raises(InputError, match="Its sheets are: Notes, People"):
        read_table(workbook, sheet="Staff")


def test_workbooks_past_the_limits_are_refused(workbook, monkeypatch):
    book = openpyxl.load_workbook(workbook)
    book["People"]["XFD1000000"] = "stray"
    book.save(workbook)
    with pytest.raises(InputError, match="spans over"):
        read_table(workbook)
    monkeypatch.setattr(workbooks, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to over"):
        read_table(workbook)


def test_open_document(tmp_path):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    rows = "".join(f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in [HEADER, *DATA])
    with zipfile.ZipFile(tmp_path / "cities.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<office:body><table:table table:name="A">{rows}</table:table></office:body>')
    assert cells(read_table(tmp_path / "cities.ods")) == DATA


def test_rows_in_memory():
    named = table_from_rows("t", [["Ann", 1.0], ["Bob", None]], header=["name", ""])
    assert (named.header, list(named.rows())) == (("name", ""), [(1, ("Ann", "1")), (2, ("Bob", ""))])
    assert table_from_rows("t", [HEADER, *DATA]).header == HEADER
    assert table_from_rows("t", [HEADER, *DATA], header=False).row_count == 4


@settings(derandomize=True, max_examples=150, deadline=None)
@given(
    st.lists(st.tuples(*[st.text('ab1 ,;"\né', min_size=1).map(str.strip).filter(bool)] * 3), min_size=1, max_size=6),
    st.sampled_from(",;\t"),
)
def test_what_a_csv_writer_wrote_is_read_back(tmp_path_factory, rows, separator):
    path = tmp_path_factory.getbasetemp() / "written.csv"
    path.write_text(as_text([HEADER, *rows], separator), encoding="utf-8")
    assert cells(read_table(path, header=True)) == rows


@pytest.mark.parametrize(("last", "kept"), [("Total,30.5", 2), ("Summe:,30.5", 2), ("Total,7", 3), ("Eni,30.5", 3)])
def test_a_row_of_totals_is_no_data_but_a_firm_called_total_is(tmp_path, last, kept):
    (tmp_path / "firms.csv").write_text(f"Firm,Sales\nShell,10\nBP,20.5\n{last}\n")
    table = read_table(tmp_path / "firms.csv")
    assert (len(list(table.rows())), table.row_count, len(list(table.all_rows()))) == (kept, kept, 4)


def test_padding_with_nul_is_no_reason_to_refuse(tmp_path):
    (tmp_path / "padded.csv").write_bytes(b"Town,Country\nLyon\0\0,France\nBath,England\n")
    assert next(read_table(tmp_path / "padded.csv").rows()).cells == ("Lyon", "France")
