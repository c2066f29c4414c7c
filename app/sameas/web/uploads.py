"""Files that come with a request. The readers take paths, so each lies in a temporary folder while it is read."""

import re
import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path
from typing import Any

from fastapi import HTTPException, Request
from pydantic import BaseModel
from starlette.datastructures import UploadFile

from sameas.errors import LimitError, SameasError, UsageError
from sameas.web import limits
from sameas_loaders.errors import InputError
from sameas_loaders.files import open_binary
from sameas_loaders.tables.typed import parquet

_FOLDER = "sameas-upload-"
_NOT_IN_A_NAME = re.compile(r'[\x00-\x1f\x7f<>:"|?*\ud800-\udfff]')
_LONGEST_NAME_BYTES = 200


@dataclass(frozen=True)
class Upload:
    name: str
    content: bytes


def is_multipart(request: Request) -> bool:
    return request.headers.get("content-type", "").lower().startswith("multipart/form-data")


def require_json(request: Request) -> None:
    if "json" not in request.headers.get("content-type", "").lower():
        raise HTTPException(
            415, "Upload a file (curl -F file=@NAME), or send JSON with Content-Type: application/json."
        )


async def uploaded_files(request: Request) -> list[Upload]:
    return (await uploaded_in(request, "file"))[0]


async def uploaded_in(request: Request, *fields: str) -> list[list[Upload]]:
    """The files in each of these fields of the form."""
    async with request.form(max_files=limits.FILES) as form:
        parts = [[part for part in form.getlist(field) if isinstance(part, UploadFile)] for field in fields]
        for field in (field for field, files in zip(fields, parts, strict=True) if not files):
            raise UsageError(f"No file came. Upload it in the form field `{field}`, as with curl -F {field}=@NAME.")
        if others := sorted(form.keys() - set(fields)):
            raise UsageError(f"The form has the field {others[0][:100]!r}. Options go in the address, after a ?.")
        return [[Upload(_plain_name(file.filename or ""), await file.read()) for file in files] for files in parts]


def only(files: Sequence[Upload]) -> Upload:
    if len(files) > 1:
        raise UsageError(f"{len(files)} files came. Send one table at a time.")
    return files[0]


def documented_body(
    model: type[BaseModel] | None = None, several: bool = False, fields: Sequence[str] = ("file",)
) -> dict[str, Any]:
    """For OpenAPI: files, or else `model` as JSON."""
    file = {"type": "string", "format": "binary"}
    form = {
        "type": "object",
        "properties": dict.fromkeys(fields, {"type": "array", "items": file} if several else file),
    }
    content: dict[str, Any] = {"multipart/form-data": {"schema": form | {"required": list(fields)}}}
    if model:
        content["application/json"] = {"schema": model.model_json_schema()}
    return {"requestBody": {"required": True, "content": content}}


def _plain_name(filename: str) -> str:
    """The last part of the name, as any system can store it. Its end is kept, since that tells the format."""
    name = _NOT_IN_A_NAME.sub("_", re.split(r"[/\\]", filename)[-1]).strip(". ")
    return name.encode()[-_LONGEST_NAME_BYTES:].decode(errors="ignore") or "upload"


@contextmanager
def saved(uploads: Sequence[Upload]) -> Iterator[list[Path]]:
    """Each under its own name, alone in its folder, so that no file can include another."""
    with tempfile.TemporaryDirectory(prefix=_FOLDER) as folder:
        paths = [Path(folder, str(number), upload.name) for number, upload in enumerate(uploads)]
        try:
            room = limits.UNPACKED_BYTES
            for path, upload in zip(paths, uploads, strict=True):
                path.parent.mkdir()
                path.write_bytes(upload.content)
                room -= _unpacked_size(path, room)
                if room < 0:
                    raise LimitError(f"{upload.name} unpacks to over {limits.UNPACKED_BYTES:,} bytes. Use the command.")
            yield paths
        except InputError as error:
            raise InputError(Path(error.path).name, without_folders(error.problem), error.cure, error.place) from error
        except SameasError as error:
            error.args = (without_folders(str(error)),)
            raise


def without_folders(message: str) -> str:
    return re.sub(rf"{re.escape(tempfile.gettempdir())}[/\\]{_FOLDER}\w+[/\\]\d+[/\\]", "", message)


def _unpacked_size(path: Path, room: int) -> int:
    """Counts no further than `room`."""
    with open_binary(path) as stream:
        size = 0
        while size <= room and (chunk := stream.read(1 << 20)):
            size += len(chunk)
    with open_binary(path) as stream:
        head = stream.read(4)
        if size > room or not head.startswith(b"PK"):
            return max(size, parquet.unpacked_size(path)) if head == b"PAR1" else size
        content = head + stream.read()
    try:
        return max(size, sum(member.file_size for member in zipfile.ZipFile(BytesIO(content)).infolist()))
    except (zipfile.BadZipFile, ValueError, NotImplementedError):  # The reader will say what is wrong with it.
        return size
