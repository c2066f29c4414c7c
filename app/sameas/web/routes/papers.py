"""Building papers, and the stored ones."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Literal

from fastapi import APIRouter, Depends, Query, Request, Response
from pydantic import Field

from sameas.graph import connect
from sameas.papers import api, correcting, formats
from sameas.papers.results import SALIENT, Paper, StoredPaper
from sameas.web import uploads
from sameas.web.parameters import AS_A_JOB, Body, Limit, Name, Run, Save, ServerSettings, StoredName, Text
from sameas.web.responses import as_json, download, rows_file
from sameas.web.uploads import Upload
from sameas_loaders.papers import Manuscript, read_papers

TITLE_IN_ID = 60
router = APIRouter(tags=["Papers"])


class PaperText(Body):
    text: Annotated[Text, Field(examples=["We present a dependency parser. The parser uses a beam search."])]


class Split(Body):
    concept: Annotated[Name, Field(description="A label, an alias or an IRI.")]
    names: Annotated[list[Name], Field(max_length=1_000, description="Those to move out; by default all part.")] = []  # noqa: RUF012


class ConceptCorrection(Body):
    concept: Name
    entity: Annotated[Name | None, Field(description="An IRI or a name, or null if it is no entity.")]


@dataclass(frozen=True)
class InPaper:
    paper: str
    title: str
    concept: str


@dataclass(frozen=True)
class SharedConcept:
    key: str
    name: str
    papers: list[InPaper]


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


@router.get("/shared-concepts")
def shared_concepts(limit: Limit = 20) -> list[SharedConcept]:
    """The graph across papers: the weightiest concepts that several of them have."""
    rows = connect().read("uploads/shared_terms", {"limit": limit, "least": SALIENT})
    return [SharedConcept(row["key"], row["name"], [InPaper(**each) for each in row["papers"]]) for row in rows]


@router.post("/paper/download", response_class=Response, responses=AS_A_JOB)
def download_papers(
    run: Run,
    paper: Annotated[Name | None, Query(description="By default all.")] = None,
    format: Literal["xlsx", "csv", "jsonl", "ttl"] = "xlsx",
) -> Response:
    """The concepts as a table, or the whole graph as JSON Lines or Turtle."""

    def work() -> Response:
        papers = [api.get_paper(each) for each in ([paper] if paper else [own.id for own in api.list_papers()])]
        name = f"{Path(paper).stem}-concepts" if paper else "concepts"
        if format == "ttl":
            return download(formats.as_rdf(papers).serialize(format="turtle").encode(), f"{name}.ttl", "text/turtle")
        if format == "jsonl":
            lines = b"".join(bytes(as_json(formats.as_record(each)).body) + b"\n" for each in papers)
            return download(lines, f"{name}.jsonl", "application/jsonl")
        return rows_file(formats.CONCEPT_COLUMNS, formats.concept_rows(papers), name, format)

    return run(work)


@router.post("/splits/{paper:path}")
def split_concept(paper: StoredName, split: Split) -> Paper:
    """Move the mentions with these names to a concept of their own. It holds when the paper is built again."""
    return api.split_concept(paper, split.concept, split.names)


@router.delete("/splits/{paper:path}")
def reset_splits(paper: StoredName) -> Paper:
    return api.reset_splits(paper)


@router.put("/corrections/papers/{paper:path}")
def correct_concept(paper: StoredName, correction: ConceptCorrection, kb: Name | None = None) -> Paper:
    """Say which entity a concept is. No rebuild and no reload of the knowledge base changes it."""
    return correcting.correct_concept(paper, correction.concept, correction.entity, kb)


@router.delete("/corrections/papers/{paper:path}")
def forget_concept_correction(paper: StoredName, concept: Name, kb: Name | None = None) -> Paper:
    return correcting.forget_concept_correction(paper, concept, kb)
