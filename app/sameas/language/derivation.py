"""The nouns that an English adjective may come from. Only a list of names can tell which of them exist."""

SHORTEST_STEM = 3
# Each ending of an adjective, with the endings that its noun may have.
_OF_PLACES = {
    "ian": ("", "ia", "y", "a", "e"),
    "an": ("", "a", "as", "e", "o"),
    "ese": ("", "a", "e"),
    "er": ("",),
}
_LEARNED = ("", "a", "e", "y", "um", "us", "is", "on")
_OF_THINGS = {
    "al": (*_LEARNED, "ium"),
    "ial": (*_LEARNED, "ium", "ia"),
    "ical": ("y", "ex", "ix", "ics"),
    "inal": ("en",),
    "geal": ("x", "gus"),
    "ic": (*_LEARNED, "ia", "ium", "ism", "s"),
    "atic": ("a", "as"),
    "tic": ("sis", "sia", "sy"),
    "cic": ("x",),
    "nic": ("",),
    "ar": _LEARNED,
    "ular": ("le", "", "el"),
    "ary": _LEARNED,
    "ous": _LEARNED,
    "ine": _LEARNED,
    "ian": ("", "y", "a"),
    "ac": ("um",),
}


def places_behind(adjective: str) -> list[str]:
    """Texas for Texan."""
    return _behind(adjective, _OF_PLACES)


def nouns_behind(adjective: str) -> list[str]:
    """Pancreas for pancreatic, and cortex for cortical."""
    return _behind(adjective, _OF_THINGS)


def _behind(adjective: str, endings: dict[str, tuple[str, ...]]) -> list[str]:
    stems = ((adjective.removesuffix(end), own) for end, own in endings.items() if adjective.endswith(end))
    return list(dict.fromkeys(stem + end for stem, own in stems if len(stem) >= SHORTEST_STEM for end in own))
