"""A collection for each seed: a kind of thing, a size, a share of duplicates, and one or several sources."""

from collections.abc import Iterator
from itertools import chain, count

from scoreboard.record_shapes import Records, main_column, meaningless_headers, one_column
from scoreboard.record_weights.styles import house_style, in_another_language, in_characters
from scoreboard.record_weights.words import Dice
from scoreboard.record_weights.worlds import Firms, Mentions, Parties, People, Products, Thing, Works, World

WORLDS = (
    People,
    Firms,
    Products,
    People,
    Works,
    Parties,
    People,
    Firms,
    Products,
    Mentions,
    People,
    Works,
    Products,
    Mentions,
)
SIZES = (4, 8, 15, 40, 40, 150, 300, 300, 600, 1000, 2000)
# The first few, since look-alikes by chance grow with the square of the size.
LARGE = (20_000, 8_000, 5_000, 12_000)


def collection(seed: int) -> Records:
    dice = Dice(seed)
    world = WORLDS[seed % len(WORLDS)](dice)
    size, sources = dice.choice(SIZES), dice.choice([1, 1, 1, 1, 1, 2, 2, 2, 3])
    size *= 2 if isinstance(world, Parties) and size < 2000 else 1
    if large := seed < len(LARGE):
        size, sources = LARGE[seed], 1
        world.kept = [column for column in world.columns if column in world.kept or dice.chance(0.4)]
    header = _header(world)
    script = str if large else dice.choice([str] * 9 + [in_another_language, in_characters])
    styles = [house_style(dice, header, own=source == 1 and dice.chance(0.6)) for source in range(sources)]
    tables = {f"s{source}": [["id", *header]] for source in range(sources)}
    gold, sources_of = {}, _sources_of_things(dice, world, sources, size)
    for number, thing in enumerate(chain.from_iterable(world.family() for _ in count())):
        for source in next(sources_of):
            key = f"{dice.random():.12f}"[2:]
            record = _as_filled_in(world, world.written(thing, source))
            tables[f"s{source}"].append([key, *(styles[source](column, script(record[column])) for column in header)])
            gold[f"s{source}", key] = str(number)
        if len(gold) >= size:
            break
    shape = None if large else dice.choice([None] * 9 + [meaningless_headers, one_column, one_column, main_column])
    return Records({name: shape(rows) if shape else rows for name, rows in tables.items() if rows[1:]}, gold)


def _header(world: World) -> list[str]:
    if isinstance(world, People):
        names = ["name"] if world.whole_name else ["first name", "last name"]
        parts = {"first name", "last name", *(("middle name", "suffix") if world.whole_name else ())}
        return names + [column for column in world.kept if column not in parts]
    if isinstance(world, Works) and "authors" in world.kept and world.dice.chance(0.4):
        return ["authors", *(column for column in world.kept if column != "authors")]
    return world.kept


def _as_filled_in(world: World, record: Thing) -> Thing:
    filled = {
        name: "" if world.dice.chance(world.missing[name]) else " ".join(record[name].split()) for name in world.kept
    }
    parts = (filled.get(part) for part in ("first name", "middle name", "last name", "suffix"))
    return filled | {"name": " ".join(filter(None, parts))}


def _sources_of_things(dice: Dice, world: World, sources: int, size: int) -> Iterator[list[int]]:
    """For each thing, the source of each of its records."""
    if sources == 2 and world.large_clusters < 1 and dice.chance(0.75):
        overlap, first = dice.choice([0.02, 0.1, 0.3, 0.6, 0.95]), dice.choice([0.5, 0.2])
        while True:
            yield [0, 1] if dice.chance(overlap) else [int(dice.chance(first))]
    if size == max(LARGE):
        while True:
            yield [0] * dice.randint(1, 16)
    if dice.chance(world.large_clusters):
        tail, least = dice.choice([0.8, 1.2, 2]), dice.choice([1, 1, 2, 4])
        most = min(max(size // 3, 3), dice.choice([20, 1000]))
        while True:
            records = min(int(least * dice.paretovariate(tail)), most)
            yield [dice.randrange(sources) for _ in range(records)]
    share = dice.choice([0, 0, 0.01, 0.03, 0.1, 0.15, 0.3, 0.5])
    while True:
        yield [dice.randrange(sources) for _ in range(1 + dice.chance(share) + dice.chance(share**2))]
