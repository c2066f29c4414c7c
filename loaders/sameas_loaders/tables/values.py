"""Numbers and dates, read in the convention of the column that they stand in.

One cell cannot tell whether `1.234` is over a thousand, or `01/02/2024` in January. Its column usually can.
"""

import calendar
import datetime
import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

_MONTH_NAMES = (
    "january januar janvier enero gennaio janeiro januari jänner",
    "february februar février febrero febbraio fevereiro februari",
    "march märz mars marzo março maart mrz",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre diciembre dicembre dezembro",
)
_MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in (3, 4, len(name))
    if name[:length] != "jui"
}
_MAX_LENGTH = 80
_QUANTITY = re.compile(r"([-+]?)\s?([^\w\s.,(+-]?)\s?([-+]?)([.,]?\d(?:[\d.,' ]*\d)?)([eE][-+]?\d{1,3})?\s*(.*)")
_UNIT = re.compile(r"(?:[^\W\d]|[%°$€£¥])[^\d]{0,20}[23]?")
_TIME = re.compile(r"(?:t|,? +)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m)? ?(?:z|utc|gmt|[-+]\d\d:?(?:\d\d)?)?$")
_YEAR_FIRST = re.compile(r"\+?(\d{4}) ?[-/.年] ?(\d\d?)(?: ?[-/.月] ?(\d\d?))?[日月]?")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)")
_COMPACT = re.compile(r"(1[5-9]\d\d|20\d\d)(\d\d)(\d\d)")
_SERIAL = re.compile(r"[1-6]\d{4}(?:\.\d+)?")
_NAMES_A_DATE = re.compile(
    r"(?<!to )\bdate\b|datum\b|\b(?:birthdate|birthday|dob|born|died|founded|established|opened|released|published"
    r"|joined|hired|created|updated|modified|since|until|deadline|expiry|fecha|geboren)\b|ed (?:at|on)$"
)
_WEEKDAY = r"(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?"
_FILLER = re.compile(rf"(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:of|de|the|{_WEEKDAY})\b")


@dataclass(frozen=True)
class Convention:
    decimal_comma: bool = False
    day_first: bool = False
    doubt: str | None = None
    """Set when the column could be read in two ways: says which one was taken, for the user to see."""
    counts_days: bool = False
    """Its numbers of five digits are dates, as a spreadsheet counts them."""


class Date(NamedTuple):
    year: int
    month: int | None = None
    day: int | None = None

    def isoformat(self) -> str:
        return "-".join([f"{self.year:04d}", *(f"{part:02d}" for part in self[1:] if part)])


class Quantity(NamedTuple):
    number: float
    unit: str


_ENGLISH = Convention()


def find_convention(cells: Iterable[str], separator: str | None = None, header: str | None = None) -> Convention:
    """The convention that the cells show. Where they show none, a file of semicolons is taken as continental."""
    cells = list(cells)
    comma_votes = day_votes = 0
    unclear_number = unclear_date = None
    for cell in cells:
        if len(cell) > _MAX_LENGTH:
            continue
        if date := _YEAR_LAST.fullmatch(_TIME.sub("", cell.lower())):
            first, second = int(date[1]), int(date[3])
            day_votes += (first > 12 or date[2] == ".") - (second > 12)
            if first != second and max(first, second) <= 12:
                unclear_date = unclear_date or cell
        elif (parts := _split_quantity(cell)) is not None:
            with_comma, with_point = _read_digits(parts[1], ",", "."), _read_digits(parts[1], ".", ",")
            comma_votes += (with_point is None) - (with_comma is None)
            if with_comma is not None and with_point is not None and with_comma != with_point:
                unclear_number = unclear_number or cell

    continental = separator == ";"
    # A comma before three digits is taken as grouping even then: semicolons are used in English files too.
    decimal_comma = comma_votes > 0 or (comma_votes == 0 and continental and "." in (unclear_number or ""))
    day_first = day_votes > 0 or (day_votes == 0 and continental)
    doubt = None
    if unclear_date and day_votes == 0:
        doubt = f"{unclear_date} is read with the {'day' if day_first else 'month'} first"
    elif unclear_number and comma_votes == 0:
        quantity = parse_quantity(unclear_number, Convention(decimal_comma))
        doubt = f"{unclear_number} is read as {quantity.number:g}" if quantity else None
    if serial := _first_day_count(cells, header or ""):
        day = serial_date(serial)
        return Convention(decimal_comma, day_first, day and f"{serial} is read as the date {day.isoformat()}", True)
    return Convention(decimal_comma, day_first, doubt)


def _first_day_count(cells: list[str], header: str) -> str | None:
    """A cell that is a date which has lost its format: its header says so, or the dates around it do."""
    serials = [cell for cell in cells if _SERIAL.fullmatch(cell)]
    others = [cell for cell in cells if not _SERIAL.fullmatch(cell)] if serials else []
    dates = sum(bool((date := parse_date(cell)) and date.day) for cell in others if not cell.isdecimal())
    if not serials or len(serials) + dates < 0.8 * len(cells):
        return None
    words = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", header).lower()
    return serials[0] if dates > len(others) / 2 or _NAMES_A_DATE.search(words) else None


