import random
import zlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sameas.names.people import given_names
from sameas.profiles.identities import groups_of, stable_ids
from sameas.profiles.loading import parsed
from sameas.profiles.matching import arrays, blocking, clustering
from sameas.profiles.matching.blocking import MAX_BLOCK, NEIGHBOURS
from sameas.profiles.matching.comparing.comparison import Comparisons, compare
from sameas.profiles.matching.comparing.standardise import standardise
from sameas.profiles.matching.general import context
from sameas.profiles.matching.model import pack, unpack
from sameas.profiles.matching.weights import sigmoid_contributions
from sameas.profiles.pipeline import resolve_profiles
from sameas.profiles.settings import Settings


def profiles_of(records, source="s"):
    return [parsed(record, source, f"{key:04d}") for key, record in enumerate(records)]


def resolve(records, decided=None, **settings):
    return resolve_profiles(profiles_of(records), Settings(**settings), decided or {})


def together(resolved):
    groups = groups_of([profile.ref for profile in resolved.profiles], resolved.verdicts.clusters.tolist())
    return [group for group in groups if len(group) > 1]


def first_pair(resolved):
    model = resolved.model
    descriptions = standardise(resolved.profiles, resolved.columns)
    return compare(descriptions, np.array([0]), np.array([1]), model.fields, model.frequencies)


def crowd(size, seed=1):
    """People of whom every third has a second record, with a typing slip and a value missing."""
    chance, names = random.Random(seed), sorted(given_names())
    records, truth = [], []
    for number in range(size):
        person = {
            "first name": chance.choice(names),
            "surname": "".join(chance.choice("bdgklmnprst") + chance.choice("aeiou") for _ in range(3)),
            "dob": f"{chance.randint(1940, 2000)}-{chance.randint(1, 12):02d}-{chance.randint(1, 28):02d}",
            "postcode": str(chance.randint(10000, 19999)),
        }
        records.append(person)
        if number % 3 == 0:
            records.append(person | {"surname": person["surname"][:-1], chance.choice(["dob", "postcode"]): ""})
            truth.append([f"s:{len(records) - 2:04d}", f"s:{len(records) - 1:04d}"])
    return records, truth


@pytest.mark.parametrize(
    ("column", "one", "other", "agreements"),
    [
        ("name", "Richard Brown", "Dick Brown", {"given name": "variant", "family name": "same"}),
        ("name", "Richard Brown", "Brown, R.", {"given name": "same initial", "family name": "same"}),
        ("name", "Daniel Shaw", "Shaw Daniel", {"given name": "variant", "family name": "variant"}),
        ("name", "John James", "James Smith", {"given name": "different", "family name": "different"}),
        ("name", "Mary Shaw", "Mark Shaw", {"given name": "different"}),
        ("name", "Mary Shaw", "Marz Shaw", {"given name": "variant"}),
        ("name", "Ann Schmidt", "Ann Smitt", {"given name": "same", "family name": "similar"}),
        ("name", "Mr John Lee Jr", "John Lee Sr", {"given name": "same", "name suffix": "different"}),
        ("address", "1 Brown Boulevard", "1 brown blvd.", {"street": "same"}),
        ("phone", "+44 113 496 0101", "(0113) 4960101", {"phone": "same"}),
        ("phone", "0049 30 901820 ext. 12", "030/901820", {"phone": "same"}),
        ("name", "Mary Judge", "Judge Mary Judge", {"given name": "same", "family name": "same"}),
        ("address", "本町二十四番", "本町24番", {"street": "same"}),
        ("dob", "1980-03-04", "3 April 1980", {"birth date": "nearly the same"}),
        ("email", "Ann <ANN@example.org>", "ann@example.org", {"email": "same"}),
        ("dob", "1971-03-14", "26006", {"birth date": "same"}),
        ("company", "<b>M&#252;ller</b> Limited", "Muller Ltd", {"title": "same"}),
        ("zip", "02134", "2134", {"postcode": "same"}),
        ("email", ["a@example.org", "b@example.org"], ["c@example.org", "b@example.org"], {"email": "same"}),
    ],
)
def test_match_levels(column, one, other, agreements):
    resolved = resolve([{column: one}, {column: other}])
    levels = zip(resolved.model.fields, first_pair(resolved).levels[:, 0], strict=True)
    found = {field.name: field.levels[level].label for field, level in levels if level >= 0}
    assert agreements.items() <= found.items()


def test_periods_are_evidence():
    def simsc(street, **period):
        first = {"attributes": [{"name": "Ann Lee"}, {"address": "1 Brown Road", "from": 1990, "to": 1995}]}
        second = {"attributes": [{"name": "Ann Lee"}, {"address": street, **period}]}
        resolved = resolve([first, second])
        return resolved.verdicts.scores.simsc[0] - resolved.model.threshold

    assert simsc("1 Brown Road", to=1992) > simsc("1 Brown Road") > simsc("1 Brown Road", since=2005)
    assert simsc("77 Quay Street", since=2005) > simsc("77 Quay Street", to=1992)


