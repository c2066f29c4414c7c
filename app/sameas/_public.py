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
from sameas.papers.api import build_papers, get_paper
from sameas.papers.results import Concept, Paper, PaperBuild
from sameas.tables.api import annotate_table, check_table, correct_cell, fill_table
from sameas.tables.results import AnnotatedTable, CellLink, CheckedTable, FilledTable
from sameas.text.api import correct_mention, find_topics, link_files, link_text
from sameas.text.results import LinkedDocument, Mention, MentionCandidate, Topic
from sameas_loaders.errors import InputError

__all__ = [
    "AnnotatedTable",
    "CellLink",
    "CheckedTable",
    "Concept",
    "Fact",
    "FilledTable",
    "InputError",
    "KbEntity",
    "KbLoad",
    "KbMatch",
    "KnowledgeBase",
    "LinkedDocument",
    "Mention",
    "MentionCandidate",
    "NotFound",
    "Paper",
    "PaperBuild",
    "SameasError",
    "Topic",
    "annotate_table",
    "build_papers",
    "check_table",
    "correct_cell",
    "correct_mention",
    "drop_kb",
    "fill_table",
    "find_topics",
    "get_entity",
    "get_paper",
    "link_files",
    "link_text",
    "list_kbs",
    "load_kb",
    "search_kb",
]
