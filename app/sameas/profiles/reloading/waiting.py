"""Decisions whose records have gone. Each keeps a digest of both, and is taken up again when they are back."""

import hashlib
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from sameas.errors import UsageError
from sameas.profiles.consistency import refuse_contradiction
from sameas.profiles.relations import Columns
from sameas.profiles.reloading.following import content_of, names_of
from sameas.profiles.results import Decision
from sameas.profiles.store.decisions import Trace, Waiting, standing
from sameas_loaders.profiles import Profile


def trace_of(profile: Profile, columns: Columns) -> Trace:
    names = tuple(sorted(_digest([name]) for name in names_of(profile, columns)))
    return Trace(profile.ref, _digest(content_of(profile)), names)


class Returns:
    """Finds a traced record among those that a load has brought."""

    def __init__(self, arrivals: Iterable[Profile], numbered: Collection[str]) -> None:
        self._by_ref: dict[str, Profile] = {}
        self._by_content: dict[tuple[str, str], list[str]] = defaultdict(list)
        for profile in arrivals:
            self._by_content[profile.source, _digest(content_of(profile))].append(profile.ref)
            if profile.source not in numbered:
                self._by_ref[profile.ref] = profile

    def find(self, trace: Trace) -> str | None:
        """The one with all its values, or else with its id and its name."""
        alike = self._by_content.get((trace.ref.partition(":")[0], trace.content), [])
        if alike:
            return trace.ref if trace.ref in alike else alike[0] if len(alike) == 1 else None
        holder = self._by_ref.get(trace.ref)
        has_name = holder and trace.names and {_digest([text]) for text in content_of(holder)}.issuperset(trace.names)
        return trace.ref if has_name else None


def is_of(trace: Trace, profile: Profile | None) -> bool:
    return profile is not None and _digest(content_of(profile)) == trace.content


def between(decision: Decision, one: str, other: str) -> Decision:
    return replace(decision, left=min(one, other), right=max(one, other))


def taken_up(found: Mapping[Waiting, Decision], active: Sequence[Decision]) -> dict[Waiting, Decision]:
    """Those that no later decision contradicts."""
    accepted: dict[Waiting, Decision] = {}
    for waiting, decision in sorted(found.items(), key=lambda pair: -pair[1].number):
        history = sorted([*active, *accepted.values(), decision], key=lambda each: each.number)
        try:
            refuse_contradiction(standing(history), decision)
        except UsageError:
            continue
        accepted[waiting] = decision
    return accepted


def _digest(texts: Iterable[str]) -> str:
    return hashlib.blake2b("\0".join(sorted(texts)).encode(errors="replace"), digest_size=12).hexdigest()
