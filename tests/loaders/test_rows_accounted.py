"""No row of a table is lost, and each that is not data is named."""

import csv
import io
import logging
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sameas_loaders.errors import InputError
from sameas_loaders.folders import TABLE_SUFFIXES, files_in
from sameas_loaders.tables import read_table
from sameas_loaders.tables.table import Reason
from sameas_loaders.tables.values import Date, find_convention, parse_date

PEOPLE = ["1,Ann Lee,Leeds", "2,Bob Roy,York", "3,Cy Dunn,Hull", "4,Di Eng,Rye"]
LONG = "9,Ed Fox,Flat 2,Rose Court,High St,Clifton,York,Yorkshire,UK,Earth"


@pytest.fixture
def read(tmp_path, caplog):
    caplog.set_level(logging.INFO, "sameas")

    def table(*lines, **options):
        (tmp_path / "a.csv").write_text("\n".join(lines) + "\n", "utf-8")
        return read_table(tmp_path / "a.csv", **options)

    return table


def column(table, index):
    return [row.cells[index] for row in table.rows()]


@pytest.mark.parametrize("place", range(5))
@pytest.mark.parametrize("titles", [(), ("Staff",), ("Staff", "")])
@pytest.mark.parametrize("header", [None, True])
def test_a_row_with_stray_commas_is_a_row_and_is_named(read, caplog, place, titles, header):
    lines = [*PEOPLE[:place], LONG, *PEOPLE[place:]]
    table = read(*titles, "id,name,city", *lines, header=header)
    assert (table.header[:4], column(table, 0)) == (("id", "name", "city", ""), [line[0] for line in lines])
    assert f"row {len(titles) + place + 2}: more cells than the header's 3" in caplog.text


def test_even_most_rows_may_be_long(read):
    assert read("id,name,city", LONG, LONG.replace("9", "8"), PEOPLE[0], header=True).row_count == 3


def test_a_list_with_one_remark_beside_it_keeps_its_top(read):
    assert column(read("name,,", "Ann,,", "Bob,,", "Cy,left,in May", "Di,,"), 0) == ["Ann", "Bob", "Cy", "Di"]


@pytest.mark.parametrize("marked", [{1}, {1, 3}, {1, 2}, {1, 2, 3}])
@pytest.mark.parametrize("places", [[1], [2], [1, 2]])
@pytest.mark.parametrize("separator", ",;\t")
def test_ditto_marks_swallow_nothing(read, marked, places, separator):
    rows = [line.split(",") for line in PEOPLE]
    rows = [['"' if n in marked and i in places else cell for i, cell in enumerate(row)] for n, row in enumerate(rows)]
    table = read(*map(separator.join, [["id", "name", "city"], *rows]))
    assert [list(row.cells) for row in table.rows()] == rows


def test_a_cell_may_still_begin_with_a_line_break(read, caplog):
    table = read("id,name,city", '1,Ann,"', "Flat 2, Rose Court, Leeds", 'UK"', '2,", Bob",York')
    assert [row.cells[1:] for row in table.rows()] == [("Ann", "Flat 2, Rose Court, Leeds\nUK"), (", Bob", "York")]
    assert not caplog.text


def test_a_text_of_two_lines_in_the_middle_column_is_no_swallowed_row(read, caplog):
    assert read("id,comment,city", '1,"Late', 'again",Leeds', "2,Fine,York").row_count == 2
    assert not caplog.text


def test_other_quotes_that_swallow_rows_are_named(read, caplog):
    read("id,name,city", '1,"Big Al,Leeds', "2,Bob,York", '3,Cy 6",Hull')
    assert "row 2: a quoted cell holds what look like whole rows" in caplog.text


@pytest.mark.parametrize(
    ("top", "names"),
    [
        (["land,2019,2020,2021"], ("land", "2019", "2020", "2021")),
        (["land,2024-01,2024-02,2024-03"], ("land", "2024-01", "2024-02", "2024-03")),
        (["Place,Trade,,", "land,in,out,net"], ("land", "in", "out", "net")),
        (["Place,Trade,Trade,Trade", "land,in,out,net"], ("land", "in", "out", "net")),
        (["Report", "", "land,Old,,New", ",in,out,in"], ("land", "Old in", "out", "New in")),
        (["Report", "land,Trade,,", "land,in,out,net"], ("land", "in", "out", "net")),
        (["land,Trade,,", ",2019,2020,2021"], ("land", "Trade 2019", "Trade 2020", "Trade 2021")),
    ],
)
def test_headers_of_years_and_of_two_rows(read, top, names):
    table = read(*top, "Peru,1728.9,1647,2959", "Chad,2011,1897,2155", "Mali,394,278,445")
    assert (table.header, column(table, 0)) == (names, ["Peru", "Chad", "Mali"])


