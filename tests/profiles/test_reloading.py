"""A decision stays with the records that it was made on, whatever becomes of their file."""

import csv
import random
from dataclasses import replace

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sameas.profiles import api
from sameas.profiles.columns.column import Column, Kind
from sameas.profiles.loading import Loaded
from sameas.profiles.reloading.contents import with_sources
from sameas.profiles.results import Decision
from sameas.profiles.runs import Contents
from sameas_loaders.errors import InputError
from sameas_loaders.profiles import Profile, Value

KINDS = {"name": Kind.PERSON, "street": Kind.STREET, "town": Kind.PLACE, "phone": Kind.PHONE, "born": Kind.DATE}
OWEN = ("Owen Pike", "4 Mill Lane", "Ripon", "01765 600100", "1961-03-02")
NORA = ("Nora Quill", "9 High St", "Ely", "01353 700200", "1975-11-20")
IVAN = ("Ivan Rusk", "2 Dock Rd", "Hull", "01482 800300", "1988-06-14")
ADA = ("Ada Stone", "7 Kiln Way", "Rye", "01797 900400", "1992-01-30")


def loaded(rows, ids=None, header=tuple(KINDS)):
    profiles = [
        Profile("s", str(key), tuple(Value(*pair) for pair in zip(header, row, strict=True) if pair[1]))
        for key, row in zip(ids or range(1, len(rows) + 1), rows, strict=True)
    ]
    return Loaded(profiles, ["s"], set() if ids else {"s"}, {})


def reloaded(old, new, header=tuple(KINDS)):
    columns = [Column("s", name, KINDS[name.lower()], name) for name in header]
    return with_sources(replace(old, columns=columns), new)


def decided_on_first_two(rows, ids=None):
    first = loaded(rows, ids).profiles
    return Contents(first, {}, [Decision(1, first[0].ref, first[1].ref, True, "me", "2024-01-01T00:00:00Z")])


def edited(row, **changes):
    return tuple((dict(zip(KINDS, row, strict=True)) | changes).values())


@pytest.mark.parametrize(
    ("changes", "without_ids", "with_ids"),
    [
        ({"phone": "07700 900123"}, True, True),
        ({"name": "OWEN  PIKE"}, True, True),
        ({"name": "Owen Pyke"}, True, True),
        ({"street": "1 New Rd", "town": "Bath", "phone": "01225 100100"}, False, True),
        ({"name": "Owen Marsh"}, False, True),
        ({"born": "1990-08-08"}, False, True),
        ({"name": "Cleo Pike", "born": "1990-08-08"}, False, False),
        ({"name": "Hugo Tarn", "street": "1 New Rd", "phone": "01765 100100", "born": ""}, False, False),
    ],
)
def test_what_counts_as_the_same_record_edited(changes, without_ids, with_ids):
    for ids, holds in ((None, without_ids), ("abcd", with_ids)):
        old = decided_on_first_two([OWEN, NORA, IVAN, ADA], ids)
        new = reloaded(old, loaded([edited(OWEN, **changes), NORA, IVAN, ADA], ids))
        assert (len(new.decisions), len(new.waiting)) == (holds, not holds)


@pytest.mark.parametrize("ids", [None, "1234"])
def test_columns_may_be_renamed_moved_added_and_dropped_while_rows_are_renumbered(ids):
    rows = [(row[4], row[0], row[1], "exported today") for row in (ADA, IVAN, NORA, OWEN)]
    if ids:
        rows.reverse()
    new = reloaded(decided_on_first_two([OWEN, NORA, IVAN, ADA], ids), loaded(rows, ids, ("DoB", "Who", "Where", "At")))
    assert [(each.left, each.right) for each in new.decisions] == [("s:1", "s:2") if ids else ("s:3", "s:4")]


def test_a_decision_that_waited_gives_way_to_later_ones():
    old = reloaded(decided_on_first_two([OWEN, NORA, IVAN], "abc"), loaded([NORA, IVAN], "bc"))
    [waiting] = old.waiting
    later = [replace(waiting.decision, number=2, left="s:b", right="s:c", same=False)]
    also = waiting._replace(decision=replace(waiting.decision, number=0), traces=(waiting.traces[0], trace(IVAN, "c")))
    new = reloaded(replace(old, decisions=later, waiting=[also, waiting]), loaded([OWEN, NORA, IVAN], "abc"))
    assert ([each.number for each in new.decisions], [each.decision.number for each in new.waiting]) == ([1, 2], [0])


