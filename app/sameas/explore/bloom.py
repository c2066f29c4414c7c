"""A Neo4j Bloom perspective of the graph as it is now."""

import re
import time
import uuid
from collections.abc import Mapping
from typing import Any

from sameas.explore import store
from sameas.explore.palette import HIDDEN_RELATIONSHIPS, LOOKS
from sameas.graph import Graph
from sameas.kb import catalog
from sameas.util.resources import CYPHER

FORMAT_VERSION = "2.21.0"
OWN_SEGMENTS = (
    ("Document", "HAS_MENTION", "Mention"),
    ("Mention", "REFERS_TO", "Entity"),
    ("Table", "HAS_COLUMN", "Column"),
    ("Column", "HAS_CELL", "Cell"),
    ("Column", "RELATES_TO", "Column"),
    ("Column", "REFERS_TO", "Entity"),
    ("Cell", "REFERS_TO", "Entity"),
    ("Profile", "HAS_VALUE", "Value"),
    ("Profile", "SIMILAR_TO", "Profile"),
    ("Profile", "RELATED_TO", "Profile"),
    ("Profile", "BELONGS_TO", "Identity"),
    ("Identity", "REFERS_TO", "Entity"),
    ("Paper", "HAS_MENTION", "Mention"),
    ("Paper", "HAS_CONCEPT", "Concept"),
    ("Mention", "DENOTES", "Concept"),
    ("Concept", "RELATED_TO", "Concept"),
    ("Concept", "KNOWN_AS", "Term"),
    ("Term", "JOINED_TO", "Term"),
    ("Concept", "REFERS_TO", "Entity"),
)
_DATA_TYPES = {"INTEGER": "bigint", "FLOAT": "number", "BOOLEAN": "boolean", "LIST": "array", "ZONED": "DateTime"}
# A phrase's file opens with its words, then says for each parameter where Bloom finds suggestions.
_PARAMETER = re.compile(r"\$(\w+) is an? (\w+)'s (\w+)")

Json = dict[str, Any]


def perspective(graph: Graph) -> Json:
    now = int(time.time() * 1000)
    kbs = [catalog.open_kb(graph, summary["name"]) for summary in catalog.summaries(graph)]
    labels = {
        label: {key: _DATA_TYPES.get(re.split(r"\W", kind)[0], "string") for key, kind in sorted(properties.items())}
        for label, properties in store.schema(graph, kbs).items()
        if label in LOOKS
    }
    facts = {kind for kb in kbs for kind in kb.edge_types()}
    segments = [*(("Entity", kind, "Entity") for kind in sorted(facts)), *OWN_SEGMENTS]
    segments = [segment for segment in segments if segment[0] in labels and segment[2] in labels]
    categories = [
        _category(number, label, labels[label], now) for number, label in enumerate(LOOKS, 1) if label in labels
    ]
    kinds = dict.fromkeys([*(kind for _, kind, _ in segments), *HIDDEN_RELATIONSHIPS])
    return {
        "name": "sameas",
        "id": _stable_id("perspective"),
        "version": FORMAT_VERSION,
        "createdAt": now,
        "lastEditedAt": now,
        "categories": categories,
        "labels": {
            label: [{"propertyKey": key, "type": label, "dataType": kind} for key, kind in properties.items()]
            for label, properties in labels.items()
        },
        "relationshipTypes": list(map(_relationship, kinds)),
        "palette": {"colors": list(dict.fromkeys(look.colour for look in LOOKS.values())), "currentIndex": 0},
        "templates": [phrase | {"createdAt": now} for phrase in search_phrases()],
        "sceneActions": [],
        "hiddenRelationshipTypes": list(HIDDEN_RELATIONSHIPS),
        "hiddenCategories": [category["id"] for category in categories if LOOKS[category["name"]].hidden],
        "hideUncategorisedData": False,
        "parentPerspectiveId": None,
        "metadata": {
            "pathSegments": [
                {"source": source, "relationshipType": kind, "target": target} for source, kind, target in segments
            ],
            "indexes": [],
        },
    }


def _category(number: int, label: str, properties: Mapping[str, str], now: int) -> Json:
    look = LOOKS[label]
    return {
        "id": number,
        "name": label,
        "labels": [label],
        "properties": [
            {"name": key, "exclude": key.startswith("sameas_"), "dataType": kind} for key, kind in properties.items()
        ],
        "createdAt": now,
        "lastEditedAt": now,
        "icon": "no-icon",
        **_style(look.colour, look.caption, "property"),
    }


def _relationship(kind: str) -> Json:
    return {"id": kind, "name": kind, "properties": [], **_style("#A5ABB6", kind, "relationship")}


def _style(colour: str, caption: str, caption_type: str) -> Json:
    return {
        "color": colour,
        "size": 1,
        "textSize": 1,
        "textAlign": "top",
        "captions": [{"key": caption, "type": caption_type, "isCaption": True, "inTooltip": True, "styles": []}],
        "captionKeys": [],
        "styleRules": [],
    }


def search_phrases() -> list[Json]:
    phrases = []
    for path in sorted((CYPHER / "bloom").glob("*.cypher")):
        lines = path.read_text(encoding="utf-8").splitlines()
        words = lines[0].removeprefix("// ")
        parameters = [
            {
                "name": f"${name}",
                "dataType": "String",
                "collapsed": False,
                "suggestionLabel": label,
                "suggestionProp": key,
                "suggestionBoolean": False,
                "cypher": None,
            }
            for name, label, key in _PARAMETER.findall(lines[1])
        ]
        cypher = "\n".join(line for line in lines if not line.startswith("//"))
        about = {"name": words.replace("$", ""), "id": _stable_id(path.stem), "text": words, "cypher": cypher}
        phrases.append(about | {"isUpdateQuery": None, "params": parameters, "hasCypherErrors": False})
    return phrases


def _stable_id(name: str) -> str:
    """So that importing a newer perspective finds the earlier one."""
    return str(uuid.uuid5(uuid.NAMESPACE_URL, f"urn:sameas:bloom:{name}"))
