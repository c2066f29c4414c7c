"""Which columns of a list hold its ids, names and aliases, by their headers and their values."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from statistics import fmean, median

from sameas_loaders.tables import Table
from sameas_loaders.tables.values import parse_date, parse_number

SAMPLE_ROWS = 2_000
LONGEST_NAME_WORDS = 20
# For each part, the headers that mean it, the most telling first.
NO_PART = "other"
"""Among the headers that are told by part, those that are to be none, whatever they are called."""
HEADERS = {
    "id": ("id", "iri", "uri", "identifier", "entityid", "qid", "key", "code"),
    "name": ("name", "label", "preflabel", "preferredname", "title", "term"),
    "aliases": ("aliases", "alias", "synonyms", "synonym", "altlabel", "altlabels", "alternatenames", "othernames"),
    "description": ("description", "definition", "comment", "summary", "abstract"),
    "type": ("type", "types", "class", "kind"),
}


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?:^| )(?:{pattern})(?: |$)")


# Words of other headers. They weigh for or against what the values say.
_ID = _words(r"\w*id|no|nr|num|\w*number|\w*nummer|numero|numéro|número|\w*code|key|ref|reference|sku|iri|uri")
_NAME = _words(r"\w*names?|nom|nombre|nome|naam|navn|namn|nazwa|název|label|title|titel|bezeichnung|название|名称")
_THING = _words(
    r"supplier|vendor|customer|client|company|firm|firma|organi[sz]ation|institution|business|account|product|item|"
    r"employer|affiliation|payee|merchant|member|person|entity|lieferant|kunde|fournisseur|proveedor"
)
_ALIAS = _words(
    r"alias\w*|synonyms?|aka|dba|trading|trade|known|short|former\w*|previous|other|alt|alternat\w+|acronyms?|abbrev\w*|"
    r"nickname|variants?"
)
_OTHER = _words(
    r"\w*address\w*|addr|adresse|street|stra(?:ss|ß)e|city|town|ort|state|county|region|country|land|contact|\w*mail|"
    r"phone|notes?|comments?|description|category|sector|status|parent|owner|manager|date|amount|price|zip|post\w*"
)
_GIVEN = _words(r"(?:first|given) ?name|name first|forename|vorname")
_FAMILY = _words(r"(?:last|family) ?name|name last|(?<!and )surname|nachname")
_FULL = _words(r"full ?name|name full")
_KNOWN = (_ID, _NAME, _THING, _ALIAS, _OTHER)
_NO_NAME = re.compile(r"\S+@\S+|\w+://\S+|www\.\S+|\S*\d\S*")


@dataclass(frozen=True)
class Parts:
    """Columns, by their number."""

    stated: Mapping[str, int]
    """By part. These are no facts."""
    aliases: tuple[int, ...] = ()
    """Further columns of other names, which are facts too."""
    given_name: int | None = None
    """Where the column of names has family names alone."""
    guessed: tuple[str, ...] = ()
    """The parts that no header or setting named."""


def headers_of(table: Table) -> tuple[str, ...]:
    return tuple(name or f"column {index + 1}" for index, name in enumerate(table.header or [""] * table.width))


def by_header(headers: Sequence[str], meanings: Mapping[str, Sequence[str]]) -> dict[str, int]:
    plain = list(map(_plain, headers))
    found = {part: [plain.index(_plain(n)) for n in names if _plain(n) in plain] for part, names in meanings.items()}
    return {part: columns[0] for part, columns in found.items() if columns}


def _plain(header: str) -> str:
    return re.sub(r"[\W_]", "", header.lower()) or header


def _spaced(header: str) -> str:
    return " ".join(re.sub(r"[\W_]|(?<=[a-z])(?=[A-Z])|(?<=\D)(?=\d)", " ", header).lower().split())


def find_parts(table: Table, told: Mapping[str, Sequence[str]], afresh: bool, is_alone: bool) -> Parts:
    """`told` has headers by part. A sheet with a column called name keeps that as its names, and as its ids unless
    it is told of others, since links to them may be stored. `afresh` lifts that."""
    headers = headers_of(table)
    others = {index for index, header in enumerate(headers) if header in told.get(NO_PART, ())}
    stated = by_header(headers, {part: names for part, names in told.items() if part != NO_PART})
    usual = {part: index for part, index in by_header(headers, HEADERS).items() if index not in others}
    stated |= {part: index for part, index in usual.items() if part not in stated and index not in stated.values()}
    stated |= {"name": usual["name"]} if "name" in usual and not afresh else {}
    words = [_spaced(header) for header in table.header or [""] * table.width]
    sample = [row.cells for row in islice(table.rows(), SAMPLE_ROWS)]
    free = [index for index in range(table.width) if index not in stated.values() and index not in others]
    parts, guessed = Parts(stated), {}
    # Beside an id, a column of text may be one more fact about things that another sheet names, or that their ids name.
    if "name" not in stated and ("id" not in stated or (is_alone and not _are_names(sample, stated["id"]))):
        given, family = (next((i for i in free if part.search(words[i])), None) for part in (_GIVEN, _FAMILY))
        full = next(
            (i for i in free if _FULL.search(words[i]) and 2 * sum(bool(row[i]) for row in sample) > len(sample)), None
        )
        if full is not None:
            guessed["name"] = full
        elif given is not None and family is not None:
            guessed["name"], parts = family, replace(parts, given_name=given)
        elif (name := _name_column(sample, words, free)) is not None:
            guessed["name"] = name
    if (
        "id" not in stated
        and (afresh or "name" not in usual)
        and (key := _id_column(table, sample, words, free, guessed)) >= 0
    ):
        guessed["id"] = key
    name = (stated | guessed).get("name")
    rest = [index for index in free if index not in (*guessed.values(), parts.given_name)]
    aliases = tuple(i for i in rest if name is not None and _holds_aliases(sample, i, name, words[i]))
    return Parts(stated | guessed, aliases, parts.given_name, (*guessed, *(["aliases"] if aliases else [])))


def _is_text(cell: str) -> bool:
    return any(map(str.isalpha, cell)) and not _NO_NAME.fullmatch(cell) and not parse_date(cell)


def _are_names(sample: Sequence[Sequence[str]], index: int) -> bool:
    return 2 * sum(_is_text(row[index]) and not row[index].isupper() and len(row[index]) > 3 for row in sample) > len(
        sample
    )


def _name_column(sample: Sequence[Sequence[str]], words: Sequence[str], free: Sequence[int]) -> int | None:
    """Names are text, fill their column and differ. They come early, and seldom begin with a number."""
    merits: dict[int, float] = {}
    for index in free:
        texts = [row[index] for row in sample if _is_text(row[index])]
        if 2 * len(texts) > sum(bool(row[index]) for row in sample) and texts:
            header = words[index]
            said = (bool(_NAME.search(header)) + bool(_THING.search(header))) / 2
            said -= bool(_OTHER.search(header) or _ALIAS.search(header) or _ID.search(header))
            is_prose = median(len(text.split()) for text in texts) > LONGEST_NAME_WORDS
            numbered = fmean(text[0].isdigit() or text[-1].isdigit() for text in texts)
            is_short = median(map(len, texts)) <= len("USA") and texts[0].isascii()
            merits[index] = (
                len(set(texts)) / len(sample) + said - is_prose - (numbered + is_short) / 2 - len(merits) / 10
            )
    return max(merits, key=merits.__getitem__, default=None)


def _id_column(
    table: Table, sample: Sequence[Sequence[str]], words: Sequence[str], free: Sequence[int], taken: Mapping[str, int]
) -> int:
    """An id is one word that no other row has. Amounts are too, so it comes first or its header says so. -1 if none."""
    for index in sorted(
        set(free) - set(taken.values()), key=lambda index: (index > 0, not _ID.search(words[index]), index)
    ):
        cells = [row[index] for row in sample]
        is_said = bool(_ID.search(words[index])) and not _OTHER.search(words[index])
        are_codes = all(re.fullmatch(r"\S*\d\S*", cell) and not re.fullmatch(r"-?\d+[.,]\d+", cell) for cell in cells)
        are_lettered = are_codes and all(parse_number(cell) is None and not parse_date(cell) for cell in cells)
        looks_so = are_lettered or (are_codes and index == 0 and (not table.header or not words[index]))
        if (is_said or (looks_so and not _OTHER.search(words[index]))) and _all_differ(table, index):
            return index
    return -1


def _all_differ(table: Table, index: int) -> bool:
    seen = {hash("")}
    for row in table.rows():
        if hash(row.cells[index]) in seen:
            return False
        seen.add(hash(row.cells[index]))
    return True


def _holds_aliases(sample: Sequence[Sequence[str]], index: int, name: int, header: str) -> bool:
    pairs = [(row[name], row[index]) for row in sample if row[index] and row[name]]
    if not pairs or _OTHER.search(header) or 2 * sum(_is_text(other) for _, other in pairs) <= len(pairs):
        return False
    if len({other for _, other in pairs}) < 0.8 * len(pairs):
        return False
    return bool(_ALIAS.search(header)) or fmean(_is_variant(*pair) for pair in pairs) >= 0.5


def _is_variant(name: str, other: str) -> bool:
    """It begins like the name and is not much longer, or it is its initials."""
    first = re.split(r"[|;]", other)[0].strip()
    initials = "".join(word[0] for word in name.split() if word[0].isupper())
    is_as_long = len(first.split()) <= len(name.split()) + 2
    return first == initials or (is_as_long and first[:4].casefold() == name[:4].casefold())


def is_usual_header(cell: str) -> bool:
    return all(any(words.search(word) for words in _KNOWN) for word in _spaced(cell).split())


def begins_with_a_name(table: Table) -> bool:
    """Whether what was taken for a header, for want of a sign against it, is more like the names below it."""
    if not table.header or table.header_row or len(table.header_lines) > 1:
        return False
    sample = [row.cells for row in islice(table.rows(), SAMPLE_ROWS)]
    columns = [[row[index] for row in sample if row[index]] for index in range(table.width)]
    if by_header(table.header, HEADERS) or not all(cells and fmean(map(_is_text, cells)) > 0.5 for cells in columns):
        return False
    first, below = table.header[0], columns[0]
    common = Counter(word for cell in below for word in set(_spaced(cell).split()))
    if any(words.search(_spaced(header)) for words in (_ID, _NAME) for header in table.header):
        return False
    if (
        not is_usual_header(first)
        and len(first.split()) > 1
        and any(common[word] > 1 for word in _spaced(first).split())
    ):
        return True
    if any(words.search(_spaced(header)) for words in _KNOWN for header in table.header):
        return False
    looks = Counter((" " in cell, cell.islower(), cell.isupper()) for cell in below)
    return looks[" " in first, first.islower(), first.isupper()] >= len(below) / 4 and "_" not in first