def test_matched_neighbours_are_evidence():
    def ann_scores(other_email):
        employers = [
            {"id": "x", "company": "Northwind", "phone": "555 010 2000", "email": "hq@example.org"},
            {"id": "y", "email": other_email, "phone": "555 010 2000" if other_email[0] == "h" else "555 777 1234"},
        ]
        staff = [{"id": key, "A": [{"full name": "Ann Lee"}], "R": [{"works_for": to}]} for key, to in ("ax", "by")]
        return resolve(staff + employers).verdicts.scores.simsc[0]

    assert ann_scores("hq@example.org") > ann_scores("post@other.net") + 2


def edges_and_groups(resolved):
    return list(resolved.verdicts.edges([each.ref for each in resolved.profiles], resolved.model)), together(resolved)


def test_working_in_small_parts_changes_nothing(monkeypatch):
    records, _ = crowd(300)
    whole = edges_and_groups(resolve(records))
    monkeypatch.setattr(clustering, "CHAINS_AT_ONCE", 3)
    for module in (arrays, context):
        monkeypatch.setattr(module, "ENTRIES_AT_ONCE", 700)
    for module in ("comparing.descriptions", "comparing.standardise", "general.overlap"):
        monkeypatch.setattr(f"sameas.profiles.matching.{module}.PROFILES_AT_ONCE", 90)
    monkeypatch.setattr(blocking, "PROFILES_IN_A_PARTITION", 70)
    monkeypatch.setattr(blocking, "KEYS_IN_A_PARTITION", 900)
    monkeypatch.setattr(blocking, "MEETINGS_IN_A_PARTITION", 500)
    monkeypatch.setattr("sameas.parallel.shelf.BYTES_IN_MEMORY", 1)
    monkeypatch.setattr("sameas.profiles.matching.model.PAIRS_AT_ONCE", 11)
    monkeypatch.setattr("sameas.profiles.matching.general.model.PAIRS_AT_ONCE", 500)
    monkeypatch.setattr("sameas.profiles.matching.partitions.PAIRS_IN_A_PARTITION", 1_000)
    assert edges_and_groups(resolve(records)) == whole
    assert len(whole[1]) == 100


def test_the_pairs_do_not_depend_on_how_keys_are_hashed(monkeypatch):
    def pairs():
        # Each has more equally good neighbours than it may keep.
        records = [{"notes": f"row{key % 20} column{key // 20}"} for key in range(400)]
        verdicts = resolve(records).verdicts
        return verdicts.left.tolist(), verdicts.right.tolist()

    usual = pairs()
    monkeypatch.setattr(blocking, "CHECKSUMS", (zlib.crc32, zlib.adler32))
    assert pairs() == usual
    assert len(usual[0]) >= 400 * NEIGHBOURS / 2


@pytest.mark.parametrize(("sharing", "compared"), [(1, False), (2, True), (MAX_BLOCK, True), (MAX_BLOCK + 1, False)])
def test_only_a_rare_key_makes_pairs(sharing, compared):
    resolved = resolve([{"email": ["all@example.org", f"n{key}@example.org"]} for key in range(sharing)])
    assert bool(len(resolved.verdicts.left)) == compared


@given(st.lists(st.tuples(*[st.sampled_from([0, 1, 2, 70_000, 2**31 - 1])] * 2)))
def test_pairs_come_out_sorted_and_once_each(pairs):
    left, right = arrays.sorted_pairs([arrays.packed(*np.array(pairs, np.int32).reshape(-1, 2).T)])
    assert list(zip(left, right, strict=True)) == sorted({tuple(sorted(pair)) for pair in pairs})
    assert arrays.among(np.arange(4), left).tolist() == [number in left for number in range(4)]


def test_a_crowd_is_resolved_whatever_the_order():
    records, truth = crowd(600)
    profiles = profiles_of(records)
    resolved = resolve_profiles(profiles[::-1], Settings(), {})
    assert together(resolved) == truth
    assert len(resolved.verdicts.left) < len(records) * NEIGHBOURS
    assert resolved.model == resolve_profiles(profiles, Settings(), {}).model == unpack(pack([resolved.model]))[0]


def test_a_rare_name_says_more_than_a_common_one():
    records = [
        {"first name": name, "surname": f"x{'abcdefghij'[key % 10] * 5}"} for key, name in enumerate(["john"] * 60)
    ]
    resolved = resolve([{"first name": "cherith"}] * 2 + [{"first name": "john"}] * 2 + records)
    verdicts = resolved.verdicts
    scores = dict(zip(zip(verdicts.left, verdicts.right, strict=True), verdicts.scores.simsc, strict=True))
    assert scores[0, 1] > scores[2, 3] + 0.5


