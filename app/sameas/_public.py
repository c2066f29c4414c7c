"""The public API. A name that is listed here keeps working in every later release."""

from sameas.errors import NotFound, SameasError
from sameas.kb.api import (
    Fact,
    KbEntity,
    KbLoad,
    KbMatch,
    KnowledgeBase,
    drop_kb,
    get_entity,
    list_kbs,
    load_kb,
    search_kb,
)
from sameas.text.api import correct_mention, find_topics, link_files, link_text
from sameas.text.results import LinkedDocument, Mention, MentionCandidate, Topic
from sameas_loaders.errors import InputError

__all__ = [
    "Fact",
    "InputError",
    "KbEntity",
    "KbLoad",
    "KbMatch",
    "KnowledgeBase",
    "LinkedDocument",
    "Mention",
    "MentionCandidate",
    "NotFound",
    "SameasError",
    "Topic",
    "correct_mention",
    "drop_kb",
    "find_topics",
    "get_entity",
    "link_files",
    "link_text",
    "list_kbs",
    "load_kb",
    "search_kb",
]
