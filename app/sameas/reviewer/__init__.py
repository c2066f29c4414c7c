"""An LLM as the reviewer of any job's most doubtful cases.

A job hands its cases to `current()`, if there is one, and gets back the verdicts that it is to apply.
"""

from sameas.reviewer.cases import DOUBTFUL, SURE, Case, Option, Verdict
from sameas.reviewer.review import Estimated, Reviewer, current, reviewing

__all__ = ["DOUBTFUL", "SURE", "Case", "Estimated", "Option", "Reviewer", "Verdict", "current", "reviewing"]
