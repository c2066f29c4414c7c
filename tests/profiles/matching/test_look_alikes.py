"""Things that share nearly everything stay apart, among ordinary records whose duplicates are still found."""

import random

import pytest

from sameas.language.words import word_set
from sameas.names.people import given_names
from sameas.profiles.identities import groups_of
from sameas.profiles.loading import parsed
from sameas.profiles.matching.general import coincidence
from sameas.profiles.pipeline import resolve_profiles
from sameas.profiles.settings import Settings

GIVEN = sorted(name for name in given_names() if len(name) > 5)[::4]
TRADES = ("Bakery", "Motors", "Printing", "Roofing", "Travel", "Foods", "Optics", "Shipping")
TOPICS = word_set("soil river carbon forest urban pollen drought storage runoff insect canopy erosion grazing alpine")


def word(chance):
    return "".join(chance.choice("bdgklmnprst") + chance.choice("aeiou") for _ in range(3)).title()


def address(chance):
    return {
        "street": f"{chance.randint(1, 300)} {word(chance)} {chance.choice(['Road', 'Lane', 'Street'])}",
        "city": chance.choice(["Leeds", "York", "Bath", "Hull", "Derby", "Exeter"]),
        "phone": f"0113 {chance.randint(100, 999)} {chance.randint(1000, 9999)}",
    }


def person(chance):
    given, family = chance.choice(GIVEN), word(chance)
    born = f"{chance.randint(1940, 2000)}-{chance.randint(1, 12):02d}-{chance.randint(1, 28):02d}"
    email = f"{given}.{family}@example.org".lower()
    return {"last name": family, "first name": given, "born": born, "email": email, **address(chance)}


def firm(chance):
    return {"company": f"{word(chance)} {chance.choice(TRADES)} Ltd", **address(chance)}


def paper(chance):
    page = chance.randint(1, 800)
    return {
        "title": " ".join(chance.sample(sorted(TOPICS), 7)),
        "authors": f"{word(chance)} A; {word(chance)} B",
        "year": str(chance.randint(2000, 2020)),
        "pages": f"{page}-{page + 9}",
    }


def merged(make, planted, without=()):
    """The groups that are found among the planted records. Nearly all ordinary duplicates must be found too."""
    chance, records, truth = random.Random(7), {}, []
    for number in range(150):
        records[f"o{number}"] = record = make(chance)
        if number % 6 == 0:
            name, text = next(iter(record.items()))
            records[f"o{number}b"] = record | {name: text[:2] + text[3:]}
            truth.append([f"o{number}", f"o{number}b"])
    records |= {f"p{number}": record for number, record in enumerate(planted)}
    kept = {key: {name: text for name, text in own.items() if name not in without} for key, own in records.items()}
    resolved = resolve_profiles([parsed(record, "s", key) for key, record in kept.items()], Settings(), {})
    groups = groups_of([profile.id for profile in resolved.profiles], resolved.verdicts.clusters.tolist())
    several = [group for group in groups if len(group) > 1]
    ordinary = [group for group in several if group[0][0] == "o"]
    assert all(group in truth for group in ordinary) and len(ordinary) >= 0.85 * len(truth)
    return [" ".join(group) for group in several if group[0][0] == "p"]


HOME = {"street": "12 Maple Road", "city": "Leeds", "phone": "0113 496 0101"}
ANN = {"last name": "Okafor", "first name": "Ann", "born": "1971-03-14", "email": "ann@example.org", **HOME}


@pytest.mark.parametrize(
    ("others", "without"),
    [
        pytest.param([{"first name": "Leonie"}], ["email"], id="twins"),
        pytest.param([{"first name": "Victor", "email": "victor@example.net"}], ["born"], id="a couple"),
        pytest.param([{"first name": "Victor"}], ["born"], id="a couple with one mailbox"),
        pytest.param([{"first name": "Hugo", "last name": "Brandt"}], ["born"], id="colleagues"),
    ],
)
def test_people_of_one_household_or_office_stay_apart(others, without):
    assert merged(person, [ANN, *(ANN | other for other in others)], without) == []


def test_twins_with_duplicates_of_their_own_stay_two():
    twin = ANN | {"first name": "Leonie"}
    assert merged(person, [ANN, ANN, twin, twin], ["email"]) == ["p0 p1", "p2 p3"]


