"""Profiles, their identities, and people's decisions about pairs."""

from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import APIRouter, Body, Depends, Path, Query, Response
from pydantic import Field

from sameas.profiles import api, linking, results
from sameas.profiles.loading import MANUAL_SOURCE
from sameas.profiles.results import CollectionInfo, Contribution, Decision
from sameas.util.progress import recorded
from sameas.web import limits, parameters, uploads
from sameas.web.parameters import AS_A_JOB, Kb, Limit, Name, Run, Save, StoredName
from sameas.web.responses import as_json
from sameas.web.uploads import Upload
from sameas.web.work.notes import keep_notes

Collection = Annotated[Name | None, Query(description="May be left out if there is only one.")]
Ref = Annotated[str, Path(min_length=1, max_length=limits.NAME_CHARACTERS, description="`source:id`, or the id alone.")]
_EXAMPLE = {"name": "Ann Lee", "born": "1980-02-01"}
router = APIRouter(tags=["Profiles"])


@dataclass(frozen=True)
class Profile:
    ref: str
    name: str
    cluster: str
    source: str
    id: str
    attributes: list[dict[str, str]]
    """In each, the first pair is the value and the others are its provenance, such as `from` and `to`."""
    relations: list[dict[str, str]]


@dataclass(frozen=True)
class Identity:
    cluster: str
    name: str
    members: list[Profile]


@dataclass(frozen=True)
class ProfileMatch:
    profile: Profile
    score: float
    matched: tuple[str, ...]


@dataclass(frozen=True)
class Pair:
    left: Profile
    right: Profile
    contributions: tuple[Contribution, ...]
    simsc: float
    rejsc: int
    threshold: float
    probability: float
    same: bool
    cfm: bool
    reason: str


@dataclass(frozen=True)
class Resolved:
    collection: str
    profiles: int
    identities: int
    clusters: dict[str, list[str]]
    """The refs of each identity's profiles."""
    inferred_unique: tuple[str, ...]
    expected_precision: float | None
    expected_recall: float | None
    doubts: tuple[str, ...]
    """Reasons not to trust the result."""


class Verdict(parameters.Body):
    left: Name
    right: Name
    same: bool
    by: Name | None = None


class IdentityCorrection(parameters.Body):
    entity: Annotated[Name | None, Field(description="An IRI or a name, or null if it is no entity.")]


def _profile(stored: results.StoredProfile) -> Profile:
    return Profile(ref=stored.ref, name=stored.name, cluster=stored.cluster, **stored.profile.as_object())


def _identity(identity: results.Identity) -> Identity:
    return Identity(identity.cluster, identity.name, list(map(_profile, identity.members)))


def _pair(pair: results.PairExplanation) -> Pair:
    return Pair(
        left=_profile(pair.left),
        right=_profile(pair.right),
        contributions=pair.contributions,
        simsc=pair.simsc,
        rejsc=pair.rejsc,
        threshold=pair.threshold,
        probability=pair.probability,
        same=pair.same,
        cfm=pair.cfm,
        reason=pair.reason,
    )


def resolved(done: results.Resolution) -> Resolved:
    clusters = {cluster: [member.ref for member in members] for cluster, members in done.clusters.items()}
    outlook = done.inferred_unique, done.expected_precision, done.expected_recall, done.doubts
    return Resolved(done.collection, len(done.profiles), len(clusters), clusters, *outlook)


@router.get("/collections")
def list_collections() -> list[CollectionInfo]:
    return api.list_collections()


@router.delete("/collections/{collection:path}", status_code=204)
def remove_collection(collection: StoredName) -> None:
    """Remove a collection with its profiles and decisions."""
    api.remove_collection(collection)