@pytest.mark.parametrize(
    "lines",
    [
        ["city,,people", "Paris,Texas,n/a", "Lyon,France,522250", "Rome,Italy,2800000"],
        ["city,land,,", "Paris,France,big,old", "Bern,Switzerland,small,neat", "Rome,Italy,vast,ancient"],
        ["name,,age", "Ann,Lee,pending", "Bob,Roy,5", "Cy,Dunn,7"],
        ["name,,city,", "Ann,Lee,Leeds,Yorks", "Bob,Roy,Bath,Avon", "Cy,Dunn,Rye,Kent"],
        ["Towns", "To be filled", "city,country", "Paris,", "Rome,", "Bern,"],
        ["name,from,to", "Ann,2019,2021", "Bob,2001,2003", "Cy,1999,2000"],
    ],
)
def test_a_first_row_of_data_is_not_taken_for_more_header(read, lines):
    assert read(*lines).row_count == 3


def test_years_of_office_are_no_header(read):
    assert read("Ann,2019,2021", "Bob,2001,2003", "Cy,1999,2000").header is None


def test_what_is_skipped_is_told_with_its_rows(read, caplog):
    read("Sales", "", "firm,sales", "Shell,10", "firm,sales", "BP,20", "Eni,5", "Total,35")
    assert (
        "a.csv has 8 rows: 3 of data, 1 above the table (row 1), 1 of headers (row 3), 1 repeating the header (row 5), "
        "1 of totals (row 8), 1 blank (row 2)."
    ) in caplog.text


WORDS = st.sampled_from(["Oak", "Elm tree", "Köln", "a, b", 'say "hi"', "two\nlines", "x;y", '"', "Total"])


@st.composite
def untidy_tables(draw):
    """A file's rows, and the numbers of those that are data."""
    width = draw(st.integers(2, 6))
    header = ["number", *(f"field {letter}" for letter in "abcde"[: width - 1])]
    rows = [*draw(st.sampled_from([[], [["A list"]], [["A list"], []], [["A list"], ["Date:", "May"], []]])), header]
    data = []
    kinds = draw(st.lists(st.sampled_from(["full", "sparse", "blank", "header", "long"]), max_size=6))
    for kind in draw(st.permutations(kinds + ["full"] * (len(kinds) + 2))) + ["full"] * draw(st.sampled_from([0, 210])):
        size = {"full": width - 1, "sparse": 0, "long": width + 6}.get(kind)
        if size is None:
            rows.append(header if kind == "header" else [])
        else:
            data.append(len(rows))
            words = draw(st.lists(WORDS, min_size=size, max_size=size)) if len(rows) < 30 else ["Ash"] * size
            rows.append([str(len(rows)), *words])
    return rows + draw(st.sampled_from([[], [header], [[]]])), data


@settings(max_examples=150)
@given(untidy_tables(), st.sampled_from(",;\t"), st.booleans())
def test_every_row_of_data_is_read_and_every_other_is_counted(tmp_path_factory, made, separator, is_padded):
    rows, data = made
    width, text = max(map(len, rows)), io.StringIO()
    csv.writer(text, delimiter=separator).writerows(row + [""] * (width - len(row)) * is_padded for row in rows)
    path = tmp_path_factory.getbasetemp() / "untidy.csv"
    path.write_text(text.getvalue(), "utf-8", newline="")
    table = read_table(path)
    assert [(row.number, [*filter(None, row.cells)]) for row in table.rows()] == [(n, rows[n]) for n in data]
    assert table.row_count + sum(each.rows for each in table.skipped) == len(rows)
    for each in table.skipped:
        numbers = [row.number for row in table.all_rows() if table.reason_to_skip(row) is each.reason]
        assert (each.rows, list(each.first_numbers)) == (len(numbers), numbers[:5])


@settings(max_examples=200)
@given(st.text('ab1,,;"\n\n ', max_size=40), st.sampled_from([None, True, False]))
def test_any_text_is_accounted_for_or_refused(tmp_path_factory, text, header):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_text(text)
    try:
        table = read_table(path, header=header)
    except InputError as error:
        assert "never closed" in str(error)
        return
    assert len(list(table.rows())) == table.row_count
    assert table.row_count + sum(each.rows for each in table.skipped) == len(list(table.all_rows()))
    assert all(each.reason is not Reason.HEADER or each.rows <= 2 for each in table.skipped)


