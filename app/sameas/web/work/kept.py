"""Uploads, and what was made of them, in the graph. They go when the table, knowledge base or collection does."""

import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from pydantic import TypeAdapter

from sameas.graph import Row, connect
from sameas.web.uploads import Upload

T = TypeVar("T")


@dataclass(frozen=True)
class Owner:
    label: str
    key: str
    kb: str = ""
    """For a table, the knowledge base that it was annotated with."""

    def keep(self, by_role: Mapping[str, Sequence[Upload]]) -> None:
        uploads = [
            {"role": role, "place": place, "name": upload.name, "content": zlib.compress(upload.content, 1)}
            for role, own in by_role.items()
            for place, upload in enumerate(own)
        ]
        given = {"owner": self.key, "kb": self.kb, "roles": list(by_role), "uploads": uploads}
        connect().write("uploads/keep", given, Owner=self.label)

    def uploads(self, role: str) -> list[Upload]:
        return [Upload(row["name"], zlib.decompress(row["content"])) for row in self._read(role, whole=True)]

    def version(self, role: str) -> str | None:
        """It changes whenever something is kept anew."""
        return next((row["version"] for row in self._read(role, whole=False)), None)

    def value(self, role: str, kind: type[T]) -> T | None:
        return next((TypeAdapter(kind).validate_json(upload.content) for upload in self.uploads(role)), None)

    def _read(self, role: str, whole: bool) -> list[Row]:
        given = {"owner": self.key, "kb": self.kb, "roles": [role], "whole": whole}
        return connect().read("uploads/read", given, Owner=self.label)


def packed(value: object) -> list[Upload]:
    """A dataclass, as `Owner.value` reads it."""
    return [Upload("", TypeAdapter(type(value)).dump_json(value))]
