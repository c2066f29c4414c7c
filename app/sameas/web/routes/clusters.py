"""A collection's clusters, its columns and its threshold, and its downloads."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Query, Response
from pydantic import Field

from sameas.profiles import api, browsing
from sameas.profiles.browsing import ChangingPair, Clusters, ClusterTable, Histogram
from sameas.profiles.results import CollectionInfo, Decision
from sameas.profiles.settings import HIGHEST_MIN_SCORE, LOWEST_MIN_SCORE
from sameas.reports.profiles import resolution_report
from sameas.web.parameters import AS_A_JOB, Body, Limit, Name, Offset, Run
from sameas.web.responses import as_json, report_file, rows_file
from sameas.web.routes.profiles import Collection, Resolved, resolved
from sameas.web.work.notes import notes_of

MinScore = Annotated[
    float, Field(ge=LOWEST_MIN_SCORE, le=HIGHEST_MIN_SCORE, description="The least chance of a match.")
]
router = APIRouter(tags=["Profiles"])


@dataclass(frozen=True)
class Overview:
    collection: CollectionInfo
    messages: Sequence[str]
    """What was said when its files were uploaded."""


@dataclass(frozen=True)
class Queue:
    total: int
    pairs: list[tuple[str, str]]


class Changes(Body):
    columns: Annotated[
        dict[Name, dict[Name, Any]],
        Field(
            description="By source and header, as in the file of --config.",
            examples=[{"customers": {"Notes": "ignore", "Tel": {"kind": "phone"}}}],
        ),
    ] = {}  # noqa: RUF012  Pydantic copies it.
    min_score: MinScore | None = None


class Stranger(Body):
    profile: Name
    by: Name | None = None


@router.get("/collection")
def get_collection(collection: Collection = None) -> Overview:
    found = api.describe_collection(collection)
    return Overview(found, notes_of(found.name))


@router.post("/collection/rerun", response_model=Resolved, responses=AS_A_JOB)
def rerun_collection(changes: Changes, run: Run, collection: Collection = None) -> Response:
    """Resolve it again with other columns, or another least score. Decisions stay."""
    return run(lambda: as_json(resolved(browsing.reconfigure(collection, changes.columns, changes.min_score))))


@router.get("/collection/histogram")
def get_histogram(collection: Collection = None) -> Histogram:
    return browsing.histogram(collection)


@router.get("/collection/changing")
def get_changing_pairs(min_score: Annotated[MinScore, Query()], collection: Collection = None) -> list[ChangingPair]:
    """Some pairs that this least score would make matches, or would no longer. Nothing is changed."""
    return browsing.changing_pairs(collection, min_score)


@router.get("/collection/queue")
def get_queue(collection: Collection = None, limit: Limit = 20) -> Queue:
    """How many pairs are left to review, and the first of them. `/pair` explains one."""
    pairs, total = browsing.pairs_to_review(collection, limit)
    return Queue(total, pairs)


@router.post("/collection/download", response_class=Response, responses=AS_A_JOB)
def download_collection(
    run: Run,
    collection: Collection = None,
    format: Literal["xlsx", "csv", "html"] = "xlsx",
    survivors: Annotated[bool, Query(description="One record for each cluster, in place of every record.")] = False,
    keep: Annotated[tuple[Name, ...], Query(max_length=100, description="Which value survives, as in --keep.")] = (),
) -> Response:
    """The records with their clusters, as they are now; or with html a report."""

    def work() -> Response:
        found = api.stored_resolution(collection=collection)
        if format == "html":
            return report_file(resolution_report(found, notes_of(found.collection)), found.collection)
        listed = found.survivors(keep)._rows() if survivors else found._rows()
        name = f"{found.collection}-{'survivors' if survivors else 'clusters'}"
        return rows_file(listed.header, listed.rows, name, format)

    return run(work)


@router.get("/clusters")
def list_clusters(
    collection: Collection = None,
    order: Literal["largest", "doubtful"] = "largest",
    offset: Offset = 0,
    limit: Limit = 50,
) -> Clusters:
    """Those that have several profiles."""
    return browsing.list_clusters(collection, order == "doubtful", offset, limit)


@router.get("/cluster")
def get_cluster(
    of: Annotated[Name, Query(description="A profile, or a cluster's id.")],
    collection: Collection = None,
    limit: Limit = 100,
) -> ClusterTable:
    """Its profiles side by side, and the pairs among them."""
    return browsing.cluster_table(of, collection, limit)


@router.post("/cluster/exclude", status_code=201)
def exclude_profile(stranger: Stranger, collection: Collection = None) -> list[Decision]:
    """Say that a profile does not belong to its cluster. That rejects each of its matches."""
    return browsing.exclude(stranger.profile, collection, stranger.by)
