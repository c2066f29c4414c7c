"""The LLM's checked answers, kept in the graph so that no question is paid for twice."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from sameas.graph import Graph
from sameas.util.batching import batched

_BATCH = 5_000


def cached_answers(graph: Graph, keys: Sequence[str]) -> dict[str, Any]:
    rows = (row for batch in batched(keys, _BATCH) for row in graph.read("models/answers", {"keys": list(batch)}))
    return {row["key"]: json.loads(row["answer"]) for row in rows}


def keep_answers(graph: Graph, answers: Mapping[str, Any], owner: str, model: str, task: str) -> None:
    rows = [{"key": key, "answer": json.dumps(answer, ensure_ascii=False)} for key, answer in answers.items()]
    graph.write("models/keep_answers", {"answers": rows, "owner": owner, "model": model, "task": task})


def forget_answers(graph: Graph, owner: str) -> int:
    """Remove the answers that were asked for on behalf of `owner`, and tell how many there were."""
    removed: int = graph.write("models/forget_answers", {"owner": owner})[0]["removed"]
    return removed
