"""The demo's story."""

from collections.abc import Sequence
from dataclasses import replace

from sameas.cli.output import console
from sameas.cli.show.text import show_candidates, show_document
from sameas.demo import samples
from sameas.graph import connect
from sameas.kb.api import KnowledgeBase
from sameas.localdb import server
from sameas.localdb.home import current_home
from sameas.text.results import LinkedDocument


def heading(text: str) -> None:
    console().print(f"\n== {text}\n", style="bold magenta")


def places(kb: KnowledgeBase) -> None:
    heading("A knowledge base")
    print(f"“{kb.name}” has {kb.named:,} real places from GeoNames (CC BY 4.0), in Neo4j.")


def texts(documents: Sequence[LinkedDocument]) -> None:
    heading("Text: the same name, different places")
    out = console()
    for document in documents:
        show_document(replace(document, mentions=[replace(m, candidates=[]) for m in document.mentions]), out)
    name, words = samples.EXPLAINED
    [explained] = [
        m for document in documents if document.id.endswith(name) for m in document.mentions if m.text == words
    ]
    show_candidates(explained, out)


def next_steps() -> None:
    heading("See it in the graph")
    home, address = current_home(), connect().address
    if address.local and (local := server.running(home)):
        print(f"Open {local.browser} and log in as {server.USERNAME}. The password is in {home.password_file}")
    else:
        print(f"Open Neo4j Browser on {address.uri}")
    print(f"Then try:\n\n{samples.QUERY}\n")
    print('Or link a text of your own:  sameas text link --kb demo --explain --text "From Portland to Bangor, Maine"')
