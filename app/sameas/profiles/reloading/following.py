"""Where each record of a source has gone in its new file. Where that is not sure, it has gone nowhere."""

from collections import Counter, defaultdict, deque
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from rapidfuzz.distance import DamerauLevenshtein

from sameas.profiles.columns.column import NAME_KINDS, Kind
from sameas.profiles.relations import Columns
from sameas_loaders.profiles import Profile, Value

Content = frozenset[str]
_NAMING = (*NAME_KINDS, Kind.TITLE)
# A household shares its address and its telephone, but not these.
_PERSONAL = (*_NAMING, Kind.DATE, Kind.IDENTIFIER, Kind.GENDER)
_BEGIN_A_NAME = (Kind.PERSON, Kind.GIVEN, Kind.TITLE)
_RENUMBERED_SHARE = 0.01
_MOST_SUSPECTS = 20


def content_of(profile: Profile) -> Content:
    """The values alone, so that a header may be renamed and columns may change places."""
    return frozenset(map(_plain, profile.attributes + profile.relations))


def names_of(profile: Profile, columns: Columns) -> Content:
    return frozenset(_plain(value) for value in profile.attributes if _kind(profile, value, columns) in _NAMING)


def follow(before: Sequence[Profile], after: Sequence[Profile], columns: Columns, has_ids: bool) -> dict[str, str]:
    """The new ref of each record of one source that is found again. No two get the same."""
    by_ref = {profile.ref: profile for profile in after} if has_ids else {}
    moves = {
        old.ref: old.ref
        for old in before
        if (new := by_ref.get(old.ref)) and (new == old or content_of(new) == content_of(old))
    }
    moved = _identical(*_rest(before, after, moves))
    moves |= moved
    gone, come = _rest(before, after, moves)
    if not gone or not come:
        return moves
    edits, by_ref = _Edits(columns, _rewritten_attributes(before, after, columns)), {new.ref: new for new in come}
    # Some exports number their rows afresh each time. Then an id says nothing.
    if has_ids and len(moved) <= _RENUMBERED_SHARE * len(moves):
        kept = {old.ref: old.ref for old in gone if old.ref in by_ref and edits.resembles(old, by_ref[old.ref])}
        if len(moves) + len(kept) >= min(len(before), len(after)) / 2:
            return moves | kept
    return moves | _edited(gone, come, edits)


def _rest(before: Sequence[Profile], after: Sequence[Profile], moves: dict[str, str]) -> tuple[list[Profile], ...]:
    taken = set(moves.values())
    return [each for each in before if each.ref not in moves], [each for each in after if each.ref not in taken]


def _identical(gone: Iterable[Profile], come: Iterable[Profile]) -> dict[str, str]:
    """Rows that are wholly alike keep their order."""
    unclaimed: dict[Content, deque[str]] = defaultdict(deque)
    for profile in sorted(come, key=_row_order):
        unclaimed[content_of(profile)].append(profile.ref)
    in_order = sorted(gone, key=_row_order)
    return {old.ref: twins.popleft() for old in in_order if (twins := unclaimed.get(content_of(old)))}


@dataclass(frozen=True)
class _Edits:
    columns: Columns
    rewritten: Collection[str]
    """The attributes that were dropped or changed throughout, and so tell nothing of one record."""

    def resembles(self, old: Profile, new: Profile) -> bool:
        """Enough where the id has stayed: its name, or its first name and half of the rest, or all the rest."""
        content, names = content_of(new), names_of(old, self.columns)
        others = [value for value in self._telling(old) if _plain(value) not in names]
        kept = [_plain(value) in content for value in others]
        same_dates = all(_plain(value) in content for value in others if _kind(old, value, self.columns) is Kind.DATE)
        if names and all(name in content or _has_respelling(name, content) for name in names):
            return same_dates or any(kept)  # A namesake has another date, and nothing else in common.
        keeps_half = 2 * sum(kept) >= len(kept) > 0
        if not names or (len(kept) > 2 and all(kept)):
            return keeps_half
        # As after a marriage. The family name would not do, since relatives share it.
        given = (value for value in old.attributes if _kind(old, value, self.columns) in _BEGIN_A_NAME)
        first_names = {_plain(value).split()[0] for value in given if "," not in value.text}
        return keeps_half and same_dates and any(text.partition(" ")[0] in first_names for text in content)

    def keeps_all(self, old: Profile, new: Profile) -> bool:
        return content_of(new).issuperset(map(_plain, self._telling(old)))

    def is_edit(self, old: Profile, new: Profile) -> bool:
        """Enough for a record with no id: most of its values, and all that are its own but for one slip."""
        content, telling = content_of(new), self._telling(old)
        lost = [value for value in telling if _plain(value) not in content]
        personal = [_plain(value) for value in lost if _kind(old, value, self.columns) in _PERSONAL]
        if personal and not (len(lost) == 1 and _has_respelling(personal[0], content - content_of(old))):
            return False
        return len(lost) < len(telling) / 2

    def _telling(self, profile: Profile) -> list[Value]:
        return [value for value in profile.attributes if value.attribute not in self.rewritten]


def _edited(gone: Sequence[Profile], come: Sequence[Profile], edits: _Edits) -> dict[str, str]:
    """An heir must be the only one, and of no other record. One that has every value comes before one that has not."""
    holders = defaultdict(list)
    for profile in come:
        for text in content_of(profile):
            holders[text].append(profile)
    heirs = {}
    for old in gone:
        shared = (holders.get(text, []) for text in content_of(old))
        suspects = {new.ref: new for sharing in shared if len(sharing) <= _MOST_SUSPECTS for new in sharing}
        found = [new for new in suspects.values() if edits.is_edit(old, new)]
        whole = [new for new in found if edits.keeps_all(old, new)]
        if len(whole or found) == 1:
            heirs[old.ref] = (whole or found)[0].ref, bool(whole)
    claims = Counter(heirs.values())
    return {
        old: new for old, (new, whole) in heirs.items() if claims[new, whole] == 1 and (whole or not claims[new, True])
    }


def _rewritten_attributes(before: Sequence[Profile], after: Sequence[Profile], columns: Columns) -> set[str]:
    """Such as the time of the export. Names never count as that: a file of strangers has changed them all too."""
    present = {_plain(value) for profile in after for value in profile.attributes}
    kept: dict[str, list[bool]] = defaultdict(list)
    for profile in before:
        for value in profile.attributes:
            if _kind(profile, value, columns) not in _NAMING:
                kept[value.attribute].append(_plain(value) in present)
    return {attribute for attribute, found in kept.items() if len(found) > 2 and sum(found) < len(found) / 5}


def _has_respelling(text: str, others: Iterable[str]) -> bool:
    """One slip in a letter. Another digit makes another model, date or number."""
    digits = [*filter(str.isdigit, text)]
    return len(text) > 5 and any(
        DamerauLevenshtein.distance(text, other, score_cutoff=1) <= 1 and [*filter(str.isdigit, other)] == digits
        for other in others
    )


def _kind(profile: Profile, value: Value, columns: Columns) -> Kind | None:
    column = columns.get((profile.source, value.attribute))
    return column.kind if column else None


def _plain(value: Value) -> str:
    return " ".join(value.text.casefold().split())


def _row_order(profile: Profile) -> tuple[int, str]:
    return len(profile.id), profile.id