def test_the_same_personal_number_excuses_another_given_name():
    assert merged(person, [ANN | {"ssn": "123456789"}, ANN | {"ssn": "123456789", "first name": "Leonie"}]) == ["p0 p1"]


@pytest.mark.parametrize("column", ["suffix", "last name"])
@pytest.mark.parametrize("without", [["email"], ["email", "born"]])
def test_father_and_son_stay_apart_wherever_the_suffix_stands(column, without):
    father, son = (ANN | {column: f"{ANN.get(column, '')} {suffix}".strip()} for suffix in ("Sr", "Jr"))
    assert merged(person, [father, son | {"born": "2001-09-30"}], without) == []


def test_placeholders_neither_join_nor_part():
    blank, chance = {"born": "1900-01-01", "email": "x@x.example", "phone": "0123 456 789"}, random.Random(1)
    assert merged(person, [ANN, ANN | blank, *(person(chance) | blank for _ in range(7))]) == ["p0 p1"]


def test_branches_with_one_switchboard_stay_apart():
    chance = random.Random(2)
    chain = {"company": "Harbour Burgers", "phone": "0800 555 0110"}
    assert merged(firm, [address(chance) | chain | {"city": city} for city in ("Leeds", "York", "Bath")]) == []


@pytest.mark.parametrize("marks", [("II", "III"), ("1", "2"), ("A", "B"), ("I", "II")])
def test_numbered_firms_and_parts_stay_apart(marks):
    assert merged(firm, [{"company": f"Northgate Growth Fund {mark} Ltd", **HOME} for mark in marks]) == []
    whole = paper(random.Random(3))
    parts = [
        whole | {"title": f"{whole['title']}. Part {mark}", "pages": pages}
        for mark, pages in zip(marks, ("101-112", "113-126"), strict=True)
    ]
    assert merged(paper, parts) == []


def test_a_date_in_three_columns_is_one_field():
    def registered(chance):
        own = person(chance)
        year, month, day = map(int, own["born"].split("-"))
        born = {"birth_year": str(year), "birth_month": str(month), "birth_day": str(day)}
        return {"surname": own["last name"], "forename": own["first name"], **born}

    ann = {"surname": "Okafor", "forename": "Ann", "birth_year": "1971", "birth_month": "3", "birth_day": "14"}
    namesake = ann | {"birth_year": "1988", "birth_month": "11", "birth_day": "2"}
    assert merged(registered, [ann, ann | {"birth_day": "15"}, namesake]) == ["p0 p1"]


def test_a_product_is_not_its_maker_or_its_family():
    def product(chance):
        maker, size = chance.choice(["Acme", "Globex", "Initech"]), chance.choice([16, 32, 64])
        name = f"{word(chance)} {word(chance)} drive {size} GB"
        return {"product name": name, "company name": maker, "price": f"{chance.uniform(9, 99):.2f}"}

    family = [
        {"product name": f"Agility solid drive {n} GB", "company name": "Acme", "price": f"{n}.99"} for n in (60, 90)
    ]
    assert merged(product, family) == []


def test_in_a_large_collection_a_given_name_and_a_birthday_are_a_coincidence(monkeypatch):
    chance, profiles = random.Random(3), []
    for number in range(1_500):
        record = person(chance) | {"first name": chance.choice(GIVEN[:3]), "city": word(chance)}
        del record["email"], record["street"]
        for copy in range(chance.randint(1, 4)):
            gap = {chance.choice(list(record)): ""} if chance.random() < 0.3 else {}
            profiles.append(parsed(record | gap, "s", f"{number}-{copy}"))

    def mixed_and_split():
        resolved = resolve_profiles(profiles, Settings(), {})
        people = [profile.id.partition("-")[0] for profile in resolved.profiles]
        clusters = resolved.verdicts.clusters.tolist()
        both = len(set(zip(people, clusters, strict=True)))
        return both - len(set(clusters)), both - len(set(people))

    mixed, split = mixed_and_split()
    monkeypatch.setattr(coincidence, "LARGEST_FITTED", len(profiles) // 32)
    fewer, no_more = mixed_and_split()
    assert fewer < mixed / 2 and no_more <= split
