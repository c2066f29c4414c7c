"""Errors that a user can act on. Each message says what happened and how to mend it."""


class SameasError(Exception):
    """Something went wrong that is no fault of the program."""


class NotFound(SameasError):
    """A knowledge base, entity or stored result of that name does not exist."""


class UsageError(SameasError):
    """The arguments make no sense."""


class LimitError(SameasError):
    """The input is past a stated limit."""


class Unavailable(SameasError):
    """Neo4j cannot be reached."""
