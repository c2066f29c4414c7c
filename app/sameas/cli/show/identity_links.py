"""Identities' links to a knowledge base, for people."""

from collections.abc import Sequence

from sameas.cli.output import console, counted, table
from sameas.profiles.linking import IdentityLink

SHOWN = 60


def show_links(links: Sequence[IdentityLink]) -> None:
    linked = [link for link in links if link.entity]
    rows = [(link.cluster, link.name, link.entity_name, f"{link.score:.2f}", link.entity) for link in linked[:SHOWN]]
    out = console()
    if rows:
        out.print(table(["Cluster", "Identity", "Entity", "Score", "IRI"], rows, ["Score"]))
    more = " --json lists them all." if len(linked) > SHOWN else ""
    out.print(f"{len(linked):,} of {counted(len(links), 'identity', 'identities')} linked.{more}")
