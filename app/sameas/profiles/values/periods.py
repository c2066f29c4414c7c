"""When a value was valid."""

from typing import NamedTuple

from sameas_loaders.profiles import Value
from sameas_loaders.tables.values import parse_date


class Period(NamedTuple):
    """Days as the numbers YYYYMMDD, both included."""

    start: int
    end: int

    def overlaps(self, other: "Period") -> bool:
        return self.start <= other.end and other.start <= self.end

    def spanning(self, other: "Period") -> "Period":
        return Period(min(self.start, other.start), max(self.end, other.end))


ALWAYS = Period(0, 99991231)


def days_of(text: str | None) -> Period | None:
    """From the first to the last day of a year, a month or a day."""
    date = parse_date(text) if text else None
    if date is None:
        return None
    year = date.year * 10000
    return Period(year + (date.month or 1) * 100 + (date.day or 1), year + (date.month or 12) * 100 + (date.day or 31))


def period_of(value: Value) -> Period:
    start, end = days_of(value.start), days_of(value.end)
    return Period((start or ALWAYS).start, (end or ALWAYS).end) if start or end else ALWAYS


def with_period(text: str, value: Value) -> str:
    """`1 Brown Blvd. (from 1989 until 1995)`"""
    limits = " ".join(f"{word} {day}" for word, day in (("from", value.start), ("until", value.end)) if day)
    return f"{text} ({limits})" if limits else text