@router.post(
    "/profiles/resolve",
    response_model=Resolved,
    responses=AS_A_JOB,
    openapi_extra=uploads.documented_body(several=True),
)
def resolve_profiles(
    files: Annotated[list[Upload], Depends(uploads.uploaded_files)],
    run: Run,
    collection: Annotated[Name | None, Query(description="By default named after the files.")] = None,
    unique: Annotated[list[Name] | None, Query(description="Sources with no duplicates. By default inferred.")] = None,
    id: Annotated[Name | None, Query(description="The column of ids, if it is not `id`; `none` for none.")] = None,
    header: Annotated[bool | None, Query(description="Whether there is one, if it is not found rightly.")] = None,
    sheet: Name | None = None,
    save: Save = True,
) -> Response:
    """Load files, each in place of the source of its name, and find which records are the same thing."""

    def work() -> Response:
        with uploads.saved(files) as paths, recorded() as said:
            done = api.resolve_profiles(
                *paths, collection=collection, unique=unique, id_column=id, header=header, sheet=sheet, save=save
            )
        if save:
            keep_notes(done.collection, [*said, *done.doubts])
        return as_json(resolved(done))

    return run(work)


@router.get("/profiles")
def search_profiles(
    q: Annotated[Name, Query(description="Keywords, or `name John, lives_at 1 Brown until 2000`.")],
    collection: Collection = None,
    limit: Limit = 10,
) -> list[ProfileMatch]:
    hits = api.search_profiles(q, collection=collection, limit=limit)
    return [ProfileMatch(_profile(hit.found), hit.score, hit.matched) for hit in hits]


@router.post("/profiles", status_code=201)
def add_profiles(
    records: Annotated[list[dict[str, Any]], Body(min_length=1, max_length=limits.PROFILES, examples=[[_EXAMPLE]])],
    collection: Collection = None,
    source: Name = MANUAL_SOURCE,
) -> list[Identity]:
    """Store records, and give the identity that each now belongs to. A record is flat, or has `attributes`."""
    return list(map(_identity, api.add_profiles(records, collection=collection, source=source)))


@router.get("/profiles/{profile:path}")
def get_identity(profile: Ref, collection: Collection = None) -> Identity:
    """All profiles of the thing that this profile, or this cluster id, stands for."""
    return _identity(api.get_identity(profile, collection=collection))


@router.put("/profiles/{profile:path}")
def update_profile(
    profile: Ref, record: Annotated[dict[str, Any], Body(examples=[_EXAMPLE])], collection: Collection = None
) -> Identity:
    """Replace a profile's values, and resolve it again."""
    return _identity(api.update_profile(profile, record, collection=collection))


@router.delete("/profiles/{profile:path}", status_code=204)
def delete_profile(profile: Ref, collection: Collection = None) -> None:
    api.delete_profiles([profile], collection=collection)


@router.get("/review")
def review_queue(collection: Collection = None, limit: Limit = 20) -> list[Pair]:
    """The undecided pairs whose answers would tell most."""
    return list(map(_pair, api.review_queue(collection=collection, limit=limit)))


@router.get("/pair")
def explain_pair(left: Name, right: Name, collection: Collection = None) -> Pair:
    """What each field says for and against two profiles being one thing."""
    return _pair(api.explain_pair(left, right, collection=collection))


@router.post("/decisions", status_code=201)
def decide_pair(verdict: Verdict, collection: Collection = None) -> Decision:
    """Say that two profiles are, or are not, one thing. It takes effect at once and outlives every rerun."""
    return api.decide_pair(verdict.left, verdict.right, verdict.same, collection=collection, by=verdict.by)


@router.delete("/decisions/{number}")
def undo_decision(number: int, collection: Collection = None) -> Decision:
    return api.undo_decision(number, collection=collection)


@router.put("/corrections/profiles/{profile:path}", status_code=204)
def correct_identity(profile: Ref, correction: IdentityCorrection, kb: Kb, collection: Collection = None) -> None:
    """Say which entity a profile's identity is. No rerun and no reload of the knowledge base changes it."""
    linking.correct_identity(profile, correction.entity, kb, collection=collection)


@router.delete("/corrections/profiles/{profile:path}", status_code=204)
def forget_identity_correction(profile: Ref, kb: Kb, collection: Collection = None) -> None:
    linking.forget_identity_correction(profile, kb, collection=collection)
