"""The one kind of model that decides links: named features, whose weights add up to log-odds against NIL."""

from sameas.scoring.model import AGAINST, FOR, Feature, Model, Values, chances

__all__ = ["AGAINST", "FOR", "Feature", "Model", "Values", "chances"]
