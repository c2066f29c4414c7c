"""Which sources hold the same sort of thing. Customers and leads may match each other, but not people and firms."""

import math
from collections import Counter
from collections.abc import Container, Sequence
from itertools import combinations

from scipy.cluster.hierarchy import DisjointSet

from sameas.profiles.columns.column import NAME_KINDS, Kind
from sameas.profiles.columns.headers import suggested_kind
from sameas.profiles.columns.kinds import are_people
from sameas.profiles.loading import by_source
from sameas.profiles.relations import others_named
from sameas.profiles.settings import Settings
from sameas.profiles.values.words import plain
from sameas_loaders.profiles import Profile

SAMPLED = 5_000
# How much of their names' words two sources must have in common, if both are of people or neither, and if one is.
LEAST_OVERLAP, LEAST_OVERLAP_WITH_PEOPLE = 0.1, 0.4


def sorts_of(profiles: Sequence[Profile], settings: Settings) -> list[list[Profile]]:
    """Files are all of one sort, as are the nodes of one query. Each sort is in the order of its refs."""
    profiles = sorted(profiles, key=lambda profile: profile.ref)  # The order of rows and files must not matter.
    if not any(source.query is None for source in settings.nodes.values()) or len(own := by_source(profiles)) < 2:
        return [list(profiles)]
    samples = {source: members[:: len(members) // SAMPLED + 1] for source, members in own.items()}
    names = {source: _names(sample) for source, sample in samples.items()}
    refs = {source: {profile.ref for profile in members} for source, members in own.items()}

    def origin(source: str) -> str:
        return settings.nodes[source].query or f":{source}" if source in settings.nodes else ""

    sorts = DisjointSet(own)
    for one, other in combinations(own, 2):
        related = _lead_to(samples[one], refs[other]) or _lead_to(samples[other], refs[one])
        if origin(one) == origin(other) or (not related and _are_alike(names[one], names[other])):
            sorts.merge(one, other)
    return [[profile for profile in profiles if profile.source in sort] for sort in sorted(sorts.subsets(), key=min)]


def _lead_to(profiles: Sequence[Profile], others: Container[str]) -> bool:
    """As authors do to papers."""
    return 2 * sum(any(others_named(profile, others)) for profile in profiles) > len(profiles)


def _names(profiles: Sequence[Profile]) -> list[str]:
    """Or all values, where no attribute is called a name."""
    attributes = {value.attribute for profile in profiles for value in profile.attributes}
    naming = {name for name in attributes if suggested_kind(name) in (*NAME_KINDS, Kind.TITLE)} or attributes
    texts = (" ".join(value.text for value in each.attributes if value.attribute in naming) for each in profiles)
    return [text for text in texts if text]


def _are_alike(one: Sequence[str], other: Sequence[str]) -> bool:
    if not one or not other:
        return False
    people = are_people(one) + are_people(other)
    first, second = (Counter(word for name in names for word in plain(name).split()) for names in (one, other))
    shared = math.fsum(math.sqrt(first[word] * second[word]) for word in first.keys() & second.keys())
    overlap = shared / math.sqrt(max(first.total() * second.total(), 1))  # Bhattacharyya's.
    return people == 2 or overlap >= (LEAST_OVERLAP_WITH_PEOPLE if people else LEAST_OVERLAP)
