"""The entities of a knowledge base as options."""

from collections.abc import Mapping, Sequence

from sameas.graph import Graph
from sameas.kb import facts
from sameas.kb.model import Entity, Kb
from sameas.reviewer.cases import Describe, Option

_MOST_FACTS, _MOST_VALUES = 8, 3


def owner_of(kb: Kb) -> str:
    """Answers about a knowledge base's entities are cached under this name, and go when it is dropped."""
    return f"kb:{kb.name}"


def option_of(entity: Entity, chance: float, matched: str = "") -> Option:
    also = {"also called": matched} if matched and matched != entity.name else {}
    return Option(entity.iri, {"name": entity.name, **also, "description": entity.description or ""}, chance)


def describing(graph: Graph, kb: Kb) -> Describe:
    """A few facts of each entity, since namesakes differ in nothing else."""

    def describe(iris: Sequence[str]) -> Mapping[str, Mapping[str, str]]:
        entities = facts.by_iri(graph, kb, iris)
        stated = facts.facts_of(graph, kb, [entity.node for entity in entities.values()])
        wanted = (node for own in stated.values() for nodes in own.targets.values() for node in nodes[:_MOST_VALUES])
        targets = facts.by_node(graph, kb, wanted)

        def shown(own: facts.Facts) -> dict[str, str]:
            values = {
                iri: sorted(targets[n].name for n in nodes[:_MOST_VALUES]) for iri, nodes in sorted(own.targets.items())
            }
            values |= {
                iri: [str(each.value) for each in some[:_MOST_VALUES]] for iri, some in sorted(own.literals.items())
            }
            return {kb.by_iri[iri].name: "; ".join(some) for iri, some in list(values.items())[:_MOST_FACTS]}

        return {iri: shown(stated[entity.node]) for iri, entity in entities.items()}

    return describe
