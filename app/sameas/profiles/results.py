"""What the functions of `api` return."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from sameas.profiles.columns.column import Column
from sameas.util.frames import Rows, Tabular, distinct_names
from sameas_loaders.profiles import Profile


@dataclass(frozen=True, slots=True)
class StoredProfile:
    profile: Profile
    name: str
    cluster: str

    @property
    def ref(self) -> str:
        return self.profile.ref


@dataclass(frozen=True, slots=True)
class Survivor:
    cluster: str
    profiles: tuple[str, ...]
    confidence: float | None
    values: Mapping[str, str]
    origins: Mapping[str, str]
    """For each field, the profile that its value is from."""


@dataclass(frozen=True)
class Survivors(Tabular):
    """One record for each cluster."""

    fields: tuple[str, ...]
    records: tuple[Survivor, ...]

    def _rows(self) -> Rows:
        ours = ["cluster", "cluster_size", "confidence", "profiles", *(f"{name}_from" for name in self.fields)]
        rows = (
            [
                *map(each.values.get, self.fields),
                *(each.cluster, len(each.profiles), each.confidence, " ".join(each.profiles)),
                *map(each.origins.get, self.fields),
            ]
            for each in self.records
        )
        return Rows([*self.fields, *distinct_names(ours, self.fields)], rows)


@dataclass(frozen=True)
class Findings:
    """What a report tells of the pairs."""

    together: tuple[int, ...]
    apart: tuple[int, ...]
    """How many pairs in one cluster, and in two, have a probability up to 0.05, up to 0.1, and so on."""
    weights: Mapping[str, tuple[float, float]]
    """For each field, the bits that the same value gives, and that another does."""
    samples: Mapping[str, tuple[tuple[str, str, float], ...]]
    """Some sure, doubtful and refused pairs, each with its probability."""
    min_score: float


@dataclass(frozen=True)
class Resolution(Tabular):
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
    confidence: Mapping[str, float] = field(default_factory=dict, repr=False, hash=False)
    """For each cluster, the probability of the weakest match that holds it together."""
    _findings: Findings | None = field(default=None, repr=False, compare=False)

    @property
    def clusters(self) -> Mapping[str, list[StoredProfile]]:
        found: dict[str, list[StoredProfile]] = {}
        for stored in self.profiles:
            found.setdefault(stored.cluster, []).append(stored)
        return found

    def survivors(self, keep: str | Sequence[str] = ()) -> Survivors:
        """One record for each cluster, with the commonest and then the fullest value of each field.

        `keep` has rules that come before those, such as `newest:updated` and `phone=source:crm`.
        """
        from sameas.profiles.output.survivors import survivors

        return survivors(self.profiles, self.columns, self.confidence, [keep] if isinstance(keep, str) else keep)

    def _rows(self) -> Rows:
        from sameas.profiles.output.records import clustered_rows

        return clustered_rows(self.profiles, self.confidence, self._given or {})

    def _frame(self) -> Any:
        from sameas.profiles.output.records import clustered_frame

        return clustered_frame(self.profiles, self.confidence, self._given or {})


@dataclass(frozen=True)
class CollectionInfo:
    name: str
    profiles: int
    identities: int
    decisions: int
    unique: tuple[str, ...]
    columns: tuple[Column, ...]
    min_score: float = 0.5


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
