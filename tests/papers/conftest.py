import contextlib
import re
import uuid

import pytest

from sameas.errors import NotFound
from sameas.papers.api import remove_paper


@pytest.fixture
def marked(graph):
    """A paper from text whose mentions are in [brackets]. What gets stored under its id is removed afterwards."""
    ids = []

    def record(text, id=None):
        ids.append(id or uuid.uuid4().hex)
        spans = [
            {"start": match.start() - 2 * count, "end": match.end() - 2 * count - 2}
            for count, match in enumerate(re.finditer(r"\[[^\]]*\]", text))
        ]
        return {"id": ids[-1], "text": re.sub(r"[\[\]]", "", text), **({"mentions": spans} if spans else {})}

    yield record
    for paper in ids:
        with contextlib.suppress(NotFound):
            remove_paper(paper)


@pytest.fixture
def merged():
    """The texts of each concept that has several mentions."""
    return lambda paper: [
        [paper.mentions[position].text for position in concept.mentions]
        for concept in paper.concepts
        if len(concept.mentions) > 1
    ]
