"""Progress, results and cancelling."""

import asyncio
import time
from typing import Annotated

from fastapi import APIRouter, HTTPException, Query, Response

from sameas.web.jobs import JobStatus
from sameas.web.parameters import ServerJobs

POLL_SECONDS = 0.02
router = APIRouter(tags=["Jobs"])


@router.get("/jobs/{job}")
async def get_job(
    job: str,
    jobs: ServerJobs,
    wait: Annotated[float, Query(ge=0, le=60, description="Seconds to wait for its end before answering.")] = 0,
) -> JobStatus:
    """A job's state and progress."""
    found, deadline = jobs.get(job), time.monotonic() + wait
    while found.ended_at is None and time.monotonic() < deadline:
        await asyncio.sleep(POLL_SECONDS)
    return found.status()


@router.get("/jobs/{job}/result")
async def get_job_result(job: str, jobs: ServerJobs) -> Response:
    """What the request would have answered without `background`, a failure included."""
    found = jobs.get(job)
    if found.response is None:
        raise HTTPException(409, f"The job is still {found.state}. Ask again when it has ended.")
    return Response(found.response.body, found.response.status_code, found.response.headers)


@router.delete("/jobs/{job}")
async def cancel_job(job: str, jobs: ServerJobs) -> JobStatus:
    """Stop a job at its next step. Nothing is left half stored."""
    found = jobs.get(job)
    found.cancelled = True
    return found.status()
