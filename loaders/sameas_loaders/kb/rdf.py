"""RDF in its common syntaxes, streamed through pyoxigraph."""

import io
import json
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from pathlib import Path
from typing import IO, Any

from pyoxigraph import BlankNode, Literal, NamedNode, Quad, RdfFormat, parse

from sameas_loaders.errors import InputError
from sameas_loaders.files import SAMPLE_BYTES, detect_encoding, open_binary, plain_suffix, read_text
from sameas_loaders.kb.triples import Reading, Triple
from sameas_loaders.messages import warn

FORMATS = {
    ".nt": RdfFormat.N_QUADS,  # Which is a superset.
    ".nq": RdfFormat.N_QUADS,
    ".ttl": RdfFormat.TURTLE,
    ".n3": RdfFormat.TURTLE,
    ".trig": RdfFormat.TRIG,
    ".rdf": RdfFormat.RDF_XML,
    ".rdfs": RdfFormat.RDF_XML,
    ".owl": RdfFormat.RDF_XML,
    ".xml": RdfFormat.RDF_XML,
    ".jsonld": RdfFormat.JSON_LD,
}
STATEMENTS_AT_ONCE = 2_000
MAX_JSON_LD_CHARACTERS = 200_000_000
MAX_XML_ENTITY_LENGTH = 10_000

_DECLARATION = re.compile(r"\s*(@prefix|@base|prefix\s|base\s)", re.IGNORECASE)
_STATEMENT_END = re.compile(r"""(?:^|[^#]*[\s>"'\w\])])\.\s*(?:#.*)?$|.*[>"]\S*\s*\.\s*$""", re.DOTALL)
_SCHEMA_ORG = re.compile(r"https?://(?:www\.)?schema\.org(?:/|/docs/jsonldcontext\.json(?:ld)?)?")
_SCHEMA_ORG_CONTEXT = {"@vocab": "https://schema.org/", "schema": "https://schema.org/", "id": "@id", "type": "@type"}
_XML_ENTITY = re.compile(r"""<!ENTITY\s+([\w.-]+)\s+(?:"([^"]*)"|'([^']*)')""")
_ERROR_PLACE = re.compile(r"^Parser error (?:at|between) line [^:]*: ")


def read_rdf(path: Path, file_number: int, reading: Reading) -> Iterator[Triple]:
    syntax = FORMATS.get(plain_suffix(path), RdfFormat.JSON_LD)
    try:
        if syntax == RdfFormat.JSON_LD:
            quads = _json_ld(path, reading)
        elif syntax == RdfFormat.N_QUADS or (syntax == RdfFormat.TURTLE and reading.skip_bad):
            quads = _in_pieces(path, syntax, reading)
        else:
            quads = _whole(path, syntax, reading)
        yield from _as_triples(quads, f"_:{file_number}-", path)
    except SyntaxError as error:
        cure = "Use --skip-bad to load the rest." if syntax == RdfFormat.TURTLE else "Mend the file."
        place = f"line {error.lineno}" if error.lineno else None
        if syntax == RdfFormat.RDF_XML:
            place = _xml_error_place(path, reading)
        raise InputError(path, _problem(error), f"Nothing was loaded. {cure}", place) from None


def _as_triples(quads: Iterable[Quad], blank_prefix: str, path: Path) -> Iterator[Triple]:
    subject: Any
    value: Any
    about_statements = 0
    for quad in quads:
        subject, value = quad.subject, quad.object
        if type(subject) is NamedNode:
            about = subject.value
        elif type(subject) is BlankNode:
            about = blank_prefix + subject.value
        else:
            about_statements += 1
            continue
        if type(value) is Literal:
            language = value.language
            yield about, quad.predicate.value, value.value, "@" + language if language else value.datatype.value
        elif type(value) is NamedNode:
            yield about, quad.predicate.value, value.value, None
        elif type(value) is BlankNode:
            yield about, quad.predicate.value, blank_prefix + value.value, None
        else:
            about_statements += 1
    if about_statements:
        warn(f"{path}: skipping {about_statements:,} statements about statements (RDF-star).")


@contextmanager
def _open(path: Path, reading: Reading) -> Iterator[IO[str]]:
    """The file as text. Bytes that are not valid get through as surrogates, to be reported with their line."""
    with open_binary(path) as stream:
        encoding = reading.encoding or detect_encoding(stream.read(SAMPLE_BYTES), path)
    with open_binary(path, reading.on_open) as stream:
        try:
            text = io.TextIOWrapper(stream, encoding, errors="surrogateescape")
        except LookupError:
            raise InputError(path, f"{encoding!r} is not an encoding", "Save the file as UTF-8.") from None
        yield text


class _Utf8(io.RawIOBase):
    """Text, after a head that has already been read from it, as the UTF-8 that the parser wants."""

    def __init__(self, head: str, rest: IO[str]) -> None:
        self.rest, self.pending = rest, io.BytesIO(_encoded(head))

    def readinto(self, buffer: Any) -> int:
        if size := self.pending.readinto(buffer):
            return size
        self.pending = io.BytesIO(_encoded(self.rest.read(SAMPLE_BYTES)))
        return self.pending.readinto(buffer)


