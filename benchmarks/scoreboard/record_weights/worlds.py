"""Kinds of things. Each comes in families of look-alikes, and is written down with the variations of its kind."""

from collections.abc import Iterator
from string import ascii_uppercase
from typing import ClassVar

from scoreboard.record_weights.words import Dice, nicknames_of

Thing = dict[str, str]
ROMAN = ("I", "II", "III", "IV", "V", "VI")
STREETS = (("Street", "St"), ("Road", "Rd"), ("Avenue", "Ave"), ("Lane", "Ln"), ("Drive", "Dr"), ("Court", "Ct"))
LEGAL = ("Ltd", "Limited", "Inc", "LLC", "GmbH", "Corp", "Co", "BV", "SA", "AG", "")


class World:
    columns: ClassVar[dict[str, float]]
    """For each column, the share of collections that have it."""
    large_clusters = 0.3

    def __init__(self, dice: Dice) -> None:
        self.dice = dice
        self.noise = dice.choice([0.04, 0.08, 0.12, 0.2, 0.3])
        self.kin = dice.choice([0.03, 0.1, 0.2, 0.5])
        self.towns = dice.choice([3, 10, 100, 1000])
        self.kept = [name for name, share in self.columns.items() if dice.chance(share)]
        # Each column has its own weaknesses, which is what a collection's own weights are for.
        self.missing = {name: dice.choice([0, 0, 0.05, 0.2, 0.5]) for name in self.columns}
        self.changing = {name: dice.choice([0.2, 1, 1, 2.5]) * self.noise for name in self.columns}

    def family(self) -> Iterator[Thing]:
        raise NotImplementedError

    def written(self, thing: Thing, source: int) -> Thing:
        raise NotImplementedError

    def changes(self, column: str, times: float = 1) -> bool:
        return self.dice.chance(self.changing[column] * times)

    def place(self) -> Thing:
        dice = self.dice
        town = dice.word("town", self.towns)
        area = str(sum(map(ord, town)) % 900 + 100)
        street = f"{dice.randint(1, dice.choice([40, 400, 4000]))} {dice.word('family', 300, 'street')}"
        return {
            "street": f"{street} {dice.choice(STREETS)[0]}",
            "city": town,
            "postcode": area + dice.digits(2),
            "state": f"Region {'ABCDEFG'[int(area) % 7] * 2}",
            "phone": f"{area}-{dice.digits(3)}-{dice.digits(4)}",
        }

    def written_place(self, thing: Thing, moves: float) -> Thing:
        dice, record = self.dice, dict(thing)
        if self.changes("street", moves):
            moved = self.place()
            record |= moved if dice.chance(0.4) else {"street": moved["street"], "postcode": moved["postcode"]}
        if self.changes("phone", 0.7):
            record["phone"] = self.place()["phone"] if dice.chance(0.7) else dice.other_digit(record["phone"])
        for long, short in STREETS if dice.chance(0.3) else ():
            record["street"] = record["street"].replace(long, dice.choice([short, short, ""]))
        if self.changes("street", 0.5):
            record["street"] += f" {dice.choice(['Suite', 'Apt', 'Floor'])} {dice.randint(1, 30)}"
        for column in ("street", "city"):
            if self.changes(column):
                record[column] = dice.slip(record[column])
        if self.changes("city", 0.3):
            record["city"] = self.place()["city"]
        if self.changes("postcode"):
            record["postcode"] = dice.other_digit(record["postcode"])
        return record


