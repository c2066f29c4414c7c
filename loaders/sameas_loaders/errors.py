"""The one error that every reader raises."""

from pathlib import Path


class InputError(Exception):
    """A file cannot be read. The message names the file, the place, the problem and the cure."""

    def __init__(self, path: Path | str, problem: str, cure: str = "", place: str | None = None) -> None:
        super().__init__(path, problem, cure, place)
        self.path = path
        self.problem = problem
        self.cure = cure
        self.place = place

    def __str__(self) -> str:
        where = f"{self.path}, {self.place}" if self.place else str(self.path)
        return f"{where}: {self.problem.rstrip('.')}. {self.cure}".strip()
