"""One record for each cluster, with one value chosen for each field."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from sameas.errors import UsageError
from sameas.names.missing import is_missing
from sameas.names.normalise import fold
from sameas.profiles.columns.column import Column
from sameas.profiles.loading import named_sources
from sameas.profiles.merging import headings_of
from sameas.profiles.output.records import cells_of, in_order
from sameas.profiles.results import StoredProfile, Survivor, Survivors
from sameas.util.progress import warn
from sameas_loaders.messages import some
from sameas_loaders.tables.values import find_convention, parse_date, parse_number

_RULES = "Write [FIELD=]RULE, where RULE is commonest, fullest, newest:COLUMN, oldest:COLUMN or source:NAME."


@dataclass(frozen=True)
class _Offer:
    """One record's value for a field."""

    ref: str
    text: str
    votes: int
    """How many of the cluster's records have it, in any case and punctuation."""


Rank = Callable[[_Offer], float]
"""The highest wins."""


def _commonest(offer: _Offer) -> float:
    return offer.votes


def _fullest(offer: _Offer) -> float:
    return sum(map(str.isalnum, offer.text))


def survivors(
    profiles: Sequence[StoredProfile], columns: Iterable[Column], confidence: Mapping[str, float], keep: Sequence[str]
) -> Survivors:
    """A field's own rules in `keep` come first, then those for all fields, then the commonest and the fullest."""
    headings = {(column.source, column.name): heading for column, heading in headings_of(columns).items()}
    records = {each.ref: record_of(each, headings) for each in profiles}
    fields = in_order(records.values())
    named = {name.casefold(): heading for (_, name), heading in headings.items()} | {f.casefold(): f for f in fields}
    rules = [_rule(text, named, profiles, records) for text in keep]
    ranks = {
        field: [*(rank for only in (field, None) for own, rank in rules if own == only), _commonest, _fullest]
        for field in fields
    }
    clusters: dict[str, list[str]] = {}
    for stored in profiles:
        clusters.setdefault(stored.cluster, []).append(stored.ref)
    found = []
    for cluster, refs in clusters.items():
        offered = {field: {ref: records[ref][field] for ref in refs if field in records[ref]} for field in fields}
        chosen = {field: _choose(texts, ranks[field]) for field, texts in offered.items() if texts}
        values, origins = ({field: pair[part] for field, pair in chosen.items()} for part in (1, 0))
        found.append(Survivor(cluster, tuple(refs), confidence.get(cluster), values, origins))
    return Survivors(tuple(fields), tuple(found))


def record_of(stored: StoredProfile, headings: Mapping[tuple[str, str], str]) -> dict[str, str]:
    record: dict[str, str] = {}
    for name, text in cells_of(stored.profile).items():
        heading = headings.get((stored.profile.source, name), name)
        record[name if heading in record else heading] = text
    return record


def _choose(texts: Mapping[str, str], ranks: Sequence[Rank]) -> tuple[str, str]:
    """The record and its value. `n/a` and the like win only where there is nothing else."""
    texts = {ref: text for ref, text in texts.items() if not is_missing(text)} or texts
    if len(texts) == 1:
        return next(iter(texts.items()))
    keys = {ref: fold(text) or text for ref, text in texts.items()}
    votes, spellings = Counter(keys.values()), Counter(texts.values())

    def merit(ref: str) -> tuple[float, ...]:
        text = texts[ref]
        offer, is_in_capitals = _Offer(ref, text, votes[keys[ref]]), text.isupper()
        is_written_well = not (is_in_capitals or (text.islower() and "@" not in text))
        return *(rank(offer) for rank in ranks), spellings[text], is_written_well, not text.isascii(), len(text)

    best = max(sorted(texts), key=merit)  # Sorted, so that the order of rows does not matter.
    return best, texts[best]


def _rule(
    text: str, fields: Mapping[str, str], profiles: Sequence[StoredProfile], records: Mapping[str, Mapping[str, str]]
) -> tuple[str | None, Rank]:
    def field(name: str) -> str:
        if name.strip().casefold() not in fields:
            known = some(dict.fromkeys(fields.values()), shown=30)
            raise UsageError(f"The rule {text!r} names the field {name.strip()!r}, which is none of: {known}.")
        return fields[name.strip().casefold()]

    only, kind, argument = parsed_rule(text)
    if kind == "source":
        [source] = named_sources([argument], {each.profile.source for each in profiles})
        return only and field(only), lambda offer: offer.ref.startswith(f"{source}:")
    if kind in ("newest", "oldest"):
        ages, sign = _ages(profiles, records, field(argument)), 1 if kind == "newest" else -1
        return only and field(only), lambda offer: sign * ages[offer.ref] if offer.ref in ages else -float("inf")
    return only and field(only), _commonest if kind == "commonest" else _fullest


def parsed_rule(text: str) -> tuple[str | None, str, str]:
    only, _, rule = text.rpartition("=")
    kind, _, argument = (part.strip() for part in rule.partition(":"))
    if kind not in (("newest", "oldest", "source") if argument else ("commonest", "fullest")):
        raise UsageError(f"{text!r} is no rule. {_RULES}")
    return only or None, kind, argument


def _ages(profiles: Sequence[StoredProfile], records: Mapping[str, Mapping[str, str]], field: str) -> dict[str, int]:
    """The place of each record in the order of this field's dates, or of its numbers if it has few dates."""
    sources: dict[str, dict[str, str]] = {}
    for each in profiles:
        if not is_missing(cell := records[each.ref].get(field, "")):
            sources.setdefault(each.profile.source, {})[each.ref] = cell
    dates: dict[str, tuple[object, ...]] = {}
    numbers: dict[str, tuple[object, ...]] = {}
    for cells in sources.values():
        convention = find_convention(cells.values(), header=field)  # Each source writes dates in its own way.
        for ref, cell in cells.items():
            if date := parse_date(cell, convention):
                dates[ref] = (date.year, date.month or 0, date.day or 0, _seconds(cell))
            if (number := parse_number(cell, convention)) is not None:
                numbers[ref] = (number,)
    keys = dates if len(dates) >= len(numbers) else numbers
    unread = [f"{cell!r} of {ref}" for cells in sources.values() for ref, cell in cells.items() if ref not in keys]
    if not keys:
        raise UsageError(f"{field} has no dates or numbers to tell the newest by. Name another column.")
    if unread:
        warn(f"{field}: these are no dates, so their records come last: {some(unread, shown=3)}.")
    places = {key: place for place, key in enumerate(sorted(set(keys.values())))}
    return {ref: places[key] for ref, key in keys.items()}


def _seconds(cell: str) -> int:
    if not (time := re.search(r"(\d{1,2}):(\d\d)(?::(\d\d))?(?:[.\d]* ?([ap])m)?", cell, re.IGNORECASE)):
        return 0
    hour = int(time[1]) % 12 + 12 * (time[4].lower() == "p") if time[4] else int(time[1])
    return 3600 * hour + 60 * int(time[2]) + int(time[3] or 0)
