"""The things of one document, gathered as it is read."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from sameas.profiles.values.words import plain
from sameas_loaders.profiles import Profile, Value

PERSON, LOCATION, ORGANISATION = "person", "location", "organisation"
Provenance = tuple[tuple[str, str], ...]


@dataclass(eq=False)
class Thing:
    id: str
    type: str
    name: str
    gender: str | None = None
    attributes: list[Value] = field(default_factory=list)
    relations: list[Value] = field(default_factory=list)

    def as_profile(self, source: str) -> Profile:
        # A place that begins with a house number is compared as an address.
        naming = {PERSON: "full name", ORGANISATION: "organisation"}.get(self.type)
        naming = naming or ("address" if self.name[0].isdigit() else "place name")
        attributes = [Value("type", self.type), Value(naming, self.name), *self.attributes]
        return Profile(source, self.id, tuple(dict.fromkeys(attributes)), tuple(dict.fromkeys(self.relations)))


class Things:
    def __init__(self) -> None:
        self.by_id: dict[str, Thing] = {}
        self._by_word: dict[str, list[Thing]] = {}

    def known(self, name: str, recent: Sequence[Thing] = ()) -> Thing | None:
        """The thing of this name, or the latest that it is short for, as `Smith` is for `John Smith`."""
        words = plain(name).split()
        if exact := self.by_id.get("-".join(words)):
            return exact
        longer = self._by_word.get(words[0], []) if words else []
        for thing in (*(thing for thing in recent if thing in longer), *reversed(longer)):
            own = plain(thing.name).split()
            if own[: len(words)] == words if thing.type == ORGANISATION else set(words) <= set(own):
                return thing
        return None

    def named(self, name: str, type: str) -> Thing:
        thing = self.known(name)
        if thing is None or (thing.type != type and plain(thing.name) != plain(name)):
            words = plain(name).split() or ["unnamed"]
            thing = self.by_id.setdefault("-".join(words), Thing("-".join(words), type, name))
            for word in words if type != LOCATION else ():
                self._by_word.setdefault(word, []).append(thing)
        return thing