class People(World):
    columns: ClassVar = {
        "last name": 1, "first name": 1, "middle name": 0.2, "suffix": 0.25, "sex": 0.4, "birth date": 0.7,
        "street": 0.55, "city": 0.7, "postcode": 0.4, "state": 0.25, "phone": 0.4, "email": 0.35, "ssn": 0.2,
        "occupation": 0.25, "customer number": 0.1,
    }  # fmt: skip

    def __init__(self, dice: Dice) -> None:
        super().__init__(dice)
        self.family_names, self.whole_name = dice.choice([200, 2000, 10000]), dice.chance(0.3)
        self.years, self.aliases = dice.choice([20, 70, 150]), dice.chance(0.25)
        self.kin /= 2
        self.missing |= {"last name": dice.choice([0, 0, 0.08]), "first name": dice.choice([0, 0, 0.04]), "suffix": 0}

    def person(self, **shared: str) -> Thing:
        dice = self.dice
        given = shared.get("first name") or dice.word("given", 500)
        person = {
            "first name": given,
            "last name": dice.word("family", self.family_names),
            "middle name": dice.word("given", 500) if dice.chance(0.6) else "",
            "suffix": dice.choice(["Jr", "Sr", "III"]) if dice.chance(0.01) else "",
            "sex": "FM"[sum(map(ord, given)) % 2],
            "birth date": f"{2005 - dice.randrange(self.years)}-{dice.randint(1, 12):02d}-{dice.randint(1, 28):02d}",
            "ssn": dice.digits(9),
            "customer number": dice.digits(6),
            "occupation": dice.word("common", 80, "job"),
            **self.place(),
            **shared,
        }
        return {"email": self.email(person)} | person

    def email(self, person: Thing) -> str:
        given, family = person["first name"], person["last name"]
        user = self.dice.choice([f"{given}.{family}", given[0] + family, given + self.dice.digits(2)])
        return f"{user}@{self.dice.word('proper', 10, 'host')}.example".lower()

    def family(self) -> Iterator[Thing]:
        dice, first = self.dice, self.person()
        home = {column: first[column] for column in ("street", "city", "postcode", "state", "phone")}
        household = home | {"last name": first["last name"]}
        namesake = {"first name": first["first name"], "last name": first["last name"]}
        tie = dice.choice(["couple", "couple", "twin", "son", "office", "namesake"]) if dice.chance(self.kin) else ""
        if tie == "couple":
            shared = household | ({"email": first["email"]} if dice.chance(0.1) else {})
            yield from (self.person(**shared) for _ in range(dice.choice([1, 1, 2, 3])))
        elif tie == "twin":
            yield self.person(**household, **{"birth date": first["birth date"]})
        elif tie == "son" and {"suffix", "birth date", "ssn"} & set(self.kept):
            first["suffix"] = "Sr"
            yield self.person(**household | namesake, suffix="Jr")
        elif tie == "office":
            first["email"] = f"info@{dice.word('proper', 5000)}.example".lower()
            yield from (self.person(**home, email=first["email"]) for _ in range(dice.randint(1, 4)))
        elif tie == "namesake":
            yield self.person(**namesake)
        yield first

    def written(self, thing: Thing, source: int) -> Thing:
        dice, record = self.dice, self.written_place(thing, moves=1)
        given = record["first name"]
        if self.changes("first name"):
            record["first name"] = dice.choice([*nicknames_of(given)[:2], given[0], dice.slip(given), dice.slip(given)])
        if self.changes("last name"):
            record["last name"] = dice.slip(record["last name"])
        if self.changes("last name", 0.15):
            record["last name"] = dice.word("family", self.family_names)
        if self.aliases and self.changes("first name", 0.3):
            record["first name"] = thing["middle name"] or dice.word("given", 500)
        if self.changes("first name", 0.1):
            record["first name"], record["last name"] = record["last name"], record["first name"]
        if self.changes("middle name", 2):
            record["middle name"] = record["middle name"][:1]
        if self.changes("birth date", 0.7):
            year, month, day = record["birth date"].split("-")
            wrong = [dice.other_digit(year) + f"-{month}-{day}", f"{year}-{dice.other_digit(f'{month}-{day}')}"]
            wrong += [f"{year}-{day}-{month}", f"{year}-01-01", *wrong]
            record["birth date"] = dice.choice([*wrong, self.person()["birth date"]])
        if self.changes("email"):
            record["email"] = self.email(thing)
        if self.changes("ssn", 0.5):
            record["ssn"] = dice.other_digit(record["ssn"]) if dice.chance(0.7) else dice.digits(9)
        if self.changes("sex", 0.1):
            record["sex"] = dice.choice("FM")
        if self.changes("occupation", 2):
            record["occupation"] = dice.word("common", 80, "job")
        if self.changes("customer number", 5):
            record["customer number"] = dice.digits(6)
        return record


