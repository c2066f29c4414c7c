"""What a node that is not being resolved gives to those that it touches: values, or a name to be shared."""

from collections.abc import Iterable

from sameas.graph import nodes
from sameas.graph.nodes import Node
from sameas.profiles.columns.column import NAME_KINDS, Kind
from sameas.profiles.columns.headers import suggested_kind
from sameas.profiles.relations import MAX_NAME_LENGTH

_VALUE_KINDS = (Kind.EMAIL, Kind.PHONE, Kind.STREET, Kind.POSTCODE, Kind.PLACE, Kind.IDENTIFIER, Kind.DATE, Kind.GENDER)
_PLAIN_WORDS = {"value", "text", "number", "no", "address", "full", "code", *nodes.NAMING}


def label_of(node: Node) -> str:
    """Tools give their nodes a label such as __Entity__ beside the telling one."""
    return min(node.labels, key=lambda label: (label.startswith("_"), label), default="")


def values_of(node: Node) -> list[tuple[str, str]]:
    """A :Phone or an :Address is a value that was made a node. Its attributes and texts, or none for any other."""
    label = label_of(node)
    if suggested_kind(label) not in (*_VALUE_KINDS, *NAME_KINDS):
        return []
    held = {key: texts for key, value in sorted(node.properties.items()) if (texts := nodes.texts_of(value))}
    plain = _PLAIN_WORDS.union(nodes.words_of(label))
    names = {}
    for key in held:
        if len(held) == 1 or plain.issuperset(nodes.words_of(key)):
            names[key] = label
        elif suggested_kind(key) in (Kind.STREET, Kind.POSTCODE, Kind.PLACE) and suggested_kind(label) == Kind.STREET:
            names[key] = key
    return [(name, text) for key, name in names.items() for text in held[key]]


def caption(node: Node, touched: Iterable[str] = ()) -> str:
    """The same for namesakes. One with no name goes by its key, its values, or what it touches."""
    key = nodes.naming_property(node) or min(
        filter(nodes.is_surrogate, node.properties), default=None, key=lambda k: (len(k), k)
    )
    texts = nodes.texts_of(node.properties[key]) if key else []
    name = texts[0][:MAX_NAME_LENGTH] if texts else "#" + nodes.digest([nodes.content(node), sorted(touched)])
    return f"{name} ({label_of(node)})" if node.labels else f"{name} (node)"
