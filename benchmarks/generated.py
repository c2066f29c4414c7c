"""Seeded data of any size, with the skew of real data: a few hubs, and a few names that thousands share."""

import csv
import gzip
import json
import random
from dataclasses import dataclass
from pathlib import Path

SYLLABLES = [consonant + vowel for consonant in "bdfghklmnprstvz" for vowel in ("a", "e", "i", "o", "u", "an", "or")]
TRIPLES_A_PLACE = 10
COUNTRIES, PLACES_A_REGION = 25, 500
COMMON_NAMES, COMMON_SHARE = 20, 25
"""One place in 25 has one of 20 names. At 2.5 million places, each such name has 5,000 and each country 100,000."""
BASE, SCHEMA = "https://example.org/", "https://schema.org/"


def word(number: int) -> str:
    """A different word for each number."""
    number, parts = (number * 2_654_435_761) % 2**27 + len(SYLLABLES) ** 2, []
    while number:
        number, syllable = divmod(number, len(SYLLABLES))
        parts.append(SYLLABLES[syllable])
    return "".join(parts).capitalize()


@dataclass(frozen=True)
class Place:
    number: int

    @property
    def iri(self) -> str:
        return f"{BASE}place/{self.number}"

    @property
    def name(self) -> str:
        is_common = self.number % COMMON_SHARE == 0
        return word(COMMON_SHARE * (self.number // COMMON_SHARE % COMMON_NAMES) if is_common else self.number)

    @property
    def region(self) -> int:
        return self.number // PLACES_A_REGION

    @property
    def region_name(self) -> str:
        return f"{word(100_000_000 + self.region)} Province"

    @property
    def population(self) -> int:
        return 2_000_000 // (1 + self.number * 7_919 % 10_007)


def write_kb(path: Path, places: int) -> None:
    with gzip.open(path, "wt", encoding="utf-8", compresslevel=1) as file:

        def state(subject: str, **values: object) -> None:
            for key, value in values.items():
                text = str(value)
                term = f"<{text}>" if text.startswith("https:") else json.dumps(text)
                typed = "" if isinstance(value, str) else "^^<http://www.w3.org/2001/XMLSchema#decimal>"
                file.write(f"<{subject}> <{SCHEMA}{key}> {term}{typed} .\n")

        for country in range(COUNTRIES):
            state(f"{BASE}country/{country}", name=f"{word(120_000_000 + country)}land")
        for place in map(Place, range(places)):
            region, country = f"{BASE}region/{place.region}", f"{BASE}country/{place.region % COUNTRIES}"
            if place.number % PLACES_A_REGION == 0:
                state(region, name=place.region_name, containedInPlace=country)
            state(
                place.iri,
                name=place.name,
                alternateName=f"Old {word(place.number)}",
                description=f"Town in {place.region_name}",
                additionalType=f"{SCHEMA}City",
                containedInPlace=region,
                addressCountry=country,
                population=place.population,
                latitude=place.number * 31 % 17_000 / 100 - 85,
                longitude=place.number * 17 % 36_000 / 100 - 180,
                postalCode=f"P{place.number:07}",
            )


def write_documents(path: Path, count: int, places: int) -> None:
    """With gold links, in JSON Lines. Each document names a region and eight of its places."""
    chance = random.Random(1)
    with path.open("w", encoding="utf-8") as file:
        for number in range(count):
            first = chance.randrange(places // PLACES_A_REGION) * PLACES_A_REGION
            text, mentions = f"News came from {Place(first).region_name} this week.", []
            for place in map(Place, chance.sample(range(first, first + PLACES_A_REGION), 8)):
                text += " The council met again, and the road was then mended as far as "
                mentions.append({"start": len(text), "end": len(text) + len(place.name), "entity": place.iri})
                text += f"{place.name}."
            file.write(json.dumps({"id": str(number), "text": text, "mentions": mentions}) + "\n")


def write_table(path: Path, rows: int, places: int) -> list[str]:
    """Gives each row's IRI. One name in 50 has a letter doubled."""
    chosen = [Place(number) for number in random.Random(2).choices(range(places), k=rows)]
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["Town", "Region", "Inhabitants"])
        for row, place in enumerate(chosen):
            writer.writerow([place.name + place.name[-1] * (row % 50 == 0), place.region_name, place.population])
    return [place.iri for place in chosen]


def write_people(path: Path, gold: Path, records: int) -> None:
    """People with one to four records each, some with a slip or a gap. Given names and surnames are skewed."""
    chance, written = random.Random(3), 0
    with path.open("w", newline="") as file, gold.open("w", newline="") as gold_file:
        people, clusters = csv.writer(file), csv.writer(gold_file)
        people.writerow(["id", "first name", "surname", "born", "town", "phone"])
        clusters.writerow(["source", "id", "cluster"])
        for person in range(records):
            born = f"{chance.randint(1930, 2005)}-{chance.randint(1, 12):02}-{chance.randint(1, 28):02}"
            given, family, town = (
                word(offset + int(spread ** chance.random()))
                for offset, spread in ((0, 3e3), (10**5, 1e5), (10**6, 5e3))
            )
            values = [given, family, born, town, f"0{chance.randrange(10**9):09}"]
            for _ in range(min(chance.randint(1, 4), records - written)):
                copy, field = list(values), chance.randrange(2 * len(values))
                if field < len(values):
                    copy[field] = chance.choice(["", copy[field][:-1]])
                people.writerow([written, *copy])
                clusters.writerow([path.stem, written, person])
                written += 1
