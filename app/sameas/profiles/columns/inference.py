"""Working out every column of a collection, with no help from the user."""

import random
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Sequence
from dataclasses import replace

from sameas.profiles.columns.alignment import align
from sameas.profiles.columns.column import NAME_KINDS, Column, Kind, as_whole
from sameas.profiles.columns.headers import (
    date_part,
    header_words,
    is_birth,
    is_issued_once,
    is_type,
    suggested_kind,
    without_date_part,
)
from sameas.profiles.columns.kinds import are_given_names, are_people, are_single_words, find_kind, find_separator
from sameas.profiles.values.words import plain
from sameas.util.progress import note
from sameas_loaders.profiles import Profile
from sameas_loaders.tables.values import find_convention

SAMPLE_VALUES = 1000
_FIELD_OF_KIND = dict.fromkeys(NAME_KINDS, "name") | {
    Kind.TITLE: "title",
    Kind.STREET: "street",
    Kind.PLACE: "city",
    Kind.POSTCODE: "postcode",
    Kind.PHONE: "phone",
    Kind.EMAIL: "email",
    Kind.GENDER: "gender",
}


def infer_columns(
    profiles: Sequence[Profile], fixed: Iterable[Column] = (), graphs: Container[str] = ()
) -> list[Column]:
    """A Column for each attribute and relation of each source. Those in `fixed` are taken as they are.

    `graphs` has the sources that are nodes of a graph, whose relations lead to neighbours.
    """
    cells: dict[tuple[str, str], list[str]] = defaultdict(list)
    holders: Counter[tuple[str, str]] = Counter()
    relations: set[tuple[str, str]] = set()
    for profile in profiles:
        for value in profile.attributes + profile.relations:
            cells[profile.source, value.attribute].append(as_whole(value.text))
        holders.update({(profile.source, value.attribute) for value in profile.attributes})
        relations.update((profile.source, value.attribute) for value in profile.relations)

    given = {(column.source, column.name): column for column in fixed}
    samples = {place: _sample(texts) for place, texts in cells.items() if place not in relations}
    found = [
        Column(*place, Kind.NEIGHBOUR if place[0] in graphs else Kind.RELATION, place[1])
        if place in relations
        else _infer_column(
            *place, samples[place], len(cells[place]) > 1.5 * holders[place], _is_part_of_date(place, cells)
        )
        for place in cells
        if place not in given
    ]
    found = _name_unnamed_sources(found, samples, given.values())
    found = _one_title_to_a_source(_agree_on_names(found, samples, given.values()), profiles)
    return align(found, list(given.values()), cells)


def extend_columns(profiles: Sequence[Profile], known: Sequence[Column]) -> list[Column]:
    """`known`, then the columns that these few profiles bring. A familiar name tells more than their values can."""
    by_name = {tuple(header_words(column.name)): column for column in reversed(known) if column.kind != Kind.IGNORE}
    columns = {(column.source, column.name): column for column in known}
    for profile in profiles:
        for value in profile.attributes + profile.relations:
            namesake = by_name.get(tuple(header_words(value.attribute)))
            if namesake and (namesake.kind in (Kind.RELATION, Kind.NEIGHBOUR)) == (value in profile.relations):
                columns.setdefault(
                    (profile.source, value.attribute), replace(namesake, source=profile.source, name=value.attribute)
                )
    return infer_columns(profiles, columns.values())


def default_field(name: str, kind: Kind) -> str:
    if kind == Kind.DATE and is_birth(name):
        return "birth date"
    return _FIELD_OF_KIND.get(kind, " ".join(header_words(name)) or name)


def _sample(texts: list[str]) -> list[str]:
    """The same sample however the rows are ordered."""
    return texts if len(texts) <= SAMPLE_VALUES else random.Random(0).sample(sorted(texts), SAMPLE_VALUES)


def _infer_column(source: str, name: str, cells: Sequence[str], several: bool, parts: bool) -> Column:
    separator = find_separator(cells)
    values = [part for cell in cells for part in Column(source, name, Kind.TEXT, name, separator=separator).split(cell)]
    kind = find_kind(name, values, several or separator is not None, parts)
    if kind in (Kind.STREET, Kind.TITLE) and separator == ",":
        separator = None
    convention = find_convention(values if kind in (Kind.DATE, Kind.NUMBER) and not parts else ())
    if convention.doubt:
        note(f"{source}, column {name}: {convention.doubt}. --config can say otherwise.")
    birth = kind == Kind.DATE and is_birth(name)
    # A bare year says when a thing came to be; a whole date as often says when its record was written.
    year = kind == Kind.DATE and not parts and all(len(value) == 4 for value in values)
    key = birth or year or kind == Kind.GENDER or is_type(name) or (kind == Kind.IDENTIFIER and is_issued_once(name))
    field = default_field(f"{without_date_part(name)} date" if parts and kind == Kind.DATE else name, kind)
    return Column(source, name, kind, field, key, separator, convention.day_first, convention.decimal_comma)