def sheet_of(tmp_path, rows, change):
    book = openpyxl.Workbook()
    book.active.append(["A cover"])
    sheet = book.create_sheet("Data")
    for row in rows:
        sheet.append(row)
    change(sheet)
    book.save(tmp_path / "a.xlsx")
    return read_table(tmp_path / "a.xlsx")


def test_a_merged_cell_holds_for_every_row_that_it_covers(tmp_path):
    rows = [
        ["Offices"],
        ["land", "town", "desks"],
        ["Peru", "Lima", 3],
        [None, "Ica", 4],
        [None, "Puno", 5],
        [None, "Bern", 1],
    ]
    table = sheet_of(tmp_path, rows, lambda sheet: [sheet.merge_cells(cells) for cells in ("A1:C1", "A3:A5")])
    assert (table.header, column(table, 0)) == (("land", "town", "desks"), ["Peru", "Peru", "Peru", ""])


@pytest.mark.parametrize(
    ("number", "code", "shown"),
    [
        (42, "00000", "00042"),
        (1234567, "00000", "1234567"),
        (12345678, "000\\-00\\-0000", "012-34-5678"),
        (7, '"ID-"000', "ID-007"),
        (0.125, "0%", "12.5%"),
        (1.5, "000", "1.5"),
        (1234.567, "#,##0.00", "1234.567"),
        (5, '0" %"', "5"),
        ("text", "00000", "text"),
    ],
)
def test_a_number_is_read_as_it_is_shown_but_never_rounded(tmp_path, number, code, shown):
    rows = [["name", "value"], ["Ann", number], ["Bob", 3]]
    table = sheet_of(tmp_path, rows, lambda sheet: setattr(sheet["B2"], "number_format", code))
    assert column(table, 1) == [shown, "3"]


def test_formulas_that_were_never_calculated_are_named(tmp_path, caplog):
    sheet_of(tmp_path, [["name", "town"], ["Ann", '=TRIM(" Rye")'], ["Bob", "Ely"]], lambda sheet: None)
    assert "sheet Data: the formulas in B2 were never calculated" in caplog.text


def test_open_document_is_read_as_it_is_shown(tmp_path):
    def row(*cells):
        return f"<table:table-row>{''.join(cells)}</table:table-row>"

    def cell(text, attributes='office:value-type="string"'):
        return f"<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>"

    rows = (
        row(cell("land"), cell("code"))
        + row(
            cell("Peru", 'table:number-rows-spanned="2" office:value-type="string"'),
            cell("00042", 'office:value-type="float" office:value="42"'),
        )
        + row("<table:covered-table-cell/>", cell("50%", 'office:value-type="percentage" office:value="0.5"'))
    )
    spaces = " ".join(f'xmlns:{name}="urn:{name}"' for name in ("office", "table", "text"))
    with zipfile.ZipFile(tmp_path / "a.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml", f'<office:body {spaces}><table:table table:name="A">{rows}</table:table></office:body>'
        )
    assert [row.cells for row in read_table(tmp_path / "a.ods").rows()] == [("Peru", "00042"), ("Peru", "50%")]


@pytest.mark.parametrize(
    ("header", "cells", "is_date"),
    [
        ("start_date", ["45292", "45300"], True),
        ("dateOfBirth", ["45292", "21000"], True),
        ("when", ["45292", "2023-05-01"], True),
        ("population", ["45292", "21000"], False),
        ("sales to date", ["45292", "21000"], False),
        ("died", ["45292", "120", "7"], False),
    ],
)
def test_a_count_of_days_is_a_date_where_the_column_says_so(header, cells, is_date):
    assert parse_date("45292", find_convention(cells, header=header)) == (Date(2024, 1, 1) if is_date else None)


def test_a_folders_other_files_are_named(tmp_path, caplog):
    for name in ("a.csv", "deep/b.xlsx", "deep/notes.docx", ".hidden.csv", "~$b.xlsx"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    (tmp_path / "gone.csv").symlink_to(tmp_path / "nowhere")
    assert [path.name for path in files_in(tmp_path, TABLE_SUFFIXES)] == ["a.csv", "b.xlsx"]
    assert "skipping 1 of 3 files" in caplog.text
    assert "notes.docx" in caplog.text
    assert "gone.csv" in caplog.text
