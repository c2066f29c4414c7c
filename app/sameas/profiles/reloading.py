"""Replacing the profiles of some sources, without losing what people decided about them."""

from collections import defaultdict, deque
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from sameas.profiles.runs import Contents
from sameas.util.progress import warn
from sameas_loaders.profiles import Profile


def with_sources(
    old: Contents, loaded: Sequence[Profile], sources: Collection[str], numbered: Collection[str] = ()
) -> Contents:
    """`old` with these sources' profiles replaced. In the `numbered` sources, ids are only row numbers."""
    kept = [profile for profile in old.profiles if profile.source not in sources]
    moves = _follow_rows(
        [profile for profile in old.profiles if profile.source in numbered],
        [profile for profile in loaded if profile.source in numbered],
    )
    clusters = {moved: cluster for ref, cluster in old.clusters.items() if (moved := moves.get(ref, ref))}
    decisions = []
    for decision in old.decisions:
        left, right = moves.get(decision.left, decision.left), moves.get(decision.right, decision.right)
        if left and right:
            decisions.append(replace(decision, left=min(left, right), right=max(left, right)))
    if lost := len(old.decisions) - len(decisions):
        warn(f"Dropping {lost} decisions about rows that are gone or much changed. An id column would keep them.")
    return Contents([*loaded, *kept], clusters, decisions)


def _follow_rows(before: Sequence[Profile], after: Sequence[Profile]) -> Mapping[str, str | None]:
    """Where each row has gone, judged by its content: sorting a file must not hand a decision to another row."""
    unclaimed: dict[tuple[str, frozenset[object]], deque[Profile]] = defaultdict(deque)
    for profile in sorted(after, key=_row_order):
        unclaimed[_content(profile)].append(profile)
    moves: dict[str, str | None] = {}
    edited = []
    for profile in sorted(before, key=_row_order):
        if twins := unclaimed.get(_content(profile)):
            moves[profile.ref] = twins.popleft().ref
        else:
            edited.append(profile)

    # An edited row is the one new row that has most of its values, among them one that no other new row has.
    holders = defaultdict(list)
    for profile in (profile for twins in unclaimed.values() for profile in twins):
        for value in profile.attributes:
            holders[profile.source, value].append(profile)
    taken = set()
    for profile in edited:
        suspects = {found[0] for value in profile.attributes if len(found := holders[profile.source, value]) == 1}
        own = set(profile.attributes)
        heirs = [new.ref for new in suspects if len(own.intersection(new.attributes)) > len(own) / 2]
        moves[profile.ref] = heirs[0] if len(heirs) == 1 and heirs[0] not in taken else None
        taken.update(heirs)
    return moves


def _content(profile: Profile) -> tuple[str, frozenset[object]]:
    return profile.source, frozenset(profile.attributes + profile.relations)


def _row_order(profile: Profile) -> tuple[int, str]:
    return len(profile.id), profile.id