class Firms(World):
    columns: ClassVar = {
        "company": 1, "street": 0.6, "city": 0.75, "postcode": 0.35, "state": 0.25, "phone": 0.5,
        "founded year": 0.25, "sector": 0.3, "vat number": 0.12, "contact": 0.2, "staff": 0.15,
    }  # fmt: skip

    def __init__(self, dice: Dice) -> None:
        super().__init__(dice)
        self.legal, self.trades = dice.chance(0.6), dice.choice([15, 100, 600])
        self.missing["company"] = 0

    def name(self) -> str:
        dice = self.dice
        own = dice.choice([dice.words("family", 8000, 1, 2), dice.words("proper", 8000, 1, 1), dice.word("town", 2000)])
        trade = dice.words("common", self.trades, 1, 3, "trade")
        return dice.choice(
            [f"{own} {trade}", f"{own} {trade}", f"{trade} of {own}", f"{trade} {dice.word('common', 3000)}"]
        )

    def firm(self, **shared: str) -> Thing:
        dice = self.dice
        return {
            "company": self.name(),
            "legal": dice.choice(LEGAL) if self.legal else "",
            "founded year": str(dice.randint(1880, 2020)),
            "sector": dice.word("common", 20, "sector"),
            "vat number": dice.digits(9),
            "contact": f"{dice.word('given', 500)} {dice.word('family', 5000)}",
            "staff": str(int(2 ** dice.uniform(1, 11))),
            **self.place(),
            **shared,
        }

    def family(self) -> Iterator[Thing]:
        dice, first = self.dice, self.firm()
        name = first["company"]
        home = {column: first[column] for column in ("street", "city", "postcode", "state")}
        tie = dice.choice(["branch", "number", "sister", "sister", "pattern", "house"]) if dice.chance(self.kin) else ""
        central = {"phone": first["phone"]} if dice.chance(0.5) else {}
        for number in range(1, dice.randint(2, 5)) if tie else ():
            if tie == "branch" and "street" in self.kept:
                where = f" {dice.word('town', 2000)}" if dice.chance(0.3) else ""
                yield self.firm(company=name + where, legal=first["legal"], sector=first["sector"], **central)
            elif tie == "number":
                first["company"] = f"{name} {'I' if len(name) % 2 else 1}" if len(name) % 3 else name
                numbered = f"{name} {ROMAN[number] if len(name) % 2 else number + 1}"
                yield self.firm(company=numbered, legal=first["legal"], **home, **central)
            elif tie == "sister":
                stem = name if dice.chance(0.5) else name.rpartition(" ")[0]
                near = {"city": first["city"], "state": first["state"]} if dice.chance(0.6) else {}
                yield self.firm(company=f"{stem} {dice.words('common', self.trades, 1, 2, 'trade')}", **near)
            elif tie == "pattern":
                yield self.firm(company=f"{name} {dice.word('town', 2000)}")
            elif tie == "house":
                yield self.firm(**home)
        yield first

    def written_name(self, thing: Thing) -> str:
        dice, name = self.dice, thing["company"]
        if self.changes("company"):
            name = dice.slip(name)
        if self.changes("company", 0.7) and len(name.split()) > 2:
            name = dice.without_words(name, 0.3)
        if self.changes("company", 0.5):
            name = " ".join(word[: dice.randint(4, 6)] if len(word) > 7 else word for word in name.split())
        if self.changes("company", 0.3):
            name = dice.shuffled_words(name)
        if self.changes("company", 0.7):
            name += " " + dice.choice([thing["city"], dice.words("common", 30, 1, 2, "filler")])
        return f"{name} {dice.choice(LEGAL) if self.legal and self.changes('company', 2) else thing['legal']}".strip()

    def written(self, thing: Thing, source: int) -> Thing:
        record = self.written_place(thing, moves=0.3)
        other = self.firm()
        for column, times in {"founded year": 0.3, "sector": 2, "contact": 3, "staff": 4, "vat number": 0.1}.items():
            if self.changes(column, times):
                record[column] = other[column]
        if self.changes("company", 0.1) and {"street", "phone"} <= set(self.kept):
            return record | {"company": other["company"]}
        return record | {"company": self.written_name(thing)}


