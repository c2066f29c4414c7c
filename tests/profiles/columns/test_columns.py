import pytest

from sameas.profiles.columns.config import config_text, read_config
from sameas.profiles.columns.inference import infer_columns
from sameas.profiles.loading import ReadOptions, load
from sameas.profiles.values.names import full_name
from sameas_loaders.errors import InputError
from sameas_loaders.profiles import Profile, Value

PEOPLE = ["Ann Lee", "Robert Kay", "Mary Oduya", "Peter Vance"]
FIRMS = ["Acme Tools Ltd", "Globex", "Initech Systems", "Northwind Traders"]


def source(name, /, **columns):
    rows = zip(*columns.values(), strict=True)
    return [Profile(name, str(key), tuple(map(Value, columns, row))) for key, row in enumerate(rows)]


@pytest.mark.parametrize(
    ("header", "cells", "kind"),
    [
        ("Name", PEOPLE, "person"),
        ("Name", FIRMS, "title"),
        ("column 1", PEOPLE, "person"),
        ("Vorname", ["Jörg", "Uta"], "given"),
        ("LastName", ["Lee", "Kay"], "family"),
        ("Title", ["Mr", "Dr", "Mrs"], "category"),
        ("E-mail address", ["a@example.org", "Bo <b@example.org>"], "email"),
        ("x", ["(555) 010-1234", "+44 113 496 0101"], "phone"),
        ("x", ["12 Maple Road", "7 High St"], "street"),
        ("x", ["3 May 1980", "1975-01-02"], "date"),
        ("x", ["482113", "990417"], "identifier"),
        ("x", ["4.5", "120"], "number"),
        ("phone", ["n/a", "unknown"], "ignore"),
    ],
)
def test_kind_comes_from_the_name_and_the_values(header, cells, kind):
    [column] = infer_columns(source("s", **{header: cells}))
    assert column.kind == kind


@pytest.mark.parametrize(
    ("cells", "separator"),
    [
        (["red|green", "blue"], "|"),
        (["A1**B2", "C3**D4"], "**"),
        (["Ann Lee, Robert Kay", "Mary Oduya, Peter Vance"], ","),
        (["Lee, Ann", "Kay, Robert"], None),
        (["12 Maple Road, Leeds", "7 High St, York"], None),
        (["Mu&#241;oz", "P&eacute;rez"], None),
    ],
)
def test_cells_with_several_values(cells, separator):
    assert infer_columns(source("s", x=cells))[0].separator == separator


def test_columns_are_aligned_by_their_values():
    jobs, codes = ["baker", "pilot", "nurse", "judge"], ["K4471", "K9082", "K1135", "K7726"]
    left = source("a", name=PEOPLE, trade=jobs, account_no=codes, pet=["cat", "dog", "eel", "hen"])
    right = source("b", name=PEOPLE, beruf=jobs[::-1], kto=codes[::-1], colour=["red", "tan", "jet", "sky"])
    fields = {column.name: column.field for column in infer_columns(left + right)}
    assert (fields["trade"], fields["account_no"]) == (fields["beruf"], fields["kto"])
    assert fields["pet"] != fields["colour"]


def test_columns_of_one_source_are_never_aligned():
    towns = ["Leeds", "York", "Bath", "Hull"]
    columns = infer_columns(source("a", name=PEOPLE, origin=towns, goal=towns) + source("b", name=PEOPLE, goal=towns))
    assert [column.field for column in columns if column.name != "name"] == ["origin", "goal", "goal"]


@pytest.mark.parametrize(
    "text",
    ["Dr. John A. Smith", "Smith, John A", "SMITH, John", "John Smith, PhD", "John Smith (retired)", "Джон Smith"],
)
def test_names_in_any_order_have_the_same_family_name(text):
    assert full_name(text).family == ("smith",)


def test_generation_and_chinese_order():
    assert full_name("John Smith Jr.") == (("john",), ("smith",), ("jr",))
    assert full_name("王伟") == (("wei",), ("wang",), ())


def test_config_round_trips(data, tmp_path):
    profiles = load([data / "members.csv", data / "certus.jsonl"], ReadOptions()).profiles
    columns = infer_columns([*profiles, *source('odd "name"', **{"é.\\ [x]": ["a|b", "c|d"]})])
    (tmp_path / "c.toml").write_text(config_text(columns), encoding="utf-8")
    assert set(read_config(tmp_path / "c.toml")) == set(columns)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[a\n", "not TOML"),
        ('[a]\nx = "nmae"', r"\[a\] x: the kind is missing or unknown"),
        ('[a]\nx = { kind = "text", keys = true }', "'keys' is no option"),
        ('[a]\nx = { kind = "text", key = "yes" }', "true or false"),
        ('[a]\nx = "text"\n[b]\nx = "number"', "both text and number"),
    ],
)
def test_bad_config_is_explained(tmp_path, text, message):
    (tmp_path / "c.toml").write_text(text)
    with pytest.raises(InputError, match=message):
        read_config(tmp_path / "c.toml")
