import csv

import openpyxl
import pytest

import sameas
from sameas.tables.api import list_tables, remove_table

FIRMS = [
    ["Creditor Nr", "Creditor", "Also Known As", "Town", "Tax No"],
    ["K-10", "Orvane Optics Limited", "Orvane", "Leeds", "GB 100 200 31"],
    ["K-11", "Tessel & Sons Manufacturing", "", "Derby", "GB 100 200 42"],
    ["K-12", "Brightwater Holdings", "Brightwater Farms", "Hull", "GB 100 200 53"],
    ["K-13", "Kestrel Industries", "", "York", "GB 100 200 64"],
    ["K-14", "Harbour Bakery", "", "Hull", "GB 100 200 75"],
    ["K-15", "Harbour Bakery", "", "Whitby", "GB 100 200 86"],
    ["K-16", "Northern Rail Freight Services", "", "Leeds", "0012345"],
    ["K-17", "Москва Стекло", "", "Moscow", ""],
]


@pytest.fixture(autouse=True)
def tidy(graph):
    kbs, tables = {kb.name for kb in sameas.list_kbs()}, {table.key for table in list_tables()}
    yield
    for key in {table.key for table in list_tables()} - tables:
        remove_table(key)
    for name in {kb.name for kb in sameas.list_kbs()} - kbs:
        sameas.drop_kb(name)


@pytest.fixture
def write(tmp_path):
    def written(name, rows):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        if path.suffix == ".xlsx":
            book = openpyxl.Workbook()
            for row in rows:
                book.active.append(row)
            book.save(path)
        else:
            with path.open("w", encoding="utf-8", newline="") as file:
                csv.writer(file).writerows(rows)
        return path

    return written


def ids(matched):
    return [row.match and row.match[0] for row in matched.rows]


def test_messy_names_find_their_rows_and_strangers_none():
    expected = {
        "ORVANE OPTICS LTD.": "K-10",
        "Tessel and Sons Mfg": "K-11",
        "Brigthwater Holdings plc": "K-12",
        "Brightwater Farms": "K-12",
        "Kestrel Ind.": "K-13",
        "Industries Kestrel": "K-13",
        "Accounts Dept., Northern Rail Freight Services, Leeds": "K-16",
        "Northern Rail Freight Svcs": "K-16",
        "Kestrel Dentistry": None,
        "Pennywhistle Toys": None,
    }
    matched = sameas.match([["Ref", "Payee"], *([n, name] for n, name in enumerate(expected))], FIRMS, save=False)
    assert dict(zip(expected, ids(matched), strict=True)) == expected
    assert (matched.column, matched.on, matched.unmatched, matched.matched + matched.doubtful) == (
        "Payee",
        "Creditor",
        2,
        8,
    )


def test_the_command_writes_the_users_rows_and_then_the_lists(cli, write, tmp_path):
    bills = write("bills.xlsx", [["Bill", "Payee", "Sum"], ["B1", "Orvane Optics", 5], ["B2", "=Nobody", 7.5]])
    done = cli("match", bills, write("creditors.xlsx", FIRMS), "--out", tmp_path / "out.xlsx")
    header, first, second = openpyxl.load_workbook(tmp_path / "out.xlsx").active.values
    assert header == ("Bill", "Payee", "Sum", *(f"match_{name}" for name in FIRMS[0]), "match_score")
    assert (first[:-1], second[3:]) == (("B1", "Orvane Optics", 5, *FIRMS[1]), (None,) * 6)
    assert 0.9 <= first[-1] <= 1
    assert "taking the name from Creditor, the id from Creditor Nr, the aliases from Also Known As" in done.stderr
    assert "Matched Payee against Creditor of creditors.xlsx" in done.stderr
    assert "2 rows: 1 matched, 0 doubtful (scored under 0.9), 1 unmatched." in done.stderr
    assert "bills" in cli("about", "Orvane", "--kb", "creditors").stdout
    explained = cli("match", bills, tmp_path / "creditors.xlsx", "--explain")
    assert f"> {first[-1]:.2f}  Orvane Optics Limited" in explained.stdout and "Loaded" not in explained.stderr
    assert cli("match", bills, tmp_path / "creditors.xlsx", "--out", tmp_path / "creditors.xlsx").exit_code == 2


def test_other_columns_decide_and_an_identifier_decides_alone():
    rows = [
        ["Name", "City", "VAT"],
        ["Harbour Bakery", "Whitby", ""],
        ["Harbour Bakery", "Hull", ""],
        ["Kestrel Industries", "York", "GB10020064"],
        ["Orvane Optics Ltd", "Leeds", "gb-100-200-31"],
        ["A wholly new name", "", "GB10020042"],
        ["NRFS Trains", "", 12345],
    ]
    matched = sameas.match(rows, FIRMS, save=False)
    assert ids(matched) == ["K-15", "K-14", "K-13", "K-10", "K-11", "K-16"]
    assert matched.evidence == [("City", "Town"), ("VAT", "Tax No")]