class Parties(Firms):
    """Firms as transactions name them: many times, and beside columns that are about the transaction."""

    columns: ClassVar = {
        "company": 1, "city": 0.4, "amount": 0.5, "people": 0.6, "topics": 0.6, "date": 0.3, "sector": 0.3,
    }  # fmt: skip
    large_clusters = 1

    def __init__(self, dice: Dice) -> None:
        super().__init__(dice)
        self.changing["company"] = dice.choice([0.2, 0.4, 0.6])
        self.kin /= 5
        self.habit = dice.choice([0.3, 0.7, 0.85])
        self.spellings: dict[str, list[str]] = {}

    def written(self, thing: Thing, source: int) -> Thing:
        dice, own = self.dice, thing["vat number"]
        people = (f"{dice.word('family', 60, own)} {dice.word('given', 60, own)}" for _ in range(dice.randint(1, 5)))
        topics = (dice.word("common", *dice.choice([(100, "topic"), (6, own)])) for _ in range(dice.randint(1, 6)))
        # A spelling that was used before is likely to be used again.
        known = self.spellings.setdefault(own, [])
        known.append(dice.choice(known) if known and dice.chance(self.habit) else self.written_name(thing))
        return {
            "company": known[-1],
            "city": thing["city"] if dice.chance(0.7) else self.place()["city"],
            "amount": f"{2 ** dice.uniform(3, 14):.2f}",
            "people": "; ".join(people),
            "topics": "; ".join(topics),
            "date": f"{dice.randint(2010, 2020)}-{dice.randint(1, 12):02d}-{dice.randint(1, 28):02d}",
            "sector": thing["sector"] if dice.chance(0.6) else dice.word("common", 20, "sector"),
        }


class Mentions(Firms):
    """Institutions in free text, with a part of theirs or their town beside the name."""

    columns: ClassVar = {"company": 1, "state": 0.15}
    large_clusters = 1

    def __init__(self, dice: Dice) -> None:
        super().__init__(dice)
        self.changing["company"], self.parts = dice.choice([0.05, 0.15]), dice.choice([0.4, 0.8, 0.9])
        self.subjects = dice.choice([300, 1500])
        self.legal, self.kin, self.trades = False, self.kin / 4, dice.choice([6, 30])

    def name(self) -> str:
        dice = self.dice
        own = dice.choice([dice.word("town", 20_000), dice.words("proper", 8000, 1, 2), dice.letters(4)])
        kind = dice.words("common", self.trades, 1, 2, "trade")
        return dice.choice([f"{own} {kind}", f"{kind} of {own}"])

    def written(self, thing: Thing, source: int) -> Thing:
        dice, parts = self.dice, [self.written_name(thing)]
        while len(parts) < 3 and dice.chance(self.parts / len(parts) ** 2):
            unit, subject = dice.word("common", 8, "unit"), dice.words("common", self.subjects, 1, 3, "subject")
            own = f"{dice.word('family', 5000)} " * dice.chance(0.1)
            part = own + dice.choice([f"{unit} of {subject}", f"{unit} of {subject}", f"{subject} {unit}"])
            parts.insert(0 if dice.chance(0.8) else 1, part)
        return {"company": ", ".join(parts + [thing["city"]] * dice.chance(0.15)), "state": thing["state"]}