def _name_unnamed_sources(
    columns: list[Column], samples: dict[tuple[str, str], list[str]], fixed: Iterable[Column]
) -> list[Column]:
    """Where no header speaks of a name, columns of varied words are taken for the record's name."""
    named = {column.source for column in (*columns, *fixed) if column.kind in (*NAME_KINDS, Kind.TITLE)}
    kinds: dict[Column, Kind] = {}
    for source in {column.source for column in columns} - named:
        texts = {c: samples[source, c.name] for c in columns if c.source == source and c.kind == Kind.TEXT}
        varied = [column for column, values in texts.items() if len(set(values)) > len(values) / 4]
        given = [column for column, values in texts.items() if are_given_names(values)][:1]
        family = [column for column in varied if column not in given and are_single_words(texts[column])][:1]
        if given and family and (varied[0] in given + family or are_people(texts[varied[0]])):
            kinds |= {given[0]: Kind.GIVEN, family[0]: Kind.FAMILY}
        elif varied:
            name = _most_like_a_name({column: texts[column] for column in varied})
            kinds[name] = Kind.PERSON if are_people(texts[name]) else Kind.TITLE
    return [replace(c, kind=kinds[c], field=_FIELD_OF_KIND[kinds[c]]) if c in kinds else c for c in columns]


def _most_like_a_name(texts: dict[Column, list[str]]) -> Column:
    """The first short column that is about as varied as any: a maker or an author may stand before the title."""
    short = {column: values for column, values in texts.items() if sum(map(len, values)) < 120 * len(values)} or texts
    variety = {column: len(set(values)) / len(values) for column, values in short.items()}
    return next(column for column in variety if variety[column] >= 0.8 * max(variety.values()))


def _is_part_of_date(place: tuple[str, str], places: Iterable[tuple[str, str]]) -> bool:
    """A year, a month or a day, in a source that has both the year and the month of that date."""
    if not date_part(place[1]):
        return False
    rest = without_date_part(place[1])
    parts = {date_part(name) for source, name in places if source == place[0] and without_date_part(name) == rest}
    return {"year", "month"} <= parts


def _one_title_to_a_source(columns: list[Column], profiles: Sequence[Profile]) -> list[Column]:
    """A product's name and its maker's are two fields, or the same maker would pass for the same name.

    Titles share a field only if they are other names of one thing: about as varied, or seldom given together.
    """
    titles = {(column.source, column.name) for column in columns if column.kind == Kind.TITLE}
    if len(titles) == len({source for source, _ in titles}):
        return columns
    held: dict[tuple[str, str], dict[str, str]] = {place: {} for place in sorted(titles)}
    for profile in profiles:
        for value in profile.attributes:
            held.get((profile.source, value.attribute), {})[profile.id] = plain(value.text)

    def is_of_another_thing(column: Column) -> bool:
        own = held[column.source, column.name]
        main = max((held[place] for place in held if place[0] == column.source), key=lambda h: len(set(h.values())))
        both = own.keys() & main.keys()
        return len(both) > len(own) / 2 and len({own[key] for key in both}) < 0.8 * len({main[key] for key in both})

    return [
        replace(column, kind=Kind.TEXT, field=default_field(column.name, Kind.TEXT))
        if column.kind == Kind.TITLE and is_of_another_thing(column)
        else column
        for column in columns
    ]


def _agree_on_names(
    columns: list[Column], samples: dict[tuple[str, str], list[str]], fixed: Iterable[Column]
) -> list[Column]:
    """People's names are compared only with people's names, so sources must not differ on what theirs are by chance."""
    everything = [*fixed, *columns]
    plain_names = [column for column in columns if _is_plain_name(column)]
    if any(column.kind in (Kind.GIVEN, Kind.FAMILY) for column in everything):
        with_parts = {column.source for column in everything if column.kind in (Kind.GIVEN, Kind.FAMILY)}
        # Beside given and family names, a plain `name` may be the firm that they work for.
        doubtful = [column for column in plain_names if column.source not in with_parts or _says_full(column)]
        kind = Kind.PERSON
    elif settled := [column.kind for column in fixed if column.kind in (Kind.PERSON, Kind.TITLE)]:
        doubtful, kind = plain_names, settled[0]
    else:
        pooled = [value for column in plain_names for value in samples[column.source, column.name]]
        doubtful, kind = plain_names, Kind.PERSON if pooled and are_people(pooled) else Kind.TITLE
    return [
        replace(column, kind=kind, field=_FIELD_OF_KIND[kind]) if column in doubtful else column for column in columns
    ]


def _is_plain_name(column: Column) -> bool:
    return column.kind in (Kind.PERSON, Kind.TITLE) and suggested_kind(column.name) != Kind.TITLE


def _says_full(column: Column) -> bool:
    return not {"full", "fullname"}.isdisjoint(header_words(column.name))
