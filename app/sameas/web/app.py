"""The routes, put together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.metadata import version

from fastapi import FastAPI
from fastapi.staticfiles import StaticFiles
from starlette.types import ASGIApp

from sameas.web import errors, pages
from sameas.web.guard import Guard
from sameas.web.jobs import Jobs
from sameas.web.protocols import excel, gerbil, reconciliation, spotlight
from sameas.web.routes import clusters, jobs, kb, papers, profiles, sheets, tables, text
from sameas.web.settings import Settings

DESCRIPTION = """Which thing is this? These routes call the same functions as the commands.

Offsets count code points, and rows and columns count from 0. A failure is `{"error", "message"}`.
A route that takes `background=true` then answers at once with a job."""


def create_app(settings: Settings) -> ASGIApp:
    running = Jobs()

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        yield
        running.close()

    app = FastAPI(
        title="sameas",
        version=version("sameas"),
        description=DESCRIPTION,
        lifespan=lifespan,
        openapi_url=None,  # `pages` has it, and a docs page that needs no CDN.
        redirect_slashes=False,
        generate_unique_id_function=lambda route: route.name,
        responses={"4XX": {"model": errors.Problem, "description": "The cause, and the cure."}},
    )
    app.state.settings, app.state.jobs = settings, running
    for module in (kb, sheets, text, tables, profiles, clusters, papers, jobs):
        app.include_router(module.router, prefix="/api")
    for module in (reconciliation, spotlight, gerbil, excel, pages):
        app.include_router(module.router)
    app.mount("/static/swagger", StaticFiles(packages=[("fastapi_swagger", "resources")]))
    app.mount("/static", StaticFiles(directory=pages.STATIC))
    for kind in (*errors.EXPECTED, Exception):
        app.add_exception_handler(kind, errors.answer_failure)
    return Guard(app, settings)