class Products(World):
    columns: ClassVar = {
        "title": 1, "brand": 0.5, "model number": 0.4, "price": 0.6, "category": 0.3, "description": 0.3,
        "weight": 0.3, "ean": 0.08, "dimensions": 0.25,
    }  # fmt: skip

    def __init__(self, dice: Dice) -> None:
        super().__init__(dice)
        self.kin, self.brands = dice.choice([0.3, 0.6, 0.8]), dice.choice([8, 50, 300])
        self.coded, self.wordy = dice.choice([0.1, 0.5, 0.9]), dice.choice([0, 0.15, 0.5, 0.9])
        self.missing["title"] = 0

    def family(self) -> Iterator[Thing]:
        dice = self.dice
        brand, kind = dice.word("proper", self.brands, "brand"), dice.words("common", 150, 1, 3, "kind")
        line = dice.choice([dice.word("proper", 3000), dice.word("common", 3000), ""])
        traits, unit = dice.words("common", 500, 0, 5, "trait"), dice.choice(["GB", "mm", " inch", " ml", "W", " pack"])
        stem = dice.choice([dice.letters(3) + "-" + dice.letters(1), dice.letters(2), dice.digits(3), dice.letters(1)])
        number, size, price = dice.digits(dice.randint(2, 4)), dice.randint(1, 64), 2 ** dice.uniform(3, 10)
        colour, text = dice.word("common", 12, "colour"), dice.words("common", 2000, 8, 30, "text")
        box, priced = " x ".join(f"{dice.uniform(1, 20):.1f}" for _ in range(3)), dice.chance(0.6)
        sized, coloured, seen = dice.chance(0.6), dice.chance(0.5), set()
        for _ in range(dice.randint(2, 7) if dice.chance(self.kin) else 1):
            code = stem + number + colour[:2].upper() * coloured
            if code not in seen:
                seen.add(code)
                yield {
                    "brand": brand,
                    "name": f"{line} {traits} {kind}",
                    "variant": f"{size}{unit} " * sized + colour * coloured,
                    "model number": code,
                    "price": f"{price:.2f}",
                    "category": kind.split()[0],
                    "description": text,
                    "weight": f"{price**0.5 / 4:.1f}",
                    "dimensions": box,
                    "ean": dice.digits(13),
                }
            if coloured and dice.chance(0.4):
                colour = dice.word("common", 12, "colour")
            else:
                number, price = dice.other_digit(number), price * dice.uniform(0.7, 1.5) ** priced
                size = size + dice.choice([1, 2, size]) if dice.chance(0.7) else size
                if not sized or dice.chance(0.3):
                    traits = f"{dice.without_words(traits, 0.4)} {dice.words('common', 500, 0, 2, 'trait')}"
                if dice.chance(0.2):
                    kind = dice.words("common", 150, 1, 3, "kind")

    def written(self, thing: Thing, source: int) -> Thing:
        dice, name, code = self.dice, thing["name"], thing["model number"]
        if dice.chance(self.wordy):
            name = f"{dice.without_words(name, 0.35)} {dice.words('common', 500, 0, 3, 'trait')}"
        if dice.chance(0.3):
            code = code.replace("-", dice.choice(["", " "]))
        if self.changes("model number", 0.5):
            code = dice.choice(
                [code + dice.letters(2), code.rstrip(ascii_uppercase), dice.digits(6), dice.letters(3) + code]
            )
        parts = [name, dice.without_words(thing["variant"], self.wordy / 3), code * dice.chance(self.coded)]
        if dice.chance(self.wordy):
            dice.shuffle(parts)
        if dice.chance(self.wordy**2):
            shop = dice.word("proper", 60, "shop")
            parts += [shop, dice.words("common", 4, 0, 4, shop), dice.digits(dice.randint(1, 7)) * dice.chance(0.3)]
        title = " ".join([thing["brand"] * dice.chance(1 - self.wordy / 6), *parts])
        text = dice.without_words(thing["description"], self.wordy * 0.8)
        return thing | {
            "title": dice.slip(title) if self.changes("title", 0.5) else title,
            "model number": code,
            "price": f"{float(thing['price']) * dice.lognormvariate(0, self.wordy / 3):.2f}",
            "weight": f"{dice.uniform(0.1, 9):.1f}" if dice.chance(self.wordy / 2) else thing["weight"],
            "dimensions": dice.other_digit(thing["dimensions"]) if dice.chance(self.wordy) else thing["dimensions"],
            "description": " ".join(
                [title * (source % 2), text, dice.words("common", 2000, 0, int(20 * self.wordy), "text")]
            ),
        }


