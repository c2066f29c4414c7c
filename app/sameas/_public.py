"""The public API. A name that is listed here keeps working in every later release."""

from sameas.errors import NotFound, SameasError
from sameas.explore.api import about, find_paths
from sameas.explore.results import About
from sameas.jobs.api import run_jobs
from sameas.jobs.results import JobRun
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
from sameas.learning.api import learn
from sameas.learning.results import LearnedModel, Learning
from sameas.lists.api import match
from sameas.lists.results import MatchedRow, MatchedTable
from sameas.papers.api import build_papers, get_paper
from sameas.papers.correcting import correct_concept
from sameas.papers.results import Concept, Paper, PaperBuild
from sameas.profiles.api import (
    add_profiles,
    decide_pair,
    delete_profiles,
    explain_pair,
    resolve_profiles,
    search_profiles,
    update_profile,
)
from sameas.profiles.linking import correct_identity, link_profiles
from sameas.profiles.results import Resolution, Survivors
from sameas.tables.api import annotate_table, check_table, correct_cell, fill_table
from sameas.tables.results import AnnotatedTable, CellLink, CheckedTable, FilledTable
from sameas.text.api import correct_mention, find_topics, link_files, link_text, link_texts
from sameas.text.results import LinkedDocument, Mention, MentionCandidate, Topic
from sameas_loaders.errors import InputError

__all__ = [
    "About",
    "AnnotatedTable",
    "CellLink",
    "CheckedTable",
    "Concept",
    "Fact",
    "FilledTable",
    "InputError",
    "JobRun",
    "KbEntity",
    "KbLoad",
    "KbMatch",
    "KnowledgeBase",
    "LearnedModel",
    "Learning",
    "LinkedDocument",
    "MatchedRow",
    "MatchedTable",
    "Mention",
    "MentionCandidate",
    "NotFound",
    "Paper",
    "PaperBuild",
    "Resolution",
    "SameasError",
    "Survivors",
    "Topic",
    "about",
    "add_profiles",
    "annotate_table",
    "build_papers",
    "check_table",
    "correct_cell",
    "correct_concept",
    "correct_identity",
    "correct_mention",
    "decide_pair",
    "delete_profiles",
    "drop_kb",
    "explain_pair",
    "fill_table",
    "find_paths",
    "find_topics",
    "get_entity",
    "get_paper",
    "learn",
    "link_files",
    "link_profiles",
    "link_text",
    "link_texts",
    "list_kbs",
    "load_kb",
    "match",
    "resolve_profiles",
    "run_jobs",
    "search_kb",
    "search_profiles",
    "update_profile",
]
