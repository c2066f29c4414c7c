"""What the functions of `api` return."""

from collections.abc import Mapping
from dataclasses import dataclass

from sameas.profiles.columns.column import Column
from sameas_loaders.profiles import Profile


@dataclass(frozen=True, slots=True)
class StoredProfile:
    profile: Profile
    name: str
    cluster: str

    @property
    def ref(self) -> str:
        return self.profile.ref


@dataclass(frozen=True)
class Resolution:
    collection: str
    profiles: tuple[StoredProfile, ...]
    columns: tuple[Column, ...]
    unique: tuple[str, ...]
    compared_pairs: int
    threshold: float
    rules: tuple[str, ...]
    inferred_unique: tuple[str, ...] = ()
    """The sources that seemed to have no duplicates, where `unique` was not given."""
    expected_precision: float | None = None
    expected_recall: float | None = None
    """Over pairs, by the model's own probabilities. None where there are no pairs to speak of."""
    doubts: tuple[str, ...] = ()
    """Reasons not to trust the result, each with what to do."""

    @property
    def clusters(self) -> Mapping[str, list[StoredProfile]]:
        found: dict[str, list[StoredProfile]] = {}
        for stored in self.profiles:
            found.setdefault(stored.cluster, []).append(stored)
        return found


@dataclass(frozen=True)
class CollectionInfo:
    name: str
    profiles: int
    identities: int
    decisions: int
    unique: tuple[str, ...]
    columns: tuple[Column, ...]


@dataclass(frozen=True)
class Decision:
    number: int
    left: str
    right: str
    same: bool
    by: str
    at: str


@dataclass(frozen=True)
class Identity:
    """The profiles of one thing."""

    cluster: str
    name: str
    members: tuple[StoredProfile, ...]


@dataclass(frozen=True)
class SearchHit:
    found: StoredProfile
    score: float
    matched: tuple[str, ...]
    """The values that answer the query, each as `attribute: value`."""


@dataclass(frozen=True)
class Contribution:
    field: str
    left: tuple[str, ...]
    right: tuple[str, ...]
    agreement: str
    """Such as `same`, `variant`, `60% alike`, `different`, or `missing` where there is nothing to compare."""
    score: float
    key: bool


@dataclass(frozen=True)
class PairExplanation:
    left: StoredProfile
    right: StoredProfile
    contributions: tuple[Contribution, ...]
    """Their scores add up to `simsc`. The last may be no field's, but what the other profiles say."""
    simsc: float
    rejsc: int
    threshold: float
    probability: float
    same: bool
    """Whether the two are in one cluster."""
    cfm: bool
    reason: str
