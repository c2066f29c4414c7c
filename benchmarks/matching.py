"""`sameas match` on 10,000 messy names against a list of 100,000, beside rapidfuzz and TF-IDF."""

import random
import string
import tempfile
from pathlib import Path

from measuring import COST_COLUMNS, Part, apart, main, measured

import sameas
from sameas.evaluation.counts import Tally
from sameas.tables.api import remove_table
from scoreboard.trials import read_rows, write_rows

LISTED, ASKED = 100_000, 10_000
SYLLABLES = [start + vowel + end for start in "bcdfghklmnprstvwz" for vowel in "aeiou" for end in ("", "n", "r", "l")]
TRADES = "Logistics Foods Engineering Systems Holdings Textiles Consulting Motors Energy Medical Services Trading"
FORMS = {"Limited": "Ltd", "Incorporated": "Inc.", "Corporation": "Corp", "GmbH": "G.m.b.H.", "S.A.": "SA"}


def firm(chance: random.Random) -> str:
    words = ["".join(chance.choices(SYLLABLES, k=chance.choice((2, 3)))).title() for _ in range(chance.choice((1, 2)))]
    return " ".join([*words, chance.choice(TRADES.split()), chance.choice(list(FORMS))])


def messy(name: str, chance: random.Random) -> str:
    """Each fault has its own chance, so some names have none and some several."""
    *words, form = name.split()
    if chance.random() < 0.3:
        at = chance.randrange(1, len(words[0]))
        words[0] = words[0][:at] + chance.choice(["", *string.ascii_lowercase]) + words[0][at + 1 :]
    if chance.random() < 0.1:
        words.reverse()
    written = " ".join([*words, chance.choice((form, FORMS[form], ""))]).strip()
    return written.upper() if chance.random() < 0.3 else written


def generate(folder: Path) -> list[str | None]:
    """A fifth of the names are of firms that the list lacks. Gives each name's right id."""
    chance = random.Random(0)
    firms = list({name.rpartition(" ")[0]: name for name in (firm(chance) for _ in range(2 * LISTED))}.values())
    asked = [chance.randrange(LISTED * 5 // 4) for _ in range(ASKED)]
    write_rows(folder / "firms.csv", [["No", "Firm"], *([f"F{n}", firms[n]] for n in range(LISTED))])
    write_rows(folder / "payees.csv", [["Payee"], *([messy(firms[n], chance)] for n in asked)])
    return [f"F{n}" if n < LISTED else None for n in asked]


def by_sameas(folder: Path) -> list[str | None]:
    matched = sameas.match(folder / "payees.csv", folder / "firms.csv", kb="benchmark-firms")
    return [row.match and row.match[0] for row in matched.rows]


def by_rapidfuzz(folder: Path) -> list[str | None]:
    import numpy as np
    from rapidfuzz import fuzz, process, utils

    listed, asked = (read_rows(folder / name)[1:] for name in ("firms.csv", "payees.csv"))
    names, texts = ([utils.default_process(row[-1]) for row in rows] for rows in (listed, asked))
    blocks = (
        process.cdist(texts[at : at + 1_000], names, scorer=fuzz.ratio, score_cutoff=80, dtype=np.uint8, workers=-1)
        for at in range(0, len(texts), 1_000)
    )
    return [listed[row.argmax()][0] if row.max() else None for block in blocks for row in block]


def by_tfidf(folder: Path) -> list[str | None]:
    from scoreboard import tables, tfidf

    texts = [text for [text] in read_rows(folder / "payees.csv")[1:]]
    found = tfidf.nearest_names(texts, {name: key for key, name in read_rows(folder / "firms.csv")[1:]})
    return [found[text][0] if found[text][1] >= tables.IN_THE_LIST else None for text in texts]


def measure(method, folder: Path, right: list[str | None]) -> list[object]:
    with measured() as cost:
        said = method(folder)
    hits = sum(one is not None and one == other for one, other in zip(said, right, strict=True))
    tally = Tally(hits, sum(map(bool, said)), sum(map(bool, right)))
    return [method.__name__.removeprefix("by_"), tally.precision, tally.f1, *cost.cells()]


def speed(_: Path):
    with tempfile.TemporaryDirectory() as scratch:
        right = generate(Path(scratch))
        for method in (by_sameas, by_rapidfuzz, by_tfidf):
            yield apart(measure, method, Path(scratch), right)
        remove_table("payees")
        sameas.drop_kb("benchmark-firms")


PARTS = {"speed": Part("Loading and storing included", ["Method", "Precision", "F1", *COST_COLUMNS], speed)}

if __name__ == "__main__":
    main(__doc__, PARTS)
