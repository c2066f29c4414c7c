"""What a column's name suggests, in English and a few other European languages."""

import re

from sameas.language.words import word_set
from sameas.names.normalise import fold
from sameas.profiles.columns.column import Kind

_WORD_START = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=\d)")


_NAME = word_set("name names fullname nom nombre nome naam alias aka nickname")
_GIVEN = word_set("firstname givenname forename forenames fname vorname prenom voornaam")
_FAMILY = word_set("surname lastname familyname lname nachname familienname apellido apellidos cognome achternaam")
_ORGANISATION = word_set("org organisation organization company business firm firma supplier vendor")
_TITLE = word_set("title titel titre titulo label product")
_BIRTH = word_set("dob birth birthdate birthday born bdate dateofbirth geburtsdatum naissance nacimiento geboortedatum")
_DATE = word_set("date datum fecha year time timestamp created updated modified")
_DATE_PARTS = {
    word: words.split()[0]
    for words in ("year yr yyyy jahr annee ano jaar", "month mon mm monat mois mes maand", "day dd tag jour dia dag")
    for word in words.split()
}
_ISSUED_ONCE = word_set(
    "ssn security passport licence license national tax vat ein lei duns isbn doi orcid ean gtin upc vin"
)
_IDENTIFIER = word_set("id identifier number no nr num code key sku ref account iban") | _ISSUED_ONCE
_QUALIFIER = word_set("type kind status category role")
_REGION = word_set("country state province region county land pays pais")
# The first kind with a word in the header wins: `email address` is no street.
_BY_WORD = (
    (Kind.EMAIL, word_set("email mail courriel correo")),
    (Kind.PHONE, word_set("phone telephone tel mobile cell fax telefon telefono telefoon")),
    (Kind.GENDER, word_set("gender sex geschlecht sexe sexo")),
    (Kind.POSTCODE, word_set("zip zipcode postcode postal post plz cap cep")),
    (Kind.PLACE, word_set("city town suburb locality village municipality ort stadt ville ciudad plaats")),
    (Kind.STREET, word_set("street address addr house strasse adresse anschrift rue calle direccion straat adres")),
    (Kind.NUMBER, word_set("price amount cost total balance salary lat latitude lon lng longitude weight height age")),
)
# Names of other things than the record itself.
_OTHERS = word_set(
    "mother father spouse parent partner child contact employer manager director owner agent author user file "
    "program programme category group department country state city street bank brand"
)


def header_words(name: str) -> list[str]:
    return fold(_WORD_START.sub(" ", name)).split()


def suggested_kind(name: str) -> Kind | None:
    """PERSON stands for any name of the record itself; its values tell whether it is a person's."""
    words = set(header_words(name))
    if words & _QUALIFIER or (words & _REGION and not words & _BIRTH):
        return Kind.CATEGORY
    if words & _BIRTH:
        return Kind.TEXT if words & {"place", "city", "town", "country"} else Kind.DATE
    for kind, signs in _BY_WORD:
        if words & signs and not (kind == Kind.STREET and words & {"web", "ip", "url"}):
            return kind
    if not words & _OTHERS and (naming := _kind_of_name(words)):
        return naming
    if words & _DATE:
        return Kind.DATE
    return Kind.IDENTIFIER if words & _IDENTIFIER else None


def _kind_of_name(words: set[str]) -> Kind | None:
    named = bool(words & _NAME) or len(words) == 1
    given = bool(words & _GIVEN or (words & {"first", "given", "christian"} and (named or words & _FAMILY)))
    family = bool(words & _FAMILY or (named and words & {"last", "family", "maiden"}))
    if given and family:
        return Kind.PERSON
    if given or family:
        return Kind.GIVEN if given else Kind.FAMILY
    if named and "middle" in words:
        return Kind.MIDDLE
    if words & (_ORGANISATION | _TITLE) and named:
        return Kind.TITLE
    return Kind.PERSON if words & _NAME else None


def date_part(name: str) -> str | None:
    """`year`, `month` or `day`, for a column that names one of them."""
    named = {_DATE_PARTS[word] for word in header_words(name) if word in _DATE_PARTS}
    return named.pop() if len(named) == 1 else None


def without_date_part(name: str) -> str:
    return " ".join(word for word in header_words(name) if word not in _DATE_PARTS)


def is_birth(name: str) -> bool:
    return bool(_BIRTH.intersection(header_words(name)))


def is_issued_once(name: str) -> bool:
    return bool(_ISSUED_ONCE.intersection(header_words(name)))


def is_type(name: str) -> bool:
    """The column that tells people from places and organisations."""
    return header_words(name) in (["type"], ["entity", "type"], ["record", "type"])
