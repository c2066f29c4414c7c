"""The weights fitted without each set and its kin. `make weights` writes them, and the scoreboard uses them."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from sameas.profiles.matching.general.model import using
from sameas.reconciliation.scoring import RECONCILIATION
from sameas.scoring import Model
from sameas.scoring.model import read_weights
from sameas.tables.cea.nil import CELLS
from sameas.text.disambiguation.model import TEXT
from sameas.text.disambiguation.nil import DETECTION
from sameas.text.topics.ranking import TOPICS
from scoreboard.record_weights import fitting as records
from scoreboard.trials import kin_of

FOLDER = Path(__file__).parents[1] / "left_out"
MODELS = (TEXT, DETECTION, TOPICS, CELLS, RECONCILIATION)


def file_without(model: Model, name: str) -> Path:
    return FOLDER / model.name / f"{kin_of(name)[0]}.json"


@contextmanager
def weights_without(name: str) -> Iterator[None]:
    with ExitStack() as stack:
        for model in MODELS:
            if set(kin_of(name)).intersection(read_weights(model.file).fitted_on):
                stack.enter_context(model.using(read_weights(file_without(model, name)).weights))
        stack.enter_context(using(records.file_without(name)))
        yield