def trace(row, key):
    return reloaded(decided_on_first_two([row, ADA], [key, "z"]), loaded([row], [key])).waiting[0].traces[0]


def household_members(chance):
    """Each person's row, with relatives and namesakes who share most of it."""
    rows = []
    for house in range(4):
        family, phone = chance.choice(["Pike", "Quill"]), f"01765 60010{house}"
        for given_name in chance.sample(["Owen", "Nora", "Ivan", "Adaeze"], 3):
            rows.append((f"{given_name} {family}", f"{house} Mill Lane", "Ripon", phone, f"19{50 + len(rows)}-03-02"))
    return rows


STEPS = ["decide", "decide", "remove", "add", "swap", "edit", "sort", "empty", "capitals"]


@settings(max_examples=300)
@given(
    st.integers(0, 10**6), st.sampled_from(["none", "kept", "afresh"]), st.lists(st.sampled_from(STEPS), max_size=12)
)
def test_a_decision_never_passes_to_other_records_and_is_never_lost(seed, numbering, steps):
    chance = random.Random(seed)
    rows = household_members(chance)
    present, header, made, is_edited = chance.sample(range(12), 7), tuple(KINDS), {}, False

    def file(people):
        ids = {"none": None, "kept": [f"p{person}" for person in people], "afresh": range(1, len(people) + 1)}
        return loaded([rows[person] for person in people], ids[numbering], header)

    contents = Contents(file(present).profiles, {}, [])
    for step in [*steps, "all"]:
        header_before, absent = header, [person for person in range(12) if person not in present]
        if step == "decide" and len(present) > 1:
            one, other = chance.sample(range(len(present)), 2)
            refs = sorted(file(present).profiles[place].ref for place in (one, other))
            made[len(made) + 1] = {present[one], present[other]}
            contents = replace(contents, decisions=[*contents.decisions, Decision(len(made), *refs, True, "me", "")])
        if step in ("remove", "swap") and present:
            present.pop(chance.randrange(len(present)))
        if step in ("add", "swap") and absent:
            present.insert(chance.randint(0, len(present)), chance.choice(absent))
        if step == "edit":
            person, is_edited = chance.randrange(12), True
            rows[person] = edited(rows[person], phone=f"07700 9{chance.randrange(10**5)}")
        if step == "sort":
            chance.shuffle(present)
        header = tuple(map(str.swapcase, header)) if step == "capitals" else header
        present = {"empty": [], "all": [*present, *absent]}.get(step, present)
        contents = reloaded(contents, file(present), header_before)

        person_at = {profile.ref: person for profile, person in zip(file(present).profiles, present, strict=True)}
        for decision in contents.decisions:
            assert {person_at[decision.left], person_at[decision.right]} == made[decision.number]
        numbers = [each.number for each in contents.decisions] + [each.decision.number for each in contents.waiting]
        assert sorted(numbers) == list(made)
    assert is_edited or not contents.waiting  # Everyone is back.


def write(path, rows, ids=None):
    path.parent.mkdir(exist_ok=True)
    with path.open("w", newline="") as file:
        numbered = [("id", *KINDS), *((key, *row) for key, row in zip(ids or "", rows, strict=False))]
        csv.writer(file).writerows(numbered if ids else [KINDS, *rows])
    return path


def names_by_source(collection):
    found = {}
    for stored in api.list_profiles(collection=collection):
        found.setdefault(stored.profile.source, set()).add(stored.name)
    return found


