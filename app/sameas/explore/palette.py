"""How each kind of node looks, in pictures, in Bloom and in Neo4j Browser."""

from typing import NamedTuple


class Look(NamedTuple):
    colour: str
    caption: str
    """The property to show."""
    hidden: bool = False
    """It serves sameas and tells a person nothing."""


LOOKS = {
    "Entity": Look("#4C8EDA", "name"),
    "MissingEntity": Look("#F16667", "name"),
    "Document": Look("#F79767", "name"),
    "Mention": Look("#FFE081", "text"),
    "Table": Look("#569480", "name"),
    "Column": Look("#8DCC93", "name"),
    "Cell": Look("#C7E9C0", "text"),
    "Identity": Look("#C990C0", "name"),
    "Profile": Look("#ECB5C9", "name"),
    "Value": Look("#D9C8AE", "text"),
    "Paper": Look("#DA7194", "name"),
    "Concept": Look("#57C7E3", "name"),
    "Term": Look("#B3E0EE", "name"),
    **{label: Look("#D9D9D9", "name", True) for label in ("KnowledgeBase", "Predicate", "Collection", "Job")},
    **{label: Look("#D9D9D9", "key", True) for label in ("Name", "LinkDecision", "PairDecision", "Split")},
    **{label: Look("#D9D9D9", "key", True) for label in ("JobRun", "JobInput", "LLMAnswer", "SameasSchema")},
    "SameasUpload": Look("#D9D9D9", "name", True),
}
HIDDEN_RELATIONSHIPS = ("NAMES", "NEAR", "DECIDED_IN", "HAS_SPLIT", "HAS_RUN", "HAS_INPUT", "KEEPS")
