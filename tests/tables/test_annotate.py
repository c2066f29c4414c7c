from collections import Counter

import pytest

import sameas
from sameas.graph import Transaction
from sameas.kb.model import Entity
from sameas.tables.cta import vote
from sameas.tables.streaming import slices

STATES = [["Alabama"], ["California"], ["Georgia"], ["Hawaii"]]


@pytest.fixture
def annotate(wikidata):
    return lambda rows, **options: sameas.annotate_table(rows, wikidata, save=False, **options)


def ids(annotated, column=0):
    return [cell.entity and cell.entity.rpartition("/")[2] for cell in annotated.cells if cell.column == column]


def relations(annotated):
    return {(relation.subject, relation.object): relation.name for relation in annotated.relations}


def test_cells_types_and_properties(annotate):
    annotated = annotate(
        [
            ["Rank", "Code", "Company", "Seat", "Since"],
            [1, "MSFT", "Microsoft", "Redmond", 1975],
            [2, "GOOG", "Google", "Mountain View", 1998],
            [3, "AAPL", "Apple", "Cupertino", 1976],
            [4, "AMZN", "Amazon", "Seattle", 1994],
        ]
    )
    assert annotated.subject == 2
    assert (ids(annotated, 2), ids(annotated, 3)) == (["Q2283", "Q95", "Q312", "Q3884"], ["Q10", "Q11", "Q12", "Q13"])
    assert [(column.kind, column.type_name) for column in annotated.columns] == [
        ("int", None),
        ("string", None),
        ("string", "company"),
        ("string", "city"),
        ("int", None),
    ]
    assert relations(annotated) == {(2, 1): "ticker symbol", (2, 3): "headquarters location", (2, 4): "inception"}


def test_the_subject_is_found_right_of_another_column_of_entities_and_can_be_overridden(annotate):
    rows = [["Seat", "Company"], ["Redmond", "Microsoft"], ["Cupertino", "Apple"], ["Seattle", "Amazon"]]
    assert annotate(rows).subject == 1
    assert annotate(rows, subject="seat").subject == 0
    with pytest.raises(sameas.SameasError, match="one of: Seat, Company"):
        annotate(rows, subject="Town")


def test_the_column_decides_against_popularity_and_popularity_breaks_ties(annotate):
    assert ids(annotate(STATES, header=False)) == ["Q173", "Q99", "Q1428", "Q782"]
    assert ids(annotate([["Georgia"]], header=False)) == ["Q230"]


def test_misspelt_qualified_foreign_and_unknown_names(annotate):
    names = ["Alabamma", "Haawaiii", "Калифорния", "Washington", "Georgia[2]", "Calif.", "Atlantis", "n/a"]
    assert ids(annotate([[name] for name in names], header=False)) == [
        "Q173",
        "Q782",
        "Q99",
        "Q1223",
        "Q1428",
        "Q99",
        None,
    ]


@pytest.mark.parametrize(
    "beside",
    [
        [["Hawaii"], ["California"]],
        [["Q14"], ["Q11"]],
        [["19.5", "-155.1"], ["37.4", "-122.1"]],
        [["19.54, -155.14"], ["37.39, -122.08"]],
    ],
)
def test_the_row_decides_between_namesakes(annotate, beside):
    assert ids(annotate([["Mountain View", *cells] for cells in beside], header=False, subject=0)) == ["Q14", "Q11"]


def test_equal_text_links_differently_in_two_rows(annotate):
    annotated = annotate(
        [["Museum", "City"], ["History museum", "Cupertino"], ["History museum", "Seattle"]], explain=True
    )
    assert ids(annotated) == ["Q41", "Q40"]
    assert annotated.cells[0].candidates[0].reasons[0] == "“Cupertino” matches its located in"
    assert annotated.cells[1].candidates[0].reasons[0] == "History Museum has it as its located in"
    assert "for: its facts agree with the row" in annotated.cells[0].candidates[0].reasons


