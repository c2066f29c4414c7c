"""What routes answer with."""

from urllib.parse import quote

from fastapi import Response
from pydantic_core import to_json


def as_json(value: object, status: int = 200, headers: dict[str, str] | None = None) -> Response:
    """Of dataclasses, and anything made of them."""
    return Response(to_json(value, inf_nan_mode="null"), status, headers, "application/json")


def download(content: bytes, name: str, media_type: str) -> Response:
    disposition = f"attachment; filename*=UTF-8''{quote(name, safe='')}"
    return Response(content, media_type=media_type, headers={"Content-Disposition": disposition})
