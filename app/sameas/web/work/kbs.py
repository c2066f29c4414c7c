"""Knowledge bases from uploads: what each column was understood as, and loading them again with other roles."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, get_args
from urllib.parse import quote

from fastapi import HTTPException

from sameas.errors import NotFound, UsageError
from sameas.graph import connect
from sameas.kb import api, catalog
from sameas.kb.api import KnowledgeBase
from sameas.kb.loading.pipeline import load
from sameas.kb.names import base_iri
from sameas.kb.settings import ROLE_KEYS, Settings
from sameas.kb.vocabulary import Role, local_name, short_form
from sameas.util.progress import recorded, warn
from sameas.web import uploads
from sameas.web.uploads import Upload
from sameas.web.work.kept import Owner, packed
from sameas_loaders.kb import Reading
from sameas_loaders.kb.reader import sheets_among
from sameas_loaders.kb.sheet_parts import HEADERS, NO_PART, by_header
from sameas_loaders.kb.sheets import column_parts

RoleName = Literal[
    "ids", "names", "aliases", "descriptions", "types", "subclasses", "parents", "categories", "popularity", "facts",
    "redirects", "disambiguations", "links", "ignore",
]  # fmt: skip
SHOWN_PREDICATES = 200
# The roles that the reader of spreadsheets gives to one column, by its own names for them.
_PARTS = {"ids": "id", "names": "name", "descriptions": "description", "types": "type"}
_KEYS = {role: key for key, role in ROLE_KEYS.items()}


@dataclass(frozen=True)
class KbColumn:
    name: str
    """A header, or a predicate."""
    role: str
    examples: Sequence[str] = ()
    is_header: bool = False


@dataclass(frozen=True)
class KbDetails:
    kb: KnowledgeBase
    columns: Sequence[KbColumn]
    messages: Sequence[str]
    is_changeable: bool
    """Whether its files were uploaded, and so are at hand."""


@dataclass(frozen=True)
class _Understood:
    columns: Sequence[KbColumn]
    messages: Sequence[str]
    roles: Mapping[str, str]
    skip_bad: bool


def upload(files: Sequence[Upload], name: str | None, replace: bool, skip_bad: bool) -> KbDetails:
    name = api.checked_name(name or api.name_for(Path(files[0].name)) or "list")
    if not replace and catalog.stored_digest(connect(), name) is not None:
        raise HTTPException(409, f"There is a knowledge base {name} already. Give another name, or replace it.")
    earlier = Owner("KnowledgeBase", name).value("understood", _Understood)
    return _load(files, name, earlier.roles if earlier else {}, skip_bad)


def change_roles(kb: str | None, changed: Mapping[str, str]) -> KbDetails:
    owner = Owner("KnowledgeBase", api.get_kb(kb).name)
    if (earlier := owner.value("understood", _Understood)) is None:
        raise UsageError(f"{owner.key} was not uploaded here. Load it again with `sameas kb load --settings FILE`.")
    headers = {column.name for column in earlier.columns if column.is_header}
    if unknown := changed.keys() - {column.name for column in earlier.columns}:
        raise NotFound(f"{owner.key} has no column {min(unknown)!r}.")
    if any(role == "ids" and name not in headers for name, role in changed.items()):
        raise UsageError("Only a spreadsheet's column can hold the ids.")
    # One column has the ids, and one the names, so the column that had them becomes a fact.
    taken = {role for name, role in changed.items() if name in headers and role in _PARTS}
    displaced = {c.name: "facts" for c in earlier.columns if c.is_header and c.role in taken}
    return _load(owner.uploads("file"), owner.key, {**earlier.roles, **displaced, **changed}, earlier.skip_bad)


def _load(files: Sequence[Upload], name: str, roles: Mapping[str, str], skip_bad: bool) -> KbDetails:
    with uploads.saved(files) as paths, recorded() as said:
        reading = Reading(base_iri(name), skip_bad)
        sheets = sheets_among(paths, reading)
        columns = column_parts(sheets, reading)
        told: dict[str, list[str]] = {}
        for header, role in ((header, role) for header, role in roles.items() if header in columns):
            if role != "aliases" or "aliases" not in by_header([header], HEADERS):
                told.setdefault(_PARTS.get(role, NO_PART), []).append(header)
        reading.columns, reading.afresh = told, "name" in told or "name" in by_header(told.get(NO_PART, []), HEADERS)
        columns = column_parts(sheets, reading) if told else columns
        is_part = {header for header, (part, _) in columns.items() if part}
        settings = Settings({n: ROLE_KEYS[role] for n, role in roles.items() if n not in is_part and role != "ids"})
        load(connect(), name, paths, settings, reading, force=True)
        loaded = api.get_kb(name)
        if not loaded.named:
            warn(f"No entity of {name} has a name to look up. Say which column has the names.")
    keys = {part: key for key, part in _PARTS.items()}
    described = [
        KbColumn(header, keys.get(part, part) if part else _role(settings, base_iri(name), header), examples, True)
        for header, (part, examples) in columns.items()
    ]
    if len(sheets) < len(paths) or not described:
        ignored = [KbColumn(each, "ignore") for each, role in roles.items() if role == "ignore"]
        described += [c for c in (*_predicates(loaded), *ignored) if c.name not in columns]
    messages = list(dict.fromkeys(map(uploads.without_folders, said)))
    understood = _Understood(described, messages, roles, skip_bad)
    Owner("KnowledgeBase", name).keep({"file": files, "understood": packed(understood)})
    return KbDetails(loaded, described, messages, is_changeable=True)


def _role(settings: Settings, base: str, header: str) -> str:
    return _KEYS.get(settings.role(f"{base}property:{quote(header)}")[0], "facts")


def _predicates(kb: KnowledgeBase) -> list[KbColumn]:
    def shown(iri: str) -> str:
        return local_name(iri) if iri.startswith("urn:sameas:") else short_form(iri)

    found = [
        KbColumn(shown(iri), _KEYS.get(Role(role), "facts")) for role, iris in kb.predicates.items() for iri in iris
    ]
    return sorted(found, key=lambda column: get_args(RoleName).index(column.role))[:SHOWN_PREDICATES]


def details(kb: str | None) -> KbDetails:
    found = api.get_kb(kb)
    if kept := Owner("KnowledgeBase", found.name).value("understood", _Understood):
        return KbDetails(found, kept.columns, kept.messages, is_changeable=True)
    return KbDetails(found, _predicates(found), (), is_changeable=False)