def test_a_decision_waits_in_the_graph_and_can_be_undone_meanwhile(name, tmp_path, groups, cli):
    file = write(tmp_path / "club.csv", [OWEN, NORA, IVAN, ADA], "1234")
    api.resolve_profiles(file, collection=name)
    api.decide_pair("1", "2", True, collection=name)
    api.decide_pair("1", "3", False, collection=name)
    write(file, [edited(OWEN, name="Cleo Pike", born="1990-08-08"), NORA, IVAN, ADA], "1234")
    assert (
        "Warning: Setting aside decisions 1 (club:1 and club:2), 2"
        in cli("profiles", "resolve", file, "-c", name).stderr
    )
    assert "Set aside until its records are back: decision 2" in cli("profiles", "decisions", "-c", name).stderr
    assert api.list_decisions(collection=name) == []
    assert api.decide_pair("3", "4", False, collection=name).number == 3
    assert api.undo_decision(2, collection=name).same is False
    with pytest.raises(InputError, match="has no records, and would replace those of club"):
        api.resolve_profiles(write(file, []), collection=name)
    api.resolve_profiles(write(file, [ADA, IVAN, NORA, OWEN], "1234"), collection=name)
    assert groups(name) == {"3 4"}
    assert [(each.number, each.left) for each in api.list_decisions(collection=name)] == [(1, "club:3"), (3, "club:1")]


def test_another_file_of_the_same_name_is_another_source_unless_it_has_the_same_records(name, tmp_path, groups, caplog):
    north = write(tmp_path / "north/people.csv", [OWEN, NORA], "12")
    api.resolve_profiles(north, collection=name)
    api.decide_pair("1", "2", True, collection=name)
    for _ in range(2):
        api.resolve_profiles(write(tmp_path / "south/people.csv", [IVAN, ADA], "12"), collection=name)
    assert caplog.text.count("becomes the source south/people") == 1
    api.resolve_profiles(write(tmp_path / "june/people.csv", [OWEN, NORA], "12"), collection=name)
    api.resolve_profiles(write(tmp_path / "july/people.csv", [IVAN, ADA], "12"), collection=name)
    assert names_by_source(name) == {"people": {OWEN[0], NORA[0]}, "south/people": {IVAN[0], ADA[0]}}
    assert [each.left for each in api.list_decisions(collection=name)] == ["people:1"]


def test_sheets_of_one_workbook_are_resolved_together(name, tmp_path):
    book = openpyxl.Workbook()
    for title, rows in {"2023": [OWEN, NORA], "2024": [OWEN, NORA, IVAN]}.items():
        sheet = book.create_sheet(title)
        for row in [tuple(KINDS), *rows]:
            sheet.append(row)
    book.save(tmp_path / "members.xlsx")
    for title in ("2023", "2024"):
        resolution = api.resolve_profiles(tmp_path / "members.xlsx", sheet=title, collection=name)
    assert {source: len(names) for source, names in names_by_source(name).items()} == {"members": 2, "members#2024": 3}
    assert len(resolution.clusters) == 3


def test_a_document_of_the_same_name_is_another_source(name, tmp_path):
    for folder, person in (("a", "Owen Pike"), ("b", "Nora Quill")):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "report.txt").write_text(f"Dr {person} signed it.")
        api.extract_profiles(tmp_path / folder / "report.txt", collection=name)
    assert set(names_by_source(name)) == {"report.txt", "b/report.txt"}


def test_results_are_text_and_never_replace_a_source(name, tmp_path, cli):
    file = write(tmp_path / "club.csv", [OWEN, NORA], ["=1+1", "-7"])
    printed = cli("profiles", "resolve", file, "-c", name, "--format", "csv").stdout
    assert [row["id"] for row in csv.DictReader(printed.splitlines())] == ["'=1+1", "-7"]
    assert "is also an input" in cli("profiles", "export", "-c", name, "--out", file).stderr


def test_a_stranger_who_overwrites_an_id_does_not_inherit_its_decisions(name, tmp_path, groups):
    api.resolve_profiles(write(tmp_path / "club.csv", [OWEN, NORA, IVAN], "123"), collection=name)
    api.decide_pair("1", "2", True, collection=name)
    for row, holds in ((edited(OWEN, phone="07700 900123"), True), (ADA, False)):
        record = dict(zip(KINDS, row, strict=True)) | {"id": "1"}
        api.add_profiles([record], collection=name, source="club", overwrite=True)
        assert groups(name) == ({"1 2"} if holds else set())
