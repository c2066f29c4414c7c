import io
import threading
import uuid
from contextlib import ExitStack, contextmanager

import openpyxl
import pytest
import requests
from axe_playwright_python.sync_playwright import Axe

import sameas
from browser import browser, page  # noqa: F401
from sameas.web.serving import open_server
from sameas.web.settings import Settings

PLACES = """
@prefix : <urn:t:> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix s: <http://schema.org/> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
s:City rdfs:subClassOf s:Place . s:Country rdfs:subClassOf s:Place . s:State rdfs:subClassOf s:Place .
s:containedInPlace rdfs:label "located in" .
:France a s:Country ; rdfs:label "France" .
:USA a s:Country ; rdfs:label "United States" .
:Georgia_country a s:Country ; rdfs:label "Georgia" ; rdfs:comment "Country in Asia" .
:Georgia a s:State ; rdfs:label "Georgia" ; rdfs:comment "State of the USA" ; s:containedInPlace :USA .
:Texas a s:State ; rdfs:label "Texas" ; s:containedInPlace :USA .
:Paris a s:City ; rdfs:label "Paris" ; rdfs:comment "Capital of France" ; s:containedInPlace :France ;
    :population 2100000 ; :code "FR-75" .
:Paris_Texas a s:City ; rdfs:label "Paris" ; rdfs:comment "Town in Texas" ; s:containedInPlace :Texas ;
    :population 24000 ; :founded "1844-02-03"^^xsd:date ; :area 115.5 .
:Lyon a s:City ; rdfs:label "Lyon" ; s:containedInPlace :France ; :population 520000 .
:Marseille a s:City ; rdfs:label "Marseille" ; s:containedInPlace :France ; :population 870000 .
:Dallas a s:City ; rdfs:label "Dallas" ; s:containedInPlace :Texas ; :population 1300000 .
:Houston a s:City ; rdfs:label "Houston" ; s:containedInPlace :Texas ; :population 2300000 .
:Atlanta a s:City ; rdfs:label "Atlanta" ; s:containedInPlace :Georgia ; :population 500000 .
:Formula a s:State ; rdfs:label "=1+1" .
:Markupton a s:City ; rdfs:label "Markupton" ; rdfs:comment "<b>bold</b> & <i>more</i>" ; s:containedInPlace :Formula .
"""


class Client(requests.Session):
    def __init__(self, url):
        super().__init__()
        self.url, self.trust_env = url, False

    def request(self, method, path, **options):
        return super().request(method, self.url + path, timeout=180, **options)

    def ok(self, method, path, **options):
        response = self.request(method, path, **options)
        assert response.ok, response.text
        return response.json() if response.content else None


@contextmanager
def serving(certificate=None, key=None, **settings):
    server = open_server(Settings(**settings), 0, certificate, key)
    thread = threading.Thread(target=server.run, daemon=True)
    thread.start()
    try:
        with Client(server.url.removesuffix("/token/TOKEN")) as client:
            yield client
    finally:
        server.stop()
        thread.join()


@pytest.fixture(scope="package")
def places_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("web") / "places.ttl"
    path.write_text(PLACES, encoding="utf-8")
    return path


@pytest.fixture(scope="package")
def kb(graph, places_file):
    yield sameas.load_kb(places_file, "web", force=True).kb.name
    sameas.drop_kb("web")


@pytest.fixture(scope="package")
def client(kb):
    """Of a real server on a loopback port. What the tests store through it is removed afterwards."""
    with serving(kb=kb) as client:
        kinds = {"documents": "key", "tables": "key", "papers": "id", "collections": "name", "kbs": "name"}

        def stored():
            return {(kind, each[key]) for kind, key in kinds.items() for each in client.ok("GET", f"/api/{kind}")}

        before = stored()
        yield client
        for kind, key in stored() - before:
            client.delete(f"/api/{kind}/{requests.utils.quote(key, safe='')}")


@pytest.fixture
def serve(kb):
    """Start a server with other settings."""
    with ExitStack() as stack:
        yield lambda **settings: stack.enter_context(serving(**{"kb": kb} | settings))


@pytest.fixture
def name():
    return f"web-{uuid.uuid4().hex[:8]}"


@pytest.fixture(scope="package")
def towns():
    return (
        "Town,Region,Population\nParis,Texas,24000\nDallas,Texas,1300000\nLyon,France,520000\n"
        "Houston,,2300000\nAtlanta,Georgia,90\nMarseille,France,870000\n"
    )


@pytest.fixture
def visit(page, client):  # noqa: F811
    """Open a page of the workbench. It must work offline, and without a fault."""
    yield lambda address="": page.goto(f"{client.url}/{address}")
    assert (page.errors, page.elsewhere) == ([], [])


@pytest.fixture
def serious(page):  # noqa: F811
    """What axe-core finds serious or critical on the page as it is."""

    def findings():
        violations = Axe().run(page).response["violations"]
        return [
            (each["id"], each["nodes"][0]["html"]) for each in violations if each["impact"] in ("serious", "critical")
        ]

    return findings


@pytest.fixture
def downloaded(page):  # noqa: F811
    """Choose from the Download menu, and give the workbook's rows as dicts."""

    def rows(label):
        with page.expect_download() as download:
            page.get_by_label("Download").select_option(label=label)
        header, *cells = openpyxl.load_workbook(io.BytesIO(download.value.path().read_bytes())).active.iter_rows()
        assert {cell.data_type for row in cells for cell in row}.isdisjoint("f")
        return [{name.value: cell.value for name, cell in zip(header, row, strict=True)} for row in cells]

    return rows
