"""Building papers, and the stored ones."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from fastapi import APIRouter, Depends, Query, Request, Response
from pydantic import Field

from sameas.papers import api
from sameas.papers.results import Paper, StoredPaper
from sameas.web import uploads
from sameas.web.parameters import AS_A_JOB, Body, Name, Run, Save, ServerSettings, StoredName, Text
from sameas.web.responses import as_json
from sameas.web.uploads import Upload
from sameas_loaders.papers import Manuscript, read_papers

TITLE_IN_ID = 60
router = APIRouter(tags=["Papers"])


class PaperText(Body):
    text: Annotated[Text, Field(examples=["We present a dependency parser. The parser uses a beam search."])]


async def _given(request: Request) -> list[Upload] | PaperText:
    if uploads.is_multipart(request):
        return await uploads.uploaded_files(request)
    uploads.require_json(request)
    return PaperText.model_validate_json(await request.body())


@router.post(
    "/papers",
    response_model=list[Paper],
    responses=AS_A_JOB,
    openapi_extra=uploads.documented_body(PaperText, several=True),
)
def build_papers(
    given: Annotated[list[Upload] | PaperText, Depends(_given)],
    settings: ServerSettings,
    run: Run,
    id: Annotated[Name | None, Query(description="For one paper. By default the file's name.")] = None,
    kb: Annotated[Name | None, Query(description="Link the concepts to this knowledge base.")] = None,
    save: Save = True,
) -> Response:
    """Turn each paper into concepts and relations."""

    def work() -> Response:
        sources: list[api.Source]
        if isinstance(given, PaperText):
            sources = [given.model_dump()]
        else:
            with uploads.saved(given) as paths:
                sources = [manuscript for path in paths for manuscript in _read(path)]
        return as_json(api.build_papers(sources, id=id, kb=kb, llm=settings.llm, save=save).papers)

    return run(work)


def _read(path: Path) -> Iterator[Manuscript]:
    """The reader tells one main.tex from another by its folder. An upload has none, so its title serves."""
    folder = f"{path.parent.name}/"
    for paper in read_papers(path):
        title = f"{paper.title[:TITLE_IN_ID]}/" if paper.title else ""
        by_folder = paper.id.startswith(folder) and path.name.startswith(paper.id.removeprefix(folder))
        yield replace(paper, source=path.name, id=title + paper.id.removeprefix(folder) if by_folder else paper.id)


@router.get("/papers")
def list_papers() -> list[StoredPaper]:
    return api.list_papers()


@router.get("/papers/{paper:path}")
def get_paper(paper: StoredName) -> Paper:
    return api.get_paper(paper)


@router.delete("/papers/{paper:path}", status_code=204)
def remove_paper(paper: StoredName) -> None:
    api.remove_paper(paper)