def parse_number(text: str, convention: Convention = _ENGLISH) -> float | None:
    """The cell as a plain number, an amount of money or a percentage (`12%` is 12)."""
    quantity = parse_quantity(text, convention)
    if quantity is None or not (quantity.unit in ("", "%") or _is_currency(quantity.unit)):
        return None
    return quantity.number


def parse_quantity(text: str, convention: Convention = _ENGLISH) -> Quantity | None:
    """The cell as a number and the unit beside it, if any: `8,848 m`, `$5`."""
    parts = _split_quantity(text)
    if parts is None:
        return None
    factor, digits, unit = parts
    decimal, grouping = (",", ".") if convention.decimal_comma else (".", ",")
    number = _read_digits(digits, decimal, grouping)
    if number is None:
        number = _read_digits(digits, grouping, decimal)
    return Quantity(number * factor, unit) if number is not None and math.isfinite(number * factor) else None


def _is_currency(symbol: str) -> bool:
    return len(symbol) == 1 and unicodedata.category(symbol) == "Sc"


def _split_quantity(text: str) -> tuple[float, str, str] | None:
    """The sign and power of ten as one factor, the digits with their marks, and the unit."""
    if len(text) > _MAX_LENGTH:
        return None
    text = unicodedata.normalize("NFKC", text).strip().replace("−", "-").replace("’", "'")
    in_brackets = text.startswith("(") and text.endswith(")")  # The accountant's minus.
    match = _QUANTITY.fullmatch(text[1:-1] if in_brackets else text)
    if match is None:
        return None
    sign, currency, later_sign, digits, exponent, unit = match.groups()
    if (currency and not _is_currency(currency)) or (unit and not _UNIT.fullmatch(unit)):
        return None
    factor = float(f"1{exponent or ''}")
    return -factor if in_brackets or "-" in (sign, later_sign) else factor, digits, unit or currency


def _read_digits(digits: str, decimal: str, grouping: str) -> float | None:
    whole, _, fraction = digits.partition(decimal)
    if fraction and not fraction.isdecimal():
        return None
    first, *groups = re.split(f"[{grouping}' ]", whole)
    if groups:
        # Groups of two, before a last one of three, are the Indian lakh and crore.
        sizes = {len(group) for group in groups[:-1]}
        if not (1 <= len(first) <= 3 and first[0] != "0" and len(groups[-1]) == 3 and sizes in (set(), {2}, {3})):
            return None
    return float(f"0{first}{''.join(groups)}.{fraction}0")


def parse_date(text: str, convention: Convention = _ENGLISH) -> Date | None:
    """The cell as a day, a month or a four-digit year. A time of day is dropped."""
    if len(text) > _MAX_LENGTH:
        return None
    if convention.counts_days and (day_counted := serial_date(text)):
        return day_counted
    text = _TIME.sub("", unicodedata.normalize("NFKC", text).strip().lower())
    if len(text) == 4 and text.isdecimal():
        return _checked(int(text), None, None)
    if match := _YEAR_FIRST.fullmatch(text) or _COMPACT.fullmatch(text):
        if match[3] is None and "." in text:
            return None  # 1999.5 is a number.
        return _checked(int(match[1]), int(match[2]) or None, int(match[3] or 0) or None)
    if match := _YEAR_LAST.fullmatch(text):
        year, first, second = _full_year(match[4]), int(match[1]), int(match[3])
        day, month = (first, second) if convention.day_first else (second, first)
        return _checked(year, month, day) or _checked(year, day, month)
    return _date_with_month_name(text)


def serial_date(text: str) -> Date | None:
    """A date that a spreadsheet has left as its count of days. Only for columns that are known to hold dates."""
    if not _SERIAL.fullmatch(text):
        return None
    day = datetime.date(1899, 12, 30) + datetime.timedelta(int(text[:5]))
    return Date(day.year, day.month, day.day)


def _date_with_month_name(text: str) -> Date | None:
    parts = re.findall(r"\d+|[^\W\d]+", _FILLER.sub(" ", text))
    words = [part for part in parts if not part.isdecimal()]
    numbers = [part for part in parts if part.isdecimal()]
    if len(words) != 1 or words[0] not in _MONTHS:
        return None
    month = _MONTHS[words[0]]
    if len(numbers) == 1 and len(numbers[0]) == 4:
        return _checked(int(numbers[0]), month, None)
    if len(numbers) != 2:
        return None
    year, day = numbers if len(numbers[0]) == 4 else reversed(numbers)
    return _checked(_full_year(year), month, int(day)) if len(year) > 1 else None


def _full_year(digits: str) -> int:
    """Two digits are read as spreadsheets read them: 30 is 1930 and 29 is 2029."""
    year = int(digits)
    return year if len(digits) > 2 else year + (2000 if year < 30 else 1900)


def _checked(year: int, month: int | None, day: int | None) -> Date | None:
    if not datetime.MINYEAR <= year <= datetime.MAXYEAR:
        return None
    if month is None:
        return Date(year) if day is None else None
    if not 1 <= month <= 12 or (day is not None and not 1 <= day <= calendar.monthrange(year, month)[1]):
        return None
    return Date(year, month, day)