@pytest.mark.parametrize(
    ("header", "areas"),
    [("Size (sq mi)", ["52,420", "163,695"]), ("x", ["52420 mi²", "42396700 ha"]), ("x", ["52420", "163695"])],
)
def test_units_are_converted(annotate, header, areas):
    assert relations(annotate([["State", header], ["Alabama", areas[0]], ["California", areas[1]]])) == {(0, 1): "area"}


@pytest.mark.parametrize(("dates", "share"), [(["4 April 1975", "1976-04-01"], 1), (["1975-04-13", "03/25/1976"], 0.8)])
def test_dates_match_exactly_or_within_ten_days(annotate, dates, share):
    [relation] = annotate([["Microsoft", dates[0]], ["Apple", dates[1]]], header=False).relations
    assert (relation.name, relation.score) == ("inception", share)
    assert annotate([["Microsoft", "1975-04-15"], ["Apple", "1976-03-20"]], header=False).relations == []


def test_a_header_is_evidence_where_no_row_agrees(annotate):
    assert relations(annotate([["State", "Population"], ["Alabama", 9_000], ["Hawaii", 80]])) == {(0, 1): "population"}


def test_multi_subject_finds_relations_between_other_columns(annotate):
    rows = [
        ["Microsoft", "Redmond", "Washington"],
        ["Apple", "Cupertino", "California"],
        ["Amazon", "Seattle", "Washington"],
    ]
    assert (1, 2) not in relations(annotate(rows, header=False, subject=0))
    assert relations(annotate(rows, header=False, multi_subject=True))[1, 2] == "located in"


def test_slices_give_what_the_whole_table_gives(annotate, monkeypatch):
    rows = [["Georgia", "", f"x{n}"] for n in range(60)] + [["Alabama", 5_024_279, ""], ["Hawaii", 1_455_271, ""]] * 30
    whole = annotate(rows, header=False)
    monkeypatch.setattr(slices, "SLICE_CELLS", 1)
    assert annotate(rows, header=False) == whole
    assert (set(ids(whole)[:60]), relations(whole)) == ({"Q1428"}, {(0, 1): "population"})


def test_round_trips_do_not_grow_with_the_rows(annotate, monkeypatch):
    queries, run = [], Transaction.run
    monkeypatch.setattr(
        Transaction, "run", lambda tx, query, *rest, **named: queries.append(query) or run(tx, query, *rest, **named)
    )
    counts = []
    for copies in (1, 1, 100):
        queries.clear()
        annotate([[f"{name}{'' if n == 0 else f' ({n})'}"] for n in range(copies) for [name] in STATES], header=False)
        counts.append(len(queries))
    assert counts[2] <= counts[1] + 2


@pytest.mark.parametrize(
    "rows", [[["a", "b"]], [["x", "y"], [1, 2]], [["Name"], ["Xqzzy"], ["Plugh"]], [["Name"], ["'\"\\*"]]]
)
def test_a_table_with_nothing_to_link(annotate, rows):
    assert [cell for cell in annotate(rows).cells if cell.entity] == []


def test_the_vote_prefers_the_nearer_then_the_rarer_type():
    city, town, place, port = (Entity(n, f"u:{n}", "", None, size, None) for n, size in enumerate((50, 40, 99, 7)))
    above = {0: [(city, 0), (place, 1)], 1: [(town, 0), (place, 1)], 3: [(port, 0)]}
    assert vote(Counter({(0,): 9, (1,): 1}), above, None, True) == (city, 0.9)
    assert vote(Counter({(0,): 5, (1,): 5}), above, None, True) == (place, 1.0)
    assert vote(Counter({(0, 3): 4}), above, None, True) == (port, 1.0)
    assert vote(Counter({(): 4}), above, None, True) is None


def test_a_slip_is_linked_among_strangers_and_another_name_is_not(annotate):
    unknown = [[name] for name in ("Quxmoor", "Zenthwaite", "Vrabnik", "Ottersholm", "Jyllwick", "Pradzim", "Wexu")]
    assert ids(annotate([["State"], ["Califormia"], ["Alameda"], *unknown], header=True))[:2] == ["Q99", None]
