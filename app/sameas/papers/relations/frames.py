"""The frames of frames.toml: the ways of saying each predicate."""

import re
import tomllib
from dataclasses import dataclass
from pathlib import Path

_DATA = tomllib.loads(Path(__file__).with_name("frames.toml").read_text(encoding="utf-8"))


@dataclass(frozen=True)
class Frame:
    name: str
    predicate: str
    cue: re.Pattern[str]
    after: re.Pattern[str] | None
    attaches: str
    turned: bool
    authors: bool
    examples: bool
    lists: bool
    means: bool
    held: bool


def _ending(pattern: str) -> re.Pattern[str]:
    """Symbols are written with a space after each. An "a" before the mention is passed over."""
    return re.compile(rf"(?<!\S)(?:{pattern}) (?:a )?$")


FRAMES = tuple(
    Frame(
        name=name,
        predicate=frame["predicate"],
        cue=_ending(frame["cue"]),
        after=_ending(frame["after"]) if "after" in frame else None,
        attaches=frame["attaches"],
        turned=frame.get("turned", False),
        authors=frame.get("authors", False),
        examples=frame.get("examples", False),
        lists=frame.get("lists", False),
        means=frame.get("means", False),
        held=frame.get("held", False),
    )
    for name, frame in _DATA["frames"].items()
)
PREDICATES = tuple(dict.fromkeys(frame.predicate for frame in FRAMES))
VERB_CLASSES = {verb: name for name, verbs in _DATA["verbs"].items() for verb in verbs.split()}
GOOD_WORDS = frozenset(_DATA["words"]["good"].split())
KEPT_WORDS = frozenset(_DATA["words"]["kept"].split())
