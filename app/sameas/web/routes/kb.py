"""Knowledge bases and their entities."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, Depends, Query, Response
from pydantic import Field

from sameas.explore.api import about
from sameas.explore.results import About
from sameas.kb import api
from sameas.kb.api import KbMatch, KnowledgeBase
from sameas.web import uploads
from sameas.web.parameters import AS_A_JOB, Body, Kb, Limit, Name, Run, ServerSettings, StoredName
from sameas.web.responses import as_json
from sameas.web.uploads import Upload
from sameas.web.work import kbs
from sameas.web.work.kbs import KbDetails, RoleName

router = APIRouter(tags=["Knowledge bases"])


@dataclass(frozen=True)
class KbThing:
    iri: str
    name: str
    description: str | None


class Roles(Body):
    roles: Annotated[dict[Name, RoleName], Field(max_length=1_000, examples=[{"Trading as": "aliases"}])]


@router.get("/kbs")
def list_kbs(settings: ServerSettings) -> list[KnowledgeBase]:
    """The loaded knowledge bases, the server's `--kb` first."""
    return sorted(api.list_kbs(), key=lambda each: each.name != settings.kb)


@router.post("/kbs", response_model=KbDetails, responses=AS_A_JOB, openapi_extra=uploads.documented_body(several=True))
def load_kb(
    files: Annotated[list[Upload], Depends(uploads.uploaded_files)],
    run: Run,
    name: Annotated[Name | None, Query(description="By default the first file's.")] = None,
    replace: Annotated[bool, Query(description="Replace the one of that name. Links follow their entities.")] = False,
    skip_bad: Annotated[bool, Query(description="Count and skip lines that cannot be read.")] = False,
) -> Response:
    """Load files as a knowledge base. They are kept, so that the roles of their columns can be changed."""
    return run(lambda: as_json(kbs.upload(files, name, replace, skip_bad)))


@router.delete("/kbs/{name}", status_code=204)
def drop_kb(name: StoredName) -> None:
    """Remove a knowledge base, with the links to it and people's decisions about them."""
    api.drop_kb(name)


@router.get("/kb")
def get_kb(kb: Kb) -> KbDetails:
    """What it holds, and what each column or predicate was understood as."""
    return kbs.details(kb)


@router.post("/kb/roles", response_model=KbDetails, responses=AS_A_JOB)
def change_roles(changed: Roles, kb: Kb, run: Run) -> Response:
    """Load an uploaded knowledge base again, with other roles for these columns."""
    return run(lambda: as_json(kbs.change_roles(kb, changed.roles)))


@router.get("/kb/things")
def browse_kb(
    kb: Kb,
    after: Annotated[Name | None, Query(description="The last IRI of the page before.")] = None,
    limit: Limit = 50,
) -> list[KbThing]:
    return [KbThing(**row) for row in api.browse_kb(kb, after or "", limit)]


@router.get("/entities")
def search_entities(q: Annotated[Name, Query(examples=["Paris"])], kb: Kb, limit: Limit = 10) -> list[KbMatch]:
    """Entities by name: exact matches first, then near ones."""
    return api.search_kb(q, kb, limit=limit)


@router.get("/about")
def about_entity(
    entity: Annotated[Name, Query(description="An IRI or a name.", examples=["Paris"])], kb: Kb, limit: Limit = 20
) -> About:
    """An entity's facts, and up to `limit` each of the sentences, cells, profiles and concepts that refer to it."""
    return about(entity, kb, limit=limit)