class Works(World):
    """Papers, books, films and records."""

    columns: ClassVar = {
        "title": 1, "authors": 0.85, "venue": 0.6, "year": 0.8, "pages": 0.3, "doi": 0.2, "contents": 0.4,
        "genre": 0.4,
    }  # fmt: skip

    def __init__(self, dice: Dice) -> None:
        super().__init__(dice)
        self.length, self.team = dice.choice([(1, 4), (3, 7), (5, 11)]), dice.choice([1, 4])
        self.vocabulary = dice.choice([60, 1000, 5000]) if self.length[0] > 3 else 5000
        # Titles such as Greatest Hits and Editorial, which many works have.
        self.stock = [dice.words("common", 5000, 1, 3) for _ in range(dice.choice([3, 15]))]
        self.trite = dice.choice([0, 0.03, 0.1]) * ("authors" in self.kept)
        self.missing["title"] = 0

    def work(self, **shared: str) -> Thing:
        dice, page = self.dice, self.dice.randint(1, 900)
        authors = (f"{dice.word('given', 500)} {dice.word('family', 4000)}" for _ in range(dice.randint(1, self.team)))
        prolific = f"{dice.word('given', 8, 'prolific')} {dice.word('family', 3, 'prolific')}"
        return {
            "title": dice.choice(self.stock)
            if dice.chance(self.trite)
            else dice.words("common", self.vocabulary, *self.length),
            "authors": prolific if dice.chance(2 * self.trite) else "; ".join(authors),
            "venue": f"{dice.word('proper', 12, 'venue')} Review",
            "year": str(dice.randint(1990, 2020)),
            "pages": f"{page}-{page + dice.randint(3, 20)}",
            "doi": f"10.5555/x.{dice.digits(6)}",
            "genre": dice.words("common", 40, 1, 2, "genre"),
            "contents": dice.words("common", 5000, 15, 40, "text"),
            **shared,
        }

    def family(self) -> Iterator[Thing]:
        dice, first = self.dice, self.work()
        title, team = first["title"], {"authors": first["authors"], "venue": first["venue"]}
        tie = dice.choice(["part", "sequel", "team", "team", "column", "namesake"]) if dice.chance(self.kin) else ""
        marks, word = dice.choice([ROMAN, "123456", "ABCDEF"]), dice.choice(["Part", "Vol", ""])
        for number in range(1, dice.randint(2, 4)) if tie else ():
            if tie == "part":
                first["title"] = f"{title} {word} {marks[0]}"
                part = f"{title} {word} {marks[number]} {dice.word('common', 5000) * dice.chance(0.2)}"
                yield self.work(title=part, year=first["year"], doi=dice.other_digit(first["doi"]), **team)
            elif tie == "sequel":
                more = dice.words("common", self.vocabulary, 1, 3)
                yield self.work(title=f"{dice.without_words(title, 0.3)} {more}", **team)
            elif tie == "team":
                yield self.work(**team)
            elif tie == "column" and "year" in self.kept:
                yield self.work(title=title, year=str(int(first["year"]) + number), **team)
            elif tie == "namesake" and "authors" in self.kept:
                yield self.work(title=title)
        yield first

    def written(self, thing: Thing, source: int) -> Thing:
        dice, record = self.dice, dict(thing)
        if self.changes("title", 1.5):
            record["title"] = dice.slip(record["title"])
        if self.changes("title", 0.7):
            longer = f"{record['title']} {dice.words('common', 15, 1, 2, 'filler')}"
            record["title"] = dice.choice([longer, dice.without_words(record["title"], 0.15)])
        if self.changes("authors", 2):
            names = [f"{name[0]}. {name.split()[-1]}" for name in record["authors"].split("; ")]
            record["authors"] = "; ".join(dice.sample(names, max(1, len(names) - dice.chance(0.3))))
        if self.changes("venue", 3):
            record["venue"] = dice.choice([record["venue"][:4], self.work()["venue"]])
        if self.changes("year", 0.3):
            record["year"] = str(int(record["year"]) + dice.choice([-1, 1, 1, 7]))
        if self.changes("pages"):
            record["pages"] = record["pages"].partition("-")[0]
        if self.changes("title", 0.3) and "contents" in self.kept:
            record["title"] = dice.choice([record["authors"], *self.stock[:1], self.work()["title"]])
        if self.changes("authors"):
            record["authors"] = dice.slip(record["authors"])
        if self.changes("contents", 6):
            words = dice.without_words(record["contents"], 0.05).split()
            words = [dice.slip(word) if dice.chance(0.1) else word for word in words]
            numbered = dice.chance(0.15)
            record["contents"] = " ".join(f"{n // 3} " * (numbered and n % 3 == 0) + w for n, w in enumerate(words, 3))
        if self.changes("genre", 5):
            record["genre"] = self.work()["genre"]
        return record
