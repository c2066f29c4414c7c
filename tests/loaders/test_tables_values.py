import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sameas_loaders.tables.values import find_convention, parse_date, parse_number, parse_quantity


@pytest.mark.parametrize(
    ("column", "numbers"),
    [
        (["1,234", "5,678.5"], [1234, 5678.5]),
        (["1,234", "5,6"], [1.234, 5.6]),
        (["1.234", "1.234.567"], [1234, 1234567]),
        (["1.234", "0.125"], [1.234, 0.125]),
        (["1\u202f234,5", "1'000", "12,34,567"], [1234.5, 1000, 1234567]),
        (["−5", "($1,200.50)", "12 %", "3 €", "1.5E+3", ".5"], [-5, -1200.5, 12, 3, 1500, 0.5]),
        (["1.2.3", "555 1234", "2024-01-05", "5 apples", "nan", ""], [None] * 6),
    ],
)
def test_numbers_follow_their_column(column, numbers):
    convention = find_convention(column)
    assert [parse_number(cell, convention) for cell in column] == numbers
    assert convention.doubt is None


def test_quantities_keep_their_unit():
    assert [parse_quantity(text) for text in ("8,848 m", "12km²", "$5")] == [(8848, "m"), (12, "km2"), (5, "$")]


@pytest.mark.parametrize(
    ("column", "first"),
    [
        (["01/02/2024", "25/12/2024"], "2024-02-01"),
        (["01/02/2024", "12/25/2024"], "2024-01-02"),
        (["1.2.2024"], "2024-02-01"),
        (["2024-02-01T10:30:00Z"], "2024-02-01"),
        (["20240201"], "2024-02-01"),
        (["Thursday, February 1st, 2024"], "2024-02-01"),
        (["1. März 2024"], "2024-03-01"),
        (["19-Feb-91"], "1991-02-19"),
        (["May 1953"], "1953-05"),
        (["1953"], "1953"),
    ],
)
def test_dates_follow_their_column(column, first):
    assert parse_date(column[0], find_convention(column)).isoformat() == first


@pytest.mark.parametrize("text", ["2023-02-30", "13/13/2020", "May", "1999.5", "Mayor 1953"])
def test_what_is_no_date(text):
    assert parse_date(text) is None


def test_a_column_that_reads_both_ways_says_so():
    assert find_convention(["01/02/2024"]).doubt == "01/02/2024 is read with the month first"
    assert find_convention(["1.234"]).doubt == "1.234 is read as 1.234"
    assert find_convention(["1.234"], separator=";").doubt == "1.234 is read as 1234"


@settings(derandomize=True, max_examples=500)
@given(st.text("0129.,-/ 'e+$()²٣may", max_size=14))
def test_any_text_is_a_value_or_none(text):
    convention = find_convention([text])
    assert isinstance(parse_number(text, convention), float | None)
    date = parse_date(text, convention)
    assert date is None or parse_date(date.isoformat()) == date
