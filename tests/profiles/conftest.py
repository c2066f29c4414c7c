import uuid
from pathlib import Path

import pytest

from sameas.profiles import api


@pytest.fixture(scope="session")
def data():
    return Path(__file__).parent / "data"


@pytest.fixture
def name(graph):
    """The name of a collection that does not exist yet."""
    return f"test {uuid.uuid4().hex[:8]}"


@pytest.fixture
def people(name, data):
    api.resolve_profiles(data / "customers.csv", data / "members.csv", collection=name)
    return name


@pytest.fixture(scope="session")
def groups(graph):
    """The stored clusters of several profiles, each as a string of ids."""

    def stored_groups(collection):
        clusters = {}
        for stored in api.list_profiles(collection=collection):
            clusters.setdefault(stored.cluster, []).append(stored.profile.id)
        assert len(clusters) == api.describe_collection(collection).identities
        assert sum(map(len, clusters.values())) == api.describe_collection(collection).profiles
        return {" ".join(sorted(ids)) for ids in clusters.values() if len(ids) > 1}

    return stored_groups


@pytest.fixture
def certus(name, data):
    api.resolve_profiles(data / "certus.jsonl", collection=name)
    return name
