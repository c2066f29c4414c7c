"""Telling a text's encoding from its bytes."""

import codecs
import re
from collections import Counter
from typing import NamedTuple

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARATION = re.compile(
    rb"""\A\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)|<meta\s[^>]*?charset\s*=\s*["']?([\w.:-]+)""", re.IGNORECASE
)
# As in browsers: a name stands for the Windows code page that extends it.
_EXTENDED = {
    "ascii": "cp1252",
    "iso8859-1": "cp1252",
    "iso8859-9": "cp1254",
    "shift_jis": "cp932",
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "big5": "cp950",
    "euc_kr": "cp949",
}
WESTERN = "cp1252"
# Each language's letters beyond ASCII, and the code pages in which it is saved.
_WESTERN_LETTERS = "àâçéèêëîïôùûüœ äöüßé áéíñóúü áâãàçéêíóôõú àèéìòù àçéèíïòóúü åäöé åæøé áéèëïóö áðéíóúýþæö"
_CENTRAL_LETTERS = "áčďéěíňóřšťúůýž áäčďéíľĺňóôŕšťúýž ąćęłńóśźż áéíóöőúüű čćđšž ăâîşţ"
_ALPHABETS = {
    WESTERN: _WESTERN_LETTERS,
    "cp1250": _CENTRAL_LETTERS,
    "cp1254": "âçğıİîöşûü",
    "cp1257": "ąčęėįšųūž āčēģīķļņšūž äöõüšž",
    "iso8859-2": _CENTRAL_LETTERS,
    "mac-roman": _WESTERN_LETTERS,
    "cp850": _WESTERN_LETTERS,
}
_RARE_LATIN = ("iso8859-4", "iso8859-13")
_BESIDE_WORDS = "\xa0‘’“”„«»–—…•·€£¥§°±×©®™¿¡ºª²³½¼¾µ´"
_WITHIN_WORDS = "\xa0‘’–—…·´"
_FOREIGN_LETTER = 0.5
# A few accents fit several code pages. Then the commonest one wins, and next to it the one that statistics favour.
_WESTERN_LEAD, _STATISTICS_LEAD = 0.17, 0.19
_MANY_ACCENTS = 20
_SAMPLE_BYTES = 100_000
_HIGH_BYTE, _HIGH_BYTE_IN_RUN = re.compile(rb"[\x80-\xff]"), re.compile(rb"[\x80-\xff](?=.?[\x80-\xff])")
_BEYOND_ASCII = re.compile(r"(?<=(.))([^\x00-\x7f])(?=(.))", re.DOTALL)


class Guess(NamedTuple):
    encoding: str
    is_sure: bool = True


def marked_encoding(sample: bytes) -> str | None:
    """The Unicode encoding that a byte-order mark, or the zero bytes of UTF-16, give away."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if sample.startswith(mark):
            return encoding
    head = sample[:2000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 5 and min(even, odd) < len(head) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def declared_encoding(head: bytes) -> str | None:
    """The code page that an XML or HTML file names at its top."""
    found = _DECLARATION.search(head[:5000]) if head.lstrip().startswith(b"<") else None
    try:
        name = _codec((found[1] or found[2]).decode()) if found else None
    except LookupError:
        return None
    return None if name is None or name.startswith("utf") else name


def guess_encoding(sample: bytes, is_whole: bool = True, declared: str | None = None) -> Guess:
    """Valid UTF-8 outweighs a declaration, since editors save a page anew and leave its first lines as they were."""
    if marked := marked_encoding(sample):
        return Guess(marked)
    try:
        codecs.getincrementaldecoder("utf-8")().decode(sample, final=is_whole)
    except UnicodeDecodeError:
        # A code page hardly ever spells valid UTF-8 by chance. If much is valid, the rest is damage, to be reported.
        beyond_ascii = [character for character in sample.decode("utf-8", "replace") if not character.isascii()]
        if declared or beyond_ascii.count("\ufffd") > len(beyond_ascii) / 2:
            return Guess(declared) if declared else _code_page(sample)
    return Guess("utf-8")


def _codec(label: str) -> str:
    label = label.lower().replace("windows-874", "cp874").removesuffix("-i")
    b"a".decode(label, "ignore")  # Refuses the codecs that are not for text, such as zip.
    name = codecs.lookup(label).name
    return _EXTENDED.get(name, name)


def _code_page(sample: bytes) -> Guess:
    """Firefox's detector tells the scripts apart. On lists of Latin names it errs, so their spelling counts too."""
    from chardetng_py import detect

    telling = b"\n".join(line for line in sample.splitlines() if not line.isascii())[:_SAMPLE_BYTES]
    telling = telling.rpartition(b" ")[0] or telling if len(telling) == _SAMPLE_BYTES else telling
    favoured = _codec(detect(telling + b"\n"))
    texts = {page: telling.decode(page, "replace") for page in (*_ALPHABETS, favoured)}
    fits = {page: _fit(texts[page], letters.split()) for page, letters in _ALPHABETS.items()}
    accents = len(_HIGH_BYTE.findall(telling))
    if favoured not in (*fits, *_RARE_LATIN):
        in_runs = len(_HIGH_BYTE_IN_RUN.findall(telling)) > accents / 3
        if in_runs or max(fits.values()) < 0.9:
            return Guess(favoured, is_sure=False)

    trust = _STATISTICS_LEAD * min(1, len(set(_HIGH_BYTE.findall(telling))) / 3)
    if texts[favoured] != texts[WESTERN] and fits.get(favoured, 0) < max(fits.values()):
        trust = 0

    def merit(page: str) -> float:
        lead = _WESTERN_LEAD * (texts[page] == texts[WESTERN]) + trust * (texts[page] == texts[favoured])
        is_one_language = accents >= _MANY_ACCENTS and fits[page] > 0.99  # Which cannot be by chance.
        return fits[page] + lead + is_one_language

    best = max(fits, key=merit)
    if "\ufffd" in sample.decode(best, "replace"):
        return Guess("latin-1", is_sure=False)
    has_rival = texts[favoured] != texts[best] or max(fits.values()) > fits[best]
    return Guess(best, is_sure=best == WESTERN and not has_rival)


def _fit(text: str, alphabets: list[str]) -> float:
    """The share of the characters beyond ASCII that are in place, in the language that suits them best."""
    letters: Counter[str] = Counter()
    signs = total = 0
    for (before, character, after), count in Counter(_BEYOND_ASCII.findall(f" {text} ")).items():
        total += count
        if character in (_WITHIN_WORDS if before.isalpha() and after.isalpha() else _BESIDE_WORDS):
            signs += count
        elif not (character.isupper() and before.islower()) and not (after.isdigit() and not before.isalpha()):
            letters[character if character == "İ" else character.lower()] += count
    known = sum(letters[letter] for letter in set("".join(alphabets)))
    native = max(sum(letters[letter] for letter in alphabet) for alphabet in alphabets)
    return (signs + native + _FOREIGN_LETTER * (known - native)) / total