def _encoded(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


def _whole(path: Path, syntax: RdfFormat, reading: Reading) -> Iterator[Quad]:
    with _open(path, reading) as text:
        head = text.read(SAMPLE_BYTES).lstrip("\ufeff")
        if syntax == RdfFormat.RDF_XML:
            if not re.match(r"\s*<[?!\w]", head):  # Ontology editors save Turtle as .owl too.
                syntax = RdfFormat.TURTLE
            _refuse_entity_bombs(head, path)
            head = re.sub(r"^\s*<\?xml[^>]*>", "", head)
        source: Any = _Utf8(head, text)
        yield from parse(source, syntax, base_iri=reading.base_iri + "/", lenient=syntax == RdfFormat.RDF_XML)


def _refuse_entity_bombs(head: str, path: Path) -> None:
    lengths: dict[str, int] = {}
    for name, double_quoted, single_quoted in _XML_ENTITY.findall(head):
        value = double_quoted or single_quoted
        lengths[name] = len(value) + sum(lengths.get(inner, 0) for inner in re.findall(r"&([\w.-]+);", value))
        if lengths[name] > MAX_XML_ENTITY_LENGTH:
            problem = f"the XML entity {name} expands to over {MAX_XML_ENTITY_LENGTH:,} characters"
            raise InputError(path, problem, "Write its text out instead.")


def _xml_error_place(path: Path, reading: Reading) -> str | None:
    """pyoxigraph gives no line for XML. Expat does, if the XML itself is at fault."""
    from xml.parsers import expat

    parser = expat.ParserCreate(namespace_separator=" ")
    try:
        with _open(path, reading) as text:
            for line in text:
                parser.Parse(line)
        parser.Parse("", True)
    except (expat.ExpatError, UnicodeError):
        return f"line {parser.CurrentLineNumber}"
    return None


def _json_ld(path: Path, reading: Reading) -> Iterator[Quad]:
    text = read_text(path, reading.encoding, MAX_JSON_LD_CHARACTERS)
    if "schema.org" in text:
        with suppress(ValueError, RecursionError):  # The parser says where.
            text = json.dumps(json.loads(text, object_hook=_with_schema_orgs_context))
    try:
        yield from parse(text, RdfFormat.JSON_LD, base_iri=reading.base_iri + "/")
    except SyntaxError as error:
        if "remote context" in error.msg:
            problem = "its @context is an address, and sameas fetches nothing that a file refers to"
            raise InputError(path, problem, "Paste that context into the file.") from None
        raise


def _with_schema_orgs_context(fields: dict[str, Any]) -> dict[str, Any]:
    if "@context" not in fields:
        return fields
    given = fields["@context"] if isinstance(fields["@context"], list) else [fields["@context"]]
    known = [_SCHEMA_ORG_CONTEXT if isinstance(each, str) and _SCHEMA_ORG.fullmatch(each) else each for each in given]
    return fields | {"@context": known}


def _in_pieces(path: Path, syntax: RdfFormat, reading: Reading) -> Iterator[Quad]:
    """Parse many statements at once, and one by one where that fails.

    The parser's own recovery is of no use: after a literal that is not closed it loses the good lines that follow.
    """
    declarations = ""

    def parsed(text: str, lenient: bool = False) -> list[Quad]:
        return list(parse(_encoded(declarations + text), syntax, base_iri=reading.base_iri + "/", lenient=lenient))

    with _open(path, reading) as lines:
        statements = _turtle_statements(lines) if syntax == RdfFormat.TURTLE else enumerate(lines, 1)
        while piece := list(islice(statements, STATEMENTS_AT_ONCE)):
            if syntax == RdfFormat.N_QUADS:
                try:
                    yield from parsed("".join([text for _, text in piece]))
                    continue
                except SyntaxError:
                    pass
            for number, text in piece:
                try:
                    # Leniently, since real dumps have IRIs with a `"` or a `|` in them.
                    yield from parsed(text.strip("\ufeff\x1a") + "\n", lenient=True)
                    if _DECLARATION.match(text):
                        declarations += text
                except SyntaxError as error:
                    reading.bad_line(InputError(path, _problem(error), place=f"line {number}"))


def _turtle_statements(lines: Iterable[str]) -> Iterator[tuple[int, str]]:
    """Each statement with its first line's number. One ends where a line does, in a full stop."""
    held: list[str] = []
    first, in_long_string = 0, False
    for number, line in enumerate(lines, 1):
        if not in_long_string and (not line.strip() or line.lstrip().startswith("#")):
            continue
        first = first if held else number
        held.append(line)
        in_long_string ^= (line.count('"""') + line.count("'''")) % 2 == 1
        if not in_long_string and (_STATEMENT_END.match(line) or (len(held) == 1 and _DECLARATION.match(line))):
            yield first, "".join(held)
            held = []
    if held:
        yield first, "".join(held)


def _problem(error: SyntaxError) -> str:
    message = _ERROR_PLACE.sub("", error.msg)
    if "Line jumps are not allowed" in message:
        return "a literal is not closed"
    if "Unexpected end of file" in message:
        return "a literal, an IRI or a statement is not closed"
    return message[:1].lower() + message[1:200]
