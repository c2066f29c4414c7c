"""What is known about one column of one source."""

import re
from dataclasses import dataclass
from enum import StrEnum


class Kind(StrEnum):
    PERSON = "person"
    GIVEN = "given"
    MIDDLE = "middle"
    FAMILY = "family"
    TITLE = "title"
    STREET = "street"
    PLACE = "place"
    POSTCODE = "postcode"
    DATE = "date"
    IDENTIFIER = "identifier"
    PHONE = "phone"
    EMAIL = "email"
    GENDER = "gender"
    NUMBER = "number"
    CATEGORY = "category"
    LIST = "list"
    TEXT = "text"
    RELATION = "relation"
    NEIGHBOUR = "neighbour"
    IGNORE = "ignore"


NAME_KINDS = (Kind.PERSON, Kind.GIVEN, Kind.MIDDLE, Kind.FAMILY)
UNCOMPARED = (Kind.NEIGHBOUR, Kind.IGNORE)
"""These make no field. A profile's neighbours are weighed all together."""
_WHOLE_FLOAT = re.compile(r"-?[0-9]+\.0")


def as_whole(text: str) -> str:
    """A data frame writes every number of a column with gaps as a float, be it a postcode or the date 19560409.0."""
    return text[:-2] if text.endswith(".0") and _WHOLE_FLOAT.fullmatch(text) else text


@dataclass(frozen=True)
class Column:
    source: str
    name: str
    kind: Kind
    field: str
    """Columns of one field are compared with each other, within a source and across sources."""
    key: bool = False
    """A thing has only one true value of it, so that a disagreement counts towards `rejsc`."""
    separator: str | None = None
    """What stands between the values of a cell that holds several."""
    day_first: bool = False
    decimal_comma: bool = False

    def split(self, cell: str) -> list[str]:
        if self.separator is None or self.separator not in cell:
            return [cell]
        return [part.strip() for part in cell.split(self.separator) if part.strip()]
