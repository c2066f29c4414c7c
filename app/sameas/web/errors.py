"""Every failure as JSON that names the cause."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from fastapi import Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import ValidationError
from starlette.exceptions import HTTPException

from sameas.errors import LimitError, NotFound, SameasError, UsageError
from sameas.web.responses import as_json
from sameas_loaders.errors import InputError

EXPECTED = (SameasError, InputError, HTTPException, RequestValidationError, ValidationError)
_CODES = {
    400: "bad_request",
    401: "unauthorized",
    403: "forbidden",
    404: "not_found",
    405: "method_not_allowed",
    409: "conflict",
    413: "too_large",
    415: "unsupported_media_type",
    429: "too_many_jobs",
    500: "internal",
    503: "unavailable",
}
# What is left of SameasError is the state of Neo4j or of a model's server, which no other request would mend.
_STATUSES = ((NotFound, 404), (LimitError, 413), (UsageError, 400), (InputError, 400), (SameasError, 503))
# The jobs' messages name a command's option. Here it is a parameter of that name.
_OPTION = re.compile(r"(?<= )--(kb|sheet|subject|collection|header|id|column|on)\b(?![^`]*`\.?$)")
_SHOWN_FAULTS = 3


@dataclass(frozen=True)
class Problem:
    error: str
    """The kind, for programs."""
    message: str
    """The cause and the cure, for people."""


def problem(status: int, message: str) -> Problem:
    return Problem(_CODES.get(status, "error"), message.encode(errors="replace").decode())


def refusal(status: int, message: str, headers: Mapping[str, str] | None = None) -> Response:
    return as_json(problem(status, message), status, dict(headers or {}))


def explained(error: Exception) -> tuple[int, str]:
    """The status and the message."""
    if isinstance(error, HTTPException):
        return error.status_code, error.detail
    if isinstance(error, RequestValidationError | ValidationError):
        return _invalid(error.errors())
    for kind, status in _STATUSES:
        if isinstance(error, kind):
            return status, in_terms_of_the_api(str(error))
    return 500, f"This was not expected ({type(error).__name__}). The server's log says where it happened."


def in_terms_of_the_api(message: str) -> str:
    return _OPTION.sub(r"the parameter \1", message)


def _invalid(faults: Sequence[Any]) -> tuple[int, str]:
    too_large = [fault for fault in faults if fault["type"] in ("string_too_long", "too_long")]
    return 413 if too_large else 400, " ".join(map(_described, (too_large or faults)[:_SHOWN_FAULTS]))


def _described(fault: Mapping[str, Any]) -> str:
    if fault["type"] == "json_invalid":
        return f"This is not JSON: {fault['ctx']['error']}."
    if tuple(fault["loc"]) == ("body",):
        return "Send JSON in the shape that /docs shows, with the header Content-Type: application/json."
    place = fault["loc"][1:] if fault["loc"][:1] in (("body",), ("query",), ("path",)) else fault["loc"]
    return f"{'.'.join(map(str, place))[:200] or 'The request'}: {fault['msg']}."


async def answer_failure(request: Request, error: Exception) -> Response:
    status, message = explained(error)
    if isinstance(error, HTTPException) and message in ("Not Found", "Method Not Allowed"):
        message = f"There is no route {request.method} {request.url.path[:200]}. /docs lists the routes."
    return refusal(status, message, error.headers if isinstance(error, HTTPException) else None)
