"""Sessions of Aura Graph Analytics, through `graphdatascience`. That is an extra, since it brings pandas and Arrow."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import timedelta
from functools import partial
from typing import Any

from sameas.errors import SameasError
from sameas.util.progress import progress

AURA_SETTINGS = ("AURA_CLIENT_ID", "AURA_CLIENT_SECRET")
# A session costs money, and one whose process is killed ends by itself after this long.
SESSION_IDLE = timedelta(minutes=15)


def uses_sessions() -> bool:
    return all(os.environ.get(name) for name in AURA_SETTINGS)


@contextmanager
def session(name: str) -> Iterator[Callable[..., dict[str, list[Any]]]]:
    """One that is attached to no database, so it is given no password and sees nothing but numbers."""
    try:
        from graphdatascience.session import AuraAPICredentials, CloudLocation, GdsSessions
    except ImportError:
        raise SameasError("Aura's sessions need an extra. In the checkout, run: pip install '.[aura]'") from None
    provider, _slash, region = os.environ.get("AURA_SESSION_LOCATION", "").partition("/")
    if not region:
        raise SameasError("Set AURA_SESSION_LOCATION to where Aura is to run the session, such as gcp/europe-west1.")
    client_id, secret = (os.environ[setting] for setting in AURA_SETTINGS)
    try:
        with progress("Starting a session of Aura Graph Analytics"):
            sessions = GdsSessions(AuraAPICredentials(client_id, secret, os.environ.get("AURA_PROJECT_ID") or None))
            client = sessions.get_or_create(
                name,
                os.environ.get("AURA_SESSION_MEMORY") or "2GB",
                ttl=SESSION_IDLE,
                cloud_location=CloudLocation(provider, region),
                show_progress=False,
            )
    except Exception as error:  # The client has no common class for its errors.
        raise SameasError(
            f"Aura gave no session ({error}). Check the AURA_... settings, or unset AURA_CLIENT_ID to do without."
        ) from error
    try:
        yield partial(_stream, client)
    finally:
        client.delete()


def _stream(
    client: Any,
    algorithm: str,
    projection: str,
    arcs: Mapping[str, Sequence[Any]],
    undirected: list[str],
    settings: Mapping[str, Any],
) -> dict[str, list[Any]]:
    from pandas import DataFrame

    nodes = DataFrame({"nodeId": sorted({*arcs["sources"], *arcs["targets"]})})
    ends = {"sourceNodeId": arcs["sources"], "targetNodeId": arcs["targets"]}
    edges = DataFrame(ends | {"relationshipType": "ARC", "weight": arcs["weights"]})
    try:
        projected = client.graph.construct(projection, nodes, edges, undirected_relationship_types=undirected)
        found = getattr(client, algorithm).stream(projected, **settings)
    finally:
        client.graph.drop(projection, fail_if_missing=False)
    return {column: found[column].tolist() for column in found}