def test_row_numbers_that_both_files_have_are_no_identifier():
    listed = [["id", "name"], *([10_001 + n, row[1]] for n, row in enumerate(FIRMS[1:5]))]
    rows = [["id", "name"], [10_001, "Kestrel Industries"], [10_002, "Orvane Optics Limited"], [10_003, "Pennywhistle"]]
    assert ids(sameas.match(rows, listed, save=False)) == ["10004", "10001", None]


def test_identifiers_alone_and_chosen_columns():
    assert ids(sameas.match([["No", "Sum"], ["GB10020075", 1], ["GB10020076", 2]], FIRMS, save=False)) == ["K-14", None]
    rows = [["Own", "Theirs"], ["Orvane Optics", "K-13"], ["Brightwater Farms", "K-99"]]
    assert ids(sameas.match(rows, FIRMS, column="theirs", on="Creditor Nr", save=False)) == ["K-13", None]
    assert sameas.match(rows, FIRMS, column=0, on=2, save=False).on == "Also Known As"
    with pytest.raises(sameas.SameasError, match=r"no column 'Name'.*Creditor Nr, Creditor"):
        sameas.match(rows, FIRMS, on="Name")


@pytest.mark.parametrize("columns", [[0, 1, 3], [1]])
def test_neither_file_needs_a_header(write, columns):
    listed = write("bare.csv", [[row[index] for index in columns] for row in FIRMS[1:5]])
    matched = sameas.match([["Orvane Optics Ltd"], ["Kestrel Industries Ltd"]], listed, save=False)
    assert [row.match[columns.index(1)] for row in matched.rows] == [FIRMS[1][1], FIRMS[4][1]]


def test_people_whose_names_are_in_two_columns():
    staff = [
        ["Staff No", "First name", "Surname"],
        [7, "Imke", "Okafor"],
        [8, "Tomas", "Okafor"],
        [9, "Ruth", "Lindqvist"],
    ]
    rows = [["Attendee"], ["Okafor, Tomas"], ["Imke Okafor"], ["Ruth Lindquist"]]
    assert ids(sameas.match(rows, staff, save=False)) == ["8", "7", "9"]


def test_next_months_file_profits_from_a_correction(write):
    listed = write("creditors.csv", FIRMS)
    march, april = (
        write(f"{month}.csv", [["Payee"], ["Kestrel Industries"], ["Glassworks"], ["Orvane"]]) for month in "ma"
    )
    assert ids(sameas.match(march, listed)) == ["K-13", None, "K-10"]
    sameas.correct_cell("m", 2, 0, "K-10", "creditors")
    sameas.correct_cell("m", 3, 0, None, "creditors")
    assert ids(sameas.match(april, listed)) == ["K-13", "K-10", None]


def test_another_list_of_the_same_name_replaces_nothing(write):
    first, second = write("a/own.csv", FIRMS), write("b/own.csv", [FIRMS[0], ["K-10", "Pennywhistle Toys", "", "", ""]])
    sameas.load_kb(first)
    rows = [["Payee"], ["Pennywhistle Toys"], ["Kestrel Industries"]]
    assert [sameas.match(rows, listed, save=False).kb for listed in (first, second, second)] == [
        "own",
        "own-2",
        "own-2",
    ]
    assert sameas.get_entity("K-10", "own").name == "Orvane Optics Limited"


def test_settings_name_a_lists_columns(cli, write, tmp_path):
    (tmp_path / "kb.toml").write_text('names = ["Town"]\nids = ["Tax No"]\naliases = ["Creditor"]')
    done = cli("kb", "load", write("towns.csv", FIRMS[:5]), "--settings", tmp_path / "kb.toml")
    assert (done.exit_code, "Warning" in done.stderr) == (0, False)
    assert sameas.get_entity("Kestrel Industries", "towns").iri == "urn:sameas:towns:GB%20100%20200%2064"
    assert sameas.get_entity("Kestrel Industries", "towns").name == "York"


@pytest.mark.parametrize(
    ("header", "values"),
    [
        ("Where", ["70173", "01067", "20095"]),
        ("Postcode", ["LS1 4AP", "DE1 3XY", "HU1 2AB"]),
        ("B", [19700101, 19811231, 19920505]),
    ],
)
def test_a_postcode_or_a_date_does_not_decide_alone(header, values):
    names = ["Orvane Optics", "Kestrel Industries", "Harbour Bakery"]
    listed = [["name", header], *zip(names, values, strict=True)]
    rows = [*listed[:3], ["Pennywhistle Toys", values[2]]]
    assert ids(sameas.match(rows, listed, save=False)) == [*names[:2], None]


def test_a_first_row_that_the_list_has_is_no_header():
    assert ids(sameas.match([["orvane optics"], ["kestrel"], ["tessel"]], FIRMS, save=False))[0] == "K-10"
