"""The one error that every reader raises."""

import re
from pathlib import Path

# A database's address with a slip in it is taken for a file's name.
_PASSWORD = re.compile(r"(?<=\w:)[^/\\].*(?=@)|(?<=password=)[^&;]+|(?<=pwd=)[^&;]+", re.IGNORECASE)


class InputError(Exception):
    """A file cannot be read. The message names the file, the place, the problem and the cure."""

    def __init__(self, path: Path | str, problem: str, cure: str = "", place: str | None = None) -> None:
        super().__init__(path, problem, cure, place)
        self.path = path
        self.problem = problem
        self.cure = cure
        self.place = place

    def __str__(self) -> str:
        path = _PASSWORD.sub("***", str(self.path))
        where = f"{path}, {self.place}" if self.place else path
        return f"{where}: {self.problem.rstrip('.')}. {self.cure}".strip()
