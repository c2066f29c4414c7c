"""From each version of the stored graph to the next. Each step must be safe to run again after a crash."""

from collections.abc import Callable

from sameas.graph.client import Graph
from sameas.names.normalise import GREEK_NAMES, name_key, trigrams
from sameas.util.batching import batched

BATCH = 5_000
PAPERS = 20


def spell_out_signs(graph: Graph) -> None:
    """Version 1 dropped + and # from a name's key, and kept Greek letters as they were."""
    pattern = rf"(?s).*(?:[+#µ\p{{IsGreek}}]|{GREEK_NAMES}).*"
    for row in graph.read("migrations/generations"):
        label = f"SameasName{row['generation']}"
        names = graph.read("migrations/names_like", {"pattern": pattern}, Name=label)
        keys = ((name["edge"], key) for name in names if (key := name_key(name["text"])) != name["key"])
        for batch in batched(keys, BATCH):
            moved = [(edge, key, " ".join(trigrams(key))) for edge, key in batch]
            graph.write("migrations/move_names", {"names": moved}, Name=label)


def rate_concepts(graph: Graph) -> None:
    """Version 1 had no salience. This rough one serves until a paper is built again."""
    while graph.write("migrations/rate_concepts", {"limit": PAPERS})[0]["papers"]:
        pass


def from_first(graph: Graph) -> None:
    spell_out_signs(graph)
    rate_concepts(graph)


MIGRATIONS: dict[int, Callable[[Graph], None]] = {1: from_first}
"""By the version that each starts from."""
