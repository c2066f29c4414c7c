"""Features, their weights, and what a user is told of them."""

import json
import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from operator import mul
from pathlib import Path

from sameas.errors import SameasError

SHIPPED = Path(__file__).with_name("weights")
FOR, AGAINST = 1, -1
BASE = "base"
"""The feature that every candidate has, and that so tells nothing."""
WORTH_SAYING = 1.0
"""In log-odds."""

Values = dict[str, float]
"""By feature. One that is missing is 0."""


@dataclass(frozen=True)
class Feature:
    name: str
    part: str
    """The part of the score that it is shown under."""
    meaning: str
    """What a user is told where it counts."""
    sign: int = 0
    """FOR or AGAINST, if a fit must not turn it round. That keeps weights sound on data of another kind."""
    held: bool = False
    """Whether its weight is set by hand, because no set has the feature to learn it from."""


@dataclass(frozen=True)
class Weights:
    fitted_on: list[str]
    weights: Mapping[str, float]

    def write(self, path: Path) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(asdict(self), indent=1) + "\n", encoding="utf-8")


def read_weights(path: Path) -> Weights:
    return Weights(**json.loads(path.read_text(encoding="utf-8")))


_in_use: dict["Model", Mapping[str, float]] = {}


@dataclass(frozen=True, eq=False)
class Model:
    name: str
    features: tuple[Feature, ...]
    own_weights: Mapping[str, float] | None = None

    @property
    def file(self) -> Path:
        return SHIPPED / f"{self.name}.json"

    @property
    def weights(self) -> Mapping[str, float]:
        return self.own_weights or _in_use.get(self) or self._shipped

    @cached_property
    def _shipped(self) -> Mapping[str, float]:
        return self._checked(read_weights(self.file).weights)

    @cached_property
    def _by_name(self) -> dict[str, Feature]:
        return {feature.name: feature for feature in self.features}

    def _checked(self, weights: Mapping[str, float]) -> Mapping[str, float]:
        if differing := sorted(weights.keys() ^ self._by_name.keys()):
            raise SameasError(
                f"The weights of {self.name} are for other features ({', '.join(differing)}). Run `make weights`."
            )
        return weights

    @contextmanager
    def using(self, weights: Mapping[str, float]) -> Iterator[None]:
        """Other weights than those shipped, in all threads of this process."""
        before, _in_use[self] = _in_use.get(self, {}), self._checked(weights)
        try:
            yield
        finally:
            _in_use[self] = before

    def moved(self, shifts: Mapping[str, float]) -> "Model":
        """With each weight shifted. A shift for a feature that there no longer is does nothing."""
        weights = {name: weight + shifts.get(name, 0.0) for name, weight in self.weights.items()}
        return replace(self, own_weights=weights) if shifts else self

    def log_odds(self, values: Values) -> float:
        total: float = sum(map(mul, map(self.weights.__getitem__, values), values.values()))
        return total

    def parts(self, values: Values) -> dict[str, float]:
        """The log-odds, by part."""
        parts: dict[str, float] = {}
        for name, value in values.items():
            part = self._by_name[name].part
            parts[part] = parts.get(part, 0.0) + self.weights[name] * value
        return parts

    def reasons(self, values: Values, most: int = 3) -> list[str]:
        """What speaks most for a candidate and most against it, in words."""
        worth = sorted(
            (self.weights[name] * value, self._by_name[name].meaning) for name, value in values.items() if name != BASE
        )
        said = [f"for: {meaning}" for odds, meaning in worth[::-1][:most] if odds >= WORTH_SAYING]
        return said + [f"against: {meaning}" for odds, meaning in worth[:most] if odds <= -WORTH_SAYING]


def chances(odds: Iterable[float]) -> list[float]:
    """The probabilities of rivals with these log-odds. NIL, whose own are 0, takes what is left of 1."""
    listed = list(odds)
    top = max([0.0, *listed])
    weights = [math.exp(value - top) for value in listed]
    total = sum(weights) + math.exp(-top)
    return [weight / total for weight in weights]