def test_sigmoid_information_does_not_overflow():
    fields = resolve([{"email": "a@example.org"}]).model.fields
    counts = np.array([[2, 600, 1e7]], np.float32)
    comparisons = Comparisons(np.full((1, 3), 3), counts, np.ones((1, 3)), np.ones((1, 3)))
    assert sigmoid_contributions(comparisons, fields)[0].tolist() == pytest.approx([1, 0.5, 0], abs=1e-4)
    records, truth = crowd(90)
    assert together(resolve(records, information="sigmoid")) == truth


@pytest.mark.parametrize(
    ("records", "sizes"),
    [
        ([], []),
        ([{"name": "Ann Lee"}], []),
        ([{}, {}, {"name": "n/a"}], []),
        ([{"name": "Ann Lee", "city": "Leeds"}, {"name": "Robert Kay", "city": "York"}], []),
        ([{"name": "Ann Lee", "city": "Leeds"}] * 2, [2]),
        ([{"name": "Ann Lee", "city": "Leeds", "notes": ""}] * 300, [300]),
        ([{"company": name} for name in ("Bank of Spain", "Bank of Italy", "University of York", "York Bank")], []),
        ([{"company": "Acme Tools"}] * 300, [300]),
        ([{"company": name} for name in ("Acme Tools Ltd", "ACME Tools Limited", "Globex Inc", "Initech Inc")], [2]),
    ],
)
def test_ordinary_extremes(records, sizes):
    assert list(map(len, together(resolve(records)))) == sizes


def test_two_different_keys_veto_a_match():
    ann = {"name": "Ann Lee", "email": "a@example.org", "phone": "555 010 2000", "address": "1 Brown Road"}
    resolved = resolve(
        [ann | {"dob": "1950-01-02", "ssn": "123456789"}, ann | {"dob": "1987-11-23", "ssn": "555443333"}]
    )
    assert (resolved.verdicts.scores.rejsc.tolist(), together(resolved)) == ([2], [])


def test_a_vague_record_does_not_chain_two_people():
    home = {"name": "John Smith", "address": "1 Brown Road"}
    father, son = home | {"dob": "1950-01-02", "ssn": "123456789"}, home | {"dob": "1987-11-23", "ssn": "555443333"}
    clusters = resolve([father, father, son, son, home]).verdicts.clusters
    assert clusters[0] == clusters[1] != clusters[2] == clusters[3]
    assert together(resolve([father, son, home])) in ([], [["s:0000", "s:0002"]], [["s:0001", "s:0002"]])


def test_a_unique_source_gives_each_profile_one_partner():
    left = profiles_of([{"product": "Acme drill X200 red"}, {"product": "Acme drill X200 red kit"}], "a")
    right = profiles_of([{"product": "acme drill x200 red"}, {"product": "Globex kettle"}], "b")
    assert together(resolve_profiles(left + right, Settings(unique=("a", "b")), {})) == [["a:0000", "b:0000"]]


def test_rules_are_learnt_from_decisions_and_used():
    records, truth = crowd(30)
    renamed = [
        {"first name": given, "surname": family, "dob": dob, "badge": f"B{7919 * key}"}
        for key in range(2, 7)
        for given, family, dob in (
            ("abcdefg"[key] * 6, "hijklmn"[key] * 7, f"19{key}1-01-0{key}"),
            ("", "tuvwxyz"[key] * 7, f"18{key}9-12-2{key}"),
        )
    ]
    pairs = [(f"s:{len(records) + 2 * key:04d}", f"s:{len(records) + 2 * key + 1:04d}") for key in range(5)]
    decided = dict.fromkeys(pairs[:4], True)
    assert list(pairs[4]) not in together(resolve(records + renamed, decided))
    learnt = resolve(records + renamed, decided, learn=True)
    assert [rule.text for rule in learnt.model.rules] == ["badge is the same"]
    assert together(learnt) == truth + [list(pair) for pair in pairs]


@given(
    st.lists(st.dictionaries(st.sampled_from(["name", "dob", "price", "phone", "x"]), st.text(max_size=12)), max_size=5)
)
def test_any_text_in_any_column_is_resolved(records):
    assert len(resolve(records).verdicts.clusters) == len(records)


def test_the_larger_part_of_a_split_keeps_the_id():
    first, second, third = stable_ids([["a"], ["b", "c"], ["d"]], {"a": "old", "b": "old", "c": "old"})
    assert second == "old" and len({first, second, third}) == 3
