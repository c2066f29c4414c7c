"""Parameters that mean the same in every route."""

from collections.abc import Callable
from typing import Annotated, Any

from fastapi import Depends, Path, Query, Request, Response
from pydantic import BaseModel, ConfigDict, Field

from sameas.web import limits
from sameas.web.jobs import Jobs, JobStatus, Work, at_once
from sameas.web.responses import as_json
from sameas.web.settings import Settings

Name = Annotated[str, Field(min_length=1, max_length=limits.NAME_CHARACTERS)]
Text = Annotated[str, Field(max_length=limits.TEXT_CHARACTERS)]
Index = Annotated[int, Field(ge=0, lt=2**31)]
StoredName = Annotated[str, Path(min_length=1, max_length=4 * limits.NAME_CHARACTERS, description="A name or a key.")]
Limit = Annotated[int, Query(ge=1, le=limits.RESULTS)]
Offset = Annotated[int, Query(ge=0, lt=2**31)]
Share = Annotated[float, Query(ge=0, le=1)]
Save = Annotated[bool, Query(description="Store the result in the graph, in place of the one of the same name.")]
Explain = Annotated[bool, Query(description="Add the candidates, with the reasons for their scores.")]
AS_A_JOB: dict[int | str, dict[str, Any]] = {202: {"model": JobStatus, "description": "The job, with `background`."}}


class Body(BaseModel):
    """A misspelt field is an error, and is not passed over."""

    model_config = ConfigDict(extra="forbid")


async def _settings(request: Request) -> Settings:
    settings: Settings = request.app.state.settings
    return settings


async def _jobs(request: Request) -> Jobs:
    jobs: Jobs = request.app.state.jobs
    return jobs


ServerSettings = Annotated[Settings, Depends(_settings)]
ServerJobs = Annotated[Jobs, Depends(_jobs)]


async def _kb(
    settings: ServerSettings,
    kb: Annotated[Name | None, Query(description="By default the server's `--kb`, or the only one.")] = None,
) -> str | None:
    return kb or settings.kb


async def _runner(
    request: Request,
    jobs: ServerJobs,
    background: Annotated[bool, Query(description="Answer at once with a job, which has the progress.")] = False,
) -> Callable[[Work], Response]:
    def start(work: Work) -> Response:
        job = jobs.start(work)
        return as_json(job.status(), 202, {"Location": f"{request.scope['root_path']}/api/jobs/{job.id}"})

    return start if background else at_once


async def _base_url(request: Request) -> str:
    """The server's address as this client knows it, with the token if the client has it in the path."""
    return f"{request.url.scheme}://{request.headers['host']}{request.scope['root_path']}"


async def _fields(request: Request) -> dict[str, str]:
    """The parameters of the address and of the form together, as the older protocols take them."""
    async with request.form(max_files=0, max_part_size=limits.BODY_BYTES) as form:
        return {**request.query_params, **{name: value for name, value in form.items() if isinstance(value, str)}}


def documented_fields(model: type[BaseModel], method: str) -> dict[str, Any]:
    """For OpenAPI, since `Fields` reads them itself."""
    schema = model.model_json_schema()
    if method == "POST":
        return {"requestBody": {"content": {"application/x-www-form-urlencoded": {"schema": schema}}}}
    required = schema.get("required", ())
    listed = schema["properties"].items()
    return {"parameters": [{"name": n, "in": "query", "required": n in required, "schema": s} for n, s in listed]}


Kb = Annotated[str | None, Depends(_kb)]
Run = Annotated[Callable[[Work], Response], Depends(_runner)]
BaseUrl = Annotated[str, Depends(_base_url)]
Fields = Annotated[dict[str, str], Depends(_fields)]
