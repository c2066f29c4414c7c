"""People's decisions about which entity an identity is. Each is tied to a record's values, and to its cluster."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Sequence

from sameas.kb.links import Decision
from sameas.names.normalise import fold
from sameas.profiles.results import StoredProfile


def scope_of(collection: str) -> str:
    return f"collection:{collection}"


def place_of(stored: StoredProfile, profiles: Iterable[StoredProfile]) -> str:
    """Values that a record of another cluster has too do not tell which is meant."""
    content = _content(stored)
    rivals = (each for each in profiles if each.name == stored.name and each.cluster != stored.cluster)
    return f"{stored.cluster} {'-' if content in map(_content, rivals) else content} {fold(stored.name)}"


def _content(stored: StoredProfile) -> str:
    values = sorted(fold(value.text) for value in stored.profile.attributes)
    return hashlib.blake2b(ascii(values).encode(), digest_size=8).hexdigest()


def clusters_of(decisions: Iterable[Decision], profiles: Sequence[StoredProfile]) -> dict[Decision, str | None]:
    """Where each decision's record is now: in the only cluster with its values, or in its old one under its name."""
    if not (decisions := list(decisions)):
        return {}
    holders, names = defaultdict(set), set()
    for stored in profiles:
        holders[_content(stored)].add(stored.cluster)
        names.add((stored.cluster, fold(stored.name)))
    found = {}
    for decision in decisions:
        cluster, content, name = decision.place.split(" ", 2)
        stayed = cluster if (cluster, name) in names else None
        found[decision] = min(holders[content]) if len(holders[content]) == 1 else stayed
    return found
