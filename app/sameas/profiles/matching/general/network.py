"""A small neural network over named features, with its weights in JSON."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from sameas.errors import SameasError
from sameas.profiles.matching.arrays import Floats


def activated(sums: Floats) -> Floats:
    """Half of the units keep what is positive and half what is negative, in place.

    With both, a network can say "and" as well as "or" while it only ever rises with its inputs (Runje and
    Shankaranarayana, 2023).
    """
    half = len(sums) // 2
    np.maximum(sums[:half], 0, out=sums[:half])
    np.minimum(sums[half:], 0, out=sums[half:])
    return sums


@dataclass(frozen=True, eq=False)
class Network:
    inputs: Mapping[str, int]
    """For each feature, its column in the first layer."""
    layers: Sequence[tuple[Floats, Floats]]
    """Weights with a row for each unit, and a column of biases."""

    @property
    def width(self) -> int:
        return len(self.layers[0][0])

    def sums(self, features: Mapping[str, Floats | float]) -> Floats:
        """What these features give the first layer. One that is a single number holds for every pair."""
        if unknown := sorted(features.keys() - self.inputs.keys()):
            raise SameasError(f"The weights of records lack the features {', '.join(unknown)}. Run `make weights`.")
        first = self.layers[0][0]
        varying = {self.inputs[name]: value for name, value in features.items() if not isinstance(value, float)}
        fixed = [first[:, [self.inputs[name]]] * value for name, value in features.items() if isinstance(value, float)]
        return np.asarray(first[:, list(varying)] @ np.array(list(varying.values()), np.float32) + sum(fixed))

    def bits(self, features: Mapping[str, Floats | float], earlier: Floats | float = 0) -> Floats:
        """Log odds. `earlier` is the `sums` of further features. A feature that is left out is 0."""
        sums = self.sums(features) + earlier + self.layers[0][1]
        for weights, biases in self.layers[1:]:
            sums = weights @ activated(sums) + biases
        return np.asarray(sums[0] / np.float32(np.log(2)))

    def as_object(self) -> dict[str, Any]:
        def rounded(values: Floats) -> Any:
            return values.astype(np.float64).round(3).tolist()

        first = self.layers[0][0]
        return {
            "features": {name: rounded(first[:, column]) for name, column in self.inputs.items()},
            "layers": [rounded(weights) for weights, _ in self.layers[1:]],
            "biases": [rounded(biases[:, 0]) for _, biases in self.layers],
        }

    @staticmethod
    def from_object(saved: Mapping[str, Any]) -> "Network":
        weights = [np.array(list(saved["features"].values())).T, *saved["layers"]]
        layers = [
            (np.array(own, np.float32), np.array(biases, np.float32)[:, None])
            for own, biases in zip(weights, saved["biases"], strict=True)
        ]
        return Network({name: column for column, name in enumerate(saved["features"])}, layers)
