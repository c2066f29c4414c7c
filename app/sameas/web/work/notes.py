"""What was said while a collection's files were read, for its page and its report."""

from collections.abc import Sequence
from dataclasses import dataclass

from sameas.web.uploads import without_folders
from sameas.web.work.kept import Owner, packed


@dataclass(frozen=True)
class _Notes:
    messages: Sequence[str]


def keep_notes(collection: str, said: Sequence[str]) -> None:
    Owner("Collection", collection).keep({"notes": packed(_Notes(list(dict.fromkeys(map(without_folders, said)))))})


def notes_of(collection: str) -> Sequence[str]:
    kept = Owner("Collection", collection).value("notes", _Notes)
    return kept.messages if kept else ()
