"""Documents in the NLP Interchange Format (NIF 2.0, as Turtle). Links that the file already has are not read."""

from collections import defaultdict

from pyoxigraph import RdfFormat, parse

from sameas_loaders.documents.document import Document, checked_document
from sameas_loaders.errors import InputError

NIF = "http://persistence.uni-leipzig.org/nlp2rdf/ontologies/nif-core#"
_TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
_STRUCTURE = {f"{NIF}{name}" for name in ("Sentence", "Paragraph", "Section", "Title")}
_NAMES_AN_ENTITY = {f"{NIF}{name}" for name in ("Phrase", "EntityOccurrence", "TermOccurrence")}
_ANNOTATIONS = "http://www.w3.org/2005/11/its/rdf#ta"


def parse_nif(turtle: str, source: str | None = None) -> list[Document]:
    """Each context is a document, named by its IRI. One with no spans has its mentions detected."""
    where = source or "the NIF"
    resources = _resources(turtle, where)
    texts = {iri: stated["isString"] for iri, stated in resources.items() if "isString" in stated}
    if not texts:
        raise InputError(where, "no nif:Context here has a nif:isString", "Give NIF 2.0 in Turtle.")
    spans: dict[str, set[tuple[int, int]]] = defaultdict(set)
    for iri, stated in resources.items():
        context = stated.get("referenceContext")
        if context in texts and iri not in texts and _is_mention(stated):
            try:
                start, end = int(stated["beginIndex"]), int(stated["endIndex"])
            except (KeyError, ValueError):
                problem = "the span has no whole numbers for nif:beginIndex and nif:endIndex"
                raise InputError(where, problem, "Add them.", f"<{iri}>") from None
            spans[context].add(_in_code_points(texts[context], start, end, stated.get("anchorOf")))
    return [checked_document(text, iri, sorted(spans[iri]) or None, source, f"<{iri}>") for iri, text in texts.items()]


def _is_mention(stated: dict[str, str]) -> bool:
    """A tokeniser marks every word. One is a mention only if something more is said of it."""
    return "structure" not in stated and ("token" not in stated or "annotated" in stated)


def _resources(turtle: str, where: str) -> dict[str, dict[str, str]]:
    resources: dict[str, dict[str, str]] = defaultdict(dict)
    try:
        for quad in parse(turtle, RdfFormat.TURTLE, base_iri="urn:sameas:document:/", lenient=True):
            subject, value = getattr(quad.subject, "value", ""), getattr(quad.object, "value", "")
            if quad.predicate.value.startswith(NIF):
                resources[subject][quad.predicate.value.removeprefix(NIF)] = value
            elif quad.predicate.value == _TYPE and value in _STRUCTURE:
                resources[subject]["structure"] = value
            elif quad.predicate.value == _TYPE and value == f"{NIF}Word":
                resources[subject]["token"] = value
            elif value in _NAMES_AN_ENTITY or quad.predicate.value.startswith(_ANNOTATIONS):
                resources[subject]["annotated"] = value
    except SyntaxError as error:
        raise InputError(where, "this is not Turtle", f"{error.msg}.", f"line {error.lineno}") from None
    return resources


def _in_code_points(text: str, start: int, end: int, anchor: str | None) -> tuple[int, int]:
    """Java programs count UTF-16 units, which differ after an emoji. The anchor tells which were counted."""
    if anchor is None or text[start:end] == anchor:
        return start, end
    before = len(text.encode("utf-16-le")[: 2 * start].decode("utf-16-le", "ignore"))
    return (before, before + len(anchor)) if text.startswith(anchor, before) else (start, end)
